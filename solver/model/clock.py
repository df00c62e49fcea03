"""Time as whole minutes on the one clock that all airports share."""

from datetime import date, datetime, timedelta
from typing import TypeAlias

Moment: TypeAlias = int
"""Minutes since 1 January 1970, 00:00."""

Day: TypeAlias = int
"""Days since 1 January 1970."""

HOUR = 60
DAY = 24 * HOUR
_EPOCH = datetime(1970, 1, 1)


def day_from(when: date) -> Day:
    return when.toordinal() - _EPOCH.toordinal()


def moment_from(when: datetime) -> Moment:
    return day_from(when) * DAY + when.hour * HOUR + when.minute


def as_datetime(moment: Moment) -> datetime:
    return _EPOCH + timedelta(minutes=moment)


def show_day(day: Day) -> str:
    """Returns the day as ``dd/mm/yy``, as in the ROADEF files."""
    return f"{as_datetime(day * DAY):%d/%m/%y}"


def show_time(moment: Moment) -> str:
    """Returns the time of day as ``hh:mm``."""
    return f"{moment % DAY // HOUR:02}:{moment % HOUR:02}"


def show_moment(moment: Moment) -> str:
    return f"{show_day(moment // DAY)} {show_time(moment)}"


def started_hours(minutes: int) -> int:
    """Returns the minutes as hours, rounded up, which is the unit in which ROADEF charges flying."""
    return -(-minutes // HOUR)
