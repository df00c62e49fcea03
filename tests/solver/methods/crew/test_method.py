from dataclasses import replace
from math import inf

import pytest

from benchmarks.crew.airline import Closure, Size, airline, closed
from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.fleets import solve_fleets
from solver.methods.crew.model import Model, Variant
from solver.methods.crew.problem import CrewProblem
from solver.methods.crew.relaxation import Generator
from solver.methods.crew.scope import whole_fleet
from solver.methods.crew.settings import THOROUGH
from solver.model.instance import Airport
from solver.model.options import Options, Prices
from solver.model.situation import Situation
from solver.rules import check_plan, objective
from solver.stopping.budget import Budget
from tests.solver.methods.crew.written_out import WrittenOut

NO_LIMIT = Budget(inf, lambda: False)
NO_PRICES = Options(prices=Prices(cancel=0, create=0, swap=0, retime=0, flights_only=True))
TINY = Size((2, 3, 3), bases=2, overnight=3, airports=3, passengers=800, reserves_per_base=1)
SMALL = Size((6, 5, 4, 4, 4, 4), bases=2, overnight=3, airports=4, passengers=2400, reserves_per_base=1)


def situation_of(size, seed, closure, **rules):
    """Only the closure limits the slots."""
    instance = closed(airline(size, seed), closure)
    crew = replace(
        instance.crew, rules={name: replace(own, **rules) for name, own in instance.crew.rules.items()}
    )
    airports = {code: Airport(code, ()) for code in instance.airports}
    return Situation(replace(instance, crew=crew, airports=airports), "plain")


@pytest.mark.parametrize("all_rows", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_generation_reaches_the_lp_that_is_written_out(seed, all_rows):
    situation = situation_of(
        TINY, seed, Closure("S01", 5, 7), kept_bonus=0.0, flying_limit=170, duty_limit=330
    )
    crew_plan = CrewPlan.undecided(CrewProblem(situation, NO_PRICES))
    scope = whole_fleet(crew_plan, "Jet")
    scope = replace(scope, departures={key: times[::3] for key, times in scope.departures.items()})
    model = Model(crew_plan, scope, Variant(all_rows=all_rows))
    model.fill_master()
    generator = Generator(model, replace(THOROUGH, root_gap=0.0))
    value, expected = generator.root(NO_LIMIT), WrittenOut(situation, model.network.nodes).value()
    assert expected > 0
    assert value == pytest.approx(expected)
    assert generator.bound == pytest.approx(expected)


def solved(situation, variant, options=NO_PRICES):
    outcome = solve_fleets(CrewPlan.undecided(CrewProblem(situation, options)), variant, NO_LIMIT)
    plan = outcome.crew_plan.plan()
    report = check_plan(situation, plan)
    assert report.violations == ()
    return outcome, objective(situation, plan, report, options)


def test_rebooking_in_the_model_costs_no_more_than_rebooking_afterwards():
    savings = []
    for seed in range(4):
        situation = situation_of(SMALL, seed, Closure("S01", 6, 5))
        savings.append(solved(situation, Variant(rebooking=False))[1] - solved(situation, Variant())[1])
    assert min(savings) >= 0
    assert max(savings) > 0


@pytest.mark.parametrize("options", [NO_PRICES, Options(), Options(profile="challenge")])
def test_the_objective_is_the_checkers_and_lies_above_the_bound(options):
    outcome, checked = solved(
        situation_of(SMALL, 1, Closure("S02", 7, 4), kept_bonus=0.0), Variant(), options
    )
    assert outcome.objective == pytest.approx(checked, abs=0.05)
    assert outcome.bound <= outcome.objective + 1e-6


def test_rows_are_generated_for_some_copies_only():
    situation = situation_of(SMALL, 1, Closure("S02", 7, 2))
    few, every = (
        solved(situation, Variant(all_rows=all_rows))[0].figures["rows"] for all_rows in (False, True)
    )
    assert few < every / 2


def test_the_bonus_keeps_the_planned_connections_when_nothing_is_wrong():
    situation = situation_of(SMALL, 2, Closure("S01", 2, 1))
    outcome, checked = solved(situation, Variant())
    assert (checked, outcome.crew_plan.duties) == (0, outcome.crew_plan.problem.roster.duties)
    assert outcome.objective == pytest.approx(0, abs=1e-4)
