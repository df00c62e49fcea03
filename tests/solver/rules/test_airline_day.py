from dataclasses import replace
from datetime import datetime

import pytest

from solver.model.clock import HOUR
from solver.model.constraints import PlanConstraints
from solver.model.disruptions import UNCHANGED, CapacityChange, DepartureSlot, FlightDisruption, Outage
from solver.model.flights import Leg
from solver.model.instance import Booking, Curfew
from solver.model.options import Options
from solver.model.plan import Trip
from solver.model.rights import RIGHTS, converted
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.rules import check
from tests.solver.airline_day import airline_day, disrupted, leg, utc
from tests.solver.small_airline import cancelled, later, on, plan_for, tail

OUT = "XY1 JFK-BOS 2026-03-10T08:00-04:00 a"
NIGHT = Curfew(23 * HOUR + 15, 5 * HOUR + 45)


def broken(day, *lines, trips=None, **keywords):
    report = check(day, plan_for(day, *lines, trips=trips), "plain", **keywords)
    assert report.official_valid == report.valid and not report.waived
    return [violation.rule for violation in report.violations]


def lost(number=1):
    return Trip(number, "A", 100.0, 10, (), cancelled=True)


@pytest.mark.parametrize(
    ("leaves", "is_closed"),
    [
        ("2026-03-07T23:14-05:00", False),
        ("2026-03-07T23:15-05:00", True),
        ("2026-03-08T05:44-04:00", True),
        ("2026-03-08T05:45-04:00", False),
        ("2026-10-31T23:14-04:00", False),
        ("2026-11-01T05:44-05:00", True),
        ("2026-11-01T05:45-05:00", False),
    ],
)
def test_a_curfew_holds_to_the_minute_over_both_clock_changes(leaves, is_closed):
    day = airline_day(f"XY1 JFK-LAX {leaves} a", airports={"JFK": {"curfew": NIGHT}})
    assert broken(day) == ["curfew"] * is_closed


def test_a_curfew_bars_landings_in_its_own_zone_unless_the_flight_has_left():
    day = airline_day("XY1 JFK-LAX 2026-03-10T01:14-04:00 a", airports={"LAX": {"curfew": NIGHT}})
    plan = plan_for(day, later(leg(day), 1))
    assert broken(day) == []
    assert [violation.message for violation in check(day, plan, "plain").violations] == [
        "Flight XY1 (JFK-LAX) lands at 9 Mar 23:15 PDT, but LAX has a curfew from 23:15 to 05:45 local time."
    ]
    report = check(day, plan, "plain", parent=plan, now=datetime.fromisoformat("2026-03-10T01:16-04:00"))
    assert report.valid and [warning.rule for warning in report.warnings] == ["curfew"]


@pytest.mark.parametrize(
    ("spread", "apart", "holds"), [(False, 0, True), (True, 29, False), (True, 30, True)]
)
def test_spread_arrivals_cannot_land_together(spread, apart, holds):
    day = airline_day(OUT, "XY2 JFK-BOS 2026-03-10T08:00-04:00 b")
    start = leg(day).arrival
    change = CapacityChange("BOS", start, start + HOUR, UNCHANGED, 2, spread=spread)
    faults = broken(disrupted(day, capacity_changes=[change]), later(leg(day, 2), apart))
    assert faults == ["airport_capacity"] * (not holds)


def with_slot(minutes):
    day = airline_day(OUT)
    return disrupted(day, departure_slots=[DepartureSlot(leg(day).key, leg(day).departure + minutes)])


@pytest.mark.parametrize(("delay", "holds"), [(0, False), (54, False), (55, True), (70, True), (71, False)])
def test_a_flight_leaves_within_its_slots_window(delay, holds):
    day = with_slot(60)
    assert broken(day, later(leg(day), delay)) == ["departure_slot"] * (not holds)


def test_a_slot_lets_no_flight_leave_before_its_scheduled_time():
    day = with_slot(2)
    assert broken(day) == []
    assert "early_departure" in broken(day, later(leg(day), -1))


def test_the_methods_get_the_slots_window_and_waiting_for_it_is_no_change():
    day = with_slot(60)
    out = leg(day)
    bounds = PlanConstraints(Situation(day, "plain", now=out.departure + 30)).flights[out.key]
    assert (bounds.earliest - out.departure, bounds.latest - out.departure) == (55, 70)
    assert check(day, plan_for(day, later(out, 55)), "plain").changes.retimed == 0


@pytest.mark.parametrize(("minutes", "is_missed"), [(70, False), (71, True)])
def test_a_flight_whose_slot_has_passed_can_only_be_cancelled(minutes, is_missed):
    day = with_slot(60)
    out = leg(day)
    situation = Situation(day, "plain", parent=plan_for(day, later(out, 200)), now=out.departure + minutes)
    assert PlanConstraints(situation).flights[out.key].must_cancel == is_missed
    assert broken(day, cancelled(out), trips=[lost()]) == []


@pytest.mark.parametrize(("barred", "holds"), [("JFK", False), ("BOS", False), ("LAX", True)])
def test_an_aircraft_keeps_away_from_the_airports_barred_to_it(barred, holds):
    day = airline_day(OUT, fleet={"a": tail("a", "JFK", barred_airports=frozenset([barred]))})
    assert broken(day) == ["barred_airport"] * (not holds)


@pytest.mark.parametrize(("allowed", "holds"), [(("Airbus", "Boeing"), True), (("Boeing", "Airbus"), False)])
def test_a_standby_of_another_family_flies_only_where_that_is_allowed(allowed, holds):
    fleet = {"a": tail("a", "JFK"), "standby": tail("standby", "JFK", model="B738", family="Boeing")}
    day = airline_day(OUT, fleet=fleet, family_changes=frozenset([allowed]))
    assert broken(day, on(leg(day), "standby")) == ["swap_family"] * (not holds)


