from dataclasses import astuple
from itertools import pairwise

import pytest

from solver.control.alternatives import alternatives, preferred
from solver.generate import generate_instance
from solver.model import pins
from solver.model.options import Options
from solver.model.situation import Situation
from solver.rules import change_prices, check, objective
from tests.solver.small_airline import airline, flight, key

OPTIONS = Options(threads=1, work_limit=30_000, time_limit=300)
QUIET = airline(flight(1, "ORY-NCE", "11:00"))


def test_each_offer_is_valid_and_buys_a_lower_cost_with_more_changes():
    instance = generate_instance(12, 1)
    offered = alternatives(instance, OPTIONS)
    reports = [check(instance, result.plan) for result in offered]
    assert len(offered) in (2, 3) and all(report.valid for report in reports)
    for fewer, more in pairwise(reports):
        assert sum(astuple(fewer.changes)) < sum(astuple(more.changes))
    totals = [objective(Situation(instance), each.plan, each.report, OPTIONS) for each in offered]
    assert totals == pytest.approx([sum(part.amount for part in each.objective) for each in offered])
    costs = [
        total - change_prices(each.changes, OPTIONS.prices)
        for total, each in zip(totals, reports, strict=True)
    ]
    assert costs == sorted(costs, reverse=True)
    assert preferred(offered, OPTIONS) is offered[totals.index(min(totals))]
    assert preferred(offered, Options(profile="challenge")).report.cost.total == min(
        each.cost.total for each in reports
    )


def test_equal_plans_are_offered_once():
    [result] = alternatives(QUIET, OPTIONS)
    assert result.report.cost.total == 0


def test_a_conflict_is_the_one_result():
    [result] = alternatives(QUIET, OPTIONS, pins=iter([pins.Cancel(key(1)), pins.NeverCancel(key(1))]))
    assert (result.plan, result.conflict.pins) == (None, (0, 1))
