"""A plan's figures in a controller's words."""

from collections.abc import Mapping

from solver.analysis import FlightRow, Seat, parse_legs
from solver.model import DAY, HOUR, Day, Moment, as_datetime, show_time


def day_name(day: Day) -> str:
    when = as_datetime(day * DAY)
    return f"{when.day} {when:%b}"


def moment(when: Moment) -> str:
    return f"{day_name(when // DAY)} {show_time(when)}"


def clock(when: Moment, day: Day) -> str:
    """``hh:mm``, with ``+1`` when that is on the day after."""
    days = when // DAY - day
    return show_time(when) + (f"{days:+}" if days else "")


def times(departure: Moment, arrival: Moment, day: Day) -> str:
    return f"{clock(departure, day)}\N{EN DASH}{clock(arrival, day)}"


def scheduled_times(flight: FlightRow) -> str:
    if flight.scheduled_departure is None or flight.scheduled_arrival is None:
        return ""
    return times(flight.scheduled_departure, flight.scheduled_arrival, flight.day)


def flown_times(flight: FlightRow) -> str:
    if flight.departure is None or flight.arrival is None:
        return ""
    return times(flight.departure, flight.arrival, flight.day)


def previous_times(flight: FlightRow) -> str:
    if flight.previous_departure is None or flight.previous_arrival is None:
        return ""
    return times(flight.previous_departure, flight.previous_arrival, flight.day)


def lateness(flight: FlightRow) -> str:
    """Against the timetable, and empty for a flight that is on time."""
    if not flight.delay:
        return ""
    return f"{duration(abs(flight.delay))} {'late' if flight.is_late else 'early'}"


def route(flight: FlightRow) -> str:
    return f"{flight.origin}\N{EN DASH}{flight.destination}"


def itinerary(legs: str, flights: Mapping[str, FlightRow]) -> list[str]:
    """A line for each leg of a row, with the time at which the plan flies it."""
    return [_leg(seat, flights.get(seat.flight)) for seat in parse_legs(legs)]


def _leg(seat: Seat, flight: FlightRow | None) -> str:
    if flight is None:
        return f"{seat.number} {seat.cabin}"
    when = "cancelled" if flight.departure is None else moment(flight.departure)
    return f"{flight.number} {route(flight)} {when}, {seat.cabin}"


def duration(minutes: int) -> str:
    hours, rest = divmod(abs(minutes), HOUR)
    return ("-" if minutes < 0 else "") + (f"{hours} h {rest:02}" if hours else f"{rest} min")


def money(amount: float) -> str:
    return f"{amount:z,.2f}".replace("-", "\N{MINUS SIGN}")
