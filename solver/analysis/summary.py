"""A plan in a dozen figures."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver.analysis.flights import FlightRow
from solver.analysis.trips import TripRow
from solver.model.clock import Moment
from solver.model.instance import Instance


class Summary(NamedTuple):
    """The four counts of flights are the plan's own changes. What the disruption imposes is apart."""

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


def summarise(instance: Instance, flights: Sequence[FlightRow], trips: Sequence[TripRow]) -> Summary:
    statuses = Counter(flight.status for flight in flights)
    outcomes: Counter[str] = Counter()
    for trip in trips:
        outcomes[trip.outcome] += trip.passengers
    late = sum(trip.passengers for trip in trips if trip.delay)
    late_minutes = sum(trip.passengers * trip.delay for trip in trips if trip.delay)
    return Summary(
        *instance.window,
        flights=len(instance.schedule),
        flights_cancelled=statuses["cancelled"],
        flights_created=statuses["created"],
        flights_swapped=statuses["swapped"] + statuses["swapped and delayed"],
        flights_delayed=statuses["delayed"] + statuses["swapped and delayed"],
        imposed_cancellations=statuses["cancelled by the disruption"],
        imposed_delays=statuses["delayed by the disruption"],
        passengers=sum(booking.count for booking in instance.bookings.values()),
        passengers_late=late,
        mean_delay=round(late_minutes / late) if late else 0,
        passengers_rebooked=outcomes["rebooked"],
        passengers_stranded=outcomes["stranded"],
        passengers_not_travelling=outcomes["not travelling"],
    )
