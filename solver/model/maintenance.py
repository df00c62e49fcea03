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
    """A disruption in which an aircraft needs a visit before any flight that leaves from ``start`` on."""

    aircraft: str
    start: Moment


@dataclass(frozen=True, slots=True)
class StationClosure:
    """A disruption in which a maintenance station is closed for a period."""

    airport: str
    start: Moment
    end: Moment


class Allowance(NamedTuple):
    """An amount of each of the three counters."""

    minutes: int
    """The minutes of flying."""
    cycles: int
    calendar: int
    """The minutes that pass after the end of a visit."""


@dataclass(frozen=True, slots=True)
class Counters:
    """An aircraft's limits between visits, and its use before its first flight in the instance."""

    limit: Allowance
    minutes_used: int
    cycles_used: int
    last_visit: Moment
    """The moment at which the last visit ended."""
    reserve: Allowance
    """What must be left when the window closes."""


@dataclass(frozen=True, slots=True)
class Station:
    """An airport's maintenance facility, with its opening hours, its bays and the cost of a visit."""

    airport: str
    opens: int
    closes: int
    """The closing time, like ``opens`` in minutes after midnight. It is above 1,440 if open overnight."""
    families: tuple[str, ...]
    """The families of aircraft that it serves. If it is empty, the station serves all."""
    minutes: int
    """The length of a visit."""
    cost: float
    bays: int

    def serves(self, family: str) -> bool:
        return not self.families or family in self.families

    def is_open(self, start: Moment, end: Moment) -> bool:
        """Says whether the station's usual opening hours cover the whole of this period."""
        hours = self.closes - self.opens
        return hours >= DAY or (start - self.opens) % DAY + end - start <= hours


@dataclass(frozen=True, slots=True)
class MaintenanceData:
    """An instance's maintenance counters and stations."""

    counters: Mapping[str, Counters]
    """The counters of each aircraft. An aircraft with no entry has no limits."""
    stations: Mapping[str, Station]
    """The station at each airport that has one."""
