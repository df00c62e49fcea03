import pytest

from solver.model.clock import DAY, HOUR
from tests.solver.rules.verdicts import broken
from tests.solver.small_airline import airline, booking, flight, later, on, plan_for, shuttle, tail, trip

FIRST, SECOND = flight(1, "ORY-NCE", "12:00"), flight(2, "NCE-TLS", "13:30", "c")
DIRECT = flight(3, "ORY-TLS", "12:00", "b")
AHEAD = airline(FIRST, SECOND, DIRECT, bookings=[booking("1E 2E")])
ITINERARY, REBOOKING = "checkItinerary", "checkPassengerReac"


@pytest.mark.parametrize(
    ("trips", "expected"),
    [
        ([trip("1E 2E", count=4), trip("3B", count=5), trip(count=1)], {}),
        ([trip("3E", count=9)], {"passenger_count": REBOOKING}),
        ([], {"passenger_count": REBOOKING}),
        ([trip("3E", count=15), trip(count=-5)], {"negative_count": None}),
        ([trip("3E"), trip("3E", number=8)], {"unknown_itinerary": None}),
        ([trip(price=1.0)], {"price_changed": None}),
        ([trip(kind="R")], {"direction_changed": None}),
        ([trip("3E", kind="R")], {"trip_direction": REBOOKING}),
        ([trip("3X")], {"unknown_cabin": None}),
        ([trip("3B", count=6), trip("3E", count=4)], {"seats": "checkAircraftCapacity"}),
        ([trip(cancelled=False)], {"empty_trip": ITINERARY}),
        (
            [trip("3E", cancelled=True, legs_after_cancelled=1)],
            {"leg_after_cancelled": ITINERARY, "stranded": REBOOKING},
        ),
        ([trip("3E 2E")], {"connection_place": ITINERARY}),
        ([trip("2E")], {"trip_origin": REBOOKING}),
        ([trip("1E", cancelled=True)], {"stranded": REBOOKING}),
        ([trip("8E")], {"leg_not_flown": ITINERARY, "trip_origin": REBOOKING}),
        ([trip("3E 8E")], {"leg_not_flown": ITINERARY, "stranded": REBOOKING}),
    ],
)
def test_trips_of_passengers_who_have_not_set_out(trips, expected):
    assert broken(AHEAD, plan_for(AHEAD, trips=trips)) == expected


def test_a_connection_needs_thirty_minutes():
    assert broken(AHEAD, plan_for(AHEAD, later(FIRST, 1))) == {"connection_time": ITINERARY}


def test_a_connection_is_checked_even_when_nothing_changed():
    instance = airline(FIRST, later(SECOND, -1), bookings=[booking("1E 2E")])
    assert broken(instance, plan_for(instance)) == {"connection_time": ITINERARY}


def test_nobody_leaves_earlier_than_booked():
    instance = airline(FIRST, SECOND, later(DIRECT, -1), bookings=[booking("1E 2E")])
    assert broken(instance, plan_for(instance, trips=[trip("3E")])) == {"trip_leaves_early": REBOOKING}


def test_a_shuttle_seats_everybody():
    instance = airline(on(FIRST, "bus"), fleet=[shuttle()], bookings=[booking("1F", count=900)])
    assert broken(instance, plan_for(instance)) == {}


@pytest.mark.parametrize(
    ("route", "kind", "delay", "too_late"),
    [
        ("ORY-FCO", "A", 18 * HOUR, False),
        ("ORY-FCO", "A", 18 * HOUR + 1, True),
        ("ORY-JFK", "A", 36 * HOUR, False),
        ("ORY-JFK", "A", 36 * HOUR + 1, True),
        ("ORY-FCO", "R", 40 * HOUR, False),
    ],
)
def test_longest_delay(route, kind, delay, too_late):
    line = flight(1, route, "12:00")
    instance = airline(line, bookings=[booking("1E", kind=kind)])
    expected = {"longest_delay": REBOOKING} if too_late else {}
    assert broken(instance, plan_for(instance, later(line, delay))) == expected


UNDER_WAY = airline(
    flight(1, "ORY-NCE", "08:00"),
    flight(4, "NCE-TLS", "09:45", "d"),
    SECOND,
    DIRECT,
    flight(1, "ORY-NCE", "08:00+1", "e"),
    fleet=[tail("a"), tail("b"), tail("c", "NCE"), tail("d", "NCE"), tail("e")],
    bookings=[booking("1E 2E", count=5, kind="R")],
)


@pytest.mark.parametrize("rules", ["roadef", "plain"])
@pytest.mark.parametrize(
    ("taken", "expected"),
    [
        ("1E", {}),
        ("1E 2B", {}),
        ("3E", {"flown_leg_dropped": ITINERARY}),
        ("", {"flown_leg_dropped": ITINERARY}),
        ("1B 2E", {"cabin_changed_in_the_past": None}),
        ("1E 4E", {"boards_in_the_past": None}),
    ],
)
def test_the_past_stays_as_it_was(taken, expected, rules):
    assert broken(UNDER_WAY, plan_for(UNDER_WAY, trips=[trip(taken, count=5, kind="R")]), rules) == expected


def test_a_flown_leg_cannot_move_to_another_date():
    plan = plan_for(UNDER_WAY, later(SECOND, DAY), trips=[trip("1E+1 2E", count=5, kind="R")])
    assert broken(UNDER_WAY, plan) == {"flown_leg_redated": None}


@pytest.mark.parametrize("taken", ["1E", "3E"])
def test_a_leg_at_the_very_start_may_be_dropped_or_end_the_trip(taken):
    instance = airline(flight(1, "ORY-NCE", "10:00"), SECOND, DIRECT, bookings=[booking("1E 2E")])
    assert broken(instance, plan_for(instance, trips=[trip(taken)])) == {}
