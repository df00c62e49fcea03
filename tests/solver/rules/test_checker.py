import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.generate import generate_instance
from solver.model.clock import DAY
from solver.model.disruptions import Disruptions
from solver.model.flights import Flight, Leg
from solver.model.instance import WantedAircraft
from solver.model.plan import Plan, Trip
from solver.rules import (
    COMPONENTS,
    Changes,
    check,
    trip_outcomes,
)
from tests.solver.small_airline import (
    SEATS,
    airline,
    at,
    booking,
    flight,
    key,
    limit,
    on,
    outage,
    plan_for,
    shuttle,
    tail,
    visit,
)

OUT = flight(1, "ORY-NCE", "12:00")


def test_the_report_as_json():
    instance = airline(OUT)
    report = json.loads(json.dumps(check(instance, plan_for(instance, on(OUT, "x"))).as_dict()))

    assert (report["valid"], report["official_valid"], report["rules"]) == (False, True, "roadef")
    assert report["violations"] == [
        {
            "rule": "unknown_aircraft",
            "report": None,
            "message": "Flight 1 of 10/03/26 (ORY-NCE) is given to x, which is not in the fleet. "
            "The official checker does not refuse this.",
            "flights": ["1 of 10/03/26"],
            "aircraft": [],
            "slots": [],
        }
    ]
    assert list(report["cost"]) == [*COMPONENTS, "total"]
    assert report["changes"] == {"cancelled": 1, "created": 0, "swapped": 0, "retimed": 0}
    assert report["warnings"] == []


@pytest.mark.parametrize("rules", ["roadef", "plain"])
def test_an_undisrupted_schedule_is_valid_and_free(rules):
    instance = replace(generate_instance(20, 1), disruptions=Disruptions())
    report = check(instance, plan_for(instance), rules)
    assert (report.violations, report.warnings, report.cost.total, report.changes) == ((), (), 0, Changes())


TROUBLED = airline(
    flight(1, "ORY-NCE", "08:00"),
    flight(2, "NCE-JFK", "12:00"),
    flight(3, "ORY-TLS", "12:00", "bus"),
    fleet=[tail(maintenance=visit("JFK", "20:00", "04:00+1", 480)), tail("b"), shuttle()],
    bookings=[booking("1F 2B", count=2), booking("3E", number=2, kind="R")],
    delays={2: 30},
    outages=[outage("11:00", "15:00", "b")],
    limits=[limit("NCE", "14:30", "03:00+1")],
    positions={"ORY": (WantedAircraft("A320", SEATS, 1), WantedAircraft("unknown", SEATS, 1))},
)
keys = st.builds(key, st.integers(0, 4), st.integers(-1, 3))
places = st.sampled_from(["ORY", "NCE", "JFK", "???"])
moments = st.integers(at("00:00") - DAY, at("00:00+4"))
names = st.sampled_from(["a", "b", "bus", "x", None])
any_flight = st.builds(Flight, keys, places, places, moments, moments, st.integers(0, 2), names)
any_legs = st.lists(st.builds(Leg, keys, st.sampled_from("FBEX")), max_size=3).map(tuple)
any_trip = st.builds(
    Trip,
    st.integers(0, 2),
    st.sampled_from("ARX"),
    st.floats(-9, 999),
    st.integers(-2, 30),
    any_legs,
    st.booleans(),
)


@given(
    st.lists(any_flight | st.sampled_from(list(TROUBLED.schedule.values())), max_size=6),
    st.lists(any_trip, max_size=4),
)
def test_any_plan_gets_one_cost_and_one_official_verdict_under_both_readings(flights, trips):
    plan = Plan(tuple(flights), tuple(trips))
    official, plain = check(TROUBLED, plan), check(TROUBLED, plan, "plain")
    assert (official.cost, official.official_valid) == (plain.cost, plain.official_valid)
    assert official.warnings == official.waived == ()
    assert len(trip_outcomes(TROUBLED, plan)) == len(trips)
