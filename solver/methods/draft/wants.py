"""Which flights would help the passengers who cost something, and roughly by how much."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from solver.methods.draft.draft import Draft, SeatedGroup
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.problem.demand import Journey
from solver.problem.passenger_prices import LONGEST_DELAY

Pair: TypeAlias = tuple[str, str]


class Hop(NamedTuple):
    """A flight that a journey could use: straight to its destination, or in place of a booked leg."""

    pair: Pair
    ready: Moment
    minutes_after: int
    """From its landing to the journey's end."""
    instead_of: FlightKey | None


class Want(NamedTuple):
    group: SeatedGroup
    hop: Hop


class Wants:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._schedule = draft, draft.situation.instance.schedule
        self._journeys: defaultdict[Pair, list[tuple[int, Hop]]] = defaultdict(list)
        for index, journey in enumerate(draft.demand.journeys):
            for hop in self._hops(journey):
                self._journeys[hop.pair].append((index, hop))

    def _hops(self, journey: Journey) -> Iterator[Hop]:
        if journey.protected:
            return
        if journey.turn is None and journey.origin != journey.destination:
            yield Hop((journey.origin, journey.destination), journey.ready, 0, None)
        if len(journey.booked) > 1:
            for key, _ in journey.booked:
                if leg := self._schedule.get(key):
                    ready = max(journey.ready, leg.departure)
                    yield Hop((leg.origin, leg.destination), ready, journey.due - leg.arrival, key)

    def of(self, group: SeatedGroup) -> list[Hop]:
        return [hop for hop in self._hops(group.journey) if self._is_missed(hop)]

    def on(self, pair: Pair) -> list[Want]:
        """The dearest passengers first."""
        wants = [
            Want(group, hop)
            for index, hop in self._journeys.get(pair, ())
            for group in self._draft.groups[index].values()
            if group.cost > 0 and self._is_missed(hop)
        ]
        return sorted(wants, key=lambda want: -want.group.cost)

    def _is_missed(self, hop: Hop) -> bool:
        flight = self._draft.airside.flown.get(hop.instead_of) if hop.instead_of else None
        return flight is None or flight.departure > hop.ready

    def worth(self, wants: Sequence[Want], flight: Flight, seats: int) -> float:
        """What those who fit would save, if the rest of their trips went as booked."""
        saved = 0.0
        for group, hop in wants:
            journey, arrival = group.journey, flight.arrival + hop.minutes_after
            if hop.ready > flight.departure or (journey.limited and arrival > journey.due + LONGEST_DELAY):
                continue
            if (saving := group.cost - journey.delay_cost(arrival)) > 0:
                saved += saving * min(seats, group.count)
                seats -= group.count
                if seats <= 0:
                    break
        return saved
