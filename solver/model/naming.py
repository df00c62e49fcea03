"""How an instance's flights and times are written for people, and how a typed time is read.

Every message takes its words from ``instance.naming``. A ROADEF instance has numbers and one clock. An
airline's day has designators, and times that are labelled as local to an airport or as UTC.
"""

import re
from collections import Counter
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING

from solver.model.clock import DAY, HOUR, Day, Moment, as_datetime, moment_from, show_moment, show_time
from solver.model.flights import Flight, FlightKey
from solver.model.zones import local_datetime, to_local, to_utc, utc_moment, world_airports

if TYPE_CHECKING:
    from solver.model.instance import Instance

CREATED_PREFIX = "NEW"
"""The designator of a flight that a plan adds to an airline's day starts with this."""

_CLOCK_TIME = re.compile(r"(\d{1,2}):?([0-5]\d) ?(Z|UTC)?", re.ASCII | re.IGNORECASE)


class Naming:
    """The names and times of a ROADEF instance, such as ``12 of 10/03/26`` and ``10/03/26 07:10``."""

    def flight(self, key: FlightKey) -> str:
        """Returns a name that tells the flight from every other."""
        return str(key)

    def leg(self, flight: Flight) -> str:
        """Returns the flight's name with its two airports."""
        return f"{flight.key} ({flight.origin}-{flight.destination})"

    def short(self, number: int) -> str:
        """Returns the name for orders and reasons, which in a ROADEF instance is the number alone."""
        return str(number)

    def designator(self, key: FlightKey) -> str:
        """Returns the flight's number alone, which other legs and dates may share."""
        return str(key.number)

    def origin(self, key: FlightKey) -> str | None:
        """Returns the airport in whose time a scheduled flight's departure is shown, if that matters."""
        return None

    def date(self, flight: Flight) -> Day:
        """Returns the date under which the flight is listed."""
        return flight.key.day

    def time(self, moment: Moment, airport: str | None = None) -> str:
        """Returns the date and time. On an airline's day it is local to the airport, or UTC without one."""
        return show_moment(moment)

    def clock(self, moment: Moment, airport: str | None = None) -> str:
        """Returns the time as ``time`` does, but without the date."""
        return show_time(moment)

    def iso(self, moment: Moment, airport: str | None = None) -> str:
        """Returns the time in ISO 8601, which on an airline's day has an offset."""
        return self.as_datetime(moment, airport).isoformat(timespec="minutes")

    def departure(self, flight: Flight) -> str:
        return self.time(flight.departure, flight.origin)

    def arrival(self, flight: Flight) -> str:
        return self.time(flight.arrival, flight.destination)

    def period(self, start: Moment, end: Moment, airport: str | None = None) -> str:
        """Returns ``from ... to ...``, with the date only once if both ends share it."""
        return self._between(start, airport, end, airport)

    def airborne(self, flight: Flight) -> str:
        """Returns the period from the flight's departure to its arrival, each at its own airport."""
        return self._between(flight.departure, flight.origin, flight.arrival, flight.destination)

    def zone(self, airport: str | None) -> str:
        """Returns the zone in which the airport's times are shown. It is empty for the instance's clock."""
        return ""

    def as_datetime(self, moment: Moment, airport: str | None = None) -> datetime:
        """Returns the time as it is shown. Only on an airline's day does it have a time zone."""
        return as_datetime(moment)

    def moment(self, when: datetime, airport: str | None = None) -> Moment:
        """Returns the moment of a time. One without an offset is read as ``time`` would show it."""
        return moment_from(when)

    def parse(self, text: str, airport: str | None, not_before: Moment) -> Moment:
        """Reads a time that a user typed, and raises ``ValueError`` if it is none.

        Args:
            text: An ISO date and time, or a clock time alone such as ``07:10``, ``0710`` or ``07:10Z``.
            airport: The airport whose zone applies to a text with no offset, or None for UTC.
            not_before: A clock time alone means its first occurrence at or after this moment.
        """
        text = text.strip()
        if match := _CLOCK_TIME.fullmatch(text):
            minutes = int(match[1]) * HOUR + int(match[2])
            if minutes <= DAY:
                return next_occurrence(minutes % DAY, "" if match[3] else self.zone(airport), not_before)
        elif ":" in text or "T" in text:
            try:
                return self.moment(datetime.fromisoformat(text), airport)
            except (ValueError, OverflowError):
                pass
        raise ValueError(f"'{text}' is not a time: write 07:10, or a date and time such as 2026-03-10 07:10")

    def _between(self, start: Moment, origin: str | None, end: Moment, destination: str | None) -> str:
        same_day = to_local(start, self.zone(origin)) // DAY == to_local(end, self.zone(destination)) // DAY
        show_end = self.clock if same_day else self.time
        return f"from {self.time(start, origin)} to {show_end(end, destination)}"


