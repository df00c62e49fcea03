import pytest

from solver.model.situation import Situation
from solver.rules import broken_round_trips, check, turning_point
from tests.solver.small_airline import (
    airline,
    at,
    booking,
    flight,
    plan_for,
    tail,
    trip,
)

INSTANCE = airline(
    flight(1, "ORY-NCE", "12:00"),
    flight(2, "NCE-ORY", "18:00"),
    flight(3, "NCE-ORY", "17:59", "c"),
    flight(4, "ORY-TLS", "12:00", "b"),
    flight(5, "TLS-ORY", "20:00", "b"),
    flight(6, "NCE-TLS", "18:00", "d"),
    flight(7, "NCE-TLS", "16:00", "e"),
    flight(8, "NCE-TLS", "14:00", "f"),
    fleet=[tail("a"), tail("b"), *(tail(name, "NCE") for name in "cdef")],
    bookings=[booking("1E 2E")],
)


@pytest.mark.parametrize(
    ("booked", "expected"),
    [
        ("1E", None),
        ("1E 6E", None),
        ("1E 2E", (1, "NCE", at("18:00"))),
        ("1E 8E 5E", (2, "TLS", at("20:00"))),
        ("1E 7E 5E", (1, "NCE", at("16:00"))),
    ],
)
def test_the_turning_point_is_the_longest_stop_and_the_first_on_a_tie(booked, expected):
    assert turning_point(INSTANCE, booking(booked)) == expected


@pytest.mark.parametrize(
    ("taken", "is_broken"),
    [("1E 2E", False), ("1E 6E 5E", False), ("", False), ("4E", False), ("1E 3E", True), ("4E 5E", True)],
)
def test_a_round_trip_keeps_its_stay(taken, is_broken):
    found = broken_round_trips(Situation(INSTANCE), plan_for(INSTANCE, trips=[trip(taken)]))
    assert [violation.rule for violation in found] == ["round_trip"] * is_broken


def test_a_broken_round_trip_is_still_valid():
    assert check(INSTANCE, plan_for(INSTANCE, trips=[trip("4E 5E")])).valid
