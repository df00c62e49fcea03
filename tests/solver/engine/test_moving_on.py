"""A parent plan and a clock: in the situation, the demand, the checker and stage 1."""

from collections import Counter
from dataclasses import replace

import pytest

from solver.model import pins
from solver.model.disruptions import FlightDisruption
from solver.model.options import FLIGHTS_ONLY, Options
from solver.model.situation import Party, Situation
from solver.problem.demand import Demand
from solver.rules import Changes, check_plan, objective
from tests.solver.methods.feasibility.drawn_pins import routed
from tests.solver.small_airline import (
    airline,
    at,
    booking,
    cancelled,
    flight,
    key,
    later,
    legs,
    on,
    plan_for,
    trip,
)

OUT, ON, BACK = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-TLS", "14:00"), flight(3, "TLS-ORY", "18:00")
DIRECT, FERRY = flight(4, "ORY-TLS", "16:00", "b"), flight(900, "NCE-FCO", "15:00", "c")
AIRLINE = airline(OUT, ON, BACK, DIRECT, bookings=[booking("1E 2E")])
TRIPS = [trip("1E 2E", count=6), trip("4E", count=3), trip("", count=1)]
PARENT = plan_for(AIRLINE, later(OUT, 30), later(ON, 20), cancelled(BACK), FERRY, trips=TRIPS)


def at_noon(delays=(), reading="plain", parent=PARENT, now="12:00", **others):
    news = tuple(FlightDisruption(key(number), minutes) for number, minutes in dict(delays).items())
    instance = replace(AIRLINE, disruptions=replace(AIRLINE.disruptions, flights=news))
    return Situation(instance, reading, parent=parent, now=at(now), **others)


def changed(*lines, trips=TRIPS):
    return plan_for(AIRLINE, *PARENT.flights, *lines, trips=trips)


def broken(situation, plan):
    return {violation.rule for violation in check_plan(situation, plan).violations}


def test_statuses_follow_the_parent():
    statuses = at_noon().statuses
    assert {k.number: (s.reference, s.frozen, s.earliest) for k, s in statuses.items()} == {
        1: (later(OUT, 30), True, at("11:30")),
        2: (later(ON, 20), False, at("14:00")),
        3: (cancelled(BACK), False, at("18:00")),
        4: (DIRECT, False, at("16:00")),
        900: (FERRY, False, at("12:00")),
    }


@pytest.mark.parametrize(("delay", "leaves"), [(10, "14:20"), (45, "14:45")])
def test_the_later_of_the_parent_and_the_news_counts(delay, leaves):
    assert at_noon({2: delay}).statuses[key(2)].reference.departure == at(leaves)


def test_under_roadef_a_delayed_flight_is_where_the_official_checker_wants_it():
    status = at_noon({2: 10}, "roadef").statuses[key(2)]
    assert (status.reference, status.frozen) == (later(ON, 10), True)


@pytest.mark.parametrize("reading", ["roadef", "plain"])
@pytest.mark.parametrize("parent", [PARENT, None])
def test_a_flight_has_not_left_if_the_news_kept_its_aircraft_from_it(reading, parent):
    situation = at_noon({1: 150}, reading, parent, now="14:30")
    assert (situation.has_left(key(1)), situation.has_left(key(2))) == (True, False)
    assert next(line for line in routed(situation).flights if line.key == key(2)).departure == at("15:10")


def test_a_delay_that_comes_after_the_flight_left_later_still_needs_plain():
    conflict = routed(at_noon({1: 10}, "roadef"))
    assert conflict.proved and conflict.plain_helps
    assert "has left, but its delay fixes it at 10/03/26 11:10" in conflict.message


def test_passengers_are_where_the_parent_took_them():
    assert at_noon().parties[1] == (
        Party(6, legs("1E"), legs("2E")),
        Party(3, (), legs("4E")),
        Party(1, (), ()),
    )
    demand = Demand(at_noon(reading="roadef", pins=(pins.ProtectBooking(1),)), Options())
    assert [(j.origin, j.ready, j.passengers, j.protected, j.must_arrive) for j in demand.journeys] == [
        ("NCE", at("13:00"), 6, True, True),
        ("ORY", at("12:00"), 3, True, False),
        ("ORY", at("12:00"), 1, False, False),
    ]


@pytest.mark.parametrize(
    "trips",
    [TRIPS, TRIPS[::-1], [trip("1E", count=6, cancelled=True), trip("4E", count=3), trip("4E", count=1)]],
)
def test_groups_and_trips_are_each_others_reverse(trips):
    demand = Demand(at_noon(), Options())
    assert Counter(demand.trips(demand.groups(changed(trips=trips)))) == Counter(trips)


def test_groups_leave_out_what_fits_no_journey():
    trips = [trip("4E", count=50), trip("3E"), trip("77E"), trip("4X"), trip("4E", number=9), trip(count=-2)]
    assert list(Demand(at_noon(), Options()).groups(changed(trips=trips))) == [
        (1, 3, legs("4E")),
        (2, 1, legs("4E")),
    ]


def test_the_parent_is_valid_and_changes_nothing():
    report = check_plan(at_noon(), PARENT)
    assert (report.violations, report.changes) == ((), Changes())


@pytest.mark.parametrize(
    ("plan", "rule"),
    [
        (changed(OUT), "past_changed"),
        (changed(later(FERRY, -200)), "created_in_the_past"),
        (changed(trips=[trip("1E 2E")]), "past_trip_changed"),
        (changed(trips=[trip("4E")]), "past_trip_changed"),
        (changed(trips=[trip("1E 2E", count=5), trip("1B 2E", count=1), *TRIPS[1:]]), "past_trip_changed"),
    ],
)
def test_the_past_cannot_change(plan, rule):
    assert broken(Situation(AIRLINE), plan) == set()
    assert broken(at_noon(), plan) == {rule}


def test_only_the_official_checker_minds_stranding_those_who_left_within_the_window():
    plan = changed(trips=[*TRIPS[1:], trip("1E", count=6, cancelled=True)])
    assert broken(at_noon(reading="roadef"), plan) == {"stranded"}
    report = check_plan(at_noon(), plan)
    assert report.valid and not report.official_valid


def test_changes_are_counted_and_priced_against_the_parent():
    plan = plan_for(AIRLINE, later(OUT, 30), on(ON, "c"), on(BACK, "b"), trips=TRIPS)
    report = check_plan(at_noon(), plan)
    assert report.valid
    assert report.changes == Changes(cancelled=1, created=1, swapped=1, retimed=1)
    assert (
        objective(at_noon(), plan, report, Options(prices=FLIGHTS_ONLY))
        == report.cost.total + 3000 + 5000 + 300 + 100
    )


def test_stage_1_returns_a_valid_start_and_mends_only_what_the_news_breaks():
    assert routed(at_noon(), PARENT).flights == PARENT.flights
    assert set(routed(at_noon({4: 25}), PARENT).flights) == set(changed(later(DIRECT, 25)).flights)
