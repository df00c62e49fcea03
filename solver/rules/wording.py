"""The phrases that the rules' messages share."""

from solver.model.clock import DAY, Moment, show_moment, show_time
from solver.model.flights import Flight
from solver.model.plan import Trip

CABIN_NAMES = {"F": "first", "B": "business", "E": "economy"}


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def period(start: Moment, end: Moment) -> str:
    same_day = start // DAY == end // DAY
    return f"from {show_moment(start)} to {show_time(end) if same_day else show_moment(end)}"


def named(flight: Flight) -> str:
    return f"{flight.key} ({flight.origin}-{flight.destination})"


def party(trip: Trip) -> str:
    return f"Booking {trip.booking} ({counted(trip.count, 'passenger')})"
