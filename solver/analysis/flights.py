"""Each flight as the timetable has it, beside what the plan does with it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from solver.model.clock import DAY, Day, Moment, as_datetime
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Booking
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.rules.changes import change_kinds, is_new


class FlightRow(NamedTuple):
    """A flight in a plan. A created one has no scheduled values, and a cancelled one no times or aircraft.

    The scheduled values, the status and the delay always refer to the timetable. Where the plan follows
    another, the previous values and ``since_last_plan`` refer to that one.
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
    """The difference from the timetable: one that was decided, else one that the disruption imposes.

    It is ``dropped`` for a flight that the last plan created and this one does not fly.
    """
    booked: int
    passengers: int
    minutes_gained: int = 0
    """The minutes by which flying faster shortens its planned duration."""
    previous_departure: Moment | None = None
    previous_arrival: Moment | None = None
    previous_aircraft: str | None = None
    since_last_plan: str | None = None
    """The difference from the plan that was being flown, or None if there was no such plan."""
    is_positioning: bool = False
    """Whether it flies with nobody aboard, although it is created or somebody was booked on it."""

    @property
    def differs(self) -> bool:
        """Whether it differs from the timetable, by anybody's choice or through the disruption."""
        return self.minutes_gained > 0 or self.status not in ("unchanged", "dropped")

    @property
    def changed_since_last_plan(self) -> bool:
        return self.since_last_plan not in (None, "unchanged")

    @property
    def is_new(self) -> bool:
        """Whether neither the timetable nor the last plan has it."""
        return self.expected_aircraft is None

    @property
    def expected_aircraft(self) -> str | None:
        """The aircraft that the last plan gave it, or else the timetable."""
        return self.previous_aircraft or self.scheduled_aircraft

    @property
    def tails(self) -> set[str]:
        """The aircraft that fly it in this plan, in the timetable and in the last plan."""
        return {name for name in (self.aircraft, self.scheduled_aircraft, self.previous_aircraft) if name}

    @property
    def delay(self) -> int | None:
        """The minutes by which it leaves behind the timetable, or None if either time is missing."""
        if self.departure is None or self.scheduled_departure is None:
            return None
        return self.departure - self.scheduled_departure

    @property
    def is_late(self) -> bool:
        return (self.delay or 0) > 0

    @property
    def start(self) -> Moment:
        """When it leaves, or would have left."""
        return self.departure or self.scheduled_departure or self.previous_departure or self.day * DAY


@lru_cache(maxsize=1 << 16)
def flight_id(key: FlightKey) -> str:
    """Returns a flight's name in addresses and exports, such as ``4302-2006-01-07``."""
    return f"{key.number}-{as_datetime(key.day * DAY):%Y-%m-%d}"


def flights_by_id(flights: Iterable[FlightRow]) -> dict[str, FlightRow]:
    """Returns the rows by their id. Where an invalid plan flies a flight twice, the first row is kept."""
    return {flight.id: flight for flight in reversed(list(flights))}


def flight_rows(situation: Situation, plan: Plan) -> list[FlightRow]:
    """Returns the rows in order of departure. A scheduled flight that is not flown counts as cancelled."""
    instance = situation.instance
    known = {**(situation.parent.flown if situation.parent else {}), **instance.schedule}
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
    scheduled, previous = situation.instance.schedule.get(flight.key), _in_last_plan(situation, flight)
    flies = flight.aircraft is not None
    aircraft = situation.instance.fleet.get((scheduled or previous or flight).aircraft or "")
    is_empty = flies and not passengers and not (aircraft and aircraft.is_shuttle)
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
        status=_status(situation, flight),
        booked=booked,
        passengers=passengers,
        minutes_gained=_minutes_gained(situation, flight),
        previous_departure=previous.departure if previous else None,
        previous_arrival=previous.arrival if previous else None,
        previous_aircraft=previous.aircraft if previous else None,
        since_last_plan=_since_last_plan(situation, flight, previous) if situation.parent else None,
        is_positioning=is_empty and (booked > 0 or scheduled is None),
    )


def _minutes_gained(situation: Situation, flight: Flight) -> int:
    planned = situation.instance.schedule.get(flight.key)
    if situation.instance.cruise is None or planned is None or flight.aircraft is None:
        return 0
    return max(0, planned.duration - flight.duration)


def _in_last_plan(situation: Situation, flight: Flight) -> Flight | None:
    """Returns the parent plan's line of the flight, or None if it has none or the number is only reused."""
    if situation.parent is None or (flight.aircraft is not None and is_new(situation, flight)):
        return None
    return situation.parent.flown.get(flight.key)


def _status(situation: Situation, flight: Flight) -> str:
    scheduled = situation.instance.schedule.get(flight.key)
    if scheduled is None:
        return "dropped" if flight.aircraft is None else "created"
    disrupted = situation.opening.statuses[flight.key].reference
    if flight.aircraft is None:
        return "cancelled" if disrupted.aircraft else "cancelled by the disruption"
    is_late = flight.departure > scheduled.departure
    is_held = is_late and flight.departure != disrupted.departure
    if flight.aircraft != scheduled.aircraft:
        return "swapped and delayed" if is_held else "swapped"
    if is_late:
        return "delayed" if is_held else "delayed by the disruption"
    return "early" if flight.departure < scheduled.departure else "unchanged"


def _since_last_plan(situation: Situation, flight: Flight, previous: Flight | None) -> str:
    if previous is None:
        if flight.aircraft is None:
            return "unchanged"
        return "restored" if flight.key in situation.instance.schedule else "created"
    if kinds := change_kinds(situation, flight):
        return " and ".join(kinds)
    if flight.aircraft is None:
        return "cancelled by the disruption"
    if flight.departure != previous.departure:
        return "delayed by the disruption"
    return "unchanged" if flight.arrival == previous.arrival else "speed changed"
