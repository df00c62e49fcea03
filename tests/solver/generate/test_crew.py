from dataclasses import replace
from statistics import mean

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


@pytest.mark.parametrize(("seed", "duty_rules"), [(0, "paper"), (1, "far117"), (2, "easa")])
def test_the_timetable_is_covered_at_no_cost(seed, duty_rules):
    instance = replace(augment(generate_instance(20, seed), seed, duty_rules), disruptions=Disruptions())
    report = check(instance, replace(as_scheduled(instance), duties=instance.crew.duties))
    assert (report.violations, report.warnings, report.cost.crew) == ((), (), 0)


def test_the_duties_are_as_tight_as_real_ones():
    instance = augment(generate_instance(40, 0), 0, "far117")
    duties = [[instance.schedule[key] for key, _ in duty.legs] for duty in instance.crew.duties]
    assert mean(sum(flight.duration for flight in duty) for duty in duties) >= 270
    assert mean(len({flight.aircraft for flight in duty}) > 1 for duty in duties) >= 1 / 3
    assert 0.07 < mean(crew.is_reserve for crew in instance.crew.crews.values()) < 0.13


def test_the_seed_decides():
    instance = generate_instance()
    assert augment(instance, 1).crew == augment(instance, 1).crew != augment(instance, 2).crew


@pytest.mark.parametrize("name", ["A04", "B01"])
def test_real_networks_get_duties_that_hold_as_scheduled_and_as_flown(roadef, name):
    instance = augment(read_instance(roadef / "instances" / name), 0)
    situation = Situation(instance)
    assert faults(replace(instance, disruptions=Disruptions()), instance.schedule.values()) == []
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
