from dataclasses import replace

import pytest

from solver import check, read_instance
from solver.generate import generate_instance
from solver.generate.crew import augment
from solver.model.disruptions import Disruptions
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import crew
from solver.rules.context import CheckContext
from tests.scheduled import as_scheduled


def faults(instance, flights):
    context = CheckContext(Situation(instance), Plan(tuple(flights), (), duties=instance.crew.duties))
    return [finding.violation for finding in crew.findings(context)]


@pytest.mark.parametrize("seed", range(3))
def test_the_timetable_is_covered_at_no_cost(seed):
    instance = replace(augment(generate_instance(20, seed), seed), disruptions=Disruptions())
    report = check(instance, replace(as_scheduled(instance), duties=instance.crew.duties))
    assert (report.violations, report.warnings, report.cost.crew) == ((), (), 0)


def test_the_seed_decides():
    instance = generate_instance()
    assert augment(instance, 1).crew == augment(instance, 1).crew != augment(instance, 2).crew


@pytest.mark.parametrize("name", ["A04", "X01"])
def test_real_networks_get_duties_that_hold_as_scheduled_and_as_flown(roadef, name):
    instance = augment(read_instance(roadef / "instances" / name), 0)
    situation = Situation(instance)
    assert faults(instance, instance.schedule.values()) == []
    frozen = [status.reference for status in situation.statuses.values() if status.frozen]
    assert {fault.rule for fault in faults(instance, frozen)} <= {
        "crew_leg_not_flown",
        "crew_gap",
        "crew_start",
    }
    references = (status.reference for status in situation.statuses.values())
    assert not any(all(map(situation.is_frozen, fault.flights)) for fault in faults(instance, references))
    assert "TranspCom" not in instance.crew.rules
    assert (max(rules.flying_limit for rules in instance.crew.rules.values()) > 880) == (name == "X01")
