"""A plan in a few figures, starting with those that a desk asks for first."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver.analysis.flights import FlightRow, flight_rows
from solver.analysis.trips import TripRow, trip_rows
from solver.model.clock import DAY, HOUR, Moment
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.model.zones import to_local

_LATE_FROM = 15
"""A flight is punctual if it lands less than so many minutes behind the timetable."""
_VERY_LATE_AFTER = 3 * HOUR
_NIGHT = 3 * HOUR
"""Very late passengers lose a night if this local time at their destination passes while they are late."""


class Summary(NamedTuple):
    """A plan's main figures. Flights count against the timetable, and imposed changes are counted apart."""

    flights_completed: int
    """The timetable's flights that fly. Like the next three figures, it leaves out ground shuttles."""
    completion: float
    """The same as a percentage."""
    punctuality: float
    """The percentage of those flights that land less than 15 minutes late."""
    longest_delay: int
    """The most minutes by which a flight leaves behind the timetable."""
    passengers_over_3_hours: int
    passengers_overnight: int
    """Those among the passengers over 3 hours late whose delay runs through the night."""
    passengers_not_carried: int
    """Those who are stranded or do not travel."""
    window_start: Moment
    window_end: Moment
    flights: int
    flights_cancelled: int
    flights_created: int
    flights_swapped: int
    flights_delayed: int
    imposed_cancellations: int
    imposed_delays: int
    passengers: int
    passengers_late: int
    mean_delay: int
    """The mean delay in minutes of the passengers who are late."""
    passengers_rebooked: int
    passengers_stranded: int
    passengers_not_travelling: int
    passengers_left_out: int
    """Those whom an invalid plan does not mention. The counts above include them, and its cost does not."""
    changed_since_last_plan: int | None
    """Flights that differ from the plan that was being flown, or None if there was no such plan."""


def summary_of(situation: Situation, plan: Plan) -> Summary:
    """Returns the plan's summary without working out its other tables."""
    return summarise(situation, flight_rows(situation, plan), trip_rows(situation, plan, ()))


def summarise(situation: Situation, flights: Sequence[FlightRow], trips: Sequence[TripRow]) -> Summary:
    instance = situation.instance
    statuses = Counter(flight.status for flight in flights)
    outcomes: Counter[str] = Counter()
    for trip in trips:
        outcomes[trip.outcome] += trip.passengers
    late = sum(trip.passengers for trip in trips if trip.delay)
    late_minutes = sum(trip.passengers * trip.delay for trip in trips if trip.delay)
    delayed = statuses["delayed"] + statuses["swapped and delayed"]
    changed = sum(flight.changed_since_last_plan for flight in flights)
    scheduled = [
        row
        for row in flights
        if row.scheduled_aircraft and not instance.fleet[row.scheduled_aircraft].is_shuttle
    ]
    completed = [row for row in scheduled if row.arrival is not None]
    punctual = sum((row.arrival or 0) - (row.scheduled_arrival or 0) < _LATE_FROM for row in completed)
    very_late = [trip for trip in trips if (trip.delay or 0) > _VERY_LATE_AFTER]
    return Summary(
        flights_completed=len(completed),
        completion=_percent(len(completed), len(scheduled)),
        punctuality=_percent(punctual, len(completed)),
        longest_delay=max([0, *(row.delay or 0 for row in completed)]),
        passengers_over_3_hours=sum(trip.passengers for trip in very_late),
        passengers_overnight=sum(trip.passengers for trip in very_late if _is_overnight(instance, trip)),
        passengers_not_carried=outcomes["stranded"] + outcomes["not travelling"],
        window_start=instance.window.start,
        window_end=instance.window.end,
        flights=len(instance.schedule),
        flights_cancelled=statuses["cancelled"],
        flights_created=statuses["created"],
        flights_swapped=statuses["swapped"] + statuses["swapped and delayed"],
        flights_delayed=delayed,
        imposed_cancellations=statuses["cancelled by the disruption"],
        imposed_delays=sum(flight.is_late for flight in flights) - delayed,
        passengers=sum(booking.count for booking in instance.bookings.values()),
        passengers_late=late,
        mean_delay=round(late_minutes / late) if late else 0,
        passengers_rebooked=outcomes["rebooked"],
        passengers_stranded=outcomes["stranded"],
        passengers_not_travelling=outcomes["not travelling"],
        passengers_left_out=sum(trip.passengers for trip in trips if trip.left_out),
        changed_since_last_plan=changed if situation.parent else None,
    )


def _percent(part: int, whole: int) -> float:
    """Returns a percentage to one decimal place, rounded down so that 100 means all."""
    return 1000 * part // whole / 10 if whole else 0.0


def _is_overnight(instance: Instance, trip: TripRow) -> bool:
    due = instance.schedule[instance.bookings[trip.booking].legs[-1].flight].arrival
    zone = instance.airports[trip.destination].zone
    booked, real = ((to_local(moment, zone) - _NIGHT) // DAY for moment in (due, due + (trip.delay or 0)))
    return real > booked
