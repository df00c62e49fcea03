"""A flight's departure and arrival, where their cells hold a date as well as a time."""

import re

from solver.formats.problems import LineError, quoted
from solver.formats.text import cells, dates
from solver.formats.text.lines import Cells
from solver.model.clock import DAY, Day

_DEPARTURE = 3
"""The place of the departure in a line of the timetable or of a plan. The arrival follows it."""
_TIME = re.compile(r"\d+:\d\d")


def has_dated_times(row: Cells) -> bool:
    return len(row) > _DEPARTURE and cells.looks_like_a_date(row[_DEPARTURE])


def from_own_date(row: Cells) -> Cells:
    """Returns a timetable's line in the official form, with its times counted from its departure date."""
    first_date, leaves, rest = _date_and_time(row[_DEPARTURE:], "departure")
    last_date, lands, rest = _date_and_time(rest, "arrival")
    arrival = cells.time(lands) + dates.days_between(first_date, last_date) * DAY
    return [*row[:_DEPARTURE], leaves, cells.show_offset(arrival), *rest]


def from_date_column(row: Cells) -> Cells:
    """Returns a plan's line in the official form, with its times counted from its date column."""
    first_date, leaves, rest = _date_and_time(row[_DEPARTURE:], "departure")
    last_date, lands, rest = _date_and_time(rest, "arrival")
    if len(rest) < 2:
        raise LineError("the previous leg, the flight's date and the aircraft must follow the arrival")
    day = cells.day(rest[1])
    return [*row[:_DEPARTURE], _since(day, first_date, leaves), _since(day, last_date, lands), *rest]


def _date_and_time(row: Cells, what: str) -> tuple[str, str, Cells]:
    """Returns the first date, its time and the remaining cells. A missing time is midnight."""
    if not row or not cells.looks_like_a_date(row[0]):
        raise LineError(f"the departure holds a date as well as a time, so the {what} must too")
    has_time = len(row) > 1 and _TIME.match(row[1])
    return (row[0], row[1], row[2:]) if has_time else (row[0], "00:00", row[1:])


def _since(day: Day, date: str, time: str) -> str:
    minutes = cells.moment(date, time) - day * DAY
    if minutes < 0:
        raise LineError(f"{quoted(f'{date} {time}')} is before the flight's date, {cells.show_date(day)}")
    return cells.show_offset(minutes)
