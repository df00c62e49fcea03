"""Aircraft that the greedy repair leaves stuck: ferries, swaps, and slots taken from others."""

from solver.model.clock import DAY
from tests.solver.methods.feasibility.airlines import (
    aircraft,
    airline,
    cancelled,
    flight,
    flown,
    late,
    limited,
    solve,
    visit,
)


def test_a_ferry_replaces_the_cancelled_flight_to_maintenance():
    fleet = [aircraft("T1", "AAA", visit("BBB", 12, 16))]
    flights = [flight(1, "AAA", "BBB", 8, "T1"), flight(2, "BBB", "CCC", 17, "T1")]
    outcome = solve(airline(fleet, flights, [cancelled(1)]))
    assert flown(outcome, "T1") == [(1000, "AAA", "BBB", 6), (2, "BBB", "CCC", 17)]
    assert "1 ferry flight" in outcome.note


def test_a_ferry_after_midnight_is_dated_by_its_departure():
    fleet = [aircraft("T1", "AAA", visit("BBB", 30, 34))]
    (ferry,) = solve(
        airline(fleet, [], [limited("AAA", 6, 26, departures=0)], window=(6, 40)), "plain"
    ).flights
    assert ferry.key.day == ferry.departure // DAY == fleet[0].maintenance.start // DAY


def test_a_visit_after_the_window_is_reached_within_it():
    outcome = solve(airline([aircraft("T1", "AAA", visit("BBB", 30, 34))]))
    assert flown(outcome, "T1") == [(1000, "AAA", "BBB", 6)]


def test_a_ferry_stops_on_the_way_when_the_range_is_short():
    fleet = [aircraft("T1", "AAA", visit("DDD", 12, 16), range=100)]
    far = dict.fromkeys([("AAA", "DDD"), ("AAA", "CCC"), ("BBB", "DDD")], 200)
    route = flown(solve(airline(fleet, minutes=far)), "T1")
    assert route == [(1000, "AAA", "BBB", 6), (1001, "BBB", "CCC", 7.5), (1002, "CCC", "DDD", 9)]


def test_a_ferry_brings_an_aircraft_to_its_frozen_flight():
    flights = [flight(1, "AAA", "BBB", 7, "T1"), flight(2, "BBB", "CCC", 9, "T1")]
    outcome = solve(airline([aircraft("T1", "AAA")], flights, [cancelled(1), late(2, 30)]))
    assert flown(outcome, "T1") == [(1000, "AAA", "BBB", 6), (2, "BBB", "CCC", 9.5)]


def test_a_frozen_second_leg_gets_a_loop_before_it():
    flights = [flight(2, "BBB", "CCC", 12, "T1", previous_leg=1)]
    route = flown(solve(airline([aircraft("T1", "BBB")], flights, [late(2, 30)])), "T1")
    assert len(route) == 3
    assert route[-1] == (2, "BBB", "CCC", 12.5)


def test_a_swap_is_preferred_to_a_ferry():
    fleet = [aircraft("T1", "AAA", visit("BBB", 11, 22)), aircraft("T2", "AAA")]
    flights = [flight(1, "AAA", "CCC", 9, "T1"), flight(2, "AAA", "BBB", 9, "T2")]
    outcome = solve(airline(fleet, flights))
    assert flown(outcome, "T1") == [(2, "AAA", "BBB", 9)]
    assert flown(outcome, "T2") == [(1, "AAA", "CCC", 9)]


def test_no_swap_crosses_families():
    fleet = [aircraft("T1", "AAA", visit("BBB", 11, 22)), aircraft("T2", "AAA", family="Boeing")]
    outcome = solve(airline(fleet, [flight(2, "AAA", "BBB", 9, "T2")]))
    assert flown(outcome, "T1") == [(1000, "AAA", "BBB", 6)]


def test_a_scheduled_flight_serves_where_a_ferry_would_be_too_long():
    fleet = [aircraft("T1", "AAA", visit("BBB", 11, 22, minutes_left=50)), aircraft("T2", "AAA")]
    outcome = solve(airline(fleet, [flight(2, "AAA", "BBB", 9, "T2", minutes=50)]))
    assert flown(outcome, "T1") == [(2, "AAA", "BBB", 9)]


def test_a_ferry_takes_the_slot_of_the_emptier_flight():
    fleet = [
        aircraft("T1", "AAA", visit("BBB", 7.5, 12)),
        aircraft("T2", "CCC", family="Boeing"),
        aircraft("T3", "CCC", family="Boeing"),
    ]
    flights = [flight(2, "CCC", "BBB", 6, "T2"), flight(3, "CCC", "BBB", 6, "T3")]
    outcome = solve(airline(fleet, flights, [limited("BBB", 7, 8, arrivals=2)], loads={2: 100, 3: 5}))
    assert flown(outcome, "T1") == [(1000, "AAA", "BBB", 6)]
    assert flown(outcome, "T2") == [(2, "CCC", "BBB", 6)]
    assert flown(outcome, "T3") == [(3, "CCC", "BBB", 7)]


def test_the_neighbourhood_takes_in_an_aircraft_that_gave_way():
    """T1 needs the slot of T2's flight to maintenance, so T2 must go earlier, by ferry."""
    fleet = [
        aircraft("T1", "AAA", visit("BBB", 10, 14, minutes_left=60)),
        aircraft("T2", "CCC", visit("BBB", 10, 14), family="Boeing"),
    ]
    troubles = [
        limited("AAA", 6, 8, departures=0),
        limited("BBB", 9, 10, arrivals=1),
        limited("BBB", 10, 11, 9, 0),
    ]
    outcome = solve(airline(fleet, [flight(2, "CCC", "BBB", 8, "T2")], troubles))
    assert [line[1:] for line in flown(outcome, "T1")] == [("AAA", "BBB", 8)]
    assert [line[1:] for line in flown(outcome, "T2")] == [("CCC", "BBB", 6)]
    assert "routed 2 aircraft" in outcome.note


def test_column_generation_moves_the_aircraft_that_has_a_choice():
    """T1 is served first and takes the one slot that T2 can use."""
    fleet = [aircraft("T1", "AAA", visit("BBB", 9, 14)), aircraft("T2", "CCC", visit("BBB", 10, 14, 60))]
    troubles = [limited("BBB", 7, 9, arrivals=1), limited("CCC", 7, 12, departures=0)]
    outcome = solve(airline(fleet, [], troubles))
    assert [line[1:] for line in flown(outcome, "T2")] == [("CCC", "BBB", 6)]
    assert flown(outcome, "T1")[-1][3] >= 7
