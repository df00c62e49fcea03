"""How the site shows an instance's flights, times and money.

As with Django's own time zone, each request has a current display, which the templates' filters and the
API's fields use. An airline's day has designators and labelled times. A ROADEF instance has numbers and
one clock.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache, cached_property
from typing import Any, NamedTuple

from recovery_site.core.timestamps import read_flight_id, write_day
from recovery_site.instances.models import Instance
from recovery_site.instances.typed_times import read_typed_time
from solver.analysis import flight_id
from solver.model import (
    DAY,
    ROADEF_NAMING,
    AirlineNaming,
    Day,
    FlightKey,
    Moment,
    naming_of,
    offset_periods,
    to_local,
)
from solver.model import Instance as ParsedInstance

_NOT_IN_IDS = re.compile(r"[^A-Za-z0-9-]")


class Display:
    """The names and times of one instance. A time with no airport is shown at the busiest airport."""

    def __init__(self, airline: ParsedInstance | None = None, utc: bool = False) -> None:
        self.airline = airline if airline is not None and airline.airline is not None else None
        self.is_airline = self.airline is not None
        self.utc = utc and self.is_airline
        self.currency = self.airline.costs.currency if self.airline else ""
        self.cost_name = "cost" if self.is_airline else "official cost"
        if self.airline is None:
            self.naming = ROADEF_NAMING
        else:
            self.naming = (
                self.airline.naming if self.airline.shows_utc == utc else naming_of(self.airline, utc)
            )

    @cached_property
    def home(self) -> str | None:
        """The airport with the most departures, on an airline's day."""
        lines = self.airline.timetable.values() if self.airline else ()
        departures = Counter(line.origin for line in lines)
        return max(sorted(departures), key=departures.__getitem__, default=None)

    def time(self, moment: Moment, airport: str | None = None) -> str:
        """Returns the date and time, in a form that can be typed back."""
        return self.naming.time(moment, airport or self.home)

    def clock(self, moment: Moment, airport: str | None = None) -> str:
        """Returns the time without its date."""
        return self.naming.clock(moment, airport or self.home)

    def iso(self, moment: Moment, airport: str | None = None) -> str:
        """Returns the time in ISO 8601, with an offset on an airline's day."""
        return self.naming.iso(moment, airport or self.home)

    def day(self, moment: Moment, airport: str | None = None) -> Day:
        """Returns the date on which the time is shown."""
        return to_local(moment, self.zone(airport)) // DAY

    def zone(self, airport: str | None = None) -> str:
        """Returns the IANA zone in which the airport's times are shown, or nothing for UTC."""
        return self.naming.zone(airport or self.home)

    def period(self, start: Moment, end: Moment, airport: str | None = None) -> str:
        """Returns ``... to ...``, with the date only once if both ends share it."""
        return f"{self.time(start, airport)} to {self.later(end, start, airport)}"

    def later(self, moment: Moment, earlier: Moment, airport: str | None = None) -> str:
        """Returns a time that follows another, with its date only if that differs."""
        is_same_day = self.day(moment, airport) == self.day(earlier, airport)
        return (self.clock if is_same_day else self.time)(moment, airport)

    def designator(self, number: int) -> str:
        """Returns the name that users know for a flight's internal number."""
        return self.naming.designator(FlightKey(number, 0))

    def flight(self, key: FlightKey) -> str:
        """Returns a name that tells the flight from every other."""
        return self.naming.flight(key)

    def date(self, number: int, day: Day) -> Day:
        """Returns the date under which a flight is listed, given the two parts of its key."""
        line = self.airline.timetable.get(number) if self.airline else None
        return day if line is None or line.date is None else line.date

    def public_id(self, stored: str) -> str:
        """Returns a row's flight id as the API gives it, such as ``B698-2008-02-22-JFK``."""
        if self.airline is None:
            return stored
        number, day = read_flight_id(stored)
        line = self.airline.timetable.get(number)
        parts = self.designator(number), write_day(self.date(number, day)), line.origin if line else ""
        return "-".join(filter(None, (_NOT_IN_IDS.sub("", part) for part in parts)))

    def stored_id(self, given: str) -> str:
        """Returns the id that rows use for a flight that the API names. Other text stays as it is."""
        if self.airline is None or not isinstance(self.naming, AirlineNaming):
            return given
        designator, _, day = given.partition("-")
        if (created := self.naming.created_number(designator)) is not None:
            return f"{created}-{day}"
        lines = self.airline.timetable
        named = (key for key in self.airline.rotations if given.endswith(lines[key.number].origin))
        return next((each for each in map(flight_id, named) if self.public_id(each) == given), given)

    def parse(self, text: str, airport: str | None, not_before: Moment) -> Moment:
        """Reads a typed time, and raises ``ValueError`` if the text is not a time.

        Args:
            text: A time as the pages show it, an ISO time, or a clock time alone.
            airport: The airport whose zone applies to a text that names none.
            not_before: A clock time alone means its first occurrence at or after this moment.
        """
        airports = self.airline.airports.values() if self.airline else ()
        zones = sorted({each.zone for each in airports} - {""})
        return read_typed_time(text, self.naming, airport or self.home, zones, not_before)

    def axis(self, start: Moment, end: Moment, airport: str | None = None) -> dict[str, Any]:
        """Describes a chart's time axis: its title, and its parts between clock changes."""
        zone, place = self.zone(airport), airport or self.home
        parts = [
            {"start": first, "offset": offset, "label": self.clock(first, place)[6:]}
            for first, _, offset in offset_periods(zone, start, end)
        ]
        labels = "/".join(dict.fromkeys(str(part["label"]) for part in parts))
        return {"title": f"{place} time, {labels}" if zone else labels, "parts": parts}


class _Choice(NamedTuple):
    display: Callable[[], Display]
    utc: bool


_choice: ContextVar[_Choice] = ContextVar("display", default=_Choice(Display, False))  # noqa: B039


def current() -> Display:
    """Returns the display of the instance that this request is about."""
    return _choice.get().display()


def prefers_utc() -> bool:
    """Says whether the user of this request has asked for UTC."""
    return _choice.get().utc


def of(airline: ParsedInstance) -> Display:
    """Returns the display of a parsed instance, under the user's choice of local time or UTC."""
    return Display(airline, prefers_utc())


def showing(instance: Instance) -> AbstractContextManager[None]:
    """Makes a stored instance's display the current one, for the length of a block."""
    return choosing(lambda: instance, prefers_utc())


@contextmanager
def choosing(find: Callable[[], Instance | None], utc: bool) -> Iterator[None]:
    """Sets the current display for a block. ``find`` is called once, and only if the display is used."""

    @cache
    def display() -> Display:
        instance = find()
        return Display(instance.without_bookings(), utc) if instance and instance.is_airline else Display()

    token = _choice.set(_Choice(display, utc))
    try:
        yield
    finally:
        _choice.reset(token)
