from dataclasses import replace

import pytest

from solver.control.damage import damage
from solver.model.disruptions import Disruptions, FlightDisruption
from solver.model.maintenance import PlannedVisit
from solver.model.pins import NeverCancel
from solver.model.situation import Situation
from tests.solver.control.mornings import morning
from tests.solver.small_airline import (
    airline,
    at,
    booking,
    flight,
    key,
    later,
    limit,
    outage,
    plan_for,
    tail,
    trip,
    visit,
)

DAY = (
    flight(1, "ORY-NCE", "09:00"),
    flight(2, "NCE-ORY", "11:00"),
    flight(3, "ORY-TLS", "13:00"),
    flight(4, "TLS-ORY", "15:00"),
)


def hits(found):
    return [(hit.flight.key.number, hit.how, hit.delay, hit.cause) for hit in found.flights]


def test_a_quiet_day_has_no_damage():
    found = damage(Situation(airline(*DAY, bookings=[booking("2E 3E")])))
    assert found.report.valid
    assert (found.report.cost.total, found.flights, found.connections) == (0, (), ())


def test_a_delay_rolls_down_the_route_until_the_slack_absorbs_it():
    found = damage(Situation(airline(*DAY, delays={1: 50}, bookings=[booking("2E")])))
    assert hits(found) == [
        (1, "delayed", 50, "disruption"),
        (2, "delayed", 30, "aircraft"),
        (3, "delayed", 10, "aircraft"),
    ]
    assert (found.report.cost.total, found.passengers_delayed) == (300, 10)


def test_a_flight_waits_for_a_closed_airport():
    found = damage(Situation(airline(*DAY, limits=[limit("TLS", "14:00", "15:00")])))
    assert hits(found) == [(3, "delayed", 60, "closure"), (4, "delayed", 40, "aircraft")]
    assert found.flights[0].why == "an airport is closed"


def test_a_late_flight_does_not_take_the_slot_of_one_that_is_on_time():
    other = flight(5, "NCE-TLS", "12:55", "c")
    instance = airline(DAY[0], DAY[1], other, delays={1: 100}, limits=[limit("NCE", "12:00", "13:00", 1, 9)])
    assert hits(damage(Situation(instance)))[1:] == [(2, "delayed", 120, "reduced_capacity")]


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("plain", [(3, "delayed", 60, "outage"), (4, "delayed", 40, "aircraft")]),
        (
            "roadef",
            [
                (2, "cancelled", None, "outage"),
                (3, "cancelled", None, "position"),
                (4, "cancelled", None, "position"),
            ],
        ),
    ],
)
def test_an_outage_holds_a_flight_or_officially_takes_its_whole_day(reading, expected):
    found = damage(Situation(airline(*DAY, outages=[outage("12:30", "14:00")]), reading))
    assert hits(found) == expected


def test_an_aircraft_skips_the_round_trip_that_would_lose_it_its_visit():
    fleet = [tail(maintenance=visit("ORY", "16:00", "20:00"))]
    found = damage(Situation(airline(*DAY, fleet=fleet, delays={1: 110})))
    assert hits(found)[2:] == [(3, "cancelled", None, "appointment"), (4, "cancelled", None, "position")]
    assert found.report.valid


def test_passengers_who_miss_a_connection_take_the_next_free_seats_or_are_stranded():
    onward = flight(5, "NCE-TLS", "10:30", "c"), flight(6, "NCE-TLS", "14:00", "d")
    instance = airline(
        DAY[0],
        *onward,
        fleet=[tail("a"), tail("c", "NCE"), tail("d", "NCE")],
        delays={1: 20},
        bookings=[booking("1E 5E", 1, count=15), booking("6E", 2, count=18)],
    )
    found = damage(Situation(instance))
    assert [(each.onward.key.number, each.passengers, each.minutes) for each in found.connections] == [
        (5, 15, 10)
    ]
    assert set(found.plan.trips) == {
        trip("6E", 2, count=18),
        trip("1E 6E", count=2),
        trip("1E 6B", count=5),
        trip("1E 6F", count=2),
        trip("1E", count=6, cancelled=True),
    }
    assert (found.passengers_delayed, found.passengers_stranded) == (9, 6)


def test_a_hopeless_scenario_gives_its_broken_rules():
    found = damage(Situation(airline(*DAY, limits=[limit("NCE", "10:00", "11:00")])))
    assert [violation.rule for violation in found.report.violations] == ["airport_capacity"]


def test_pins_play_no_part():
    instance = airline(*DAY, delays={3: None})
    assert damage(Situation(instance, pins=(NeverCancel(key(4)),))) == damage(Situation(instance))


def test_with_a_parent_only_the_news_is_damage_and_its_visits_are_kept():
    instance = airline(*DAY)
    visits = (PlannedVisit("b", "ORY", at("18:00"), at("20:00")),)
    parent = replace(plan_for(instance, later(DAY[1], 15)), visits=visits)
    news = replace(instance, disruptions=Disruptions((FlightDisruption(key(3), 45),)))
    found = damage(Situation(news, "plain", parent=parent, now=at("12:00")))
    assert hits(found) == [(3, "delayed", 45, "disruption"), (4, "delayed", 25, "aircraft")]
    assert found.plan.visits == visits


@pytest.mark.parametrize("seed", range(30))
def test_a_rule_is_broken_only_where_a_frozen_flight_or_a_visit_is_involved(seed):
    situation = morning(seed)
    for violation in damage(situation).report.violations:
        assert "maintenance" in violation.rule or any(map(situation.is_frozen, violation.flights)), violation
