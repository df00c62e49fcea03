"""What each crew costs beyond its planned duties."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.model.crew import Crew, DutyRules, duties_by_crew
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan
from solver.model.roster import Roster
from solver.rules.duties import TimedDuty, extra_hours, last_airport, may_rest_at, timed_duties_of


class Bill(NamedTuple):
    """The parts of a crew's cost, before the weight of operating costs is applied."""

    pay: float
    reserve: float
    deadheads: float
    sent_home: float
    extensions: float


class Account(NamedTuple):
    """A crew's duties in a plan, and what they cost."""

    crew: Crew
    rules: DutyRules
    timed_duties: list[TimedDuty]
    bill: Bill


def accounts(roster: Roster, plan: Plan, flown: Mapping[FlightKey, Flight]) -> Iterator[Account]:
    """Yields an account for each crew of the instance."""
    given, schedule = duties_by_crew(plan.duties), roster.instance.schedule
    for name, crew in roster.data.crews.items():
        rules = roster.rules_of(name)
        timed_duties = timed_duties_of(roster, crew, given.get(name, ()), flown)
        as_planned = timed_duties_of(roster, crew, roster.planned.get(name, ()), schedule)
        yield Account(crew, rules, timed_duties, _bill(crew, rules, timed_duties, as_planned))


def _bill(
    crew: Crew, rules: DutyRules, timed_duties: Sequence[TimedDuty], planned: Sequence[TimedDuty]
) -> Bill:
    end = last_airport(crew, timed_duties)
    is_stranded = not may_rest_at(crew, rules, end) and end != last_airport(crew, planned)
    extensions = [timed.duty.extension for timed in timed_duties if timed.duty.extension]
    return Bill(
        rules.hourly_pay * extra_hours(rules, timed_duties, planned),
        rules.reserve_cost * (crew.is_reserve and any(timed.legs for timed in timed_duties)),
        rules.deadhead_cost * len(_ridden(timed_duties) - _ridden(planned)),
        rules.send_home_cost * is_stranded,
        sum(rules.extension_cost + rules.extension_minute_cost * minutes for minutes in extensions),
    )


def _ridden(timed_duties: Sequence[TimedDuty]) -> set[FlightKey]:
    return {leg.flight for timed in timed_duties for leg in timed.legs if leg.cabin is not None}
