"""A plan's figures in a controller's words. Flights and times follow the request's display."""

from collections.abc import Mapping
from typing import Any

from recovery_site.instances import display
from solver.analysis import FlightRow, Seat, parse_legs
from solver.model import DAY, HOUR, Day, Moment, as_datetime


def day_name(day: Day) -> str:
    when = as_datetime(day * DAY)
    return f"{when.day} {when:%b}"


def designator(number: int | str) -> str:
    """Returns the name that users know for the internal number in a row."""
    return display.current().designator(int(number))


def flight_date(row: Any) -> str:
    """Returns the date under which a row's flight is listed."""
    return day_name(_listed_day(row))


def moment(when: Moment, airport: str | None = None) -> str:
    """Returns the date and time. On an airline's day, it is labelled with its zone."""
    shown = display.current()
    return f"{day_name(shown.day(when, airport))} {shown.clock(when, airport)}"


def period(start: Moment, end: Moment, airport: str | None = None) -> str:
    return f"{moment(start, airport)} to {moment(end, airport)}"


def scheduled_times(flight: FlightRow) -> str:
    return _times(flight, flight.scheduled_departure, flight.scheduled_arrival)


def flown_times(flight: FlightRow) -> str:
    return _times(flight, flight.departure, flight.arrival)


def previous_times(flight: FlightRow) -> str:
    return _times(flight, flight.previous_departure, flight.previous_arrival)


def _times(flight: FlightRow, departure: Moment | None, arrival: Moment | None) -> str:
    """Returns the two clock times, with the zone only once if both ends share it."""
    if departure is None or arrival is None:
        return ""
    day = _listed_day(flight)
    leaves, zone = _clock(departure, flight.origin, day)
    lands, other_zone = _clock(arrival, flight.destination, day)
    return f"{leaves}{'' if zone == other_zone else zone}\N{EN DASH}{lands}{other_zone}"


def _clock(when: Moment, airport: str, day: Day) -> tuple[str, str]:
    """Returns ``hh:mm``, with ``+1`` if that is on the day after, and the zone's label with its space."""
    shown = display.current()
    days, (clock, space, zone) = shown.day(when, airport) - day, shown.clock(when, airport).partition(" ")
    return clock + (f"{days:+}" if days else ""), space + zone


def _listed_day(row: Any) -> Day:
    shown = display.current()
    is_created = shown.airline is not None and row.number not in shown.airline.timetable
    if is_created and (leaves := getattr(row, "departure", None)):
        return shown.day(leaves, row.origin)
    return shown.date(row.number, row.day)


def lateness(flight: FlightRow) -> str:
    """Returns the difference from the timetable, or nothing for a flight that is on time."""
    if not flight.delay:
        return ""
    return f"{duration(abs(flight.delay))} {'late' if flight.is_late else 'early'}"


def route(flight: FlightRow) -> str:
    return f"{flight.origin}\N{EN DASH}{flight.destination}"


def itinerary(legs: str, flights: Mapping[str, FlightRow]) -> list[str]:
    """Returns a line for each leg of a row, with the time at which the plan flies it."""
    return [_leg(seat, flights.get(seat.flight)) for seat in parse_legs(legs)]


def _leg(seat: Seat, flight: FlightRow | None) -> str:
    if flight is None:
        return f"{designator(seat.number)} {seat.cabin}"
    when = "cancelled" if flight.departure is None else moment(flight.departure, flight.origin)
    return f"{designator(flight.number)} {route(flight)} {when}, {seat.cabin}"


def duration(minutes: int) -> str:
    hours, rest = divmod(abs(minutes), HOUR)
    return ("-" if minutes < 0 else "") + (f"{hours} h {rest:02}" if hours else f"{rest} min")


def money(amount: float) -> str:
    return f"{amount:z,.2f}".replace("-", "\N{MINUS SIGN}")


def priced(amount: float) -> str:
    """Returns the amount with the day's currency, if it names one."""
    currency = display.current().currency
    return f"{money(amount)}\N{NO-BREAK SPACE}{currency}" if currency else money(amount)
