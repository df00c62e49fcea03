import json
from dataclasses import replace

import pytest

from solver.control.damage import damage
from solver.control.edits import (
    Add,
    Cancel,
    Reseated,
    Restore,
    Retime,
    Swap,
    apply_edits,
    edit_as_dict,
    edit_from_dict,
    exchange_pins,
    pins_for,
)
from solver.model import pins
from solver.model.instance import Seats
from solver.model.maintenance import PlannedVisit
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.solver.control.mornings import morning, random_edits
from tests.solver.small_airline import airline, at, booking, flight, key, legs, plan_for, shuttle, tail

INSTANCE = airline(
    flight(1, "ORY-NCE", "09:00"),
    flight(2, "NCE-ORY", "11:00"),
    flight(3, "ORY-TLS", "13:00"),
    flight(4, "TLS-ORY", "15:00"),
    flight(5, "ORY-TLS", "13:30", "b"),
    flight(6, "TLS-ORY", "17:00", "b"),
    fleet=[tail("a"), tail("b"), tail("small", seats=Seats(0, 0, 6)), tail("far", "JFK"), shuttle()],
    bookings=[booking("3E", 1), booking("5E", 2), booking("2E", 3)],
)
SITUATION, PLAN = Situation(INSTANCE), plan_for(INSTANCE)


def edited(*edits):
    return apply_edits(SITUATION, PLAN, edits)


def numbers(plan, aircraft):
    return [line.key.number for line in plan.routes.get(aircraft, ())]


def test_no_edit_changes_nothing():
    assert (edited().plan, edited().cost_difference) == (PLAN, 0)


def test_a_retime_knocks_on_and_is_priced():
    result = edited(Retime(key(2), at("11:50")))
    assert [(line.key.number, minutes) for line, minutes in result.knock_ons] == [(3, 30), (4, 10)]
    assert (result.cost_difference, result.reseated, result.report.valid) == (10 * 50 + 10 * 30, (), True)


def test_a_retime_that_is_taken_back_leaves_no_knock_on():
    assert edited(Retime(key(2), at("12:00")), Retime(key(2), at("11:00"))).plan == PLAN


def test_a_time_that_the_aircraft_cannot_make_is_kept_and_marked():
    result = edited(Retime(key(3), at("14:00")), Retime(key(4), at("15:10")))
    assert [violation.rule for violation in result.report.violations] == ["ground_time"]


def test_a_cancellation_moves_only_its_own_passengers_and_shows_the_gap():
    result = edited(Cancel(key(3)))
    assert result.reseated == (Reseated(1, 10, legs("3E"), legs("5E")),)
    assert [violation.rule for violation in result.report.violations] == ["route_gap"]
    assert edited(Cancel(key(3)), Cancel(key(4))).report.valid


@pytest.mark.parametrize("order", [(3, 4), (4, 3)])
def test_restored_flights_take_their_passengers_back(order):
    without = edited(Cancel(key(3)), Cancel(key(4))).plan
    assert apply_edits(SITUATION, without, [Restore(key(number)) for number in order]).plan == PLAN


def test_two_aircraft_exchange_the_rest_of_their_routes():
    result = edited(Swap(key(3), "b", rest=True))
    assert (numbers(result.plan, "a"), numbers(result.plan, "b")) == ([1, 2, 5, 6], [3, 4])
    assert result.report.valid


def test_one_flight_moves_alone_and_a_smaller_aircraft_spills_only_the_excess():
    result = edited(Swap(key(3), "small"))
    assert (numbers(result.plan, "a"), numbers(result.plan, "small")) == ([1, 2, 4], [3])
    assert result.reseated == (Reseated(1, 4, legs("3E"), legs("5E")),)


def test_an_added_flight_takes_those_left_behind_and_can_be_edited():
    stranded = edited(Cancel(key(2))).plan
    result = apply_edits(
        SITUATION, stranded, [Add("NCE", "ORY", at("11:00"), "a"), Retime(key(7), at("11:10"))]
    )
    assert result.reseated == (Reseated(3, 10, (), legs("7E")),)
    assert result.report.valid


