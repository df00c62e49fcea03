import json
from collections import Counter
from dataclasses import replace

import pytest

from solver import Options, solve
from solver.control import Action, action_list, apply_edits, find_damage, find_decisions
from solver.control.gains import Saved
from solver.control.steps import steps_of
from solver.model import pins
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.solver.control.mornings import morning, random_edits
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
    tail,
    trip,
)
from tests.solver.storms import storm

OUT = flight(1, "ORY-NCE", "10:35")
EARLY, SLACK = flight(3, "NCE-ORY", "12:15"), flight(4, "NCE-TLS", "13:15", "c")
THERE, BACK = flight(5, "ORY-TLS", "14:00", "b"), flight(6, "TLS-ORY", "16:00", "b")
INSTANCE = airline(OUT, EARLY, SLACK, THERE, BACK, delays={1: 60}, bookings=[booking("3E"), booking("5E", 2)])
SWAP = later(OUT, 60), on(EARLY, "c"), on(SLACK, "a")


def test_both_halves_of_a_swap_are_one_decision_and_an_unrelated_cancellation_is_another():
    trips = [trip("3E"), replace(trip("5E", 2), legs=(), cancelled=True)]
    plan = plan_for(INSTANCE, *SWAP, cancelled(THERE), cancelled(BACK), trips=trips)
    imposed, swap, cancel = find_decisions(Situation(INSTANCE), plan)
    assert (imposed.kind, imposed.flights, imposed.forbid) == ("imposed", (key(1),), ())
    assert (swap.title, swap.cause) == ("Swap a and c on flights 3 and 4", "The delay of flight 1.")
    assert (swap.due, swap.saved) == (at("12:15"), Saved(flight_minutes=60, passenger_minutes=600))
    assert swap.gain == "Saves 60 minutes of flight delay and 10 hours of passenger delay."
    assert swap.keep == (pins.KeepAircraft(key(3), "c"), pins.KeepAircraft(key(4), "a"))
    assert swap.forbid == (pins.KeepAircraft(key(3), "a"), pins.KeepAircraft(key(4), "c"))
    assert cancel.title == "Cancel flights 5 and 6, and rebook 10 passengers"
    assert cancel.saved == Saved(cancellations=-2, passengers_not_carried=-10)
    assert swap.key == find_decisions(Situation(INSTANCE), plan_for(INSTANCE, *SWAP))[1].key != cancel.key
    assert json.loads(json.dumps(swap.as_dict(INSTANCE.naming)))["due"] == "2026-03-10T12:15"


def test_the_delays_that_a_closure_forces_are_one_decision_with_nothing_to_refuse():
    situation = Situation(
        airline(OUT, EARLY, flight(7, "ORY-TLS", "10:40", "b"), limits=[limit("ORY", "10:00", "12:00")])
    )
    (held,) = find_decisions(situation, find_damage(situation).plan)
    assert (held.kind, held.title, held.cause, held.forbid) == (
        "imposed",
        "Delay 3 flights",
        "The closure of ORY.",
        (),
    )


def test_a_flight_with_nobody_aboard_is_a_positioning_flight():
    instance = airline(OUT, EARLY, bookings=[booking("1E")], fleet=[tail("a"), tail("c", "NCE")])
    nobody = [replace(trip("1E"), legs=(), cancelled=True)]
    plan = plan_for(instance, flight(9, "NCE-TLS", "13:00", "c"), trips=nobody)
    told = {action.text: action.reason for action in action_list(Situation(instance), plan).actions}
    assert told["Fly flight 1 to NCE empty, as a positioning flight"] == "brings a to NCE for flight 3"
    assert "Add positioning flight 9 to TLS at 10/03/26 13:00, on c" in told


def test_flying_empty_can_be_refused():
    instance = airline(OUT, EARLY, bookings=[booking("1E")], delays={1: 30})
    plan = plan_for(
        instance, later(OUT, 30), later(EARLY, 30), trips=[replace(trip("1E"), legs=(), cancelled=True)]
    )
    (empty,) = find_decisions(Situation(instance, "plain"), plan)
    assert (empty.kind, empty.forbid) == ("flights", (pins.Cancel(key(1)),))


def test_a_trade_of_slots_is_one_decision_with_the_net_gain():
    first, second = flight(1, "ORY-NCE", "10:10"), flight(2, "ORY-TLS", "10:30", "b")
    instance = airline(first, second, limits=[limit("ORY", "10:00", "11:00", departures=1, arrivals=9)])
    parent = plan_for(instance, later(second, 30))
    (trade,) = find_decisions(Situation(instance, parent=parent), plan_for(instance, later(first, 50)))
    assert (trade.flights, trade.saved) == ((key(1), key(2)), Saved(flight_minutes=-20))


def test_flights_that_are_brought_forward_one_behind_the_other_are_one_decision():
    instance = airline(OUT, EARLY)
    parent = plan_for(instance, later(OUT, 90), later(EARLY, 90))
    (sooner,) = find_decisions(Situation(instance, parent=parent), plan_for(instance))
    assert sooner.saved == Saved(flight_minutes=180)


def test_a_large_decision_has_steps_that_grow_with_the_time_ahead():
    actions = [Action(30 * n, "fleet", "ORY", "swapped", str(n), "", "") for n in range(16)]
    actions[0] = actions[0]._replace(desk="dispatch", kind="cancelled")
    assert [(step.due, step.title) for step in steps_of(actions)] == [
        (0, "1 cancellation and 1 swap"),
        (60, "2 swaps"),
        (120, "4 swaps"),
        (240, "8 swaps"),
    ]
    assert steps_of(actions[:12]) == []


def test_a_plan_that_changes_nothing_has_no_decision():
    instance = airline(OUT, EARLY)
    assert find_decisions(Situation(instance), plan_for(instance)) == []


@pytest.mark.parametrize("seed", range(12))
def test_every_action_of_an_edited_plan_is_in_exactly_one_decision(seed):
    situation = morning(seed)
    plan = find_damage(situation).plan
    plan = apply_edits(situation, plan, random_edits(situation, plan, seed)).plan
    found = find_decisions(situation, plan)
    assert Counter(action for each in found for action in each.actions) == Counter(
        action_list(situation, plan).actions
    )
    assert len({each.key for each in found}) == len(found) > 0


@pytest.mark.parametrize("seed", range(3))
def test_the_pins_of_each_decision_keep_it_or_rule_it_out(seed):
    instance = storm(12, seed)
    options = Options(time_limit=300, work_limit=10_000, threads=1, rules="plain", stages=("oscillation",))
    situation, plan = Situation(instance, "plain"), solve(instance, options).plan
    found = find_decisions(situation, plan)
    assert check_plan(replace(situation, pins=tuple(pin for each in found for pin in each.keep)), plan).valid
    refusable = [each for each in found if each.forbid]
    assert not any(check_plan(replace(situation, pins=each.forbid), plan).valid for each in refusable)
    mended = solve(instance, options, pins=refusable[0].forbid, start=plan).plan
    assert mended.flown != plan.flown or mended.trips != plan.trips
