"""What went wrong: the ``alt_`` files."""

from dataclasses import dataclass, fields

from solver.model.clock import Moment
from solver.model.crew import CrewAbsence
from solver.model.flights import FlightKey
from solver.model.maintenance import CheckDue, StationClosure

UNCHANGED = -1
"""As a limit of a ``CapacityChange``, it leaves that direction as it was."""


@dataclass(frozen=True, slots=True)
class FlightDisruption:
    flight: FlightKey
    delay: int | None
    """Minutes; None when the flight is cancelled."""


@dataclass(frozen=True, slots=True)
class Outage:
    """A period in which an aircraft cannot fly."""

    aircraft: str
    start: Moment
    end: Moment


@dataclass(frozen=True, slots=True)
class CapacityChange:
    """Hourly limits that replace an airport's usual ones for a period."""

    airport: str
    start: Moment
    end: Moment
    departures: int
    arrivals: int

    @property
    def movements(self) -> tuple[int, int]:
        return self.departures, self.arrivals


@dataclass(frozen=True, slots=True)
class Disruptions:
    """In file order: where two entries meet, the later one counts."""

    flights: tuple[FlightDisruption, ...] = ()
    outages: tuple[Outage, ...] = ()
    capacity_changes: tuple[CapacityChange, ...] = ()
    checks_due: tuple[CheckDue, ...] = ()
    station_closures: tuple[StationClosure, ...] = ()
    crew_absences: tuple[CrewAbsence, ...] = ()

    def __len__(self) -> int:
        return sum(len(getattr(self, kind.name)) for kind in fields(self))
