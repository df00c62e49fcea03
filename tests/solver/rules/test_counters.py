from dataclasses import replace

import pytest

from solver.model.clock import HOUR
from solver.model.pins import KeepVisit
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.solver.hangars import counters, maintained, station, stay
from tests.solver.small_airline import airline, at, cancelled, flight, plan_for, tail, visit

OUT, BACK = flight(1, "ORY-NCE", "12:00"), flight(2, "NCE-ORY", "14:00")
DAY_TRIP = airline(OUT, BACK)
FIRST = stay("11:00", "12:00")


def report(instance, *visits, lines=(), **situation):
    return check_plan(Situation(instance, **situation), replace(plan_for(instance, *lines), visits=visits))


def broken(instance, *visits, **more):
    return [violation.rule for violation in report(instance, *visits, **more).violations]


@pytest.mark.parametrize(
    ("enough", "too_little", "rule"),
    [
        (counters(minutes=120), counters(minutes=119), "flying_time_limit"),
        (counters(cycles=2), counters(cycles=1), "cycle_limit"),
        (
            counters(minutes=150, reserve=(30, 0, 0)),
            counters(minutes=149, reserve=(30, 0, 0)),
            "end_allowance",
        ),
        (counters(cycles=3, reserve=(0, 1, 0)), counters(cycles=2, reserve=(0, 1, 0)), "end_allowance"),
        (
            counters(expires="23:00+2", reserve=(0, 0, 60)),
            counters(expires="22:59+2", reserve=(0, 0, 60)),
            "end_allowance",
        ),
        (counters(), counters(expires="14:59"), "calendar_limit"),
    ],
)
def test_each_counter_binds_to_the_minute_and_a_visit_resets_it(enough, too_little, rule):
    assert broken(maintained(DAY_TRIP, a=enough)) == []
    assert broken(maintained(DAY_TRIP, a=too_little)) == [rule]
    assert broken(maintained(DAY_TRIP, a=too_little), FIRST) == []


@pytest.mark.parametrize(
    ("data", "visits", "rule"),
    [
        ({}, [stay("13:00", "14:00", airport="NCE")], "visit_station"),
        ({}, [stay("13:00", "14:00")], "visit_place"),
        ({}, [stay("11:01", "12:01")], "flies_during_visit"),
        ({}, [stay("11:00", "11:59")], "visit_length"),
        ({}, [stay("09:59", "10:59")], "visit_in_the_past"),
        ({}, [stay("21:01+2", "22:01+2")], "visit_after_window"),
        ({}, [stay("11:00", "12:00", "nobody")], "visit_aircraft"),
        ({}, [FIRST, stay("11:59", "12:59", "b")], "station_bays"),
        ({"stations": [station(bays=2)]}, [stay("10:01", "11:01"), FIRST], "visits_overlap"),
        ({"stations": [station(families=("Boeing",))]}, [FIRST], "station_fleet"),
        ({"stations": [station(opens=22 * HOUR, closes=35 * HOUR + 59)]}, [FIRST], "station_hours"),
        ({"closures": [("ORY", "11:59", "13:00")]}, [FIRST], "station_closed"),
        ({"checks": [("a", "14:00")]}, [FIRST], "check_due"),
    ],
)
def test_each_fault_of_a_visit(data, visits, rule):
    assert broken(maintained(DAY_TRIP, **data), *visits) == [rule]


def test_visits_may_touch_each_other_a_closure_and_the_closing_time():
    stations = [station(opens=22 * HOUR, closes=37 * HOUR)]
    instance = maintained(DAY_TRIP, stations, [("a", "11:00")], [("ORY", "10:00", "11:00")])
    verdict = report(instance, FIRST, stay("12:00", "13:00", "b"))
    assert verdict.valid
    assert not verdict.warnings
    assert verdict.cost.maintenance == verdict.cost.total == 1000


def test_a_visit_needs_data():
    assert broken(DAY_TRIP, FIRST) == ["visit_without_data"]


def test_the_fixed_visit_resets_nothing_and_cannot_be_shared():
    instance = airline(OUT, BACK, fleet=[tail(maintenance=visit("ORY", "10:30", "11:30"))])
    assert broken(maintained(instance, a=counters(cycles=1))) == ["cycle_limit"]
    assert broken(maintained(instance), FIRST) == ["visits_overlap"]


def test_a_pinned_visit_and_one_that_has_begun_stay():
    instance = maintained(DAY_TRIP)
    assert broken(instance, pins=(KeepVisit(FIRST),)) == ["pinned_visit"]
    later = {"parent": replace(plan_for(instance), visits=(FIRST,)), "now": at("11:30")}
    assert broken(instance, **later) == ["begun_visit"]
    assert broken(maintained(DAY_TRIP, closures=[("ORY", "11:30", "13:00")]), FIRST, **later) == []


def test_a_limit_passed_by_a_flight_that_has_left_is_a_warning():
    verdict = report(maintained(airline(flight(1, "ORY-NCE", "09:00")), a=counters(minutes=59)))
    assert verdict.valid
    assert [warning.rule for warning in verdict.warnings] == ["flying_time_limit", "grounded"]


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (
            {"a": counters(minutes=30), "stations": [station("NCE")]},
            "NCE, is 60 minutes away, which is more than",
        ),
        ({"a": counters(minutes=30), "stations": []}, "No station serves the Airbus family"),
        ({"checks": [("a", "10:00")], "stations": [station("NCE")]}, "may not fly to one"),
        ({"checks": [("a", "10:00")], "closures": [("ORY", "10:30", "21:30+2")]}, "closed or full"),
        ({"checks": [("a", "10:00")]}, "the plan gives it no visit"),
    ],
)
def test_a_grounding_is_explained(data, why):
    verdict = report(maintained(DAY_TRIP, **data), lines=[cancelled(OUT), cancelled(BACK)])
    assert verdict.valid
    (warning,) = verdict.warnings
    assert warning.message.startswith("a is grounded at ORY")
    assert why in warning.message
