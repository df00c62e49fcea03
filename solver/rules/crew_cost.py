"""What each crew costs beyond its planned duties."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.model.crew import Crew, DutyRules, duties_by_crew
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.rules.duties import TimedDuty, extra_hours, last_airport, may_rest_at, timed_duties_of


class Bill(NamedTuple):
    """Unweighted amounts."""

    pay: float
    reserve: float
    deadheads: float
    sent_home: float


class Account(NamedTuple):
    crew: Crew
    rules: DutyRules
    timed_duties: list[TimedDuty]
    bill: Bill


def accounts(instance: Instance, plan: Plan, flown: Mapping[FlightKey, Flight]) -> Iterator[Account]:
    """One for each crew of the instance."""
    if (data := instance.crew) is None:
        return
    planned, given = duties_by_crew(data.duties), duties_by_crew(plan.duties)
    for name, crew in data.crews.items():
        rules = data.rules[crew.family]
        timed_duties = timed_duties_of(crew, rules, given.get(name, ()), flown)
        as_planned = timed_duties_of(crew, rules, planned.get(name, ()), instance.schedule)
        yield Account(crew, rules, timed_duties, _bill(crew, rules, timed_duties, as_planned))


def _bill(
    crew: Crew, rules: DutyRules, timed_duties: Sequence[TimedDuty], planned: Sequence[TimedDuty]
) -> Bill:
    end = last_airport(crew, timed_duties)
    is_stranded = not may_rest_at(crew, rules, end) and end != last_airport(crew, planned)
    return Bill(
        rules.hourly_pay * extra_hours(rules, timed_duties, planned),
        rules.reserve_cost * (crew.is_reserve and any(timed.legs for timed in timed_duties)),
        rules.deadhead_cost * len(_ridden(timed_duties) - _ridden(planned)),
        rules.send_home_cost * is_stranded,
    )


def _ridden(timed_duties: Sequence[TimedDuty]) -> set[FlightKey]:
    return {leg.flight for timed in timed_duties for leg in timed.legs if leg.cabin is not None}
