from solver.analysis import FlightRow, differing_flights, tabulate
from solver.model.situation import Situation
from tests.solver.analysis.bad_day import FLIGHTS, INSTANCE
from tests.solver.small_airline import cancelled, flight, later, on, plan_for


def differences(before, after):
    sides = (
        tabulate(Situation(INSTANCE), plan_for(INSTANCE, *lines))[FlightRow] for lines in (before, after)
    )
    return [
        (each.flight.number, each.before and each.before.status, each.after and each.after.status)
        for each in differing_flights(*sides)
    ]


def test_only_flights_that_are_flown_differently_are_listed():
    both = later(FLIGHTS[2], 30)
    assert differences([both, on(FLIGHTS[3], "d")], [both, cancelled(FLIGHTS[6])]) == [
        (3, "swapped", "unchanged"),
        (6, "unchanged", "cancelled"),
    ]


def test_one_created_flight_under_two_numbers_is_no_difference():
    assert differences([flight(900, "NCE-TLS", "12:00")], [flight(950, "NCE-TLS", "12:00")]) == []


def test_two_created_flights_under_one_number_are_both_listed():
    assert differences([flight(900, "NCE-TLS", "12:00")], [flight(900, "NCE-ORY", "13:00")]) == [
        (900, "created", None),
        (900, None, "created"),
    ]
