"""What the greedy repair mends without the MIP."""

from dataclasses import replace

import pytest

from solver.model.instance import Seats, WantedAircraft
from tests.solver.methods.feasibility.airlines import (
    aircraft,
    airline,
    cancelled,
    flight,
    flown,
    grounded,
    late,
    limited,
    solve,
    visit,
)

ONE = [aircraft("T1", "AAA")]
TWO_CIRCUITS = [
    flight(1, "AAA", "BBB", 5.5, "T1"),
    flight(2, "BBB", "AAA", 7, "T1"),
    flight(3, "AAA", "CCC", 9, "T1"),
    flight(4, "CCC", "AAA", 14, "T1"),
]


def departures(outcome, name="T1"):
    return {number: hour for number, _, _, hour in flown(outcome, name)}


def test_a_delay_rolls_down_the_route_until_slack_absorbs_it():
    outcome = solve(airline(ONE, TWO_CIRCUITS, [late(1, 60)]))
    assert departures(outcome) == {1: 6.5, 2: 8, 3: 9.5, 4: 14}
    assert "MIP was not needed" in outcome.note


def test_a_route_is_rejoined_after_a_cancellation():
    instance = airline(ONE, TWO_CIRCUITS, [cancelled(1)])
    outcome = solve(instance)
    assert departures(outcome) == {3: 9, 4: 14}
    assert outcome.flights[:2] == tuple(replace(line, aircraft=None) for line in TWO_CIRCUITS[:2])


def test_the_fuller_flight_keeps_a_short_slot():
    fleet = [aircraft("T1", "AAA"), aircraft("T2", "AAA")]
    flights = [flight(1, "AAA", "BBB", 8, "T1"), flight(2, "AAA", "BBB", 8.5, "T2")]
    outcome = solve(airline(fleet, flights, [limited("AAA", 8, 9, departures=1)], loads={1: 10, 2: 120}))
    assert (departures(outcome, "T1"), departures(outcome, "T2")) == ({1: 9}, {2: 8.5})


@pytest.mark.parametrize("reading", ["plain", "roadef"])
def test_a_closure_over_part_of_an_hour_binds_that_part(reading):
    outcome = solve(airline(ONE, TWO_CIRCUITS, [limited("CCC", 9.25, 10.75, arrivals=0)]), reading)
    assert departures(outcome)[3] == 9.75


def test_short_hops_do_not_use_one_slot_twice():
    legs = [("AAA", "BBB"), ("BBB", "AAA")] * 2
    hops = [flight(n + 1, *leg, 7 + n / 4, "T1", minutes=10) for n, leg in enumerate(legs)]
    fleet = [aircraft("T1", "AAA", turn_round=5, transit=5)]
    outcome = solve(airline(fleet, hops, [limited("AAA", 7, 8, departures=1)]))
    assert departures(outcome) == {1: 7, 2: 7.25, 3: 8, 4: 8.25}


@pytest.mark.parametrize(("reading", "expected"), [("plain", {3: 12, 4: 14}), ("roadef", {})])
def test_an_outage_within_a_date_takes_the_whole_date_only_under_roadef(reading, expected):
    outcome = solve(airline(ONE, TWO_CIRCUITS[2:], [grounded("T1", 9, 12)]), reading)
    assert departures(outcome) == expected


@pytest.mark.parametrize(("reading", "expected"), [("plain", {1: 28}), ("roadef", {})])
def test_yesterdays_flight_waits_out_a_visit_only_under_plain(reading, expected):
    fleet = [aircraft("T1", "AAA", visit("AAA", 24.5, 28))]
    flights = [flight(1, "AAA", "BBB", 23, "T1")]
    assert departures(solve(airline(fleet, flights, window=(6, 40)), reading)) == expected


@pytest.mark.parametrize(("reading", "expected"), [("plain", {1: 25, 2: 26.5}), ("roadef", {1: 25})])
def test_by_date_a_first_flight_held_past_an_overnight_visit_can_have_no_second(reading, expected):
    fleet = [aircraft("T1", "AAA", visit("AAA", 21, 25))]
    flights = [flight(1, "AAA", "BBB", 21.5, "T1"), flight(2, "BBB", "CCC", 23, "T1")]
    assert departures(solve(airline(fleet, flights, window=(20, 40)), reading)) == expected


def test_flights_are_dropped_to_stay_within_the_minutes_left():
    fleet = [aircraft("T1", "AAA", visit("AAA", 20, 23, minutes_left=239))]
    assert departures(solve(airline(fleet, TWO_CIRCUITS))) == {1: 5.5, 2: 7}


def test_a_flight_planned_to_land_after_the_window_is_cancelled():
    assert departures(solve(airline(ONE, TWO_CIRCUITS, window=(6, 14.5)))) == {1: 5.5, 2: 7, 3: 9}


def test_an_empty_flight_is_left_out_to_end_where_the_aircraft_is_wanted():
    instance = airline(ONE, TWO_CIRCUITS, [limited("CCC", 10, 24, departures=0)])
    wanted = {"AAA": (WantedAircraft("A320", Seats(0, 0, 150), 1),)}
    assert 3 in departures(solve(instance))
    assert 3 not in departures(solve(replace(instance, positions=wanted)))


def test_a_second_leg_never_starts_a_route():
    flights = [flight(1, "AAA", "BBB", 7, "T2"), flight(2, "BBB", "CCC", 9, "T1", previous_leg=1)]
    assert flown(solve(airline([aircraft("T1", "BBB"), aircraft("T2", "AAA")], flights)), "T1") == []


@pytest.mark.parametrize(("previous_leg", "departure"), [(1, 7.75), (9, 8)])
def test_the_short_transit_follows_only_the_flights_own_first_leg(previous_leg, departure):
    flights = [flight(1, "AAA", "BBB", 5.5, "T1"), flight(2, "BBB", "CCC", 7, "T1", previous_leg)]
    outcome = solve(airline([aircraft("T1", "AAA", transit=15)], flights, [late(1, 60)]))
    assert departures(outcome)[2] == departure


def test_free_flights_fit_around_a_frozen_one_in_the_window():
    """The circuit before it is flown if it is back in time, and dropped if not."""
    flights = [
        flight(1, "AAA", "BBB", 6, "T1"),
        flight(2, "BBB", "AAA", 7.5, "T1"),
        flight(3, "AAA", "CCC", 9, "T1"),
    ]
    assert departures(solve(airline(ONE, flights, [late(3, 30)]))) == {1: 6, 2: 7.5, 3: 9.5}
    outcome = solve(airline(ONE, flights, [late(3, 30), limited("BBB", 7, 10, departures=0)]))
    assert departures(outcome) == {3: 9.5}
