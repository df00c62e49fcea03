"""A plan, indexed for the questions that reasons ask of it."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from solver.analysis.baseline import expected_flights
from solver.control.causes import Cause, Change, Lead
from solver.model import pins
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.problem.obstacles import Obstacles
from solver.rules import change_kinds


class Neighbours(NamedTuple):
    before: Mapping[FlightKey, Flight]
    after: Mapping[FlightKey, Flight]


class Evidence:
    def __init__(self, situation: Situation, plan: Plan) -> None:
        self.situation, self.plan, self.fleet = situation, plan, situation.instance.fleet
        self.expected = expected_flights(situation)
        self.flown = {key: flight for key, flight in plan.flown.items() if flight.aircraft in self.fleet}
        self.in_plan = _neighbours(self.flown)
        self.as_expected = _neighbours(self.expected)
        self.obstacles = Obstacles(situation, plan.visits)
        for flight in self.flown.values():
            self.obstacles.take_slots(flight)
        self.changes = self._changes()
        """Each with the plan's line, or for a cancellation the line that it drops."""
        self._pins = set(situation.pins)

    def _changes(self) -> dict[Change, Flight]:
        changes: dict[Change, Flight] = {
            (key, kind): flight
            for key, flight in self.flown.items()
            for kind in change_kinds(self.situation, flight)
        }
        for key, status in self.situation.statuses.items():
            if key not in self.flown and status.reference.aircraft is not None:
                changes[key, "cancelled"] = status.reference
        return dict(sorted(changes.items(), key=lambda item: (item[1].departure, item[0])))

    @cached_property
    def aboard(self) -> Mapping[FlightKey, list[tuple[Trip, int]]]:
        """The trips on each changed flight, with the place of that leg in each."""
        changed, aboard = {key for key, _ in self.changes}, defaultdict(list)
        for trip in self.plan.trips:
            for place, leg in enumerate(trip.legs):
                if leg.flight in changed and trip.count > 0:
                    aboard[leg.flight].append((trip, place))
        return aboard

    @cached_property
    def booked(self) -> set[FlightKey]:
        """The flights that anybody expected to take."""
        parent = self.situation.parent
        groups = parent.trips if parent else self.situation.instance.bookings.values()
        return {leg.flight for group in groups if group.count for leg in group.legs}

    def passengers(self, key: FlightKey) -> int:
        return sum(trip.count for trip, _ in self.aboard[key])

    def reference(self, key: FlightKey) -> Flight:
        return self.situation.statuses[key].reference

    def lateness(self, flight: Flight) -> int:
        """Minutes after the arrival that was expected."""
        return max(0, flight.arrival - self.expected.get(flight.key, flight).arrival)

    def pinned(self, key: FlightKey, *any_of: pins.Pin) -> list[Lead]:
        return [Lead((Cause("pin", key),))] if self._pins.intersection(any_of) else []

    def from_late(self, cause: Cause, late: Flight) -> Lead:
        """``cause``, followed by whatever made that flight late, if it is."""
        if not self.lateness(late):
            return Lead((cause,))
        if (late.key, "retimed") in self.changes:
            return Lead((cause,), (late.key, "retimed"))
        imposed = late.departure - self.expected[late.key].departure
        return Lead((cause, Cause("imposed_delay", late.key, minutes=imposed)) if imposed > 0 else (cause,))

    def from_cancelled(self, cause: Cause, key: FlightKey) -> Lead:
        """``cause``, followed by whatever cancelled that expected flight."""
        if (key, "cancelled") in self.changes:
            return Lead((cause,), (key, "cancelled"))
        return Lead((cause, Cause("imposed_cancellation", key)))

    def move_of(self, key: FlightKey) -> Change | None:
        """The change, if any, that put the flight on its aircraft."""
        moves: tuple[Change, ...] = (key, "swapped"), (key, "created")
        return next((move for move in moves if move in self.changes), None)


def _neighbours(flights: Mapping[FlightKey, Flight]) -> Neighbours:
    in_order = sorted(flights.values(), key=lambda flight: (flight.aircraft or "", flight.departure))
    pairs = [(first, second) for first, second in pairwise(in_order) if first.aircraft == second.aircraft]
    return Neighbours(
        {second.key: first for first, second in pairs}, {first.key: second for first, second in pairs}
    )
