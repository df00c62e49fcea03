"""Maintenance that a plan may move: aircraft's counters, the stations, and the visits chosen."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.model.clock import DAY, Moment


@dataclass(frozen=True, slots=True)
class PlannedVisit:
    """A visit that a plan chooses. It resets the aircraft's counters."""

    aircraft: str
    airport: str
    start: Moment
    end: Moment


@dataclass(frozen=True, slots=True)
class CheckDue:
    """A disruption: the aircraft needs a visit before any flight that leaves at or after this moment."""

    aircraft: str
    start: Moment


@dataclass(frozen=True, slots=True)
class StationClosure:
    airport: str
    start: Moment
    end: Moment


class Allowance(NamedTuple):
    """An amount of each of the three counters."""

    minutes: int
    """Of flying."""
    cycles: int
    calendar: int
    """Minutes, from the end of a visit."""


@dataclass(frozen=True, slots=True)
class Counters:
    """An aircraft's limits between visits, and its use before its first flight in the instance."""

    limit: Allowance
    minutes_used: int
    cycles_used: int
    last_visit: Moment
    """When it ended."""
    reserve: Allowance
    """What must be left when the window closes."""


@dataclass(frozen=True, slots=True)
class Station:
    airport: str
    opens: int
    closes: int
    """Like ``opens``, minutes after midnight, every day; over a day's worth if it is open overnight."""
    families: tuple[str, ...]
    """Those that it serves. Empty for all."""
    minutes: int
    """The length of a visit."""
    cost: float
    bays: int

    def serves(self, family: str) -> bool:
        return not self.families or family in self.families

    def is_open(self, start: Moment, end: Moment) -> bool:
        """By its usual hours, for the whole of this period."""
        hours = self.closes - self.opens
        return hours >= DAY or (start - self.opens) % DAY + end - start <= hours


@dataclass(frozen=True, slots=True)
class MaintenanceData:
    counters: Mapping[str, Counters]
    """By aircraft. One that is not here has no limits."""
    stations: Mapping[str, Station]
    """By airport."""
