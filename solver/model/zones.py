"""Conversions between UTC and local time. A zone is an IANA name, and an empty one means UTC."""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

import airportsdata

from solver.model.clock import Moment, as_datetime, moment_from

_MINUTE = timedelta(minutes=1)
_QUARTER = 15
"""The minutes in a quarter of an hour. Clocks change only on a quarter of a UTC hour."""


@cache
def world_airports() -> Mapping[str, airportsdata.Airport]:
    """Returns the airports of the world by IATA code, each with its zone and position."""
    return airportsdata.load("IATA")


def local_datetime(moment: Moment, zone: str) -> datetime:
    """Returns the moment as the zone's clocks show it, with its offset."""
    return as_datetime(moment).replace(tzinfo=UTC).astimezone(ZoneInfo(zone) if zone else UTC)


def to_local(moment: Moment, zone: str) -> Moment:
    """Returns the minutes since 1970 that the zone's clocks show at this moment."""
    return moment + _offset(zone, moment // _QUARTER)


def to_utc(local: Moment, zone: str) -> Moment:
    """Returns the moment at which the zone's clocks show this time.

    A time that occurs twice is taken as the first. One that the clocks skip is read with the earlier offset.
    """
    return utc_moment(as_datetime(local).replace(tzinfo=ZoneInfo(zone))) if zone else local


def utc_moment(when: datetime) -> Moment:
    """Returns the moment of a time with an offset. A time without one is taken as UTC."""
    return moment_from(when) - (when.utcoffset() or timedelta()) // _MINUTE


def offset_periods(zone: str, start: Moment, end: Moment) -> Iterator[tuple[Moment, Moment, int]]:
    """Splits a period at the zone's clock changes. Yields each part's start, end and offset in minutes."""
    offset = _offset(zone, start // _QUARTER)
    for quarter in range(start // _QUARTER + 1, -(-end // _QUARTER)):
        if (new := _offset(zone, quarter)) != offset:
            yield start, quarter * _QUARTER, offset
            start, offset = quarter * _QUARTER, new
    yield start, end, offset


@lru_cache(maxsize=1 << 16)
def _offset(zone: str, quarter: int) -> int:
    return moment_from(local_datetime(quarter * _QUARTER, zone)) - quarter * _QUARTER
