from dataclasses import replace

import pytest

from solver.model.cruise import Cruise, CruiseData, Engines
from solver.model.pins import KeepSpeed
from solver.model.situation import Situation
from solver.rules import check, check_plan
from tests.solver.rules.verdicts import broken
from tests.solver.small_airline import airline, at, flight, key, on, plan_for, tail

OUT = flight(1, "ORY-FCO", "12:00")
DATA = CruiseData({1: Cruise(100, 3000)}, {"a": Engines(0.1, 2), "b": Engines(0.29, 1)})
INSTANCE = airline(OUT, cruise=DATA)


def cut(line, minutes):
    return replace(line, arrival=line.arrival - minutes)


def rules_broken(situation, line):
    return [found.rule for found in check_plan(situation, plan_for(situation.instance, line)).violations]


@pytest.mark.parametrize("rules", ["roadef", "plain"])
def test_a_legal_cut_is_valid_but_not_official_and_pays_for_its_fuel(rules):
    report = check(INSTANCE, plan_for(INSTANCE, cut(OUT, 10)), rules)
    assert (report.valid, report.official_valid) == (True, False)
    assert "not an official one" in report.waived[0].message
    assert report.cost.fuel == report.cost.total == 703.70


def test_a_plan_with_no_cut_stays_official():
    report = check(INSTANCE, plan_for(INSTANCE))
    assert report.official_valid
    assert report.cost.fuel == 0


@pytest.mark.parametrize(("aircraft", "largest"), [("a", 10), ("b", 29)])
def test_the_limit_is_that_of_the_aircraft_that_flies(aircraft, largest):
    line = on(OUT, aircraft)
    assert broken(INSTANCE, plan_for(INSTANCE, cut(line, largest))) == {}
    assert broken(INSTANCE, plan_for(INSTANCE, cut(line, largest + 1))) == {"cut_too_long": "checkFlight"}


def test_a_cut_of_the_whole_cruise_is_refused_and_still_priced():
    report = check(INSTANCE, plan_for(INSTANCE, cut(OUT, 100)))
    assert [found.rule for found in report.violations] == ["cut_too_long"]
    assert report.cost.fuel == 703.70


@pytest.mark.parametrize(
    ("data", "minutes", "rule"),
    [
        (None, 1, "flight_duration"),
        (DATA, -1, "flight_duration"),
        (replace(DATA, flights={}), 1, "cut_too_long"),
        (replace(DATA, aircraft={}), 1, "cut_too_long"),
    ],
)
def test_any_other_change_of_duration_is_refused(data, minutes, rule):
    assert rules_broken(Situation(replace(INSTANCE, cruise=data)), cut(OUT, minutes)) == [rule]


def test_a_pin_keeps_the_speed():
    pinned = Situation(INSTANCE, pins=(KeepSpeed(key(1)),))
    assert rules_broken(pinned, cut(OUT, 1)) == ["pin_speed"]
    assert rules_broken(pinned, OUT) == []


@pytest.mark.parametrize("rules", ["roadef", "plain"])
def test_a_flight_that_has_left_is_not_sped_up(rules):
    early = flight(1, "ORY-FCO", "09:59")
    assert "cut_after_leaving" in rules_broken(Situation(airline(early, cruise=DATA), rules), cut(early, 1))


def test_a_cut_that_was_flown_stays_exactly_as_it_was():
    situation = Situation(INSTANCE, parent=plan_for(INSTANCE, cut(OUT, 5)), now=at("12:30"))
    assert rules_broken(situation, cut(OUT, 5)) == []
    assert "cut_after_leaving" in rules_broken(situation, cut(OUT, 6))
    assert "cut_after_leaving" in rules_broken(situation, cut(OUT, 4))


def test_speed_adds_no_range():
    instance = airline(OUT, fleet=[tail("a"), tail("b", range=115)], cruise=DATA)
    assert rules_broken(Situation(instance), cut(on(OUT, "b"), 10)) == ["cut_for_range"]