ROADEF_NAMING = Naming()


class AirlineNaming(Naming):
    """The names and times of an airline's day, such as ``B698 of 22 Feb`` and ``22 Feb 07:10 EST``."""

    def __init__(self, instance: "Instance", utc: bool) -> None:
        self._timetable = instance.timetable
        self._last_number = max(instance.timetable, default=0)
        self._zones = {code: airport.zone for code, airport in instance.airports.items()}
        self._utc = utc

    def flight(self, key: FlightKey) -> str:
        return self.short(key.number)

    def leg(self, flight: Flight) -> str:
        return f"{self._dated(flight.key.number)} ({flight.origin}-{flight.destination})"

    def short(self, number: int) -> str:
        line = self._timetable.get(number)
        if line is not None and self._uses[line.designator, line.date] > 1:
            return f"{self._dated(number)} from {line.origin}"
        return self._dated(number)

    def designator(self, key: FlightKey) -> str:
        return self._designator(key.number)

    def origin(self, key: FlightKey) -> str | None:
        line = self._timetable.get(key.number)
        return line.origin if line else None

    def created_number(self, designator: str) -> int | None:
        """Returns the internal number behind a created flight's designator, or None if it is not one."""
        match = re.fullmatch(rf"{CREATED_PREFIX}([1-9]\d{{0,8}})", designator, re.ASCII)
        return self._last_number + int(match[1]) if match else None

    def date(self, flight: Flight) -> Day:
        line = self._timetable.get(flight.key.number)
        if line is not None and line.date is not None:
            return line.date
        return to_local(flight.departure, self._zones.get(flight.origin, "")) // DAY

    def time(self, moment: Moment, airport: str | None = None) -> str:
        return f"{_show_date(to_local(moment, self.zone(airport)) // DAY)} {self.clock(moment, airport)}"

    def clock(self, moment: Moment, airport: str | None = None) -> str:
        when = self.as_datetime(moment, airport)
        label = when.tzname() or ""
        # Many zones have no abbreviation, and are named by their offset alone, such as "+03".
        return f"{when:%H:%M} {label if label[:1].isalpha() else f'UTC{label}'}"

    def zone(self, airport: str | None) -> str:
        if self._utc or not airport:
            return ""
        if airport in self._zones:
            return self._zones[airport]
        # A flight may divert to an airport that is new to the day.
        return world_airports()[airport]["tz"] if airport in world_airports() else ""

    def as_datetime(self, moment: Moment, airport: str | None = None) -> datetime:
        return local_datetime(moment, self.zone(airport))

    def moment(self, when: datetime, airport: str | None = None) -> Moment:
        return utc_moment(when) if when.tzinfo else to_utc(moment_from(when), self.zone(airport))

    def _designator(self, number: int) -> str:
        line = self._timetable.get(number)
        return line.designator if line else f"{CREATED_PREFIX}{number - self._last_number}"

    def _dated(self, number: int) -> str:
        """Returns the designator, with the date if the schedule has that designator on other dates too."""
        line = self._timetable.get(number)
        if line is None or line.date is None or self._dates[line.designator] == 1:
            return self._designator(number)
        return f"{line.designator} of {_show_date(line.date)}"

    @cached_property
    def _uses(self) -> Counter[tuple[str, Day | None]]:
        return Counter((line.designator, line.date) for line in self._timetable.values())

    @cached_property
    def _dates(self) -> Counter[str]:
        return Counter(designator for designator, _ in self._uses)


def naming_of(instance: "Instance", utc: bool = False) -> Naming:
    """Returns the instance's naming. With ``utc``, an airline's day shows UTC in place of local times."""
    return ROADEF_NAMING if instance.airline is None else AirlineNaming(instance, utc)


def _show_date(day: Day) -> str:
    when = as_datetime(day * DAY)
    return f"{when.day} {when:%b}"


def next_occurrence(minutes: int, zone: str, not_before: Moment) -> Moment:
    """Returns the first moment, from ``not_before`` on, at which the zone's clocks show this time of day."""
    midnight = to_local(not_before, zone) // DAY * DAY
    today = to_utc(midnight + minutes, zone)
    if today >= not_before:
        return today
    # On the night when the clocks go back, the same time may come a second time.
    again = not_before + midnight + minutes - to_local(not_before, zone)
    candidates = [moment for moment in (again, today + HOUR) if moment >= not_before]
    repeats = [moment for moment in candidates if to_local(moment, zone) == midnight + minutes]
    return min(repeats, default=to_utc(midnight + DAY + minutes, zone))
