"""The facts that a reason rests on."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from solver.model.clock import Moment
from solver.model.flights import FlightKey
from solver.rules import ChangeKind

CauseKind: TypeAlias = Literal[
    "imposed_delay",
    "imposed_cancellation",
    "departure_slot",
    "outage",
    "closure",
    "curfew",
    "reduced_capacity",
    "spread_capacity",
    "visit",
    "clock",
    "pin",
    "full_slot",
    "late_aircraft",
    "awaited_aircraft",
    "inbound_cancelled",
    "onward_cancelled",
    "inbound_swapped",
    "onward_swapped",
    "replaces",
    "aircraft_elsewhere",
    "aircraft_taken",
    "allowance",
    "stays_for_visit",
    "crew_connection",
    "crew_rest",
    "crew_report",
    "crew_absence",
    "crew_limit",
    "crew_not_there",
    "connections",
    "rebooked",
    "earlier",
    "seats",
    "cheaper",
    "empty",
    "carries",
    "positions",
    "to_visit",
    "wanted_there",
    "unknown",
]


@dataclass(frozen=True, slots=True)
class Cause:
    """One fact about ``flight``. The fields that its kind does not need are empty."""

    kind: CauseKind
    flight: FlightKey
    flights: tuple[FlightKey, ...] = ()
    """The other flights that are involved. A chain of causes goes on with the first of them."""
    aircraft: str | None = None
    airport: str | None = None
    minutes: int | None = None
    passengers: int | None = None
    start: Moment | None = None
    """The start of a grounding or of a limit on movements, which lasts until ``end``."""
    end: Moment | None = None
    direction: str | None = None
    """The movements that a limit applies to: ``departures`` or ``arrivals``."""
    crew: str | None = None


class DelayPart(NamedTuple):
    """Some minutes of a flight's delay, and their causes from the nearest to the farthest."""

    minutes: int
    chain: tuple[Cause, ...]


Change: TypeAlias = tuple[FlightKey, ChangeKind]


@dataclass(frozen=True, slots=True)
class Lead:
    """A way to explain a change: true facts, nearest first, and the change that lies behind the last."""

    causes: tuple[Cause, ...]
    behind: Change | None = None
    minutes: int = 0
    """The minutes of a delay that these facts account for."""