def test_flying_is_charged_by_the_minute():
    day = airline_day(OUT)
    day = replace(day, timetable={1: replace(day.timetable[1], arrival=day.timetable[1].departure + 66)})
    assert check(day, plan_for(day, cancelled(leg(day)), trips=[lost()])).cost.operating_decrease == 1100


def test_an_outage_binds_its_own_minutes_and_not_its_dates():
    day = airline_day(OUT)
    assert broken(disrupted(day, outages=[Outage("a", leg(day).arrival, leg(day).arrival + HOUR)])) == []


def connecting(**keywords):
    day = airline_day(
        OUT, "XY2 BOS-FRA 2026-03-10T09:45-04:00 b", "XY3 LAX-JFK 2026-03-10T12:00-07:00 c", **keywords
    )
    through = Booking(1, "A", 100.0, 10, (Leg(leg(day).key, "E"), Leg(leg(day, 2).key, "E")))
    return replace(day, bookings={1: through, 3: day.bookings[3]})


@pytest.mark.parametrize(("needed", "holds"), [(45, True), (46, False)])
def test_passengers_need_the_airports_own_connection_time(needed, holds):
    assert broken(connecting(airports={"BOS": {"connection": needed}})) == ["connection_time"] * (not holds)


def test_the_cost_does_not_depend_on_the_order_of_the_trips():
    day = connecting()
    trips = [Trip(1, "A", 100.0, 10, day.bookings[1].legs[:1], cancelled=True), lost(3)]
    one, other = (check(day, plan_for(day, trips=order), "plain").cost for order in (trips, trips[::-1]))
    assert one == other and one.inbound_cancellation and one.outbound_cancellation


def owed(day, delay, number=1):
    """Returns what the law gives one passenger who is this late, or not carried. The methods must agree."""
    situation = Situation(day, "plain")
    journey = next(
        each for each in Demand(situation, Options(profile="challenge")).journeys if each.booking.id == number
    )
    if delay is None:
        cost = check(day, plan_for(day, trips=[lost(number)]), "plain").cost
        assert journey.lost_cost * 10 == cost.cancellation_legal + cost.outbound_cancellation
        return cost.cancellation_legal / 10
    last = day.schedule[day.bookings[number].legs[-1].flight]
    cost = check(day, plan_for(day, later(last, delay)), "plain").cost
    assert journey.delay_cost(last.arrival + delay) * 10 == cost.delay_legal + cost.passenger_delay
    return cost.delay_legal / 10


def trip_on(route, rights):
    return airline_day(f"XY1 {route} 2026-03-10T08:00Z a", rights=RIGHTS[rights])


@pytest.mark.parametrize(
    ("route", "amounts"),
    [
        ("FRA-FCO", {119: 0, 120: 15, 179: 15, 180: 265, 480: 365, None: 350}),
        ("FRA-LIS", {179: 0, 180: 415, None: 500}),
        ("HEL-TFS", {240: 415, None: 500}),
        ("FRA-IST", {240: 415, None: 500}),
        ("FRA-JFK", {179: 0, 180: 300, 240: 315, 241: 615, None: 700}),
    ],
)
def test_eu_261_goes_by_the_great_circle(route, amounts):
    assert {delay: owed(trip_on(route, "eu261"), delay) for delay in amounts} == amounts


def test_a_connection_counts_from_its_origin_to_its_final_destination():
    assert owed(connecting(rights=RIGHTS["eu261"]), None) == 700


@pytest.mark.parametrize(
    ("route", "rights", "amounts"),
    [
        ("JFK-LAX", "us", {179: 0, 180: 20, None: 100}),
        ("JFK-FRA", "us", {359: 0, 360: 20, None: 100}),
        ("JFK-FRA", "none", {600: 0, None: 100}),
    ],
)
def test_other_rights_give_no_compensation(route, rights, amounts):
    assert {delay: owed(trip_on(route, rights), delay) for delay in amounts} == amounts


def test_rights_are_converted_into_the_days_currency():
    day = airline_day("XY1 FRA-FCO 2026-03-10T08:00Z a", rights=converted(RIGHTS["eu261"], 2.0))
    assert (owed(day, 180), owed(day, None)) == (530, 600)


@pytest.mark.parametrize(("cause", "is_excused"), [("weather", 1), ("atc", 1), ("technical", 0), ("", 0)])
def test_weather_and_air_traffic_control_remove_compensation_but_not_care(cause, is_excused):
    day = trip_on("FRA-FCO", "eu261")
    day = disrupted(day, flights=[FlightDisruption(leg(day).key, 10, cause)])
    assert (owed(day, 180), owed(day, None)) == ((15, 100) if is_excused else (265, 350))


def test_with_several_causes_each_booking_goes_by_those_that_reach_its_aircraft():
    legs = [
        "XY1 FRA-FCO 2026-03-10T08:00Z a",
        "XY2 FCO-FRA 2026-03-10T12:00Z a",
        "XY3 FRA-FCO 2026-03-10T08:00Z b",
        "XY4 FRA-FCO 2026-03-10T12:00Z c",
    ]
    start = utc("2026-03-10T07:30Z")
    day = disrupted(
        airline_day(*legs, rights=RIGHTS["eu261"]),
        capacity_changes=[CapacityChange("FRA", start, start + HOUR, 0, 0, cause="weather")],
        outages=[Outage("b", start, start + HOUR, "technical")],
    )
    assert [owed(day, None, number) for number in (1, 2, 3, 4)] == [100, 100, 350, 350]
