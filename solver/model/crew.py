"""Crews, their rules, and the duties that a plan gives them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.model.clock import HOUR, Moment
from solver.model.flights import FlightKey


class CrewLeg(NamedTuple):
    flight: FlightKey
    cabin: str | None = None
    """Where the crew sits when it deadheads. None when it works the flight."""


@dataclass(frozen=True, slots=True)
class Duty:
    """A crew's legs between two rests. Its times follow from those of the flights."""

    crew: str
    legs: tuple[CrewLeg, ...]


@dataclass(frozen=True, slots=True)
class CrewAbsence:
    """A disruption: the crew cannot work in this period."""

    crew: str
    start: Moment
    end: Moment


@dataclass(frozen=True, slots=True, kw_only=True)
class DutyRules:
    """For the crews of one family of aircraft. Times are minutes."""

    flying_limit: int = 8 * HOUR
    duty_limit: int = 13 * HOUR
    """From the briefing to the last landing."""
    sit_time: int = 45
    """Between two legs, unless the crew stays with its aircraft."""
    briefing: int = 45
    rest: int = 10 * HOUR
    """From a duty's last landing to the next briefing."""
    crew_size: int = 2
    """The seats that a deadheading crew takes."""
    guarantee: int = 6 * HOUR
    """The least that a duty is paid for."""
    duty_share: float = 5 / 8
    """A duty is paid for at least this share of its length."""
    hourly_pay: float = 400.0
    deadhead_cost: float = 300.0
    """For each leg."""
    send_home_cost: float = 1500.0
    reserve_cost: float = 2000.0
    kept_bonus: float = 0.01
    """Steers the solver towards the planned connections. It is no part of the cost."""
    overnight: frozenset[str] = frozenset()
    """Where a duty may end, besides the crew's base."""


class EarlierWork(NamedTuple):
    """A crew's last duty, or the start of it, on flights that the instance does not hold."""

    start: Moment
    end: Moment
    flying: int


@dataclass(frozen=True, slots=True)
class Crew:
    name: str
    family: str
    base: str
    start_airport: str
    is_reserve: bool = False
    earlier: EarlierWork | None = None


@dataclass(frozen=True, slots=True)
class CrewData:
    rules: Mapping[str, DutyRules]
    """For every family but the shuttles, which need no crew."""
    crews: Mapping[str, Crew]
    duties: tuple[Duty, ...]
    """As planned."""


def duties_by_crew(duties: Iterable[Duty]) -> dict[str, list[Duty]]:
    """A crew with no duty has no entry."""
    found: dict[str, list[Duty]] = {}
    for duty in duties:
        found.setdefault(duty.crew, []).append(duty)
    return found


def working_crews(duties: Iterable[Duty]) -> dict[FlightKey, str]:
    return {leg.flight: duty.crew for duty in duties for leg in duty.legs if leg.cabin is None}
