"""Reads the times that people type or paste into the site's forms and calls."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from solver.model import DAY, Moment, Naming, as_datetime, utc_moment

_SHOWN_TIME = re.compile(
    r"(?:(?P<date>\d{1,2} [a-z]{3}(?: \d{4})?|\d{1,2}/\d{1,2}/\d{2,4}|\d{4}-\d\d-\d\d),? )?"
    r"(?P<hour>[01]?\d|2[0-3]):?(?P<minute>[0-5]\d) ?(?P<label>[a-z]{1,5}|UTC[+-]\d\d(?:\d\d)?)?",
    re.ASCII | re.IGNORECASE,
)
_DATE_FORMATS = ("%d %b %Y", "%d/%m/%y", "%d/%m/%Y", "%Y-%m-%d")
_YEARS = range(1970, 3000)


def read_typed_time(
    text: str, naming: Naming, airport: str | None, zones: Sequence[str], not_before: Moment
) -> Moment:
    """Returns the moment of a typed time, or raises ``ValueError`` with a message for the user.

    Args:
        text: Such as ``07:10``, ``07:10 PST``, ``22 Feb 07:10 EST`` or ``2008-02-22T07:10-05:00``.
        naming: The instance's naming, which decides between local time and UTC.
        airport: The airport whose zone applies where the text names none.
        zones: The zones whose abbreviations may follow the time.
        not_before: A time with no date is its first occurrence from here on. A date with no year is the
            one nearest to this.
    """
    text = " ".join(text.split())
    match = _SHOWN_TIME.fullmatch(text)
    if match is None or not (match["date"] or match["label"]):
        moment = naming.parse(text, airport, not_before)
    else:
        clock = timedelta(hours=int(match["hour"]), minutes=int(match["minute"]))
        own_first = [zone for zone in (naming.zone(airport), *zones) if zone]
        if not match["label"]:
            moment = naming.moment(_midnight(match["date"], not_before) + clock, airport)
        elif match["date"]:
            moment = _labelled(_midnight(match["date"], not_before) + clock, match["label"], own_first)
        else:
            days = (as_datetime((not_before // DAY + offset) * DAY) for offset in (-1, 0, 1, 2))
            moments = (_labelled(day + clock, match["label"], own_first) for day in days)
            moment = next(moment for moment in moments if moment >= not_before)
    if not utc_moment(datetime(_YEARS.start, 1, 1)) <= moment < utc_moment(datetime(_YEARS.stop, 1, 1)):
        raise ValueError(f"the year of '{text}' cannot be right")
    return moment


def _midnight(date: str, near: Moment) -> datetime:
    around = as_datetime(near)
    years = (around.year - 1, around.year, around.year + 1)
    spellings = [f"{date} {year}" for year in years] if date[-1].isalpha() else [date]
    found = [when for text in spellings for form in _DATE_FORMATS if (when := _read_date(text, form))]
    if not found:
        raise ValueError(f"'{date}' is not a date: write it as {around.day} {around:%b} or {around:%Y-%m-%d}")
    return min(found, key=lambda when: abs(when - around))


def _read_date(text: str, form: str) -> datetime | None:
    try:
        when = datetime.strptime(text, form)
    except ValueError:
        return None
    return when if when.year in _YEARS else None


def _labelled(when: datetime, label: str, zones: Sequence[str]) -> Moment:
    """Returns the moment of a time that is followed by ``Z``, ``UTC``, an offset or an abbreviation."""
    return utc_moment(when.replace(tzinfo=_offset_of(label.upper(), when, zones)))


def _offset_of(label: str, when: datetime, zones: Sequence[str]) -> tzinfo:
    if label in ("Z", "UTC"):
        return UTC
    if label.startswith("UTC") and not label.isalpha():
        return datetime.strptime(label[3:].ljust(5, "0"), "%z").tzinfo or UTC
    # In another season, a zone that changes its clocks has its other abbreviation.
    for days in (0, 91, 182, 273):
        for zone in zones:
            local = (when + timedelta(days)).replace(tzinfo=ZoneInfo(zone))
            if (local.tzname() or "").upper() == label:
                return timezone(local.utcoffset() or timedelta())
    raise ValueError(f"'{label}' is not a time zone of this day's airports")
