import json
import subprocess
import sys
import time
from dataclasses import replace

import numba
import pytest

from solver import Options, Prices, check, read_instance, read_plan, solve, write_plan
from solver.engine import compiling, improvement
from solver.generate import generate_instance
from solver.model.disruptions import Disruptions
from solver.model.instance import Seats
from solver.model.situation import Situation
from solver.rules import Changes, broken_round_trips
from tests.solver.small_airline import airline, at, booking, flight, key, limit, outage, tail
from tests.solver.storms import storm

OUT, BACK = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "16:00")
PASSENGERS = [booking("1E", 1, 20), booking("2E", 2, 20)]


@pytest.mark.parametrize("profile", ["operations", "challenge"])
@pytest.mark.parametrize(
    ("aircraft", "seed", "rules"), [(2, 1, "plain"), (14, 3, "plain"), (3, 4, "roadef"), (12, 6, "roadef")]
)
def test_every_plan_passes_the_checker_and_costs_what_is_reported(tmp_path, aircraft, seed, rules, profile):
    instance = storm(aircraft, seed)
    result = solve(instance, Options(work_limit=30_000, threads=1, profile=profile, rules=rules))
    assert result.plan is not None
    assert result.caveats == ()
    assert result.report.cost.total < result.stages[0].cost
    write_plan(result.plan, tmp_path)
    report = check(instance, read_plan(tmp_path), rules)
    assert report.valid, report.violations
    assert report.official_valid or rules == "plain"
    assert report.cost == result.report.cost
    assert result.stages[-1].cost == report.cost.total
    assert profile == "challenge" or not broken_round_trips(Situation(instance, rules), result.plan)


@pytest.mark.parametrize("profile", ["operations", "challenge"])
def test_the_independent_judge_agrees_on_a_real_instance(roadef, tmp_path, profile):
    folder = roadef / "instances" / "A04"
    result = solve(read_instance(folder), Options(time_limit=3, profile=profile))
    write_plan(result.plan, tmp_path)
    judged = subprocess.run(
        [sys.executable, roadef / "judge.py", folder, tmp_path], capture_output=True, check=True
    )
    assert json.loads(judged.stdout)["cost"] == pytest.approx(result.as_dict()["cost"], abs=0.005)


def test_the_stages_run_in_order_and_each_hands_on_a_plan_no_worse():
    seen = []
    result = solve(
        generate_instance(12, 3),
        Options(work_limit=900_000, time_limit=600, threads=1, profile="challenge"),
        seen.append,
    )
    assert [stage.name for stage in result.stages[:3]] == ["feasibility", "oscillation", "columns"]
    costs = [stage.cost for stage in result.stages]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]
    assert result.stages[2].bound <= costs[2]
    told = [progress.cost for progress in seen if progress.cost is not None]
    assert told == pytest.approx(sorted(told, reverse=True), abs=0.011)
    assert told[-1] == result.report.cost.total
    assert not result.stopped


def test_with_no_disruption_operations_changes_nothing_and_does_not_search():
    quiet = replace(generate_instance(12, 0), disruptions=Disruptions())
    result = solve(quiet, Options(time_limit=3600))
    assert result.report.changes == Changes(0, 0, 0, 0)
    assert result.report.cost.total == 0
    assert [stage.name for stage in result.stages] == ["feasibility"]


def test_stop_keeps_the_best_plan_so_far():
    costs = []

    def has_gained():
        return len(set(costs) - {None}) > 1

    options = Options(time_limit=60, profile="challenge")
    result = solve(generate_instance(8, 0), options, lambda progress: costs.append(progress.cost), has_gained)
    assert result.stopped
    assert result.report.valid
    assert result.report.cost.total <= min(set(costs) - {None}) + 0.011
    assert result.report.cost.total < result.stages[0].cost


