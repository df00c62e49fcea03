"""The ``operations`` profile makes plans that a controller would fly, and reports what it minimised."""

from dataclasses import replace

import pytest

import solver
from solver.model import pins
from solver.model.default_prices import default_amounts
from solver.model.instance import Seats, Weights
from solver.model.options import FLIGHTS_ONLY, Options, Prices
from solver.model.situation import Situation
from solver.rules import Changes, Objective
from tests.solver.small_airline import (
    COSTS,
    airline,
    at,
    booking,
    cancelled,
    flight,
    key,
    later,
    limit,
    on,
    outage,
    plan_for,
    tail,
    trip,
    visit,
)

PLAIN = Prices(flight_delay=10, passenger_delay=6, rebook=50, positioning=700, extra_flight=9000)
FIRST, SECOND = flight(1, "ORY-NCE", "12:00"), flight(2, "ORY-NCE", "14:00", "b")


def solved(instance, prices=None, **keywords):
    options = Options(threads=1, work_limit=20_000, rules="plain", prices=prices or Prices())
    result = solver.solve(instance, options, **keywords)
    assert not [stage.failure for stage in result.stages if stage.failure]
    return result


def judged(instance, plan, prices=PLAIN):
    report = solver.check(instance, plan, "plain")
    assert report.valid, report.violations
    return Objective(Situation(instance, "plain"), plan, report, Options(prices=prices))


def amounts(objective):
    return {part.name: part.amount for part in objective.parts if part.amount and part.name != "official"}


def test_a_delay_costs_more_than_in_proportion():
    instance = airline(FIRST)
    prices = [amounts(judged(instance, plan_for(instance, later(FIRST, m)))) for m in (60, 240)]
    assert prices == [{"retime": 100, "flight_delay": 750}, {"retime": 100, "flight_delay": 4800}]


def test_each_part_of_a_cancellation_with_a_rebooking():
    instance = airline(FIRST, SECOND, bookings=[booking("1E")])
    plan = plan_for(instance, cancelled(FIRST), trips=[trip("2E", count=6), trip(count=4)])
    assert amounts(judged(instance, plan)) == {
        "credits": 1000,
        "saved": -1000,
        "cancel": 3000,
        "passenger_delay": 6 * (6 * 2 + 4 * 12),
        "rebook": 500,
    }
    assert amounts(judged(instance, plan, FLIGHTS_ONLY)) == {"credits": 1000, "cancel": 3000}


def test_a_booked_flight_that_is_flown_empty_is_priced():
    instance = airline(FIRST, SECOND, bookings=[booking("1E")])
    objective = judged(instance, plan_for(instance, later(FIRST, 200), trips=[trip("2E")]))
    assert amounts(objective)["positioning"] == 700


@pytest.mark.parametrize(("delay", "is_allowed"), [(0, False), (149, False), (150, True)])
def test_a_passenger_whose_trip_works_is_moved_only_to_gain_half_an_hour(delay, is_allowed):
    instance = airline(FIRST, SECOND, bookings=[booking("1E")])
    plan = plan_for(instance, later(FIRST, delay), trips=[trip("2E")])
    assert (not judged(instance, plan).lost_seats()) == is_allowed
    priced = judged(instance, plan, replace(PLAIN, bump=30))
    assert not priced.lost_seats()
    assert amounts(priced).get("bump", 0) == (0 if is_allowed else 300)


def test_a_passenger_may_be_moved_off_an_aircraft_that_is_too_small():
    fleet = tail("a"), tail("b"), tail("small", seats=Seats(0, 0, 4))
    instance = airline(FIRST, SECOND, fleet=fleet, bookings=[booking("1E")])
    plan = plan_for(instance, on(FIRST, "small"), trips=[trip("1E", count=4), trip("2E", count=6)])
    assert not judged(instance, plan).lost_seats()


@pytest.mark.parametrize(("prices", "kept"), [(Prices(), 20), (Prices(bump=1), 0), (FLIGHTS_ONLY, 0)])
def test_nobody_gives_up_a_seat_to_dearer_passengers_unless_that_is_priced(prices, kept):
    economy = Seats(0, 0, 20)
    bookings = [booking("1E", count=20, kind="R"), booking("2E", number=2, count=20)]
    fleet = tail("a", seats=economy), tail("b", seats=economy)
    instance = airline(FIRST, SECOND, fleet=fleet, bookings=bookings, delays={1: None})
    plan = solved(instance, prices, pins=[pins.NoCreatedFlights()]).plan
    assert sum(each.count for each in plan.trips if each.booking == 2 and each.legs) == kept


