"""Whether the day or the month comes first in a file's dates. The recovery window decides, or we ask."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Literal, TypeAlias

from solver.formats import names
from solver.formats.limits import MAX_DAYS_FROM_WINDOW, MAX_WINDOW_DAYS
from solver.formats.problems import LineError, Problem, Question, quoted
from solver.formats.text import cells
from solver.model.clock import DAY, Day, as_datetime

DateOrder: TypeAlias = Literal["day-first", "month-first"]
DAY_FIRST: DateOrder = "day-first"
MONTH_FIRST: DateOrder = "month-first"
DATE_ORDERS = (DAY_FIRST, MONTH_FIRST)

Days: TypeAlias = tuple[Day, Day]
"""The first and the last day of a period."""

_NEAR = 13
"""The most days by which a date is near another. Swapping day and month moves one by 27 or more."""
_LINES_SAMPLED = 500
_PARTS = r"(\d\d?)[/.](\d\d?)[/.](?:20)?(\d\d)"
_SWAPPABLE = re.compile(_PARTS, re.ASCII)
_DATE = rf"(?<![\d/.])(?:{_PARTS}|20\d\d[-/]\d\d?[-/]\d\d?)(?![\d/.])"
_ANYWHERE = re.compile(_DATE, re.ASCII)
_IN_A_VISIT = re.compile(_DATE + r"(?=-\d\d?:)", re.ASCII)
"""Seats such as 2/12/50 look like a date, so in the fleet only those before a time count."""
_OFFICIAL = re.compile(r"\d\d/\d\d/\d\d")


def written_in(file: str, lines: list[str]) -> list[str]:
    """Returns the distinct dates of a file, in order. A long file repeats a few, so it is sampled."""
    if file in names.UNDATED_FILES:
        return []
    if file == names.FLEET:
        lines = [line for line in lines if ":" in line]
    sample = "\n".join(lines[:: len(lines) // _LINES_SAMPLED + 1])
    return list(dict.fromkeys(date[0] for date in _pattern(file).finditer(sample)))


def swapped(file: str, lines: list[str]) -> list[str]:
    """Returns the lines with their dates read month first and rewritten in ISO form."""
    return _pattern(file).sub(lambda date: _month_first(date[0]), "\n".join(lines)).split("\n")


def window_order(window: list[str], flown: list[str], others: list[str]) -> DateOrder | None:
    """Returns the order of day and month in the window's dates, or None if they do not settle one.

    The dates of the flights and of the other files help to decide. Raises ``Question`` if doubt remains.
    """
    if not any(map(_SWAPPABLE.fullmatch, window)):
        return None
    spans = {order: span for order in DATE_ORDERS if (span := as_window(window, order))}
    if len(spans) < 2:
        return next(iter(spans), DAY_FIRST)
    if spans[DAY_FIRST] == spans[MONTH_FIRST]:
        return DAY_FIRST if is_official(window) else None
    if is_official(window) and _length(spans[MONTH_FIRST]) > _length(spans[DAY_FIRST]):
        return DAY_FIRST

    def fit(order: DateOrder) -> tuple[bool, int, int]:
        span = spans[order]
        holds_flights = any(len(_near(flown, each, span)) == len(flown) for each in DATE_ORDERS)
        hints = 0 if is_official(window) else len(_near(others, order, span))
        return holds_flights, -_length(span), hints

    if fit(DAY_FIRST) == fit(MONTH_FIRST) and not is_official(window):
        raise _question(names.CONFIG, window)
    return max(DATE_ORDERS, key=fit)


def order_by_window(file: str, written: list[str], window: Days, usual: DateOrder | None) -> DateOrder:
    """Returns the order that brings more of the dates near the window, or else the ``usual`` one."""
    day_first, month_first = (_near(written, order, window) for order in DATE_ORDERS)
    if day_first > month_first:
        return DAY_FIRST
    if month_first > day_first:
        return MONTH_FIRST
    # Where each order has dates that only it explains, the file has a mistake, which reading it will show.
    if usual or day_first != month_first or is_official(written) or not in_doubt(written):
        return usual or DAY_FIRST
    if span_of(written, DAY_FIRST) is None:
        return MONTH_FIRST
    if _shows_day_first(written):
        return DAY_FIRST
    raise _question(file, written)


def order_alone(file: str, written: list[str], warn: Callable[[str], None]) -> DateOrder:
    """Returns the order of day and month that keeps the dates together, for a file with no window."""
    day_first, month_first = (span_of(written, order) for order in DATE_ORDERS)
    if month_first is None or not in_doubt(written):
        return DAY_FIRST
    if day_first is None:
        return MONTH_FIRST if _length(month_first) <= MAX_DAYS_FROM_WINDOW else DAY_FIRST
    closer = _length(month_first) <= _NEAR < _length(day_first)
    if is_official(written) or _shows_day_first(written):
        if closer:
            warn("the dates are read with the day first, but lie closer together with the month first")
        return DAY_FIRST
    if closer or _length(day_first) <= _NEAR < _length(month_first):
        return MONTH_FIRST if closer else DAY_FIRST
    raise _question(file, written)


def span_of(written: list[str], order: DateOrder) -> Days | None:
    """Returns the first and the last day, or None if there are no dates or one of them does not exist."""
    days = [day for date in written if (day := _day(date, order)) is not None]
    return (min(days), max(days)) if days and len(days) == len(written) else None


def days_between(first: str, last: str) -> int:
    """Returns the days from one date to the next, in whichever order of day and month gives fewer."""
    if first == last:
        return 0
    spans = [span for order in DATE_ORDERS if (span := as_window([first, last], order))]
    if not spans:
        raise LineError(f"{quoted(last)} must be the date {quoted(first)}, or one shortly after it")
    return min(map(_length, spans))


def _pattern(file: str) -> re.Pattern[str]:
    return _IN_A_VISIT if file == names.FLEET else _ANYWHERE


def _month_first(date: str) -> str:
    """Returns a month-first date in ISO form. One such as 13/01/06, which a US spreadsheet leaves, stays."""
    parts = _SWAPPABLE.fullmatch(date)
    return f"20{parts[3]}-{parts[1]:0>2}-{parts[2]:0>2}" if parts and int(parts[1]) <= 12 else date


def _day(date: str, order: DateOrder) -> Day | None:
    with suppress(LineError):
        return cells.day(_month_first(date) if order == MONTH_FIRST else date)
    return None


def as_window(written: list[str], order: DateOrder) -> Days | None:
    """Returns the first and last day, or None if in this order the dates make no possible window."""
    span = span_of(written, order)
    runs_forward = span and span[0] == _day(written[0], order)
    return span if span and runs_forward and _length(span) <= MAX_WINDOW_DAYS + 1 else None


def _length(span: Days) -> int:
    return span[1] - span[0]


def _near(written: Iterable[str], order: DateOrder, window: Days) -> set[str]:
    days = ((date, _day(date, order)) for date in written)
    return {date for date, day in days if day is not None and window[0] - _NEAR <= day <= window[1] + _NEAR}


def in_doubt(written: Iterable[str]) -> list[str]:
    """Returns the dates that mean another day if the month is read first."""
    return [date for date in written if _day(date, MONTH_FIRST) not in (None, _day(date, DAY_FIRST))]


def is_official(written: Iterable[str]) -> bool:
    """Says whether all the dates that could be swapped are ``dd/mm/yy``, which normally has the day first."""
    return all(_OFFICIAL.fullmatch(date) for date in written if _SWAPPABLE.fullmatch(date))


def _shows_day_first(written: Iterable[str]) -> bool:
    return any(_SWAPPABLE.fullmatch(date) and _month_first(date) == date for date in written)


def _question(file: str, written: list[str]) -> Question:
    date = in_doubt(written)[0]
    first, second = (as_datetime((_day(date, order) or 0) * DAY) for order in DATE_ORDERS)
    one, other = (f"{each.day} {each:%B %Y}" for each in (first, second))
    message = (
        f"{quoted(date)} could be {one} or {other}, and the other dates do not tell; "
        f"write this file's dates as {first:%Y-%m-%d} or {second:%Y-%m-%d}"
    )
    return Question(
        [Problem(file, None, message)],
        "dates",
        f"Which date is {date} in {file}?",
        {DAY_FIRST: f"{one}: the day comes first", MONTH_FIRST: f"{other}: the month comes first"},
    )
