"""The airline's clock in JSON: ISO 8601 to the minute, with no time zone."""

from datetime import date, datetime

from solver.model import DAY, Day, FlightKey, Moment, as_datetime, day_from, moment_from


def write_moment(moment: Moment) -> str:
    return as_datetime(moment).isoformat(timespec="minutes")


def read_moment(text: str) -> Moment:
    when = datetime.fromisoformat(text)
    if when.tzinfo is not None:
        raise ValueError("the airline's clock has no time zone")
    return moment_from(when)


def write_day(day: Day) -> str:
    return as_datetime(day * DAY).date().isoformat()


def read_day(text: str) -> Day:
    return day_from(date.fromisoformat(text))


def read_flight_id(text: str) -> FlightKey:
    """Returns the key of a flight id such as ``4302-2006-01-07``."""
    number, *day = text.rsplit("-", 3)
    return FlightKey(int(number), read_day("-".join(day)))
