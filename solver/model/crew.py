"""Crews, their rules, and the duties that a plan gives them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from solver.model.clock import HOUR, Moment
from solver.model.flights import FlightKey


class CrewLeg(NamedTuple):
    """A flight that a crew works, or rides on as passengers."""

    flight: FlightKey
    cabin: str | None = None
    """The cabin in which the crew deadheads, or None if it works the flight."""


@dataclass(frozen=True, slots=True)
class Duty:
    """A crew's legs between two rests. It lasts from the crew's report to its last landing."""

    crew: str
    legs: tuple[CrewLeg, ...]
    report: Moment | None = field(default=None, compare=False)
    """When the crew reports, or None for as late as the rules allow. Comparisons of duties ignore it."""
    extension: int = 0
    """The minutes by which the captain is asked to extend the duty beyond its limit."""


@dataclass(frozen=True, slots=True)
class CrewAbsence:
    """A disruption in which a crew cannot work for a period."""

    crew: str
    start: Moment
    end: Moment


class ReportBand(NamedTuple):
    """A row of a table of limits. It holds until the next row starts, and the last one past midnight."""

    start: int
    """The first local time of report that it covers, in minutes after midnight."""
    limits: tuple[int, ...]
    """The limit in minutes for one sector, two sectors and so on. The last one holds for any more."""


class CumulativeLimit(NamedTuple):
    """The most minutes of duty or of flying in any period of a given length."""

    kind: Literal["duty", "flying"]
    minutes: int
    period: int


@dataclass(frozen=True, slots=True, kw_only=True)
class DutyRules:
    """The rules and prices for the crews of one family of aircraft. All times are in minutes."""

    rule_set: str = "paper"
    """The name of the rule set that the limits started from."""
    flying_limit: int = 8 * HOUR
    """The most flying in one duty, unless there is a ``flying_table``."""
    duty_limit: int = 13 * HOUR
    """The longest time from the report to the last landing, unless there is a ``duty_table``."""
    flying_table: tuple[ReportBand, ...] = ()
    duty_table: tuple[ReportBand, ...] = ()
    sit_time: int = 45
    """The time that a crew needs between two legs, unless it stays with its aircraft."""
    briefing: int = 45
    """The time from the report to a duty's first departure."""
    notice: int = 2 * HOUR
    """How long before its report a crew sets out. From then on, the report cannot be put back."""
    rest: int = 10 * HOUR
    """The least time from a duty's last landing to the next report."""
    rest_at_base: int = 0
    """The least rest at the crew's base, where that is more than ``rest``."""
    rest_as_long_as_duty: bool = False
    long_rest: int = 0
    """The free time that a crew must have had in one piece in the week before each report."""
    cumulative: tuple[CumulativeLimit, ...] = ()
    extension: int = 0
    """The longest extension that a plan may ask of a captain. With 0, it may ask for none."""
    short_extension: int = 2 * HOUR
    """Only one duty of a crew may be extended by more than this."""
    crew_size: int = 2
    """The seats that a deadheading crew takes."""
    guarantee: int = 6 * HOUR
    """The least time that a duty is paid for."""
    duty_share: float = 5 / 8
    """A duty is paid for at least this share of its length."""
    hourly_pay: float = 400.0
    deadhead_cost: float = 300.0
    """The price of each deadhead that was not planned."""
    send_home_cost: float = 1500.0
    reserve_cost: float = 2000.0
    extension_cost: float = 6000.0
    """The price of each extended duty. It is above that of a reserve, so that it is the last resort."""
    extension_minute_cost: float = 50.0
    kept_bonus: float = 0.01
    """This steers the solver towards the planned connections, and is no part of the cost."""
    overnight: frozenset[str] = frozenset()
    """The airports where a crew may rest, besides its base."""

    def longest_duty(self, local_report: int, sectors: int) -> int:
        """Returns the duty limit for a report at this many minutes after local midnight."""
        return _look_up(self.duty_table, local_report, sectors) if self.duty_table else self.duty_limit

    def most_flying(self, local_report: int) -> int:
        """Returns the flying limit for a report at this many minutes after local midnight."""
        return _look_up(self.flying_table, local_report, 1) if self.flying_table else self.flying_limit

    def rest_after(self, length: int, at_base: bool) -> int:
        """Returns the rest that is due after a duty of this length."""
        return max(self.rest, self.rest_at_base * at_base, length * self.rest_as_long_as_duty)


def _look_up(table: Sequence[ReportBand], local_report: int, sectors: int) -> int:
    band = next((band for band in reversed(table) if band.start <= local_report), table[-1])
    return band.limits[min(max(sectors, 1), len(band.limits)) - 1]


class EarlierWork(NamedTuple):
    """A duty, or the start of one, on flights that the instance does not hold."""

    start: Moment
    end: Moment
    flying: int


@dataclass(frozen=True, slots=True)
class Crew:
    """The people who fly together. They are qualified for one family of aircraft."""

    name: str
    family: str
    base: str
    start_airport: str
    is_reserve: bool = False
    earlier: EarlierWork | None = None
    """The crew's last work. Its first duty goes on from this, unless a full rest lies between them."""
    history: tuple[EarlierWork, ...] = ()
    """The duties before ``earlier``, in order. They count only towards the cumulative limits."""
    has_extended: bool = False
    """Whether the crew has had its one long extension since its last long rest."""

    @property
    def past_work(self) -> tuple[EarlierWork, ...]:
        """The history and the earlier work together, in order."""
        return (*self.history, self.earlier) if self.earlier else self.history


@dataclass(frozen=True, slots=True)
class CrewData:
    """An instance's crews, with their rules and their planned duties."""

    rules: Mapping[str, DutyRules]
    """The rules of every family but the shuttles, which need no crew."""
    crews: Mapping[str, Crew]
    duties: tuple[Duty, ...]


def duties_by_crew(duties: Iterable[Duty]) -> dict[str, list[Duty]]:
    """Groups duties by the name of their crew. A crew with no duty has no entry."""
    found: dict[str, list[Duty]] = {}
    for duty in duties:
        found.setdefault(duty.crew, []).append(duty)
    return found


def working_crews(duties: Iterable[Duty]) -> dict[FlightKey, str]:
    """Returns the name of the crew that works each flight."""
    return {leg.flight: duty.crew for duty in duties for leg in duty.legs if leg.cabin is None}
