from dataclasses import replace

import pytest

from solver.model.capacity import DEPARTURES, Slot
from solver.model.clock import DAY, HOUR
from solver.model.instance import Airport, CapacityBand
from solver.model.situation import Situation
from solver.rules import (
    check_flights,
)
from tests.solver.rules.verdicts import broken
from tests.solver.small_airline import (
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

OUT, BACK = flight(1, "ORY-NCE", "12:00"), flight(2, "NCE-ORY", "16:00")
ROTATION = "checkRotation"


def as_scheduled(*flights, **settings):
    instance = airline(*flights, **settings)
    return broken(instance, plan_for(instance))


def test_a_route_starts_where_the_aircraft_is_and_has_no_gap():
    assert as_scheduled(BACK) == {"route_start": ROTATION}
    assert as_scheduled(OUT, flight(2, "TLS-ORY", "16:00")) == {"route_gap": ROTATION}


def test_a_later_leg_cannot_begin_a_route():
    assert as_scheduled(replace(OUT, previous_leg=5)) == {"first_flight_is_later_leg": "crash"}


@pytest.mark.parametrize(
    ("leaves", "previous", "expected"),
    [
        ("13:40", 0, {}),
        ("13:39", 0, {"ground_time": ROTATION}),
        ("13:25", 1, {}),
        ("13:24", 1, {"ground_time": ROTATION}),
        ("13:39", 5, {"transit_after_other_flight": None}),
        ("13:40", 5, {}),
    ],
)
def test_ground_time(leaves, previous, expected):
    assert as_scheduled(OUT, flight(2, "NCE-TLS", leaves, previous=previous)) == expected


def test_transit_time_holds_even_when_longer_than_a_turn_round():
    onward = flight(2, "NCE-TLS", "13:45", previous=1)
    assert as_scheduled(OUT, onward, fleet=[tail(transit=50)]) == {"ground_time": ROTATION}


@pytest.mark.parametrize(("reach", "expected"), [(60, {}), (59, {"range": ROTATION})])
def test_range(reach, expected):
    assert as_scheduled(OUT, fleet=[tail(range=reach)]) == expected


@pytest.mark.parametrize(
    ("leaves", "expected"),
    [
        ("21:00+2", {}),
        ("21:01+2", {"lands_after_window": ROTATION}),
        ("08:00+3", {"lands_after_window": None}),
    ],
)
def test_flights_land_within_the_window(leaves, expected):
    assert as_scheduled(flight(1, "ORY-NCE", leaves)) == expected


@pytest.mark.parametrize(
    ("due", "expected"),
    [
        (visit("NCE", "13:00", "16:00", 60), {}),
        (visit("NCE", "12:59", "16:00"), {"maintenance_overlap": ROTATION}),
        (visit("NCE", "13:00", "16:01"), {"maintenance_overlap": ROTATION}),
        (visit("ORY", "13:00", "16:00"), {"maintenance_place": ROTATION}),
        (visit("NCE", "13:00", "16:00", 59), {"maintenance_minutes": ROTATION}),
        (visit("NCE", "08:00+5", "12:00+5"), {"maintenance_place": ROTATION}),
        (visit("NCE", "14:00", "06:00+1"), {"flies_during_maintenance": None}),
        (visit("ORY", "10:00", "11:00", 59), {"maintenance_by_date": ROTATION}),
    ],
)
def test_maintenance(due, expected):
    assert as_scheduled(OUT, BACK, fleet=[tail(maintenance=due)]) == expected


def test_an_aircraft_with_one_flight_or_none_keeps_its_visit_too():
    fleet = [tail(maintenance=visit("NCE", "10:00", "11:00"))]
    assert as_scheduled(fleet=fleet) == {"maintenance_place": ROTATION}
    assert as_scheduled(OUT, fleet=fleet) == {"maintenance_skipped": None}


def test_minutes_before_a_visit_count_where_the_official_test_does_not_look():
    instance = airline(OUT, fleet=[tail(maintenance=visit("NCE", "12:30", "06:00+1", 59))])
    assert broken(instance, plan_for(instance)) == {
        "flies_during_maintenance": None,
        "maintenance_overdue": None,
    }


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ("13:00", "12:00+1", {}),
        ("12:59", "12:00+1", {"outage": "checkAircraftBreakdownPeriod"}),
        ("13:00", "12:01+1", {"outage": "checkAircraftBreakdownPeriod"}),
        ("14:00", "15:00", {"outage_by_date": "checkAircraftBreakdownPeriod"}),
        ("13:00", "12:00+2", {"flies_while_unavailable": None}),
    ],
)
def test_outages(start, end, expected):
    assert as_scheduled(OUT, flight(2, "NCE-ORY", "12:00+1"), outages=[outage(start, end)]) == expected


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (limit("ORY", "12:00", "13:00", 1, 0), {}),
        (limit("ORY", "12:00", "13:00", 0, 9), {"airport_capacity": "checkAirportCapacity"}),
        (limit("NCE", "13:00", "14:00", 9, 0), {"airport_capacity": "checkAirportCapacity"}),
        (limit("NCE", "12:00", "13:00"), {}),
        (limit("ORY", "11:30", "13:00"), {"airport_capacity": None}),
        (limit("TLS", "12:00", "13:00", -2), {"airport_capacity": "checkAirportCapacity"}),
    ],
)
def test_airport_capacity(change, expected):
    assert as_scheduled(OUT, limits=[change]) == expected


def test_shuttles_take_no_slot():
    assert as_scheduled(on(OUT, "bus"), fleet=[shuttle()], limits=[limit("ORY", "12:00", "13:00")]) == {}


def test_a_band_off_the_hour_crashes_the_official_checker():
    airports = {"ORY": Airport("ORY", (CapacityBand(9, 9, 0, DAY - 1),))}
    assert as_scheduled(OUT, airports=airports) == {"band_off_the_hour": "crash"}


def test_an_overfull_hour_names_its_slot_and_flights():
    second = flight(3, "ORY-TLS", "12:59", "b")
    instance = airline(
        OUT, second, limits=[limit("ORY", "12:00", "13:00", 1)], bookings=[booking("1E", count=99)]
    )

    (violation,) = check_flights(Situation(instance), [OUT, second])

    assert (
        violation.message == "ORY allows 1 departure from 10/03/26 12:00 to 13:00, but has 2 flights: 1, 3."
    )
    assert violation.flights == (key(1), key(3))
    assert violation.slots == (Slot("ORY", at("12:00") // HOUR, DEPARTURES),)