@pytest.mark.parametrize("prices", [Prices(), Prices(cancel=10), Prices(rebook=0, passenger_delay=0)])
def test_cancelling_never_pays_on_an_undisturbed_day(prices):
    flights = FIRST, flight(3, "NCE-ORY", "15:00"), SECOND
    instance = airline(*flights, fleet=(tail("a", hourly_cost=90_000.0), tail("b")))
    nothing = judged(instance, plan_for(instance), prices).total
    both = plan_for(instance, cancelled(flights[0]), cancelled(flights[1]))
    assert nothing == 0 < judged(instance, both, prices).total
    assert solved(instance, prices).report.changes == Changes()


def closed_until(end, line=FIRST, **changes):
    bookings = [booking("1B", count=5, kind="R")]
    return airline(line, bookings=bookings, limits=[limit("ORY", "11:00", end)], **changes)


@pytest.mark.parametrize(
    ("instance", "prices", "departure"),
    [
        (closed_until("18:00"), Prices(), "18:00"),
        (closed_until("19:00"), Prices(), None),
        (closed_until("19:00", delays={1: 60}), Prices(), "19:00"),
        (closed_until("19:00", flight(1, "ORY-JFK", "12:00")), Prices(), "19:00"),
        (closed_until("19:00"), Prices(longest_delay="none"), "19:00"),
        (closed_until("19:00"), FLIGHTS_ONLY, "19:00"),
        (closed_until("15:00"), Prices(longest_delay=179), None),
    ],
)
def test_a_flight_waits_no_longer_than_the_longest_delay(instance, prices, departure):
    flown = solved(instance, prices).plan.flown.get(key(1))
    assert (flown and flown.departure) == (departure and at(departure))


@pytest.mark.parametrize(
    "pin", [pins.NeverCancel(key(1)), pins.KeepTime(key(1), at("19:00")), pins.LongestDelay(500)]
)
def test_a_pin_overrides_the_longest_delay(pin):
    result = solved(closed_until("19:00"), pins=[pin])
    assert result.plan.flown[key(1)].departure == at("19:00")
    assert not result.caveats


def test_the_longest_delay_is_exceeded_only_by_the_aircraft_that_must_and_the_result_says_so():
    fleet = tail("a", maintenance=visit("NCE", "23:00", "05:00+1")), tail("b")
    outages = [outage("11:00", "21:00"), outage("11:00", "21:00", "b")]
    instance = airline(FIRST, SECOND, fleet=fleet, outages=outages, bookings=[booking("2B", count=5)])
    result = solved(replace(instance, distances={}))
    assert {key_.number for key_ in result.plan.flown} == {1}
    (caveat,) = [text for text in result.caveats if "longest delay" in text]
    assert "Flight 1 " in caveat
    assert "180 minutes more" in caveat


def test_the_defaults_follow_the_size_of_the_money():
    euros = airline(FIRST)
    won = replace(euros, costs=replace(COSTS, weights=Weights(1400.0, 1400.0, 1400.0)))
    assert default_amounts(euros)["positioning"] == 1000
    assert default_amounts(won) == pytest.approx(
        {k: 1400 * v for k, v in default_amounts(euros).items()}, 1e-3
    )


def test_a_swap_must_gain_more_than_the_work_of_making_it():
    def swaps(minutes):
        fleet, outages = (tail("a"), tail("b")), [outage("11:00", f"12:{minutes:02}")]
        instance = airline(FIRST, fleet=fleet, outages=outages)
        return solved(instance, replace(PLAIN, swap=0, retime=0, tail_change=200)).report.changes.swapped

    assert (swaps(15), swaps(25)) == (0, 1)


def test_a_swap_must_gain_more_once_a_plan_is_being_flown():
    instance = airline(FIRST, fleet=(tail("a"), tail("b")), outages=[outage("11:00", "12:45")])
    options = Options(
        time_limit=300, work_limit=3000, threads=1, rules="plain", prices=Prices(swap=0, retime=0)
    )
    first, later_on = (solver.solve(instance, options, parent=each) for each in (None, plan_for(instance)))
    assert (first.report.changes.swapped, later_on.report.changes.swapped) == (1, 0)


def test_the_report_holds_the_parts_of_what_was_minimised():
    result = solved(airline(FIRST, bookings=[booking("1E")], delays={1: 60}), PLAIN)
    reported = result.as_dict()["objective"]
    parts = {part["name"]: part["amount"] for part in reported["parts"] if part["amount"]}
    assert parts == {"official": 600, "flight_delay": 750, "passenger_delay": 60}
    assert reported["total"] == 1410
