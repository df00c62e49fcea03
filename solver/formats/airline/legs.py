"""The dated legs that each kind of schedule is read into, and the account of its rows."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from string import ascii_uppercase
from typing import Literal

from solver.formats.airline.choices import ImportChoices
from solver.formats.airline.tables import HeadedTable
from solver.formats.airline.times import show_date
from solver.formats.airline.values import comparable
from solver.model.airline import Actual
from solver.model.clock import Day, Moment
from solver.model.instance import Seats


@dataclass(slots=True, eq=False)
class ScheduledLeg:
    """One flight as its file gives it. The reader fills in the aircraft, where that is missing."""

    line: int | None
    flight: str
    date: Day
    """The local date of the departure."""
    origin: str
    destination: str
    departure: Moment
    arrival: Moment
    aircraft: str = ""
    type: str = ""
    passengers: int | Seats | None = None
    """The number of its passengers, or their numbers by cabin."""
    fare: float | None = None
    carrier: str = ""
    seats: Seats | None = None
    """The cabins on sale, which only SSIM gives."""
    onward: str = ""
    """The designator of the aircraft's next flight, which only SSIM gives."""
    actual: Actual | None = None

    def __str__(self) -> str:
        return f"{self.flight} of {show_date(self.date)} ({self.origin}-{self.destination})"


@dataclass(slots=True)
class Tally:
    """What became of each flight in a schedule file."""

    imported: int = 0
    other_carriers: int = 0
    other_dates: int = 0
    repeated: int = 0
    unreadable: int = 0

    @property
    def total(self) -> int:
        return self.imported + self.other_carriers + self.other_dates + self.repeated + self.unreadable

    def __str__(self) -> str:
        parts = (
            (self.other_carriers, "of other carriers"),
            (self.other_dates, "on other dates"),
            (self.repeated, "listed twice"),
            (self.unreadable, "unreadable"),
        )
        left_out = ", ".join(f"{number:,} {why}" for number, why in parts if number)
        imported = f"{self.imported:,} of {self.total:,} flights were imported"
        return f"{imported}. Left out: {left_out}." if left_out else f"{imported}."


@dataclass
class Schedule:
    """The legs that a user chose from one file."""

    table: HeadedTable
    choices: ImportChoices
    most: int
    """The number of legs that are kept. Any more are only counted."""
    kind: Literal["list", "bts", "ssim"] = "list"
    legs: list[ScheduledLeg] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)
    carriers: Counter[str] = field(default_factory=Counter)
    """The flights of each carrier in the whole file."""
    days: Counter[Day] = field(default_factory=Counter)
    """The flights on each date, of the chosen carrier."""
    currency: str = ""
    """The currency that the fares are marked with."""

    def wants(self, carrier: str, date: Day) -> bool:
        """Counts a flight, and says whether it is to be added to ``legs``."""
        choices = self.choices
        self.carriers[carrier] += 1
        if choices.carrier and carrier not in ("", choices.carrier.upper()):
            self.tally.other_carriers += 1
            return False
        self.days[date] += 1
        if not (choices.first or date) <= date <= (choices.last or date):
            self.tally.other_dates += 1
            return False
        self.tally.imported += 1
        return len(self.legs) < self.most

    def tell_apart(self) -> None:
        """Makes flight, date and origin name one leg each, and puts the legs in order of departure."""
        taken = {(comparable(leg.flight), leg.date, leg.origin): leg for leg in reversed(self.legs)}
        seen: dict[tuple[object, ...], ScheduledLeg] = {}
        suffixes: defaultdict[ScheduledLeg, Iterator[int]] = defaultdict(count)
        for leg in self.legs:
            first = taken[comparable(leg.flight), leg.date, leg.origin]
            whole = first, leg.destination, leg.departure, leg.arrival, leg.aircraft, leg.passengers
            if (same := seen.setdefault(whole, leg)) is not leg:
                self.table.warn_at(leg.line, f"{leg} is already on line {same.line}, so it is taken once")
                self.tally.imported -= 1
                self.tally.repeated += 1
            elif first is not leg:
                others = (leg.flight[:56] + _suffix(number) for number in suffixes[first])
                name = next(name for name in others if (comparable(name), leg.date, leg.origin) not in taken)
                taken[comparable(name), leg.date, leg.origin] = leg
                fault = f"{leg} has the number, date and origin of line {first.line}"
                self.table.warn_at(leg.line, f"{fault}, so it is called {name}")
                leg.flight = name
        self.legs = sorted(seen.values(), key=lambda leg: (leg.departure, leg.flight, leg.origin))


def _suffix(number: int) -> str:
    return ascii_uppercase[number] if number < len(ascii_uppercase) else f"-{number}"
