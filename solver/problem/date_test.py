"""The official checker's test of a fixed maintenance visit, which orders flights by their date column.

It is written on numbers and attributes alone, so that the search compiles it into a kernel.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from solver.model.clock import DAY, Day, Moment
from solver.problem.ground_periods import UNDATED


class DatedFlight(NamedTuple):
    """The fields of a flight that the test reads. The search's rows of flights have them too."""

    day: Day
    departure: Moment
    duration: int
    destination: str


def as_written(day: Day, moment: Moment) -> int:
    """Returns a key that sorts by date column first: 06:00+1 on the 10th comes before 00:30 on the 11th."""
    return (day << 32) + moment - day * DAY


def passes_date_test(route: Sequence[Any], start_airport: Any, visit: Any) -> bool:
    """Returns whether the official checker accepts the visit on an aircraft's whole route.

    The route holds ``DatedFlight`` values in order of departure and ``visit`` is a ``Visit``, or both are
    a kernel's rows. The checker never takes the first flight of a route for one after the visit.
    """
    first_day, last_day = visit.start // DAY, visit.end // DAY
    start, end = as_written(first_day, visit.start), as_written(last_day, visit.end)
    minutes, resuming_minutes, visit_comes_first = 0, 0, False
    for place in range(len(route)):
        flight = route[place]
        day = flight.departure // DAY if flight.day == UNDATED else flight.day
        leaves = as_written(day, flight.departure)
        lands = leaves + flight.duration
        if day == first_day and lands > start and flight.departure - day * DAY < visit.end % DAY:
            return False
        if place == 0:
            visit_comes_first = leaves >= end or day > first_day
        elif resuming_minutes == 0 and leaves >= start:
            resuming_minutes = flight.duration
            airport = start_airport if visit_comes_first else route[place - 1].destination
            is_in_place = airport == visit.airport
            if not is_in_place or minutes > visit.minutes_left or (day == last_day and leaves < end):
                return False
        minutes += flight.duration
        if place == len(route) - 1 and lands <= start:
            is_in_place = flight.destination == visit.airport
            return is_in_place and minutes - resuming_minutes <= visit.minutes_left
    return True
