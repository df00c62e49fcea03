"""The facts that a reason rests on, and their wording."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from solver.model.capacity import DIRECTIONS
from solver.model.clock import Moment, show_time
from solver.model.flights import FlightKey
from solver.problem.obstacles import Obstacle
from solver.rules import ChangeKind
from solver.rules.wording import counted

CauseKind: TypeAlias = Literal[
    "imposed_delay",
    "imposed_cancellation",
    "outage",
    "closure",
    "reduced_capacity",
    "visit",
    "clock",
    "pin",
    "full_slot",
    "late_aircraft",
    "awaited_aircraft",
    "inbound_cancelled",
    "onward_cancelled",
    "inbound_swapped",
    "aircraft_elsewhere",
    "aircraft_taken",
    "allowance",
    "stays_for_visit",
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
    """One fact about ``flight``. A kind leaves empty what it has no use for."""

    kind: CauseKind
    flight: FlightKey
    flights: tuple[FlightKey, ...] = ()
    """The others that are involved. A chain goes on with the first."""
    aircraft: str | None = None
    airport: str | None = None
    minutes: int | None = None
    passengers: int | None = None
    start: Moment | None = None
    """With ``end``, the period of a grounding or of a limit on movements."""
    end: Moment | None = None
    direction: str | None = None
    """``departures`` or ``arrivals``, for a limit."""


Change: TypeAlias = tuple[FlightKey, ChangeKind]


@dataclass(frozen=True, slots=True)
class Lead:
    """A way to explain a change: true facts, nearest first, and the change that lies behind the last."""

    causes: tuple[Cause, ...]
    behind: Change | None = None
    unexplained: int = 0
    """Minutes of a delay that these facts do not account for."""


def cause_of(obstacle: Obstacle, flight: FlightKey, aircraft: str | None) -> Cause:
    return Cause(
        obstacle.kind,
        flight,
        obstacle.holders,
        aircraft if obstacle.direction is None else None,
        obstacle.airport,
        start=obstacle.start,
        end=obstacle.end,
        direction=None if obstacle.direction is None else DIRECTIONS[obstacle.direction],
    )


_PHRASES: dict[CauseKind, str] = {
    "imposed_delay": "delayed {minutes} by the disruption",
    "imposed_cancellation": "cancelled by the disruption",
    "outage": "{stopped} by the outage of {aircraft}",
    "closure": "{stopped} by the closure of {airport}",
    "reduced_capacity": "{stopped} by the reduced capacity of {airport}",
    "visit": "{stopped} by the maintenance of {aircraft} at {airport}",
    "clock": "still on the ground at {start}",
    "pin": "pinned by the controller",
    "full_slot": "{stopped} for want of a slot for {direction} at {airport} before {end}",
    "late_aircraft": "aircraft arrives {minutes} late from flight {other}",
    "awaited_aircraft": "waits for {aircraft} to come in from flight {other}",
    "inbound_cancelled": "{aircraft} does not come to {airport} without flight {other}",
    "onward_cancelled": "{aircraft} could not go on from {airport} with flight {other}",
    "inbound_swapped": "{aircraft} does not come to {airport}, as another aircraft takes flight {other}",
    "aircraft_elsewhere": "{aircraft} is at {airport} at that time",
    "aircraft_taken": "{aircraft} is needed for flight {other}",
    "allowance": "{aircraft} has only {minutes} of flying to spare before its maintenance",
    "stays_for_visit": "{aircraft} stays at {airport} for its maintenance",
    "connections": "held {minutes} for {connecting} from flight {other}",
    "rebooked": "held {minutes} for {rebooked}",
    "earlier": "brings {passengers} in {minutes} sooner",
    "seats": "carries {passengers} for whom {aircraft} has no seat in their cabin",
    "cheaper": "{aircraft} costs less to fly",
    "empty": "nobody is booked on it",
    "carries": "carries {passengers}",
    "positions": "brings {aircraft} to {airport} for flight {other}",
    "to_visit": "brings {aircraft} to {airport} for its maintenance",
    "wanted_there": "leaves {aircraft} at {airport}, where its family is wanted when the window closes",
    "unknown": "the cause is not known",
}
_PHRASES_AFTER_A_PLAN: dict[CauseKind, str] = _PHRASES | {
    "imposed_delay": "delayed by the disruption to {minutes} later than in the last plan",
    "late_aircraft": "aircraft arrives {minutes} later than in the last plan, from flight {other}",
    "earlier": "brings {passengers} in {minutes} sooner than the last plan",
}
"""Where a plan is being flown, these minutes count from it and not from the timetable."""
_AS_PARTICIPLE = {"imposed_delay", "imposed_cancellation", "outage", "closure", "reduced_capacity", "visit"}
_AS_PARTICIPLE |= {"clock", "pin", "full_slot", "connections", "rebooked"}


def sentence(chain: Sequence[Cause], kind: ChangeKind, unexplained: int, has_parent: bool = False) -> str:
    """The facts about the flight itself, and then the far end of the chain."""
    subject, root = chain[0].flight, chain[-1]
    own = next((place for place, cause in enumerate(chain) if cause.flight != subject), len(chain))
    verb = {"retimed": "held", "swapped": "moved"}.get(kind, "stopped")
    phrases = _PHRASES_AFTER_A_PLAN if has_parent else _PHRASES
    nearest = [_phrase(phrases, cause, verb) for cause in chain[:own]]
    tail = _origin(phrases, chain[own - 1], root, chain[-2]) if own < len(chain) else ""
    text = nearest[-1] + tail + "".join(f"; then {phrase}" for phrase in reversed(nearest[:-1]))
    if unexplained:
        text += f"; the cause of the last {counted(unexplained, 'minute')} is not known"
    return text


def _origin(phrases: Mapping[CauseKind, str], near: Cause, root: Cause, before_root: Cause) -> str:
    is_cancelled = before_root.kind in ("inbound_cancelled", "onward_cancelled", "carries")
    is_swapped = before_root.kind in ("inbound_swapped", "aircraft_taken", "positions")
    phrase = _phrase(phrases, root, "stopped" if is_cancelled else "moved" if is_swapped else "held")
    if root.kind == "unknown":
        return "; what lies behind that is not known"
    if root.flight not in near.flights[:1]:
        joint = "," if root.kind in _AS_PARTICIPLE else ":"
        return f", which goes back to flight {root.flight.number}{joint} {phrase}"
    return f", {phrase}" if root.kind in _AS_PARTICIPLE else f" ({phrase})"


def _phrase(phrases: Mapping[CauseKind, str], cause: Cause, stopped: str) -> str:
    passengers = cause.passengers or 0
    phrase = phrases[cause.kind].format(
        stopped=stopped,
        aircraft=cause.aircraft,
        airport=cause.airport,
        direction=cause.direction,
        other=cause.flights[0].number if cause.flights else None,
        minutes=counted(cause.minutes or 0, "minute"),
        passengers=counted(passengers, "passenger"),
        connecting=counted(passengers, "connecting passenger"),
        rebooked=counted(passengers, "rebooked passenger"),
        start=show_time(cause.start or 0),
        end=show_time(cause.end or 0),
    )
    if cause.kind == "connections" and len(cause.flights) > 1:
        return phrase.replace(" from flight ", ", the last from flight ")
    if cause.kind == "carries" and cause.flights:
        return f"{phrase}, among them some from flight {cause.flights[0].number}"
    return phrase
