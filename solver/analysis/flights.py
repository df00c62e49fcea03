"""Each flight as it was scheduled, beside what the plan does with it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from solver.analysis.baseline import expected_flights
from solver.model.clock import DAY, Day, Moment, as_datetime
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Booking
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.rules import change_kinds

_STATUSES = {
    ("cancelled",): "cancelled",
    ("created",): "created",
    ("swapped",): "swapped",
    ("retimed",): "delayed",
    ("swapped", "retimed"): "swapped and delayed",
}


class FlightRow(NamedTuple):
    """A created flight has no scheduled values, and a cancelled one no others.

    With a parent plan, the scheduled values are the parent's wherever it flies the flight.
    """

    id: str
    number: int
    day: Day
    origin: str
    destination: str
    scheduled_departure: Moment | None
    scheduled_arrival: Moment | None
    scheduled_aircraft: str | None
    departure: Moment | None
    arrival: Moment | None
    aircraft: str | None
    family: str
    status: str
    """The plan's own change, else what the disruption imposes, else ``unchanged``.

    What the parent plan cancelled and this one does not restore is ``cancelled before``.
    """
    booked: int
    passengers: int
    minutes_gained: int = 0
    """On its planned duration, by flying faster."""

    @property
    def differs(self) -> bool:
        """From the schedule or the parent plan, whether by this plan's choice or not."""
        is_sped_up = self.minutes_gained > 0 and self.arrival != self.scheduled_arrival
        return is_sped_up or self.status not in ("unchanged", "cancelled before")

    @property
    def delay(self) -> int | None:
        """Minutes after the scheduled departure."""
        if self.departure is None or self.scheduled_departure is None:
            return None
        return self.departure - self.scheduled_departure

    @property
    def start(self) -> Moment:
        """When it leaves, or would have left."""
        return self.departure or self.scheduled_departure or self.day * DAY


@lru_cache(maxsize=1 << 16)
def flight_id(key: FlightKey) -> str:
    """Such as ``4302-2006-01-07``: a flight's name in addresses and exports."""
    return f"{key.number}-{as_datetime(key.day * DAY):%Y-%m-%d}"


def flights_by_id(flights: Iterable[FlightRow]) -> dict[str, FlightRow]:
    """Where an invalid plan flies a flight twice, the first."""
    return {flight.id: flight for flight in reversed(list(flights))}


def flight_rows(situation: Situation, plan: Plan) -> list[FlightRow]:
    """In order of departure. A scheduled flight that nothing flies is cancelled, with or without a line."""
    instance = situation.instance
    known = {**instance.schedule, **expected_flights(situation)}
    flown = [flight for flight in plan.flights if flight.aircraft is not None]
    unflown = [replace(flight, aircraft=None) for key, flight in known.items() if key not in plan.flown]
    booked, carried = _loads(instance.bookings.values()), _loads(plan.trips)
    rows = [_row(situation, flight, booked[flight.key], carried[flight.key]) for flight in flown + unflown]
    return sorted(rows, key=lambda row: (row.start, row.number))


def _loads(groups: Iterable[Booking | Trip]) -> Counter[FlightKey]:
    loads: Counter[FlightKey] = Counter()
    for group in groups:
        for leg in group.legs:
            loads[leg.flight] += group.count
    return loads


def _row(situation: Situation, flight: Flight, booked: int, passengers: int) -> FlightRow:
    expected = expected_flights(situation).get(flight.key)
    scheduled = expected or situation.instance.schedule.get(flight.key)
    flies = flight.aircraft is not None
    aircraft = situation.instance.fleet.get((scheduled or flight).aircraft or "")
    return FlightRow(
        id=flight_id(flight.key),
        number=flight.key.number,
        day=flight.key.day,
        origin=flight.origin,
        destination=flight.destination,
        scheduled_departure=scheduled.departure if scheduled else None,
        scheduled_arrival=scheduled.arrival if scheduled else None,
        scheduled_aircraft=scheduled.aircraft if scheduled else None,
        departure=flight.departure if flies else None,
        arrival=flight.arrival if flies else None,
        aircraft=flight.aircraft,
        family=aircraft.family if aircraft else "",
        status=_status(situation, flight, expected),
        booked=booked,
        passengers=passengers,
        minutes_gained=_minutes_gained(situation, flight),
    )


def _minutes_gained(situation: Situation, flight: Flight) -> int:
    planned = situation.instance.schedule.get(flight.key)
    if situation.instance.cruise is None or planned is None or flight.aircraft is None:
        return 0
    return max(0, planned.duration - flight.duration)


def _status(situation: Situation, flight: Flight, expected: Flight | None) -> str:
    if kinds := change_kinds(situation, flight):
        return _STATUSES[kinds]
    if flight.aircraft is None:
        return "cancelled by the disruption" if expected else "cancelled before"
    return "delayed by the disruption" if expected and flight.departure != expected.departure else "unchanged"
