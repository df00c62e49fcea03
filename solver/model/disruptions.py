"""What went wrong: late and cancelled flights, broken aircraft, and airports with less capacity."""

from dataclasses import dataclass, fields

from solver.model.clock import Moment
from solver.model.crew import CrewAbsence
from solver.model.flights import FlightKey
from solver.model.maintenance import CheckDue, StationClosure

UNCHANGED = -1
"""As a limit of a ``CapacityChange``, it leaves that direction as it was."""

CAUSES = ("weather", "atc", "technical", "crew", "other")
"""The causes of a disruption. An empty cause is unknown, and counts as the airline's own."""

EXTRAORDINARY_CAUSES = frozenset({"weather", "atc"})
"""The causes that remove the passengers' compensation, but not their care."""

SLOT_EARLY, SLOT_LATE = 5, 10
"""The minutes by which a flight may leave before and after its departure slot."""


@dataclass(frozen=True, slots=True)
class FlightDisruption:
    """A delay or a cancellation that is imposed on a flight."""

    flight: FlightKey
    delay: int | None
    """The delay in minutes, or None if the flight is cancelled."""
    cause: str = ""


@dataclass(frozen=True, slots=True)
class DepartureSlot:
    """A time that air traffic control gives a flight. It leaves within the slot's window, or not at all."""

    flight: FlightKey
    time: Moment
    cause: str = "atc"

    @property
    def earliest(self) -> Moment:
        return self.time - SLOT_EARLY

    @property
    def latest(self) -> Moment:
        return self.time + SLOT_LATE


@dataclass(frozen=True, slots=True)
class Outage:
    """A period in which an aircraft cannot fly."""

    aircraft: str
    start: Moment
    end: Moment
    cause: str = ""


@dataclass(frozen=True, slots=True)
class CapacityChange:
    """Hourly limits that replace an airport's usual ones for a period."""

    airport: str
    start: Moment
    end: Moment
    departures: int
    arrivals: int
    percent: bool = False
    """Whether the two limits are percentages of the usual capacity, and not movements an hour."""
    spread: bool = False
    """Whether the movements must be spread evenly over each hour."""
    cause: str = ""

    @property
    def movements(self) -> tuple[int, int]:
        return self.departures, self.arrivals

    @property
    def is_restriction(self) -> bool:
        """Whether it holds beside the other limits, and so can neither raise them nor be replaced."""
        return self.percent or self.spread


@dataclass(frozen=True, slots=True)
class Disruptions:
    """All disruptions of an instance, in file order. Where two entries meet, the later one counts."""

    flights: tuple[FlightDisruption, ...] = ()
    outages: tuple[Outage, ...] = ()
    capacity_changes: tuple[CapacityChange, ...] = ()
    checks_due: tuple[CheckDue, ...] = ()
    station_closures: tuple[StationClosure, ...] = ()
    crew_absences: tuple[CrewAbsence, ...] = ()
    departure_slots: tuple[DepartureSlot, ...] = ()

    def __len__(self) -> int:
        return sum(len(getattr(self, kind.name)) for kind in fields(self))
