"""A crew's work up to some leg, with its overruns, extensions and pay."""

from collections.abc import Iterable
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.crew import Crew, CrewLeg, DutyRules, EarlierWork
from solver.model.flights import Flight, FlightKey


class OpenDuty(NamedTuple):
    """The duty that a crew is in, or that it finished last."""

    report: Moment
    minute: int
    """The local time of the report, in minutes after midnight."""
    end: Moment
    flying: int = 0
    sectors: int = 0
    outside: int = 0
    """The flying that is allowed to a duty with a flight outside the rules, and 0 for any other."""
    legs: tuple[CrewLeg, ...] = ()

    @property
    def work(self) -> EarlierWork:
        return EarlierWork(self.report, self.end, self.flying)


class CrewState(NamedTuple):
    """Where a crew is after some of its legs, and all that its next leg depends on."""

    crew: Crew
    airport: str
    last: Flight | None = None
    """The last flight that it was on. It is None if the crew has been on none of the instance's."""
    duty: OpenDuty | None = None
    finished: tuple[OpenDuty, ...] = ()
    """The duties before ``duty``, with the crew's earlier work but without its history."""
    has_reported: bool = False
    """Whether it has begun a duty since the clock, so that it is no longer bound to a report."""

    @property
    def duties(self) -> tuple[OpenDuty, ...]:
        return (*self.finished, self.duty) if self.duty else self.finished


def overrun(rules: DutyRules, duty: OpenDuty) -> int:
    """Returns the minutes by which a duty is longer than its limit, which are negative within it."""
    return 0 if duty.outside else duty.end - duty.report - rules.longest_duty(duty.minute, duty.sectors)


def extension_of(rules: DutyRules, duty: OpenDuty) -> int:
    """Returns the extension that a duty needs, as far as the rules allow one."""
    return min(max(0, overrun(rules, duty)), rules.extension) if rules.extension and duty.legs else 0


def extension_fees(rules: DutyRules, duties: Iterable[OpenDuty]) -> float:
    """Returns the price of the extensions that these duties need."""
    extensions = filter(None, (extension_of(rules, duty) for duty in duties))
    return sum(rules.extension_cost + rules.extension_minute_cost * minutes for minutes in extensions)


def paid_minutes(rules: DutyRules, duties: Iterable[OpenDuty]) -> float:
    """Returns the minutes that these duties are paid for."""
    return sum(
        max(duty.flying, rules.duty_share * (duty.end - duty.report), rules.guarantee) for duty in duties
    )


def deadheads(state: CrewState) -> set[FlightKey]:
    """Returns the flights on which the crew has been a passenger."""
    return {key for duty in state.duties for key, cabin in duty.legs if cabin is not None}
