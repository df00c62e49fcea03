from dataclasses import replace

import pytest

from solver.model.clock import HOUR
from solver.model.instance import Period
from solver.rules import (
    check,
)
from tests.solver.rules.verdicts import broken
from tests.solver.small_airline import (
    airline,
    at,
    booking,
    cancelled,
    flight,
    later,
    limit,
    on,
    outage,
    plan_for,
    tail,
    visit,
)

EARLY, EARLY_BACK = flight(8, "ORY-NCE", "07:00"), flight(9, "NCE-ORY", "09:30")
OUT, BACK = flight(1, "ORY-NCE", "12:00"), flight(2, "NCE-ORY", "16:00")


def verdict(instance, *lines):
    """The rules broken, warned of and waived."""
    plan = plan_for(instance, *lines)
    report = check(instance, plan, "plain")
    assert report.official_valid == check(instance, plan, "roadef").official_valid
    return [{found.rule for found in group} for group in (report.violations, report.warnings, report.waived)]


def refuses(rule):
    return [{rule}, set(), set()]


def warns(rule):
    return [set(), {rule}, set()]


def waives(rule):
    return [set(), set(), {rule}]


def test_an_outage_lasts_as_long_as_it_says():
    assert verdict(airline(OUT, BACK, outages=[outage("13:00", "16:00")])) == waives("outage_by_date")
    assert verdict(airline(OUT, outages=[outage("12:30", "16:00")])) == refuses("outage")


def test_a_flight_may_be_delayed_past_the_next_days_visit():
    instance = airline(OUT, BACK, fleet=[tail(maintenance=visit("NCE", "01:00+1", "05:00+1"))])
    assert verdict(instance, later(BACK, 14 * HOUR)) == waives("maintenance_by_date")


def test_a_closure_over_midnight_does_not_take_the_whole_day():
    instance = airline(flight(1, "ORY-NCE", "12:00+1"), limits=[limit("ORY", "22:00", "06:00+1")])
    assert verdict(instance) == waives("airport_capacity")


def test_a_closure_binds_its_part_of_the_hour():
    assert verdict(airline(later(OUT, 29), limits=[limit("ORY", "12:30", "14:00")])) == [set(), set(), set()]
    assert verdict(airline(later(OUT, 30), limits=[limit("ORY", "12:30", "14:00")])) == refuses(
        "airport_capacity"
    )


def test_a_delay_is_an_earliest_departure():
    instance = airline(OUT, delays={1: 30})
    assert verdict(instance, on(later(OUT, 45), "b")) == waives("frozen_flight")
    assert verdict(instance, later(OUT, 29))[0] == {"early_departure"}


def test_a_flight_whose_aircraft_was_held_has_not_left():
    instance = airline(EARLY, EARLY_BACK, delays={8: 200})
    assert verdict(instance, later(EARLY, 200), later(EARLY_BACK, 150)) == waives("frozen_flight")
    assert verdict(instance, cancelled(EARLY), on(EARLY_BACK, "c"))[0] == {"early_departure"}


def test_what_has_left_stays_frozen():
    assert verdict(airline(EARLY), later(EARLY, 5)) == refuses("frozen_flight")


def test_a_flight_in_the_air_to_a_closed_airport_is_a_warning_until_another_joins_it():
    instance = airline(EARLY, EARLY_BACK, limits=[limit("ORY", "10:00", "12:00", 9, 0)])
    assert verdict(instance) == warns("airport_capacity")
    instance = replace(instance, window=Period(at("09:31"), instance.window.end))
    assert verdict(instance, flight(7, "NCE-ORY", "09:45", "c")) == refuses("airport_capacity")


@pytest.mark.parametrize(
    ("settings", "rule"),
    [
        ({"outages": [outage("10:00", "10:00+1")]}, "outage"),
        ({"fleet": [tail(maintenance=visit("ORY", "10:00", "11:00"))]}, "maintenance_overlap"),
        ({"fleet": [tail(maintenance=visit("TLS", "08:30", "09:00"))]}, "maintenance_place"),
        ({"fleet": [tail(maintenance=visit("ORY", "20:00", "21:00", 100))]}, "maintenance_minutes"),
        ({"fleet": [tail(turn_round=120)]}, "ground_time"),
        ({"fleet": [tail(start="TLS")]}, "route_start"),
        ({"window": Period(at("10:00"), at("10:15"))}, "lands_after_window"),
        ({"bookings": [booking("8E", count=21)]}, "seats"),
    ],
)
def test_faults_of_frozen_flights_are_warnings(settings, rule):
    instance = airline(EARLY, EARLY_BACK, **settings)
    assert verdict(instance) == warns(rule)
    assert rule in broken(instance, plan_for(instance), "roadef")


def test_a_gap_between_frozen_flights_is_a_warning_and_one_before_a_free_flight_is_not():
    assert verdict(airline(EARLY, flight(9, "TLS-ORY", "09:30"))) == warns("route_gap")
    assert verdict(airline(EARLY, flight(9, "TLS-ORY", "10:30"))) == refuses("route_gap")


def test_free_flights_keep_clear_of_a_settled_visit():
    instance = airline(EARLY, BACK, fleet=[tail(maintenance=visit("NCE", "09:00", "16:30"))])
    assert verdict(instance) == refuses("maintenance_overlap")


def test_free_flights_add_nothing_to_an_overrun_allowance():
    instance = airline(EARLY, BACK, fleet=[tail(maintenance=visit("ORY", "20:00", "21:00", 30))])
    assert verdict(instance) == refuses("maintenance_minutes")
