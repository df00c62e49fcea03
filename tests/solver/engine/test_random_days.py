"""A day that has a trivial valid plan gets a plan.

To try more days than the usual few, give a range of seeds:
``SKYMEND_RANDOM_DAYS=0-400 pytest tests/solver/engine/test_random_days.py``.
"""

import os

import pytest

from solver.control import beyond_longest_delay
from solver.rules import check_plan, objective
from solver.rules.round_trips import newly_broken_round_trips
from tests.solver.engine.random_days import random_day, solved, trivial_plans

FIRST, END = map(int, os.environ.get("SKYMEND_RANDOM_DAYS", "0-8").split("-"))


@pytest.mark.parametrize("seed", range(FIRST, END))
def test_no_stage_fails_and_no_trivial_plan_is_better(seed):
    situation, options = random_day(seed)
    result = solved(situation, options)
    assert [(stage.name, stage.failure) for stage in result.stages if stage.failure] == []
    assert (result.plan is None) == (result.conflict is not None)
    if result.plan:
        assert check_plan(situation, result.plan) == result.report
        assert options.profile == "challenge" or not newly_broken_round_trips(situation, result.plan)
    unattended, grounded = trivial_plans(situation)
    if check_plan(situation, grounded).valid:
        assert result.plan, result.conflict.message
    if (report := check_plan(situation, unattended)).valid:
        assert result.plan, result.conflict.message
        found = objective(situation, result.plan, result.report, options)
        # Keeping the longest delay may cost more than waiting without a limit.
        if not beyond_longest_delay(situation, unattended, options):
            assert found <= objective(situation, unattended, report, options) + 0.01
