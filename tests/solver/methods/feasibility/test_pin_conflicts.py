"""Pins on tiny airlines, where the answer can be worked out by hand."""

from functools import cache
from itertools import product
from random import Random

import pytest

from solver.methods.feasibility.result import Routing
from solver.model import pins
from solver.model.instance import Seats
from solver.model.situation import Situation
from solver.rules import check_flights
from tests.solver.methods.feasibility.drawn_pins import only, routed
from tests.solver.small_airline import (
    airline,
    at,
    booking,
    flight,
    key,
    later,
    limit,
    on,
    outage,
    tail,
    visit,
)

OUT, BACK, OTHER = (
    flight(1, "ORY-NCE", "11:00"),
    flight(2, "NCE-ORY", "13:00"),
    flight(3, "ORY-TLS", "12:00", "b"),
)
FLIGHTS = OUT, BACK, OTHER
AIRLINE = airline(*FLIGHTS, bookings=[booking("1E 2E")])
IDLE = pins.LongestDelay(2000)


def solved(*given, instance=AIRLINE, **others):
    return routed(Situation(instance, pins=given, **others))


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ((pins.Cancel(key(1)), pins.NeverCancel(key(1))), "Drop any one, and the others can."),
        (
            (pins.KeepTime(key(2), at("14:00")), pins.KeepTime(key(2), at("14:05"))),
            "leaves at 10/03/26 14:05",
        ),
        ((pins.KeepAircraft(key(1), "b"), pins.NoSwaps()), "No flight changes aircraft."),
        ((pins.KeepAircraft(key(1), "b"), pins.KeepRoute("b")), "b flies its own flights"),
        ((pins.ProtectBooking(1), pins.Cancel(key(2))), "Booking 1 keeps"),
        ((pins.KeepTime(key(1), at("10:30")),), "The flight cannot leave before 10/03/26 11:00."),
        ((pins.NeverCancel(key(55)),), "There is no flight 55"),
    ],
)
def test_direct_contradictions_are_found_even_with_no_time(given, cause):
    conflict = routed(Situation(AIRLINE, pins=(IDLE, *given)), stop=True)
    assert (conflict.proved, conflict.pins) == (True, tuple(range(1, len(given) + 1)))
    assert cause in conflict.message


def test_a_pin_cannot_change_a_flight_that_has_left():
    conflict = solved(IDLE, pins.Cancel(key(1)), now=at("11:30"))
    assert conflict.pins == (1,)
    assert "Flight 1 of 10/03/26 left at 10/03/26 11:00 on a." in conflict.message


def test_plain_is_offered_where_it_frees_the_pinned_flight():
    conflict = solved(pins.Cancel(key(3)), instance=airline(*FLIGHTS, delays={3: 10}))
    assert conflict.proved and conflict.plain_helps


def test_an_aircraft_is_ferried_to_a_pinned_flight_unless_that_is_barred():
    given = pins.KeepAircraft(key(3), "c"), IDLE
    ferry = solved(*given).flights[-1]
    assert (ferry.aircraft, ferry.origin, ferry.destination) == ("c", "NCE", "ORY")
    conflict = solved(*given, pins.NoCreatedFlights(), pins.Cancel(key(2)))
    assert (conflict.proved, conflict.pins) == (True, (0, 2, 3))


def test_pinned_times_compete_for_a_slot():
    instance = airline(*FLIGHTS, limits=[limit("ORY", "12:00", "13:00", 1, 9)])
    given = pins.KeepTime(key(1), at("12:10")), IDLE, pins.KeepTime(key(3), at("12:00"))
    conflict = solved(*given, instance=instance)
    assert (conflict.proved, conflict.pins) == (True, (0, 2))


def test_a_pinned_flight_may_keep_an_aircraft_from_its_visit():
    fleet = tail("a", maintenance=visit("ORY", "13:00", "18:00")), tail("b"), tail("c", "NCE")
    given = pins.KeepAircraft(key(1), "a"), pins.KeepTime(key(1), at("11:00"))
    conflict = solved(*given, instance=airline(*FLIGHTS, fleet=fleet))
    assert (conflict.proved, conflict.pins) == (True, (0, 1))


def test_a_protected_booking_gets_its_connection_and_its_seats():
    small = Seats(0, 0, 9)
    fleet = tail("a"), tail("b"), tail("c", "NCE"), tail("d", "NCE", seats=small)
    instance = airline(OUT, on(BACK, "c"), fleet=fleet, bookings=[booking("1E 2E")])
    routing = solved(pins.ProtectBooking(1), pins.KeepTime(key(1), at("14:00")), instance=instance)
    assert routing.flights[1] == on(later(BACK, 150), "c")
    assert solved(pins.ProtectBooking(1), pins.KeepAircraft(key(2), "d"), instance=instance).pins == (0, 1)


def test_a_limit_on_changes_is_met_where_the_repair_alone_would_exceed_it():
    instance = airline(OUT, BACK, outages=[outage("10:00", "22:00+2")])
    assert isinstance(solved(pins.MostChanges(2), pins.NeverCancel(key(2)), instance=instance), Routing)
    assert solved(pins.MostChanges(1), instance=instance).proved


def test_with_no_proof_the_pins_in_the_way_are_named():
    situation = Situation(AIRLINE, pins=(IDLE, pins.KeepAircraft(key(3), "c")))
    conflict = routed(situation, stop=True)
    assert (conflict.proved, conflict.pins) == (False, (1,))
    barred = [pins.NoCreatedBetween(code, "ORY") for code in ("NCE", "TLS", "FCO", "JFK")]
    conflict = solved(*situation.pins, pins.Cancel(key(2)), *barred)
    assert not conflict.proved
    assert conflict.message.startswith("No plan was found in time")


@cache
def valid_routings():
    """Tries every aircraft and each of a few times for every flight, and asks the checker."""
    ways = [
        [on(line, None), *(on(later(line, delay), name) for name in "abc" for delay in range(0, 241, 60))]
        for line in FLIGHTS
    ]
    unpinned = Situation(AIRLINE)
    return [lines for lines in product(*ways) if not check_flights(unpinned, lines)]


def any_routing_keeps(situation):
    return any(not check_flights(situation, lines) for lines in valid_routings())


def drawn_situation(seed):
    random = Random(seed)
    choices = [
        pins.NoSwaps(),
        pins.LongestDelay(0),
        pins.MostChanges(random.randint(1, 3)),
        pins.KeepRoute("a"),
    ]
    for line in FLIGHTS:
        choices += [pins.KeepAircraft(line.key, random.choice("abc")), pins.Cancel(line.key)]
        choices += [pins.KeepTime(line.key, line.departure + random.choice([0, 60]))]
    return Situation(AIRLINE, pins=(pins.NoCreatedFlights(), *random.sample(choices, 4)))


def test_no_routing_keeps_a_set_that_is_said_to_conflict():
    outcomes = [(situation, routed(situation)) for situation in map(drawn_situation, range(25))]
    conflicts = [(situation, found) for situation, found in outcomes if not isinstance(found, Routing)]
    assert len(conflicts) >= 10
    for situation, conflict in conflicts:
        assert conflict.proved
        assert not any_routing_keeps(only(situation, conflict.pins))
        # The same search must succeed once a pin is dropped, or its failure above would show nothing.
        assert any_routing_keeps(only(situation, conflict.pins[:-1]))
