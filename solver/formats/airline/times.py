"""Dates and times as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from solver.formats.problems import LineError, Problem, Question, quoted
from solver.formats.text.dates import DATE_ORDERS, DAY_FIRST, MONTH_FIRST, DateOrder
from solver.formats.text.spelling import respelt
from solver.model.clock import DAY, HOUR, Day, Moment, as_datetime, day_from
from solver.model.zones import local_datetime, to_utc

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]{{0,6}}"
_YEAR, _DAY, _GAP = r"(?P<year>\d{4}|\d\d)", r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"[-/., ]{0,2}"
_SWAPPABLE = re.compile(rf"(?P<day>\d\d?)(?P<mark>[-/.]) ?(?P<month>\d\d?)(?P=mark) ?{_YEAR}\.?", re.ASCII)
_PLAIN_DATES = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_DAY}{_GAP}{_NAMED}{_GAP}{_YEAR}",
        rf"{_NAMED}{_GAP}{_DAY}[-/., ]{{1,2}}{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}{_NAMED}{_GAP}{_DAY}",
    )
]
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}[.,]{0,2} ")
_MIDNIGHT = re.compile(r"[ t]0?0:00(?::00(?:\.0+)?)?z?$")
_SERIAL = re.compile(r"[3-7]\d{4}(?:[.,]\d+)?", re.ASCII)
_SERIAL_OF_1970 = 25569
_FRACTION = re.compile(r"0[.,]\d+|\d[.,]\d+e-\d\d?", re.ASCII)
_TIME = re.compile(
    r"(?:(?P<date>.{6,30}?),?[ t])??"
    r"(?:(?P<hour>\d\d?)[:.h](?P<minute>[0-5]\d)(?::[0-5]\d(?:\.\d+)?)?|(?P<figures>\d{1,4})(?:\.0)?)"
    r"(?: ?(?P<half>[ap])\.?m?\.?)?"
    r"(?: ?(?:(?P<utc>z|utc|gmt)|lt?|(?P<sign>[+-])(?P<hours>[01]\d):?(?P<minutes>[0-5]\d)))?"
    r"(?: ?[(\[]?(?P<days>[+-]\d)[)\]]?)?",
    re.ASCII,
)
_DATE_OF_A_BARE_TIME = re.compile(r"1899|1900")
DAYS = range(day_from(date(2000, 1, 1)), day_from(date(2100, 1, 1)))
"""The dates that a file may have."""
_NEAR = 13
"""The days within which a schedule's dates lie together. Swapping day and month moves a date further."""

_remembered = lru_cache(maxsize=1 << 14)


class Time(NamedTuple):
    """What a cell says of a time."""

    minutes: int
    """The minutes after midnight, which are a day's worth for ``24:00``."""
    date: str = ""
    """The date as it is written, if the cell has one."""
    offset: int | None = None
    """The minutes ahead of UTC, if the cell has them."""
    days: int | None = None
    """The days after the row's date, from a ``+1``."""

    def on(self, day: Day, zone: str) -> Moment:
        """Returns the moment on this date. The zone counts only if the cell has no offset."""
        shown = (day + (self.days or 0)) * DAY + self.minutes
        return to_utc(shown, zone) if self.offset is None else shown - self.offset


@_remembered
def read_time(cell: str, what: str, fractions: bool = False) -> Time:
    """Reads a time. With ``fractions``, ``0.25`` is a spreadsheet's quarter of a day, and not 00:25."""
    text = respelt(cell).lower()
    if _SERIAL.fullmatch(text) or is_fraction(text) or (fractions and _FRACTION.fullmatch(text)):
        day, minutes = divmod(round(float(text.replace(",", ".")) * DAY), DAY)
        return Time(minutes, str(day)) if _SERIAL.fullmatch(text) else Time(day * DAY + minutes)
    if not cell:
        raise LineError(f"{what} is missing")
    if found := _TIME.fullmatch(text):
        hour, minute = divmod(int(found["figures"] or found["hour"] + found["minute"]), 100)
        if found["half"] and found["figures"] and not hour:
            hour, minute = minute, 0
        if minute < HOUR and hour < (13 if found["half"] else 25 if found["figures"] else 48):
            hour = hour % 12 + 12 * (found["half"] == "p") if found["half"] else hour
            written = "" if _DATE_OF_A_BARE_TIME.search(found["date"] or "") else found["date"] or ""
            days = int(found["days"]) if found["days"] else None
            return Time(hour * HOUR + minute, written, _offset(found), days)
    raise LineError(f"{what} must be a time such as 07:10 or 2026-03-10T07:10-05:00, not {quoted(cell)}")


