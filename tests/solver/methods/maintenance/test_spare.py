"""Only the visits that a plan needs are left in it."""

from dataclasses import replace

import pytest

from solver import Options, check, solve
from solver.generate import generate_instance
from solver.generate.augmenting import augmented
from solver.methods.maintenance.spare import without_spare_visits
from solver.model.maintenance import Allowance
from solver.model.pins import KeepVisit
from solver.model.situation import Situation

INSTANCE = augmented(generate_instance(12, 1), ["maintenance"])


@pytest.fixture(scope="module")
def plan():
    return solve(INSTANCE, Options(work_limit=20_000, time_limit=600, threads=1)).plan


def test_the_checker_misses_each_visit_of_a_solved_plan(plan):
    assert plan.visits
    for visit in plan.visits:
        report = check(INSTANCE, replace(plan, visits=tuple(set(plan.visits) - {visit})))
        assert not report.valid


def test_with_ample_limits_only_a_pinned_visit_stays(plan):
    ample = Allowance(10**6, 10**6, 10**6)
    counters = {name: replace(each, limit=ample) for name, each in INSTANCE.maintenance.counters.items()}
    instance = replace(INSTANCE, maintenance=replace(INSTANCE.maintenance, counters=counters))
    situation = Situation(instance, "roadef", (KeepVisit(plan.visits[0]),))
    assert without_spare_visits(situation, plan).visits == plan.visits[:1]
