from dataclasses import replace

from solver.analysis import AircraftRow, FlightRow, TripRow, flights_by_id, manifest, tabulate
from solver.model.situation import Situation
from tests.solver.analysis.bad_day import FLIGHTS, INSTANCE, PLAN


def manifest_of(number, plan=PLAN):
    tables = tabulate(Situation(INSTANCE), plan)
    flights = flights_by_id(tables[FlightRow])
    return manifest(flights[f"{number}-2026-03-10"], flights, tables[TripRow], tables[AircraftRow])


def test_cabins_compare_the_booked_with_those_on_board():
    assert manifest_of(3).cabins == [("first", 0, 0, 2), ("business", 5, 4, 5), ("economy", 0, 1, 20)]


def test_a_split_booking_is_counted_once_and_those_moved_off_are_listed():
    found = manifest_of(4)
    assert found.cabins[-1] == ("economy", 8, 5, 20)
    assert [(trip.booking, trip.passengers) for trip in found.displaced] == [(5, 3)]


def test_connections_have_their_passengers_and_their_time():
    [onward], [inbound] = manifest_of(1).onward, manifest_of(2).inbound
    assert (onward.flight.number, onward.passengers, onward.minutes, onward.is_missed) == (2, 10, 40, False)
    assert inbound.flight.number == 1


def test_a_connection_that_is_too_short_is_missed():
    lines = tuple(FLIGHTS[2] if line.key.number == 2 else line for line in PLAN.flights)
    [onward] = manifest_of(1, replace(PLAN, flights=lines)).onward
    assert (onward.minutes, onward.is_missed) == (10, True)


def test_flight_1_is_not_confused_with_flight_901():
    assert {trip.booking for trip in manifest_of(1).aboard} == {1, 3}
