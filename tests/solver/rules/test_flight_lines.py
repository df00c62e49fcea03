from dataclasses import replace

import pytest

from solver.model.plan import Plan
from tests.solver.rules.verdicts import broken
from tests.solver.small_airline import (
    airline,
    cancelled,
    flight,
    later,
    on,
    plan_for,
    shuttle,
    tail,
)

PAST, OUT = flight(9, "ORY-NCE", "09:59"), flight(1, "ORY-NCE", "10:00")
FIXED = {"frozen_flight": "checkFixedFlights"}


@pytest.mark.parametrize("change", [lambda line: later(line, 1), lambda line: on(line, "b"), cancelled])
@pytest.mark.parametrize(("line", "expected"), [(PAST, FIXED), (OUT, {})])
def test_flights_are_frozen_until_the_window_opens(line, expected, change):
    instance = airline(line)
    assert broken(instance, plan_for(instance, change(line))) == expected


@pytest.mark.parametrize(("minutes", "expected"), [(0, FIXED), (30, {}), (31, FIXED)])
def test_an_imposed_delay_is_exact(minutes, expected):
    instance = airline(OUT, delays={1: 30})
    assert broken(instance, plan_for(instance, later(OUT, minutes))) == expected


def test_an_imposed_cancellation_is_written_and_not_flown():
    instance = airline(OUT, delays={1: None})
    assert broken(instance, plan_for(instance, cancelled(OUT))) == {}
    assert broken(instance, plan_for(instance)) == FIXED
    assert broken(instance, Plan((), ())) == {"missing_flight_line": None}


def test_shuttles_are_frozen_inside_the_window():
    instance = airline(on(OUT, "bus"), fleet=[shuttle()])
    assert broken(instance, plan_for(instance, later(on(OUT, "bus"), 5))) == FIXED


@pytest.mark.parametrize(
    ("line", "rule", "report"),
    [
        (replace(OUT, destination="TLS"), "flight_airports", "checkFlight"),
        (replace(OUT, arrival=OUT.arrival - 1), "flight_duration", "checkFlight"),
        (later(OUT, -1), "early_departure", "checkFlight"),
        (on(OUT, "wide"), "swap_family", "checkAircraftSwap"),
        (on(OUT, "nobody"), "unknown_aircraft", None),
        (replace(cancelled(OUT), arrival=OUT.arrival + 60), "cancelled_line_altered", None),
        (
            flight(7, "NCE-ORY", "12:00", None),
            "cancelled_not_scheduled",
            "checkCancellationofCreatedRotation",
        ),
        (flight(7, "NCE-ORY", "12:00", minutes=61), "created_duration", "checkFlight"),
        (flight(7, "NCE-ORY", "12:00", previous=1), "created_previous_leg", "checkFlight"),
        (flight(7, "NCE-NCE", "12:00"), "created_without_distance", None),
        (flight(7, "ORY-NCE", "09:59", "wide"), "created_before_window", None),
        (flight(7, "NCE-ORY", "12:00+3"), "created_after_window", None),
        (flight(7, "ORY-NCE", "12:00", "bus"), "created_shuttle", None),
        (flight(1, "ORY-NCE", "10:00+1", "wide"), "created_reuses_number", None),
    ],
)
def test_one_wrong_line_breaks_one_rule(line, rule, report):
    instance = airline(OUT, fleet=[tail(), tail("wide", family="Wide"), shuttle()])
    assert broken(instance, plan_for(instance, line)) == {rule: report}


def test_a_flight_keeps_its_previous_leg():
    onward = flight(2, "NCE-TLS", "12:00", previous=1)
    instance = airline(OUT, onward)
    plan = plan_for(instance, replace(onward, previous_leg=0))
    assert broken(instance, plan) == {"previous_leg": "checkFlight"}


@pytest.mark.parametrize(
    ("route", "expected"), [("ORY-NCE", {}), ("ORY-TLS", {"number_on_two_routes": None})]
)
def test_a_created_number_serves_one_route(route, expected):
    plan = Plan((flight(7, "ORY-NCE", "12:00"), flight(7, route, "12:00+1", "b")), ())
    assert broken(airline(), plan) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ((), {"missing_flight_line": None}),
        ((OUT, cancelled(OUT)), {"duplicate_flight_line": None}),
        ((OUT, on(OUT, "b")), {"flight_on_two_aircraft": "checkFlight"}),
    ],
)
def test_each_flight_has_one_line(lines, expected):
    assert broken(airline(OUT), Plan(lines, ())) == expected


@pytest.mark.parametrize("order", [1, -1])
def test_a_right_line_does_not_hide_a_wrong_one_for_a_frozen_flight(order):
    back = flight(2, "NCE-ORY", "12:00")
    plan = Plan((PAST, back, later(PAST, 300))[::order], ())
    assert broken(airline(PAST, back), plan) == {**FIXED, "duplicate_flight_line": None}
