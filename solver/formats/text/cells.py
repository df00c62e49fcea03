"""The values that a cell can hold. ``what`` names the field in an error."""

import re
from datetime import date
from decimal import Decimal
from functools import lru_cache

from solver.formats.limits import MAX_AMOUNT, MAX_COUNT, MAX_ID, MAX_NAME_LENGTH
from solver.formats.problems import LineError, quoted
from solver.model.clock import DAY, HOUR, Day, Moment, day_from, show_day, show_moment, show_time
from solver.model.flights import FlightKey, Leg
from solver.model.instance import Period, Seats

PERIOD = ("from date", "from time", "to date", "to time")
"""The names of the columns that ``period`` reads."""
EVERY_FAMILY = "*"
CURRENCY_SIGNS = "$€£¥₩₹"

# These patterns are stricter than int() and float(), which take "1_000" and "nan". "1.000" is no whole
# number, because it could be one or a thousand.
_WHOLE = re.compile(r"[+-]?\d{1,18}(?:\.(?:0{0,2}|0{4,18})|(?:\.\d{1,18})?[eE]\+?\d{1,2})?", re.ASCII)
_APOSTROPHES = re.compile(r"(?<=\d)'(?=\d{3}(?!\d))", re.ASCII)
_DURATION = re.compile(r"(?P<hours>\d{1,5})[:h](?P<minutes>[0-5]\d)(?::00)?|(?P<alone>\S+?) ?min(?:ute)?s?")
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_DATE = re.compile(r"(?P<day>\d\d?)[/.](?P<month>\d\d?)[/.](?:20)?(?P<year>\d\d)", re.ASCII)
_ISO_DATE = re.compile(r"20(?P<year>\d\d)[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)", re.ASCII)
_MADE_A_DATE = re.compile(r"0?[1-9]\d?/0?[1-9]\d?/(?:19|20)\d\d", re.ASCII)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED_DATE = re.compile(
    rf"(?P<day>\d\d?)[-/ ]?(?P<month>{'|'.join(_MONTHS)})[-/ ]?(?:20)?(?P<year>\d\d)",
    re.ASCII | re.IGNORECASE,
)
_ANY_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}", re.ASCII)
_TIME = re.compile(r"(\d(?=:)|\d\d):?([0-5]\d)(?::00(?:\.0+)?)?Z?(?:\+(\d{1,3}))?", re.ASCII)
_WITH_A_ZONE = re.compile(r"[\d:]+[+-]\d\d:?\d\d", re.ASCII)

# The same few numbers, dates and flights fill most of a large instance.
_remembered = lru_cache(maxsize=1 << 16)


@_remembered
def whole(cell: str, what: str, lowest: int = 0, highest: int = MAX_COUNT) -> int:
    """Reads a whole number from ``lowest`` to ``highest``."""
    number = _APOSTROPHES.sub("", cell) if "'" in cell else cell
    if _WHOLE.fullmatch(number) is None or (value := int(exact := Decimal(number))) != exact:
        raise LineError(f"{what} must be a whole number, not {quoted(cell)}")
    if not lowest <= value <= highest:
        raise LineError(f"{what} must be from {lowest:,} to {highest:,}, not {cell}")
    return value


@_remembered
def minutes(cell: str, what: str, lowest: int = 0, highest: int = MAX_COUNT) -> int:
    """Reads a length of time, written as ``90``, ``90 min`` or ``1:30``, and returns minutes."""
    if match := _DURATION.fullmatch(cell):
        cell = match["alone"] or str(int(match["hours"]) * HOUR + int(match["minutes"]))
    return whole(cell, what, lowest, highest)


def any_whole(cell: str, what: str) -> int:
    """Reads any whole number that the official checker can hold."""
    return whole(cell, what, -MAX_ID, MAX_ID)


@_remembered
def amount(cell: str, what: str, lowest: int = 0) -> float:
    """Reads a decimal number, which may have a currency sign."""
    number = without_currency(cell)
    if "'" in number:
        number = _APOSTROPHES.sub("", number)
    if _DECIMAL.fullmatch(number) is None:
        raise LineError(f"{what} must be a number such as 1250.5, not {quoted(cell)}")
    value = float(number)
    if not lowest <= value <= MAX_AMOUNT:
        raise LineError(f"{what} must be from {lowest:,} to {MAX_AMOUNT:,}, not {quoted(cell)}")
    return value


def without_currency(cell: str) -> str:
    return cell.strip(CURRENCY_SIGNS).strip()


@_remembered
def name(cell: str, what: str) -> str:
    """Reads a name of one word, which can be written between blanks and read again."""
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
    match = _DATE.fullmatch(cell) or _ISO_DATE.fullmatch(cell) or _NAMED_DATE.fullmatch(cell)
    if match is None:
        raise LineError(f"{quoted(cell)} is not a date as dd/mm/yy, in the years 2000 to 2099")
    month = int(match["month"]) if match["month"].isdigit() else _MONTHS.index(match["month"].lower()) + 1
    try:
        return day_from(date(2000 + int(match["year"]), month, int(match["day"])))
    except ValueError:
        raise LineError(f"there is no date {quoted(cell)}; the day comes before the month") from None


@_remembered
def looks_like_a_date(cell: str) -> bool:
    return bool(_ANY_DATE.fullmatch(cell) or _NAMED_DATE.fullmatch(cell))


@_remembered
def time(cell: str) -> int:
    """Reads a time as minutes after the midnight of the line's date. ``25:30`` is ``01:30+1``."""
    match = _TIME.fullmatch(cell)
    if match is None:
        raise LineError(_why_not_a_time(cell))
    clock, days = int(match[1]) * HOUR + int(match[2]), int(match[3] or 0)
    # 25:30+1 could mean either of two days, and 2530 is more likely a number than a time.
    if clock >= 2 * DAY or (clock > DAY and (days or ":" not in cell)):
        raise LineError(_why_not_a_time(cell))
    return clock + days * DAY


def _why_not_a_time(cell: str) -> str:
    fault = f"{quoted(cell)} is not a time as hh:mm, or hh:mm+1 for the next day"
    if looks_like_a_date(cell):
        return f"{fault}; if the cell holds a date as well as a time, leave the time alone in it"
    if _WITH_A_ZONE.fullmatch(cell):
        return f"{fault}; give all times on one clock, with no time zone"
    return fault


def moment(day_cell: str, time_cell: str) -> Moment:
    return day(day_cell) * DAY + time(time_cell)


def period(cells: list[str], what: str) -> Period:
    """Reads a period from the four cells ``date time date time``."""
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
    """Returns ``hh:mm`` or ``hh:mm+N``, for minutes after the midnight of the line's date."""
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