def test_a_plan_that_the_checker_refuses_never_leaves(monkeypatch):
    honest, calls = improvement.plan_of, []

    def dishonest(problem, snapshot):
        plan = honest(problem, snapshot)
        calls.append(plan)
        return plan if len(calls) == 1 else replace(plan, trips=plan.trips[1:])

    monkeypatch.setattr(improvement, "plan_of", dishonest)
    instance = generate_instance(8, 0)
    result = solve(instance, Options(work_limit=20_000, profile="challenge", stages=("oscillation",)))
    assert len(calls) > 1
    assert check(instance, result.plan).valid
    assert result.plan not in [replace(plan, trips=plan.trips[1:]) for plan in calls]
    assert result.report.cost.total == result.stages[0].cost
    assert result.caveats[0].startswith("The stage oscillation failed. The checker refused its plan: ")


@pytest.mark.parametrize(("rules", "departure"), [("plain", at("14:00")), ("roadef", None)])
def test_an_outage_within_a_day_lasts_as_written_only_under_plain(rules, departure):
    instance = airline(OUT, BACK, fleet=[tail()], bookings=PASSENGERS, outages=[outage("10:00", "14:00")])
    flown = solve(instance, Options(time_limit=1, rules=rules)).plan.flown
    assert (flown[key(1)].departure if key(1) in flown else None) == departure


def test_a_closure_over_part_of_an_hour_holds_a_flight_no_longer_than_it_lasts():
    instance = airline(OUT, BACK, bookings=PASSENGERS, limits=[limit("ORY", "10:30", "11:20")])
    assert solve(instance, Options(time_limit=1, rules="plain")).plan.flown[key(1)].departure == at("11:20")


@pytest.mark.parametrize(("swap", "aircraft"), [(300, "b"), (1_000_000, "a")])
def test_the_prices_of_changes_decide_between_a_swap_and_a_delay(swap, aircraft):
    instance = airline(OUT, bookings=PASSENGERS[:1], outages=[outage("10:00", "13:00")])
    options = Options(time_limit=1, rules="plain", prices=Prices(swap=swap))
    assert solve(instance, options).plan.flown[key(1)].aircraft == aircraft


def test_a_flight_frozen_inside_the_window_stays_while_those_before_it_are_recovered():
    instance = airline(
        OUT, BACK, bookings=PASSENGERS, delays={2: 30}, limits=[limit("ORY", "11:00", "12:00")]
    )
    plan = solve(instance, Options(time_limit=1, profile="challenge")).plan
    assert (plan.flown[key(2)].departure, plan.flown[key(2)].aircraft) == (at("16:30"), "a")
    assert plan.flown[key(1)].departure == at("12:00")


def test_an_overbooked_flight_that_has_left_is_a_proved_conflict_under_roadef_alone():
    instance = airline(
        flight(1, "ORY-NCE", "08:00"), fleet=[tail(seats=Seats(0, 0, 5))], bookings=[booking("1E")]
    )
    result = solve(instance, Options(time_limit=1))
    assert result.plan is None
    assert result.conflict.proved
    assert result.conflict.flights == (str(key(1)),)
    assert result.conflict.plain_helps
    assert solve(instance, Options(time_limit=1, rules="plain")).report.warnings


@pytest.fixture
def slow_compile(monkeypatch):
    """Loading the moves compiles something, and takes an hour by the clock."""
    real_clock, skipped = time.monotonic, [0]

    def load_moves():
        numba.njit(lambda: 1)()
        skipped[0] = 3600

    compiling.prepare(airline(OUT))
    monkeypatch.setattr(time, "monotonic", lambda: real_clock() + skipped[0])
    monkeypatch.setattr(compiling, "load_moves", load_moves)


def test_compiling_is_announced_and_does_not_count_against_the_limit(slow_compile):
    seen = []
    result = solve(airline(OUT, bookings=PASSENGERS[:1]), Options(time_limit=600), seen.append)
    assert (seen[0].stage, seen[0].cost) == ("compiling", 0)
    assert seen[-1].seconds < 600
    assert "feasibility" in [stage.name for stage in result.stages]


def test_a_run_that_is_stopped_while_it_compiles_has_the_fallback(slow_compile):
    result = solve(airline(OUT), should_stop=lambda: True)
    assert (result.report.valid, result.stopped) == (True, True)
    assert [stage.name for stage in result.stages] == ["fallback"]


def test_a_run_has_a_plan_while_another_thread_compiles():
    with compiling._PREPARING:
        result = solve(airline(OUT), should_stop=lambda: True)
    assert result.report.valid
