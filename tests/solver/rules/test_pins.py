import pytest

from solver.model import pins
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.solver.small_airline import airline, at, booking, cancelled, flight, key, later, on, plan_for, trip

OUT, BACK, OTHER = (
    flight(1, "ORY-NCE", "11:00"),
    flight(2, "NCE-ORY", "13:00"),
    flight(3, "ORY-NCE", "15:00", "b"),
)
FERRY = flight(900, "ORY-TLS", "18:00")
AIRLINE = airline(OUT, BACK, OTHER, bookings=[booking("1E")])
AS_PLANNED = plan_for(AIRLINE)
SWAPPED, LATE = plan_for(AIRLINE, on(BACK, "c")), plan_for(AIRLINE, later(BACK, 31))
CUT, FERRIED = plan_for(AIRLINE, cancelled(BACK)), plan_for(AIRLINE, FERRY)


def violations(plan, *given, parent=None):
    return check_plan(Situation(AIRLINE, pins=given, parent=parent), plan).violations


@pytest.mark.parametrize(
    ("pin", "keeps", "breaks"),
    [
        (pins.KeepAircraft(key(2), "a"), LATE, SWAPPED),
        (pins.KeepAircraft(key(2), "c"), SWAPPED, CUT),
        (pins.KeepTime(key(2), at("13:00")), SWAPPED, LATE),
        (pins.KeepTime(key(2), at("13:00")), AS_PLANNED, CUT),
        (pins.NeverCancel(key(2)), LATE, CUT),
        (pins.Cancel(key(2)), CUT, LATE),
        (pins.AddFlight(FERRY), FERRIED, plan_for(AIRLINE, later(FERRY, 1))),
        (pins.KeepRoute("a"), LATE, CUT),
        (pins.KeepRoute("a"), AS_PLANNED, FERRIED),
        (pins.KeepRoute("c"), CUT, SWAPPED),
        (pins.ProtectBooking(1), LATE, plan_for(AIRLINE, trips=[trip("1E", count=9), trip("3E", count=1)])),
        (pins.ProtectBooking(1), CUT, plan_for(AIRLINE, trips=[trip("1E", count=9), trip("1B", count=1)])),
        (pins.NoCreatedFlights(), SWAPPED, FERRIED),
        (pins.NoCreatedBetween("ORY", "TLS"), plan_for(AIRLINE, flight(900, "ORY-NCE", "18:00")), FERRIED),
        (pins.NoSwaps(), CUT, SWAPPED),
        (pins.LongestDelay(30), plan_for(AIRLINE, later(BACK, 30)), LATE),
        (pins.MostChanges(1), LATE, plan_for(AIRLINE, on(later(BACK, 5), "c"))),
    ],
)
def test_each_pin_refuses_what_it_forbids_and_no_more(pin, keeps, breaks):
    assert violations(keeps, pin) == violations(breaks) == ()
    assert [(found.rule, found.report) for found in violations(breaks, pin)] == [("pin", None)]


def test_a_flight_that_is_pinned_or_that_the_parent_has_is_not_newly_created():
    assert violations(FERRIED, pins.NoCreatedFlights(), pins.AddFlight(FERRY)) == ()
    assert violations(FERRIED, pins.NoCreatedFlights(), parent=FERRIED) == ()


def test_the_message_quotes_the_pin():
    [found] = violations(LATE, pins.LongestDelay(30))
    assert found.message.startswith(
        'A pin says "No flight is delayed by more than 30 minutes", but flight 2 of 10/03/26 (NCE-ORY) is'
    )
