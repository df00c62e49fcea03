"""The values that a cell can hold. ``what`` names the field in an error."""

import re
from datetime import date
from functools import lru_cache

from solver.formats.limits import MAX_AMOUNT, MAX_COUNT, MAX_ID, MAX_NAME_LENGTH
from solver.formats.problems import LineError, quoted
from solver.model.clock import DAY, HOUR, Day, Moment, day_from, show_day, show_moment, show_time
from solver.model.flights import FlightKey, Leg
from solver.model.instance import Period, Seats

PERIOD = ("from date", "from time", "to date", "to time")
"""The names of the columns that ``period`` reads."""
EVERY_FAMILY = "*"

# Stricter than int() and float(), which take "1_000" and "nan". "1.000" could be one or a thousand.
_WHOLE = re.compile(r"([+-]?\d{1,18})(?:\.0)?", re.ASCII)
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_DATE = re.compile(r"(?P<day>\d\d?)[/.](?P<month>\d\d?)[/.](?:20)?(?P<year>\d\d)", re.ASCII)
_ISO_DATE = re.compile(r"20(?P<year>\d\d)[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)", re.ASCII)
_MADE_A_DATE = re.compile(r"0?[1-9]\d?/0?[1-9]\d?/(?:19|20)\d\d", re.ASCII)
_TIME = re.compile(r"(\d\d?):([0-5]\d)(?::00)?(?:\+(\d{1,3}))?", re.ASCII)

# The same few numbers, dates and flights fill most of a large instance.
_remembered = lru_cache(maxsize=1 << 16)


@_remembered
def whole(cell: str, what: str, lowest: int = 0, highest: int = MAX_COUNT) -> int:
    match = _WHOLE.fullmatch(cell)
    if match is None:
        raise LineError(f"{what} must be a whole number, not {quoted(cell)}")
    value = int(match[1])
    if not lowest <= value <= highest:
        raise LineError(f"{what} must be from {lowest:,} to {highest:,}, not {cell}")
    return value


def any_whole(cell: str, what: str) -> int:
    """Whatever the official checker can hold."""
    return whole(cell, what, -MAX_ID, MAX_ID)


@_remembered
def amount(cell: str, what: str, lowest: int = 0) -> float:
    if _DECIMAL.fullmatch(cell) is None:
        raise LineError(f"{what} must be a number such as 1250.5, not {quoted(cell)}")
    value = float(cell)
    if not lowest <= value <= MAX_AMOUNT:
        raise LineError(f"{what} must be from {lowest:,} to {MAX_AMOUNT:,}, not {quoted(cell)}")
    return value


@_remembered
def name(cell: str, what: str) -> str:
    if len(cell) > MAX_NAME_LENGTH or not cell.isprintable():
        raise LineError(f"{what} must be at most {MAX_NAME_LENGTH} printable characters, not {quoted(cell)}")
    # Otherwise the name could not be written between blanks and read again.
    if not cell or " " in cell or cell[-1] in ',;"':
        raise LineError(f"{what} must be one word, with no comma or quote at its end, not {quoted(cell)}")
    return cell


def choice(cell: str, what: str, choices: tuple[str, ...]) -> str:
    if cell not in choices:
        raise LineError(f"{what} must be {', '.join(choices[:-1])} or {choices[-1]}, not {quoted(cell)}")
    return cell


@_remembered
def day(cell: str) -> Day:
    match = _DATE.fullmatch(cell) or _ISO_DATE.fullmatch(cell)
    if match is None:
        raise LineError(f"{quoted(cell)} is not a date as dd/mm/yy, in the years 2000 to 2099")
    try:
        return day_from(date(2000 + int(match["year"]), int(match["month"]), int(match["day"])))
    except ValueError:
        raise LineError(f"there is no date {quoted(cell)}; the day comes before the month") from None


@_remembered
def time(cell: str) -> int:
    """Minutes after the midnight of the line's date."""
    match = _TIME.fullmatch(cell)
    if match is None or (minutes := int(match[1]) * HOUR + int(match[2])) > DAY:
        raise LineError(f"{quoted(cell)} is not a time as hh:mm, or hh:mm+1 for the next day")
    return minutes + int(match[3] or 0) * DAY


def moment(day_cell: str, time_cell: str) -> Moment:
    return day(day_cell) * DAY + time(time_cell)


def period(cells: list[str], what: str) -> Period:
    """From the four cells ``date time date time``."""
    start, end = moment(*cells[:2]), moment(*cells[2:])
    if end <= start:
        raise LineError(
            f"{what} must end after it starts, but runs {show_moment(start)} to {show_moment(end)}"
        )
    return Period(start, end)


def seats(cell: str, lowest: int = 0) -> Seats:
    cabins = cell.split("/")
    if len(cabins) != len(Seats._fields):
        raise LineError(f"seats must be first/business/economy, such as 0/12/150, not {quoted(cell)}")
    if _MADE_A_DATE.fullmatch(cell):
        raise LineError(f"a spreadsheet has made the date {cell} of these seats; format the column as text")
    return Seats(*(whole(cabin, "the number of seats", lowest) for cabin in cabins))


@_remembered
def flight_key(number_cell: str, day_cell: str) -> FlightKey:
    return FlightKey(any_whole(number_cell, "the flight number"), day(day_cell))


@_remembered
def leg(number_cell: str, day_cell: str, cabin_cell: str) -> Leg:
    return Leg(flight_key(number_cell, day_cell), name(cabin_cell, "the cabin"))


def show_amount(value: float) -> str:
    return repr(float(value))


@_remembered
def show_offset(minutes: int) -> str:
    """``hh:mm`` or ``hh:mm+N``, for minutes after the midnight of the line's date."""
    if minutes < 0:
        raise ValueError("the files cannot hold a time before the date of its line")
    return show_time(minutes) + (f"+{minutes // DAY}" if minutes >= DAY else "")


def show_period(start: Moment, end: Moment) -> str:
    return f"{show_moment(start)} {show_moment(end)}"


def show_seats(value: Seats) -> str:
    return "/".join(map(str, value))


@_remembered
def show_date(value: Day) -> str:
    return show_day(value)


@_remembered
def show_leg(value: Leg) -> str:
    return f"{value.flight.number} {show_date(value.flight.day)} {value.cabin}"
