"""A plan, indexed for the questions that reasons ask of it."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from solver.analysis.baseline import expected_flights
from solver.control.causes import Cause, CauseKind, Change, Lead
from solver.model import pins
from solver.model.capacity import DIRECTIONS
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.problem.obstacles import Obstacle, Obstacles
from solver.rules import change_kinds


class Neighbours(NamedTuple):
    """The flights before and after each flight on its aircraft's route."""

    before: Mapping[FlightKey, Flight]
    after: Mapping[FlightKey, Flight]


class Evidence:
    """A plan and its situation, with the indexes that are needed to explain its changes."""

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
        """Each change, with the flight as the plan has it or, if it is cancelled, as it stood."""
        self._pins = set(situation.pins)
        self._spread = [change for change in situation.instance.disruptions.capacity_changes if change.spread]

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

    @cached_property
    def lost(self) -> Mapping[tuple[str, str], list[Flight]]:
        """The flights that each aircraft was expected to fly from each airport, and does not."""
        lost = defaultdict(list)
        for key, flight in self.expected.items():
            if key not in self.flown or self.move_of(key):
                lost[flight.aircraft or "", flight.origin].append(flight)
        return lost

    def passengers(self, key: FlightKey) -> int:
        return sum(trip.count for trip, _ in self.aboard[key])

    def reference(self, key: FlightKey) -> Flight:
        return self.situation.statuses[key].reference

    def lateness(self, flight: Flight) -> int:
        """Returns how many minutes later than expected the flight arrives."""
        return max(0, flight.arrival - self.expected.get(flight.key, flight).arrival)

    def pinned(self, key: FlightKey, *any_of: pins.Pin) -> list[Lead]:
        """Returns a lead that names a pin as the cause, if the situation has any of these pins."""
        return [Lead((Cause("pin", key),))] if self._pins.intersection(any_of) else []

    def from_late(self, cause: Cause, late: Flight) -> Lead:
        """Returns a lead of ``cause``, followed by whatever made the flight ``late`` late, if it is."""
        if not self.lateness(late):
            return Lead((cause,))
        if (late.key, "retimed") in self.changes:
            return Lead((cause,), (late.key, "retimed"))
        imposed = self.imposed_delay(late.key)
        return Lead((cause, imposed) if imposed else (cause,))

    def imposed_delay(self, key: FlightKey) -> Cause | None:
        """Returns the entered delay or the departure slot that makes the flight later than expected."""
        status, expected = self.situation.statuses.get(key), self.expected.get(key)
        if status is None or expected is None or status.reference.departure <= expected.departure:
            return None
        minutes, slot = (
            status.reference.departure - expected.departure,
            self.situation.departure_slots.get(key),
        )
        if slot and slot.earliest == status.reference.departure:
            return Cause("departure_slot", key, airport=expected.origin, minutes=minutes, start=slot.time)
        return Cause("imposed_delay", key, minutes=minutes)

    def cause_of(self, obstacle: Obstacle, flight: Flight) -> Cause:
        """Returns what is in the flight's way as a cause."""
        kind: CauseKind = obstacle.kind
        start, end, airport = obstacle.start, obstacle.end, obstacle.airport
        if obstacle.direction is None:
            return Cause(kind, flight.key, (), flight.aircraft, airport, start=start, end=end)
        if kind in ("reduced_capacity", "full_slot") and any(
            change.airport == airport and change.start <= start < change.end for change in self._spread
        ):
            kind = "spread_capacity"
        direction = DIRECTIONS[obstacle.direction]
        return Cause(
            kind, flight.key, obstacle.holders, None, airport, start=start, end=end, direction=direction
        )

    def from_cancelled(self, cause: Cause, key: FlightKey) -> Lead:
        """Returns a lead of ``cause``, followed by whatever cancelled the expected flight ``key``."""
        if (key, "cancelled") in self.changes:
            return Lead((cause,), (key, "cancelled"))
        return Lead((cause, Cause("imposed_cancellation", key)))

    def move_of(self, key: FlightKey) -> Change | None:
        """Returns the change, if any, that put the flight on its aircraft."""
        moves: tuple[Change, ...] = (key, "swapped"), (key, "created")
        return next((move for move in moves if move in self.changes), None)


def _neighbours(flights: Mapping[FlightKey, Flight]) -> Neighbours:
    in_order = sorted(flights.values(), key=lambda flight: (flight.aircraft or "", flight.departure))
    pairs = [(first, second) for first, second in pairwise(in_order) if first.aircraft == second.aircraft]
    return Neighbours(
        {second.key: first for first, second in pairs}, {first.key: second for first, second in pairs}
    )
