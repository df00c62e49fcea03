"""Where there is no valid plan: what is named, what is proved, and when ``plain`` is offered."""

import pytest

from solver.methods.feasibility.result import Routing
from solver.model.clock import show_day
from tests.solver.methods.feasibility.airlines import (
    TODAY,
    aircraft,
    airline,
    flight,
    grounded,
    key,
    late,
    limited,
    solve,
    visit,
)

DATE = show_day(TODAY)
OFFER = "--rules plain"
OUT_AND_BACK = [flight(1, "AAA", "BBB", 2, "T1"), flight(2, "BBB", "AAA", 4, "T1")]


def test_a_frozen_late_flight_with_no_slot_is_named_and_plain_is_offered():
    flights = [flight(1, "AAA", "BBB", 4.75, "T1")]
    instance = airline([aircraft("T1", "AAA")], flights, [late(1, 60), limited("BBB", 6, 7, arrivals=0)])
    conflict = solve(instance)
    assert conflict.proved
    assert conflict.flights == (str(key(1)),)
    assert conflict.airport_hours == (f"BBB arrivals {DATE} 06:00-07:00",)
    assert f"flight {key(1)} (AAA-BBB, 60 minutes late) lands in an hour with no slot" in conflict.message
    assert conflict.airport_hours[0] in conflict.message
    assert OFFER in conflict.message
    assert isinstance(solve(instance, "plain"), Routing)


@pytest.mark.parametrize(
    ("plane", "troubles", "words"),
    [
        (aircraft("T1", "AAA"), [late(1, 45)], "before the aircraft is ready"),
        (aircraft("T1", "CCC"), [], "while the aircraft is at CCC"),
        (aircraft("T1", "AAA", range=50), [], "range of 50 minutes"),
        (aircraft("T1", "AAA"), [grounded("T1", 4.5, 9)], "overlaps the aircraft's outage"),
        (aircraft("T1", "AAA"), [grounded("T1", 10, 14)], "a date that the official checker bars"),
        (aircraft("T1", "AAA", visit("BBB", 4.5, 9)), [], "overlaps its maintenance"),
        (aircraft("T1", "AAA", visit("CCC", 5.5, 9)), [], "too late to reach its maintenance at CCC"),
        (aircraft("T1", "AAA", visit("AAA", 10, 14, 100)), [], "last 120 minutes before its maintenance"),
    ],
)
def test_what_only_frozen_flights_break_is_a_conflict_only_under_roadef(plane, troubles, words):
    instance = airline([plane], OUT_AND_BACK, troubles)
    conflict = solve(instance)
    assert conflict.proved
    assert conflict.aircraft == ("T1",)
    assert words in conflict.message
    assert OFFER in conflict.message
    assert isinstance(solve(instance, "plain"), Routing)


def test_a_flight_frozen_to_land_after_the_window():
    conflict = solve(airline([aircraft("T1", "AAA")], OUT_AND_BACK, [late(2, 1200)]))
    assert conflict.proved
    assert "after the window" in conflict.message


@pytest.mark.parametrize("reading", ["roadef", "plain"])
@pytest.mark.parametrize(
    ("due", "troubles", "words"),
    [
        (visit("BBB", 6.75, 12), [], "in the time that it has"),
        (visit("BBB", 12, 16, minutes_left=59), [], "only 59 more minutes"),
        (visit("BBB", 12, 16), [grounded("T1", 6.5, 11.5)], "out of service"),
        (visit("BBB", 12, 16), [limited("BBB", 6, 13, arrivals=0)], f"BBB arrivals {DATE} 07:00-08:00"),
    ],
)
def test_maintenance_out_of_reach_is_proved_with_its_cause(due, troubles, words, reading):
    conflict = solve(airline([aircraft("T1", "AAA", due)], [], troubles), reading)
    assert conflict.proved
    assert conflict.aircraft == ("T1",)
    assert words in conflict.message
    assert OFFER not in conflict.message


def test_every_aircraft_that_fails_alone_is_reported():
    fleet = [aircraft(f"T{n}", "AAA", visit("BBB", 6.5, 12)) for n in range(7)]
    assert solve(airline(fleet)).aircraft == tuple(plane.name for plane in fleet)


def test_plain_is_offered_where_only_the_date_test_bars_the_way():
    conflict = solve(airline([aircraft("T1", "AAA", visit("BBB", 12, 13))], [], [grounded("T1", 15, 18)]))
    assert conflict.proved
    assert "by their date" in conflict.message
    assert OFFER in conflict.message


def test_a_conflict_that_remains_under_plain_is_told_too():
    fleet = [aircraft("T1", "CCC"), aircraft("T2", "AAA", visit("BBB", 6.5, 12))]
    assert "another conflict remains. T2" in solve(airline(fleet, OUT_AND_BACK)).message


def test_three_aircraft_for_two_slots_is_proved_and_a_bystander_is_left_out():
    fleet = [aircraft(f"T{n}", "AAA", visit("BBB", 12, 16)) for n in range(3)]
    fleet.append(aircraft("T9", "AAA", visit("CCC", 12, 16)))
    troubles = [limited("BBB", 6, 13, arrivals=0), limited("BBB", 9, 11, arrivals=1)]
    conflict = solve(airline(fleet, [], troubles))
    assert conflict.proved
    assert conflict.aircraft == ("T0", "T1", "T2")
    assert set(conflict.airport_hours) == {
        f"BBB arrivals {DATE} {hour}" for hour in ("09:00-10:00", "10:00-11:00")
    }


def test_a_conflict_that_the_lp_cannot_see_is_not_called_proved():
    """Each of T1's two ways shares a slot with each of T2's, yet half of all four would fit."""
    due = visit("BBB", 12, 16)
    fleet = [aircraft("T1", "AAA", due), aircraft("T2", "AAA", due, family="Boeing")]
    # AAA has one departure at 06:00 and one at 07:00, BBB one arrival at 08:00 and one at 09:00.
    # A flight's length decides which go together, and a ferry is out of range.
    flights = [
        flight(1, "AAA", "BBB", 6, "T1", minutes=120),
        flight(2, "AAA", "BBB", 6, "T2", minutes=180),
        flight(3, "AAA", "BBB", 7, "T2", minutes=60),
    ]
    troubles = [limited(code, 6, 23, 0, 0) for code in ("AAA", "BBB", "CCC", "DDD")]
    troubles += [limited("AAA", 6, 8, departures=1), limited("BBB", 8, 10, arrivals=1)]
    conflict = solve(airline(fleet, flights, troubles, minutes={("AAA", "BBB"): 999}))
    assert not conflict.proved
    assert set(conflict.aircraft) == {"T1", "T2"}
    assert len(conflict.airport_hours) == 4


@pytest.mark.parametrize(
    ("limits", "words"), [({"seconds": 0}, "Time ran out"), ({"stop": True}, "The run was stopped")]
)
def test_an_unfinished_search_proves_nothing(limits, words):
    conflict = solve(airline([aircraft("T1", "AAA", visit("BBB", 12, 16))]), **limits)
    assert not conflict.proved
    assert conflict.aircraft == ("T1",)
    assert words in conflict.message