def test_visits_are_carried_along():
    plan = replace(PLAN, visits=(PlannedVisit("b", "ORY", at("19:00"), at("21:00")),))
    assert apply_edits(SITUATION, plan, [Cancel(key(3))]).plan.visits == plan.visits


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ([Cancel(key(99))], "There is no flight 99"),
        ([Restore(key(99))], "There is no flight 99"),
        ([Cancel(key(1))], "it left at 10/03/26 09:00"),
        ([Cancel(key(3)), Retime(key(3), at("14:00"))], "is cancelled"),
        ([Restore(key(3))], "is not cancelled"),
        ([Retime(key(3), at("09:59"))], "must leave between"),
        ([Swap(key(3), "a")], "already on a"),
        ([Swap(key(3), "z")], "z is not in the fleet"),
        ([Swap(key(3), "bus")], "ground shuttle"),
        ([Swap(key(3), "far", rest=True)], "does not come to ORY"),
        ([Add("ORY", "XXX", at("12:00"), "a")], "No flying time"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(edits, message):
    with pytest.raises(ValueError, match=message):
        edited(*edits)


def test_pins_say_what_the_edits_decide_in_the_end():
    edits = [
        Retime(key(2), at("12:30")),
        Retime(key(2), at("12:00")),
        Swap(key(5), "small"),
        Retime(key(6), at("18:00")),
        Cancel(key(6)),
        Add("TLS", "NCE", at("16:00"), "small"),
    ]
    assert pins_for(SITUATION, PLAN, edits) == (
        pins.Cancel(key(6)),
        pins.KeepTime(key(2), at("12:00")),
        pins.KeepAircraft(key(5), "small"),
        pins.AddFlight(flight(7, "TLS-NCE", "16:00", "small")),
    )


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([Swap(key(3), "b", rest=True)], [pins.KeepAircraft(key(3), "b")]),
        (
            [Swap(key(3), "b", rest=True), Swap(key(5), "b", rest=True)],
            [pins.KeepAircraft(key(5), "b")],
        ),
        ([Cancel(key(5)), Restore(key(5))], [pins.NeverCancel(key(5))]),
        ([Cancel(key(5)), Restore(key(5), departure=at("14:00"))], [pins.KeepTime(key(5), at("14:00"))]),
        ([Cancel(key(5)), Restore(key(5), "small")], [pins.KeepAircraft(key(5), "small")]),
        (
            [Add("ORY", "NCE", at("16:00"), "small", least_number=50)],
            [pins.AddFlight(flight(50, "ORY-NCE", "16:00", "small"))],
        ),
    ],
)
def test_only_what_an_edit_names_is_pinned(edits, expected):
    assert list(pins_for(SITUATION, PLAN, edits)) == expected


def test_an_exchange_is_held_up_to_the_first_fault_in_each_route():
    swap = Swap(key(3), "b", rest=True)

    def held(*edits):
        return {(pin.flight.number, pin.aircraft) for pin in exchange_pins(PLAN, edited(*edits))}

    assert held(swap) == {(3, "b"), (4, "b"), (5, "a"), (6, "a")}
    assert held(swap, Cancel(key(5))) == {(3, "b"), (4, "b")}


def test_a_flight_cannot_be_moved_to_before_its_date():
    add = Add("ORY", "NCE", at("08:00+1"), "small")
    tomorrows = edited(add).plan.routes["small"][0].key
    for edits in (
        [Retime(tomorrows, at("23:00"))],
        [Cancel(tomorrows), Restore(tomorrows, None, at("23:00"))],
    ):
        with pytest.raises(ValueError, match="cannot leave before its date"):
            edited(add, *edits)


@pytest.mark.parametrize(
    "edit",
    [
        Retime(key(1), at("00:05+1")),
        Swap(key(1), "b", rest=True),
        Cancel(key(1)),
        Restore(key(1)),
        Restore(key(1), "b", at("12:00")),
        Add("ORY", "NCE", at("12:00"), "a"),
        Add("ORY", "NCE", at("12:00"), "a", 50),
    ],
)
def test_an_edit_survives_json(edit):
    assert edit_from_dict(json.loads(json.dumps(edit_as_dict(edit)))) == edit


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "needs a kind"),
        ({"kind": ["cancel"]}, "needs a kind"),
        ({"kind": "cancel"}, "needs its flight"),
        ({"kind": "cancel", "flight": 3}, "must be text"),
        ({"kind": "cancel", "flight": "3"}, "must look like 4302-"),
        ({"kind": "cancel", "flight": "3-2026-03-10", "why": "x"}, "has no why"),
        ({"kind": "retime", "flight": "3-2026-03-10", "departure": "noon"}, "must look like 2006-"),
        ({"kind": "swap", "flight": "3-2026-03-10", "aircraft": "a", "rest": "no"}, "true or false"),
    ],
)
def test_bad_json_is_refused(data, message):
    with pytest.raises(ValueError, match=message):
        edit_from_dict(data)


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_seat_everybody_legally_and_keep_their_own_pins(seed):
    situation = morning(seed)
    before = damage(situation)
    edits = random_edits(situation, before.plan, seed)
    result = apply_edits(situation, before.plan, edits)
    broken = {each.rule for each in result.report.violations} - {
        each.rule for each in before.report.violations
    }
    assert not broken & {"seats", "connection_time", "leg_not_flown", "passenger_count", "frozen_flight"}
    pinned = replace(situation, pins=pins_for(situation, before.plan, edits))
    assert check_plan(pinned, result.plan).violations == result.report.violations
