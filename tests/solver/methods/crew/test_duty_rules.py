"""The paper's model under real duty rules: its duties must be legal, and cost what the checker says."""

from dataclasses import replace
from math import inf

import pytest

from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.fleets import solve_fleets
from solver.methods.crew.model import Variant
from solver.methods.crew.problem import CrewProblem
from solver.model.duty_rules import with_duty_rules
from solver.model.options import FLIGHTS_ONLY, Options
from solver.model.pins import NeverCancel
from solver.model.situation import Situation
from solver.rules import check_plan, objective
from solver.stopping.budget import Budget
from tests.solver.methods.crew.crewed import CREWS, RULES, crew, crewed
from tests.solver.rules.test_duty_rules import FAR, shuttle_day, worked
from tests.solver.small_airline import at, key

OPTIONS = Options(prices=FLIGHTS_ONLY)
NO_BONUS = replace(RULES, kept_bonus=0.0)


def solved(instance, now="08:00"):
    """Every flight must fly, however dear that is."""
    situation = Situation(instance, "plain", tuple(map(NeverCancel, instance.schedule)), now=at(now))
    outcome = solve_fleets(
        CrewPlan.undecided(CrewProblem(situation, OPTIONS)), Variant(), Budget(inf, lambda: False)
    )
    plan = outcome.crew_plan.plan()
    report = check_plan(situation, plan)
    assert report.violations == ()
    assert outcome.objective == pytest.approx(objective(situation, plan, report, OPTIONS), abs=0.5)
    return plan


@pytest.mark.parametrize(("name", "rested"), [("paper", "22:05"), ("far117", "22:05"), ("easa", "00:05+1")])
def test_a_report_is_put_back_in_time_or_else_the_crew_needs_a_full_rest(name, rested):
    """Crew y is due at 12:05 for flights that are nine hours late."""
    instance = with_duty_rules(crewed(rules=NO_BONUS, delays={5: 9 * 60, 6: 9 * 60}, bookings=[]), name)
    reports = [solved(instance, now).duties[1].report for now in ("10:05", "10:06")]
    assert reports == [at("21:05"), at(rested)]


def test_an_extension_is_used_only_where_no_reserve_can_help():
    def extensions(*reserves):
        rules = replace(FAR, kept_bonus=0.0)
        day = shuttle_day(rules, "08:00", 3, 13 * 60 + 20, crews=[crew("x"), *reserves])
        return sum(each.extension for each in solved(with_duty_rules(day, extensions=True)).duties)

    assert (extensions(), extensions(CREWS[2])) == (20, 0)


def test_a_planned_duty_beyond_a_cumulative_limit_is_mended():
    crews = [*worked(range(1, 6), 11 * 60, 0), CREWS[2]]
    plan = solved(shuttle_day(replace(FAR, kept_bonus=0.0), "08:00", 2, 5 * 60 + 70, crews=crews))
    assert (len(plan.flown), {each.crew for each in plan.duties if each.legs[-1].flight == key(2)}) == (
        2,
        {"r"},
    )
