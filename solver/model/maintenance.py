"""Maintenance that a plan may move: aircraft's counters, the stations, and the visits chosen."""

from dataclasses import dataclass

from solver.model.clock import Moment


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


@dataclass(frozen=True, slots=True)
class MaintenanceData:
    pass
