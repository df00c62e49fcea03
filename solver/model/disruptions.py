"""What went wrong: late and cancelled flights, broken aircraft, and airports with less capacity."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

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

MOVEMENT_KINDS = (
    "estimate",
    "off_block",
    "arrival_estimate",
    "on_block",
    "return_to_gate",
    "diversion",
    "held",
)
"""The kinds of ``Movement``."""

ARRIVAL_KINDS = ("arrival_estimate", "on_block")
"""The kinds of ``Movement`` whose time is at the flight's destination."""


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
class Movement:
    """A message on the progress of a flight. Its kind says what its time is.

    ``estimate``: the flight can leave no earlier. This counts in place of a delay.
    ``off_block``, ``on_block``: it really left, or arrived.
    ``arrival_estimate``: it is expected to arrive. This counts once the flight has left.
    ``return_to_gate``: it was back at its gate, and can leave after a turn or at a later estimate.
    ``diversion``: it lands at ``airport``, which may be its origin or be new to the day.
    ``held``: it was still waiting to leave. Unlike an estimate, this is no delay of its own.
    """

    flight: FlightKey
    kind: str
    time: Moment
    airport: str = ""
    aircraft: str = ""
    """For ``off_block``, the aircraft that it left with, if that is not the planned one."""
    cause: str = ""

    def __post_init__(self) -> None:
        if self.kind not in MOVEMENT_KINDS:
            raise ValueError(f"the kind of a movement must be one of {', '.join(MOVEMENT_KINDS)}")
        if (self.kind == "diversion") != bool(self.airport):
            raise ValueError("a diversion needs an airport, and no other movement has one")


@dataclass(frozen=True, slots=True)
class OutageEnd:
    """A new end for one of an aircraft's outages."""

    aircraft: str
    end: Moment
    start: Moment = 0
    """The start of that outage. If none starts then, it is the last one that starts before the new end."""

    def revises(self, outages: Iterable["Outage"]) -> "Outage | None":
        """Returns the one of these outages whose end this is, if any."""
        begun = (each for each in outages if each.aircraft == self.aircraft and each.start < self.end)
        return max(begun, key=lambda outage: (outage.start == self.start, outage.start), default=None)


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
    movements: tuple[Movement, ...] = ()
    outage_ends: tuple[OutageEnd, ...] = ()

    @property
    def revised_outages(self) -> tuple[Outage, ...]:
        """The outages, each with the last end that was given for it."""
        outages = list(self.outages)
        for revised in self.outage_ends:
            if outage := revised.revises(outages):
                outages[outages.index(outage)] = replace(outage, end=revised.end)
        return tuple(outages)

    def __len__(self) -> int:
        return sum(len(getattr(self, kind.name)) for kind in fields(self))
