from dataclasses import replace

import pytest

from solver.engine.solving import solve
from solver.generate.airline import generate_instance
from solver.generate.cruise import augment
from solver.model import pins
from solver.model.clock import as_datetime
from solver.model.disruptions import Disruptions
from solver.model.instance import Period
from solver.model.options import Options
from tests.solver.methods.cruise.example import papers_example
from tests.solver.small_airline import at, key, limit

QUICK = Options(time_limit=4, threads=1, work_limit=20_000, rules="plain")
PAPER = replace(QUICK, method="cruise", time_limit=30)


def cruise_stage(result):
    (stage,) = (stage for stage in result.stages if stage.name == "cruise")
    return stage


def cuts(instance, plan):
    planned = instance.schedule
    gains = {k.number: planned[k].duration - f.duration for k, f in plan.flown.items() if k in planned}
    return {number: minutes for number, minutes in gains.items() if minutes}


def test_the_papers_method_reports_its_objective_beside_a_checked_plan():
    result = solve(papers_example(), PAPER)
    figures = cruise_stage(result).figures
    assert (figures["objective"], figures["whole_minute_objective"]) == (20_563.45, 20_582.77)
    assert (figures["swaps"], figures["spilled"], figures["fuel_cost"]) == (1, 59, 792.25)
    assert figures["objective_bound"] == pytest.approx(figures["objective"], rel=0.001)
    assert cuts(papers_example(), result.plan) == {1: 4, 2: 10}
    assert (result.report.valid, result.report.official_valid) == (True, False)
    assert cruise_stage(result).cost == result.report.cost.total


def test_a_baseline_gives_an_official_plan():
    result = solve(papers_example(), replace(PAPER, variant="pb2", rules="roadef"))
    assert cruise_stage(result).figures["objective"] == 45_676
    assert result.report.official_valid


@pytest.mark.parametrize("variant", [None, "pb1"])
def test_a_plan_that_misses_a_slot_is_mended_and_says_so(variant):
    instance = papers_example()
    closed = replace(instance.disruptions, capacity_changes=(limit("ORD", "11:00", "12:00"),))
    result = solve(replace(instance, disruptions=closed), replace(PAPER, variant=variant, time_limit=4))
    assert result.report.valid
    assert "airport_capacity" in cruise_stage(result).note
    assert variant is None or cuts(instance, result.plan) == {}


def test_the_matheuristic_keeps_the_planned_speed():
    result = solve(papers_example(), replace(QUICK, method="matheuristic"))
    assert result.report.valid
    assert cuts(papers_example(), result.plan) == {}
    assert result.report.cost.fuel == 0


def test_a_challenge_plan_is_never_dearer_than_at_planned_speed():
    result = solve(augment(generate_instance(12), 0), replace(QUICK, rules="roadef", profile="challenge"))
    figures = cruise_stage(result).figures
    assert result.report.valid
    assert figures["saving"] == pytest.approx(figures["planned_speed_cost"] - result.report.cost.total)
    assert figures["saving"] >= 0


def test_speed_meets_a_pin_that_the_planned_speed_cannot():
    instance = replace(papers_example(), disruptions=Disruptions(), window=Period(at("05:00"), at("21:10")))
    result = solve(instance, QUICK, pins=[pins.NeverCancel(key(10))])
    assert result.report.valid
    assert cuts(instance, result.plan)[10] >= 10


@pytest.mark.parametrize("method", ["auto", "matheuristic", "cruise"])
def test_a_cut_that_the_parent_plan_has_flown_stays(method):
    instance = papers_example()
    parent = solve(instance, PAPER).plan
    result = solve(instance, replace(QUICK, method=method), parent=parent, now=as_datetime(at("11:00")))
    assert result.report.valid
    assert cuts(instance, result.plan).items() >= {1: 4, 2: 10}.items()
