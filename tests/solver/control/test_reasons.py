import json
from collections import Counter
from dataclasses import asdict, replace

import pytest

from solver import Options, solve
from solver.control.damage import damage
from solver.control.edits import apply_edits
from solver.control.reasons import reasons
from solver.model.pins import KeepTime
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.solver.control.mornings import morning, random_edits
from tests.solver.control.truth import Truth
from tests.solver.small_airline import (
    airline,
    at,
    booking,
    cancelled,
    flight,
    key,
    later,
    limit,
    on,
    plan_for,
    trip,
)
from tests.solver.storms import storm

OUT, BACK = flight(1, "ORY-NCE", "10:35"), flight(2, "NCE-ORY", "12:15")


def texts(situation, plan):
    return {(each.flight.number, each.kind): each.text for each in reasons(situation, plan)}


def test_a_delay_is_traced_down_the_route_to_a_closure():
    situation = Situation(
        airline(OUT, BACK, flight(3, "ORY-TLS", "15:00"), limits=[limit("ORY", "10:00", "12:00")])
    )
    assert texts(situation, damage(situation).plan) == {
        (1, "retimed"): "held by the closure of ORY",
        (2, "retimed"): "aircraft arrives 85 minutes late from flight 1, held by the closure of ORY",
        (3, "retimed"): "aircraft arrives 85 minutes late from flight 2, which goes back to flight 1, "
        "held by the closure of ORY",
    }


def test_a_hold_is_put_down_to_those_who_connect():
    onward = flight(3, "NCE-TLS", "12:15", "c")
    instance = airline(
        OUT, onward, delays={1: 22}, bookings=[booking("1E 3E", count=14), booking("3E", 2, 3)]
    )
    assert texts(Situation(instance), plan_for(instance, later(OUT, 22), later(onward, 12))) == {
        (3, "retimed"): "held 12 minutes for 14 connecting passengers from flight 1, "
        "delayed 22 minutes by the disruption"
    }


def test_what_the_plan_does_not_show_is_not_known():
    instance = airline(OUT, BACK)
    found = reasons(Situation(instance), plan_for(instance, later(OUT, 10), later(BACK, 17)))
    assert [(each.is_known, each.text) for each in found] == [
        (False, "the cause is not known"),
        (
            True,
            "10 minutes: aircraft arrives 10 minutes late from flight 1, and what lies behind that is not "
            "known; 7 minutes: the cause is not known",
        ),
    ]


def test_a_pin_is_a_reason():
    instance = airline(OUT)
    situation = Situation(instance, pins=(KeepTime(key(1), at("10:45")),))
    assert texts(situation, plan_for(instance, later(OUT, 10))) == {
        (1, "retimed"): "pinned by the controller"
    }


def test_a_round_trip_is_cancelled_for_its_way_back_and_a_new_flight_carries_its_passengers():
    instance = airline(OUT, BACK, delays={2: None}, bookings=[booking("2E")])
    new = flight(9, "NCE-ORY", "13:00", "c")
    plan = plan_for(instance, cancelled(OUT), cancelled(BACK), new, trips=[trip("9E")])
    assert texts(Situation(instance), plan) == {
        (1, "cancelled"): "a could not go on from NCE with flight 2, cancelled by the disruption",
        (9, "created"): "carries 10 passengers, among them some from flight 2, cancelled by the disruption",
    }


def test_both_halves_of_a_swap_go_back_to_the_late_aircraft():
    early, slack = flight(3, "NCE-ORY", "12:15"), flight(4, "NCE-TLS", "13:15", "c")
    instance = airline(OUT, early, slack, delays={1: 60})
    plan = plan_for(instance, later(OUT, 60), on(early, "c"), on(slack, "a"))
    found = reasons(Situation(instance), plan)
    assert [[cause.kind for cause in each.chain] for each in found] == [
        ["late_aircraft", "imposed_delay"],
        ["aircraft_taken", "late_aircraft", "imposed_delay"],
    ]
    assert json.loads(json.dumps(found[1].as_dict()))["root"]["flight"] == "1-2026-03-10"


def assert_true_of(situation, plan):
    found, truth = reasons(situation, plan), Truth(situation, plan)
    assert Counter(each.kind for each in found) == Counter(asdict(check_plan(situation, plan).changes))
    for reason in found:
        assert reason.cause.flight == reason.flight
        for cause, behind in zip(reason.chain, reason.chain[1:], strict=False):
            assert behind.flight in (cause.flight, *cause.flights[:1]), reason
        for cause in (*reason.chain, *(cause for part in reason.parts for cause in part.chain)):
            assert truth.holds(cause), (cause, reason.text)
        if reason.parts:
            minutes, expected = [part.minutes for part in reason.parts], truth.expected[reason.flight]
            assert minutes == sorted(minutes, reverse=True) and minutes[-1] > 0
            assert sum(minutes) == plan.flown[reason.flight].departure - expected.departure


@pytest.mark.parametrize("seed", range(24))
def test_each_cause_is_true_of_rolled_and_edited_plans(seed):
    situation = morning(seed)
    plan = damage(situation).plan
    assert_true_of(situation, plan)
    assert_true_of(situation, apply_edits(situation, plan, random_edits(situation, plan, seed)).plan)


@pytest.mark.parametrize("profile", ["operations", "challenge"])
@pytest.mark.parametrize("seed", range(4))
def test_each_cause_is_true_of_the_solver_s_plans(seed, profile):
    instance = storm(12, seed)
    result = solve(
        instance,
        Options(
            time_limit=3,
            work_limit=20_000,
            threads=1,
            rules="plain",
            profile=profile,
            stages=("oscillation",),
        ),
    )
    assert_true_of(Situation(instance, "plain"), result.plan)


def test_the_check_of_causes_can_fail():
    situation = Situation(airline(OUT, BACK, limits=[limit("ORY", "10:00", "12:00")]))
    plan = damage(situation).plan
    late, closure = reasons(situation, plan)[1].chain
    assert not Truth(situation, plan).holds(replace(late, minutes=84))
    assert not Truth(situation, plan).holds(replace(closure, airport="NCE"))
