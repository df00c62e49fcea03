"""Each flight that a plan speeds up: the minutes gained, the fuel that they take, and what they are for."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from solver.analysis.flights import flight_id
from solver.model.capacity import ARRIVALS, Slot
from solver.model.clock import HOUR, Day, Moment, show_time
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.model.timing import ground_time
from solver.rules import cruise
from solver.rules.context import CheckContext
from solver.rules.wording import counted


class CutRow(NamedTuple):
    id: str
    """The ``FlightRow.id`` of the flight."""
    number: int
    day: Day
    origin: str
    destination: str
    aircraft: str
    departure: Moment
    arrival: Moment
    minutes: int
    """The minutes gained on the planned duration."""
    fuel: float
    """The unweighted cost of the extra fuel."""
    reason: str
    """What the same plan would lose if this flight alone kept its planned speed."""


def cut_rows(situation: Situation, plan: Plan) -> list[CutRow]:
    """Returns a row for each flight that is sped up, in order of departure."""
    context = CheckContext(situation, plan)
    flights = [flight for flight in context.operated if cruise.is_cut(context, flight)]
    if not flights:
        return []
    fuel = {charge.flight: charge.amount for charge in cruise.charges(context)}
    gains = _Gains(situation, plan)
    flights.sort(key=lambda flight: flight.departure)
    return [_row(situation, flight, fuel.get(flight.key, 0.0), gains) for flight in flights]


def _row(situation: Situation, flight: Flight, fuel: float, gains: "_Gains") -> CutRow:
    line = situation.instance.timetable[flight.key.number]
    minutes = line.arrival - line.departure - flight.duration
    return CutRow(
        id=flight_id(flight.key),
        number=flight.key.number,
        day=flight.key.day,
        origin=flight.origin,
        destination=flight.destination,
        aircraft=flight.aircraft or "",
        departure=flight.departure,
        arrival=flight.arrival,
        minutes=minutes,
        fuel=round(fuel, 2),
        reason=gains.told(flight, minutes),
    )


class _Gains:
    """Explains what each cut gains. ``slow`` is always when the flight would land at its planned speed."""

    def __init__(self, situation: Situation, plan: Plan) -> None:
        self._situation, self._instance, self._plan = situation, situation.instance, plan
        self._next = {a.key: b for route in plan.routes.values() for a, b in pairwise(route)}
        self._aboard: defaultdict[FlightKey, list[tuple[Trip, FlightKey | None]]] = defaultdict(list)
        """The trips aboard each flight, each with the flight that it takes next, if any."""
        for trip in plan.trips:
            keys = [leg.flight for leg in trip.legs]
            for key, onward in zip(keys, [*keys[1:], None], strict=False):
                self._aboard[key].append((trip, onward))

    def told(self, flight: Flight, minutes: int) -> str:
        slow = flight.arrival + minutes
        kinds = (self._limits, self._turn, self._connections, self._delays)
        gains = [gain for kind in kinds for gain in kind(flight, slow)] or [self._own_gain(flight, slow)]
        listed = gains[0] if len(gains) == 1 else f"{', '.join(gains[:-1])} and {gains[-1]}"
        return f"The cut {listed}."

    def _limits(self, flight: Flight, slow: Moment) -> Iterator[str]:
        name = flight.aircraft or ""
        visits = [
            self._instance.fleet[name].maintenance,
            *(v for v in self._plan.visits if v.aircraft == name),
        ]
        if flight.arrival <= self._instance.window.end < slow:
            yield "lands it before the recovery window closes"
        if any(visit and flight.arrival <= visit.start < slow for visit in visits):
            yield f"brings {name} in for its maintenance"
        if any(flight.arrival <= outage.start < slow for outage in self._situation.outages[name]):
            yield f"lands it before {name} becomes unavailable"
        if self._has_no_slot(flight, slow):
            yield f"avoids {show_time(slow)} at {flight.destination}, which has no room for another arrival"

    def _has_no_slot(self, flight: Flight, slow: Moment) -> bool:
        fleet = self._instance.fleet
        limits = self._situation.capacity.limits(Slot(flight.destination, slow // HOUR, ARRIVALS))
        others = [
            other.arrival
            for other in self._plan.flown.values()
            if other.destination == flight.destination and other.key != flight.key
            if (aircraft := fleet.get(other.aircraft or "")) and not aircraft.is_shuttle
        ]
        return any(
            sum(start <= arrival < end for arrival in others) >= movements
            for movements, start, end in limits
            if start <= slow < end
        )

    def _turn(self, flight: Flight, slow: Moment) -> Iterator[str]:
        if (after := self._next.get(flight.key)) is None:
            return
        aircraft = self._instance.fleet[flight.aircraft or ""]
        ground = ground_time(aircraft, flight, after)
        if (late := slow + ground - after.departure) > 0:
            yield f"frees {aircraft.name} {counted(late, 'minute')} sooner for flight {after.key.number}"

    def _connections(self, flight: Flight, slow: Moment) -> Iterator[str]:
        kept: defaultdict[int, int] = defaultdict(int)
        for trip, key in self._aboard[flight.key]:
            onward = self._plan.flown.get(key) if key else None
            if (
                onward
                and flight.arrival <= onward.departure - self._instance.connections[onward.origin] < slow
            ):
                kept[onward.key.number] += trip.count
        if kept:
            numbers = f"flight{'s' * (len(kept) > 1)} {', '.join(map(str, sorted(kept)))}"
            yield f"keeps the connection of {counted(sum(kept.values()), 'passenger')} to {numbers}"

    def _delays(self, flight: Flight, slow: Moment) -> Iterator[str]:
        passengers = minutes = 0
        for trip, onward in self._aboard[flight.key]:
            booking = self._instance.bookings.get(trip.booking)
            if booking and onward is None and not trip.cancelled:
                due = self._instance.schedule[booking.legs[-1].flight].arrival
                if (saved := slow - max(due, flight.arrival)) > 0:
                    passengers, minutes = passengers + trip.count, minutes + saved * trip.count
        if passengers:
            yield f"spares {counted(passengers, 'passenger')} {counted(minutes, 'minute')} of delay in all"

    def _own_gain(self, flight: Flight, slow: Moment) -> str:
        status = self._situation.statuses.get(flight.key)
        if status and status.reference.duration == flight.duration:
            return "was already in the plan being flown"
        planned = self._instance.schedule.get(flight.key, flight)
        if (saved := slow - max(planned.arrival, flight.arrival)) > 0:
            return f"lands it {counted(saved, 'minute')} nearer to its scheduled arrival"
        return "gains nothing for its passengers or its aircraft's next flight"
