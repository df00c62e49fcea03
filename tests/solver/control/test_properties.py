"""Whole runs with random pins, and runs from a parent plan, on stormy synthetic airlines."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from solver import Options, solve
from solver.methods.feasibility.result import Routing
from solver.model.clock import as_datetime
from solver.model.disruptions import FlightDisruption
from solver.model.situation import Situation
from solver.rules import change_prices, check, check_plan, objective
from tests.solver.methods.feasibility.drawn_pins import pinned_storm, routed
from tests.solver.storms import storm


def quick(rules, seed=0):
    return Options(rules=rules, seed=seed, threads=1, work_limit=10_000, time_limit=300)


def morning(seed, rules):
    """An instance, a plan for it, and a moment at which some of its flights have left."""
    random = Random(seed)
    while True:
        instance = storm(random.randint(3, 8), random.randrange(10_000))
        if plan := solve(instance, quick(rules)).plan:
            return instance, plan, instance.window.start + random.randint(30, 600)


def past(plan, now):
    flights = {key: flight for key, flight in plan.flown.items() if flight.departure < now}
    seats = Counter()
    for trip in plan.trips:
        seats.update({(trip.booking, leg): trip.count for leg in trip.legs if leg.flight in flights})
    return flights, seats


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_run_keeps_the_pins_that_stage_1_can_keep(seed, caplog):
    situation = pinned_storm(seed)
    result = solve(situation.instance, quick(situation.reading), pins=situation.pins)
    if isinstance(routed(situation), Routing):
        assert check_plan(situation, result.plan).valid
        assert "A plan was dropped" not in caplog.text
    else:
        assert result.plan is None and result.conflict.pins


@pytest.mark.parametrize("seed", range(8))
def test_solving_again_never_changes_the_past(seed, caplog):
    instance, parent, now = morning(seed, "plain")
    ahead = [
        key for key, flight in parent.flown.items() if flight.departure >= now and key in instance.schedule
    ]
    # A flight that the instance already disrupts has its one entry.
    ahead = [key for key in ahead if key not in {entry.flight for entry in instance.disruptions.flights}]
    news = [
        FlightDisruption(key, delay)
        for key, delay in zip(Random(seed).sample(ahead, 2), (90, None), strict=True)
    ]
    disruptions = replace(instance.disruptions, flights=(*instance.disruptions.flights, *news))
    instance = replace(instance, disruptions=disruptions)
    result = solve(instance, quick("plain"), parent=parent, now=as_datetime(now))
    assert past(result.plan, now) == past(parent, now)
    assert "A plan was dropped" not in caplog.text


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("rules", ["roadef", "plain"])
def test_solving_again_with_no_news_is_never_worse(seed, rules):
    instance, parent, now = morning(seed, rules)
    options, situation = quick(rules, seed=1), Situation(instance, rules, parent=parent, now=now)
    result = solve(instance, options, parent=parent, now=as_datetime(now))
    before = check_plan(situation, parent)
    assert before.valid and change_prices(before.changes, options.prices) == 0
    after = objective(situation, result.plan, result.report, options)
    assert after <= objective(situation, parent, before, options) + 0.01
    assert past(result.plan, now) == past(parent, now)
    assert rules == "plain" or check(instance, result.plan).official_valid
