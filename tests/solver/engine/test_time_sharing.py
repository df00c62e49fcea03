"""Which stages a run goes through, and when it ends. Work limits keep the clock out of it."""

from dataclasses import replace

import pytest

from solver import Options, solve
from solver.generate import generate_instance
from solver.model.disruptions import Disruptions, FlightDisruption
from solver.model.options import STAGES
from solver.model.plan import Plan
from solver.rules import Changes
from tests.solver.methods.oscillation.bench import Bench
from tests.solver.small_airline import airline, booking, flight

DEMO = generate_instance(10, 3)


def by_work(moves, **others):
    return Options(**{"work_limit": moves, "time_limit": 600, "threads": 1, "profile": "challenge", **others})


def names(result):
    return [stage.name for stage in result.stages]


@pytest.mark.parametrize("name", STAGES)
def test_a_stage_that_is_asked_for_runs_alone_and_gains(name):
    first, asked = solve(DEMO, by_work(100_000, stages=(name,))).stages
    assert asked.name == name
    assert asked.cost < first.cost


def test_stages_run_in_the_order_asked():
    asked = ("columns", "rebuilding", "oscillation", "columns")
    assert names(solve(DEMO, by_work(60_000, stages=asked))) == ["feasibility", *asked]


def test_a_stage_that_is_switched_off_never_runs():
    assert "columns" in names(solve(DEMO, by_work(600_000)))
    assert "columns" not in names(solve(DEMO, by_work(600_000, without=("columns",))))
    assert "oscillation" not in names(solve(DEMO, by_work(300_000, without=("oscillation",))))


def test_with_only_passenger_moves_no_flight_changes():
    others = ("swap", "retime", "create", "cut", "revive", "wait", "position", "gather", "via")
    first = solve(DEMO, by_work(1, stages=("columns",)))
    searched = solve(DEMO, by_work(30_000, stages=("oscillation",), without=others))
    assert searched.report.changes == first.report.changes


def test_small_trouble_gets_a_small_answer_long_before_the_limit():
    late = next(key for key, line in DEMO.schedule.items() if line.departure > DEMO.window.start)
    instance = replace(DEMO, disruptions=Disruptions((FlightDisruption(late, 60),)))
    result = solve(instance, by_work(10**9, profile="operations", rules="plain"))
    assert sum(stage.figures.get("moves", 0) for stage in result.stages) < 3_000_000
    assert names(result)[-1] == "take back"


def test_the_last_pass_takes_back_changes_that_do_not_pay():
    instance = airline(flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "16:00"), bookings=[booking("1E")])
    later = tuple(
        replace(line, departure=line.departure + 5, arrival=line.arrival + 5)
        for line in solve(instance).plan.flights
    )
    bench = Bench(instance, "operations", first=Plan(later, ()))
    search = bench.oscillation
    assert bench.recount(search.best)[1].changes == Changes(retimed=2)
    search.take_back(search.best)
    assert bench.recount(search.best)[1].changes == Changes()


def test_a_stop_in_the_heat_of_a_round_still_gives_a_searched_plan():
    options = by_work(10**9, stages=("oscillation",))
    seen = []
    result = solve(DEMO, options, lambda progress: seen.append(progress.stage), lambda: "oscillation" in seen)
    assert result.stopped
    assert result.report.cost.total < result.stages[0].cost


def test_better_plans_are_handed_over_as_they_come():
    costs = []
    result = solve(DEMO, by_work(600_000), on_plan=lambda plan, report: costs.append(report.cost.total))
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1] == result.report.cost.total
