"""A plan in a dozen figures."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver.analysis.flights import FlightRow
from solver.analysis.trips import TripRow
from solver.model.clock import Moment
from solver.model.situation import Situation


class Summary(NamedTuple):
    """The counts of flights are against the timetable. What the disruption imposes is counted apart."""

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
    """Minutes, over the passengers who are late."""
    passengers_rebooked: int
    passengers_stranded: int
    passengers_not_travelling: int
    passengers_left_out: int
    """Those whom an invalid plan does not mention. The counts above include them, and its cost does not."""
    changed_since_last_plan: int | None
    """Flights that differ from the plan that was being flown, or None if there was no such plan."""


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
    return Summary(
        *instance.window,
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
