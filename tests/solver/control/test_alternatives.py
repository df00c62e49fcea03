from dataclasses import astuple
from itertools import pairwise

from solver.control.alternatives import alternatives, preferred
from solver.generate import generate_instance
from solver.model import pins
from solver.model.options import Options
from solver.rules import check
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
        assert fewer.cost.total > more.cost.total
    assert preferred(offered, Options(profile="challenge")) is offered[-1]


def test_equal_plans_are_offered_once():
    [result] = alternatives(QUIET, OPTIONS)
    assert result.report.cost.total == 0


def test_a_conflict_is_the_one_result():
    [result] = alternatives(QUIET, OPTIONS, pins=iter([pins.Cancel(key(1)), pins.NeverCancel(key(1))]))
    assert (result.plan, result.conflict.pins) == (None, (0, 1))
