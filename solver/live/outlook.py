"""How the plan being flown will go on after the news, if nobody acts."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

from solver.control.damage import Hit, hits
from solver.model.clock import Moment
from solver.model.disruptions import Movement
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.lines import plan_lines
from solver.problem.nobody_acts import day_if_nobody_acts


class Connection(NamedTuple):
    """Passengers who have still to change from one flight to another."""

    inbound: Flight
    onward: Flight
    passengers: int
    spare: int
    """The minutes beyond the airport's connection time. Below zero, they miss the onward flight."""


class Outlook:
    """The flights with their knock-on delays. Nobody is reseated, which keeps this quick on a large day."""

    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        day, visits = day_if_nobody_acts(situation), situation.parent.visits if situation.parent else ()
        self.routes, self.held_by = day.routes, day.held_by
        self.plan = Plan(plan_lines(situation, chain(*day.routes.values())), (), visits, day.duties)
        self.flights = self.plan.flown
        """Each flight that flies, with the best known times."""

    @cached_property
    def hits(self) -> dict[FlightKey, Hit]:
        """The flights that have not left, and that cannot go as the plan being flown has them."""
        found = hits(self.situation, self.plan, self.held_by)
        return {hit.flight.key: hit for hit in found if not self.situation.has_left(hit.flight.key)}

    @cached_property
    def connections(self) -> list[Connection]:
        """Every connection to a flight that has not left."""
        passengers: Counter[tuple[FlightKey, FlightKey]] = Counter()
        for count, flown, ahead in chain.from_iterable(self.situation.parties.values()):
            if ahead and len(flown) + len(ahead) > 1:
                for first, second in pairwise(flown[-1:] + ahead):
                    passengers[first.flight, second.flight] += count
        found, needed = [], self.situation.instance.connections
        for (before, after), count in passengers.items():
            inbound, onward = self.flights.get(before), self.flights.get(after)
            if inbound and onward and not self.situation.has_left(after):
                spare = onward.departure - inbound.arrival - needed[onward.origin]
                found.append(Connection(inbound, onward, count, spare))
        return found

    def waits_until(self, clock: Moment) -> Iterator[Movement]:
        """Yields a message for each flight that is due out before a later clock, but cannot leave on time.

        Without these messages, moving the clock on would take such a flight to have left as planned.
        """
        for key, status in self.situation.statuses.items():
            due, expected = status.reference, self.flights.get(key)
            if status.frozen or due.aircraft is None or due.departure >= clock:
                continue
            if expected is None or expected.departure > due.departure:
                yield Movement(key, "held", min(clock, expected.departure) if expected else clock)

    def overdue(self) -> Iterator[Movement]:
        """Yields a message for each flight whose time has passed while it stood behind another flight.

        Without these messages, a plan that moves the other flight would take this one to have left.
        """
        clock = self.situation.clock
        for key, status in self.situation.statuses.items():
            if not status.frozen and status.reference.aircraft and status.reference.departure < clock:
                yield Movement(key, "held", clock)