def is_fraction(cell: str) -> bool:
    """Says whether a cell is a share of a day that cannot be taken for hours and minutes."""
    return bool(_FRACTION.fullmatch(cell)) and not re.fullmatch(r"0\.[0-5]\d", cell)


def _offset(found: re.Match[str]) -> int | None:
    if found["sign"]:
        return (int(found["hours"]) * HOUR + int(found["minutes"])) * (-1 if found["sign"] == "-" else 1)
    return 0 if found["utc"] else None


def read_date(cell: str, order: DateOrder = DAY_FIRST) -> Day:
    day = _day(cell, order)
    if day is None:
        fault = f"{quoted(cell)} is not a date such as 2026-03-10, in the years 2000 to 2099"
        other = _day(cell, MONTH_FIRST if order == DAY_FIRST else DAY_FIRST)
        reason = f", if read {order} like the other dates" if other else ""
        raise LineError(fault + reason if cell else "the date is missing")
    return day


def nearest_date(cell: str, near: Day) -> Day:
    """Reads a date with its day and month in the order that brings it closer to a known date."""
    days = [day for order in DATE_ORDERS if (day := _day(cell, order)) is not None]
    return min(days, key=lambda day: abs(day - near)) if days else read_date(cell)


def is_date(cell: str) -> bool:
    return any(_day(cell, order) for order in DATE_ORDERS)


def date_order(source: str, written: Iterable[str]) -> DateOrder:
    """Returns the order of day and month that the dates show. Raises ``Question`` if they do not."""
    texts = sorted(text for text in set(written) if is_date(text))
    doubtful = [text for text in texts if _day(text, DAY_FIRST) != _day(text, MONTH_FIRST)]
    days = {order: [day for text in texts if (day := _day(text, order))] for order in DATE_ORDERS}
    if not doubtful or len(days[DAY_FIRST]) != len(days[MONTH_FIRST]):
        return max(DATE_ORDERS, key=lambda order: len(days[order]))
    together = [order for order in DATE_ORDERS if max(days[order]) - min(days[order]) <= _NEAR]
    if len(together) == 1:
        return together[0]
    if "." in doubtful[0] or len(days[DAY_FIRST]) < len(texts):  # Nobody writes dots with the month first.
        return DAY_FIRST
    readings = (as_datetime(read_date(doubtful[0], order) * DAY) for order in DATE_ORDERS)
    one, other = (f"{each.day} {each:%B %Y}" for each in readings)
    message = f"{quoted(doubtful[0])} could be {one} or {other}; write the dates as year-month-day"
    raise Question(
        [Problem(source, None, message)],
        "dates",
        f"Which date is {doubtful[0]} in {source}?",
        {DAY_FIRST: f"{one}: the day comes first", MONTH_FIRST: f"{other}: the month comes first"},
    )


@_remembered
def _day(cell: str, order: DateOrder) -> Day | None:
    text = _MIDNIGHT.sub("", _WEEKDAY.sub("", respelt(cell).lower()))
    if _SERIAL.fullmatch(text):
        day = int(text[:5]) - _SERIAL_OF_1970
    elif found := next(filter(None, (form.fullmatch(text) for form in (_SWAPPABLE, *_PLAIN_DATES))), None):
        month = int(found["month"]) if found["month"].isdigit() else _MONTHS.index(found["month"]) + 1
        year, of_month = int(found["year"]) + 2000 * (len(found["year"]) == 2), int(found["day"])
        if found.re is _SWAPPABLE and order == MONTH_FIRST:
            month, of_month = of_month, month
        try:
            day = day_from(date(year, month, of_month))
        except ValueError:
            return None
    else:
        return None
    return day if day in DAYS else None


@_remembered
def show_date(day: Day) -> str:
    """Returns the date in ISO form."""
    return as_datetime(day * DAY).date().isoformat()


@_remembered
def show_iso(moment: Moment, zone: str) -> str:
    """Returns the moment in ISO form, with the zone's offset."""
    return local_datetime(moment, zone).isoformat(timespec="minutes")
