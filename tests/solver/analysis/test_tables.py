import json
from dataclasses import replace

import pytest

from solver import formats, rules
from solver.analysis import (
    AircraftRow,
    AirportRow,
    ChargeRow,
    FlightRow,
    GroundingRow,
    HourRow,
    RouteRow,
    Summary,
    TripRow,
    parse_legs,
    tabulate,
)
from solver.model.instance import Weights
from solver.model.situation import Situation
from tests.solver.analysis.bad_day import FLIGHTS, INSTANCE, PLAN
from tests.solver.small_airline import airline, at, flight, limit, on, plan_for


def rows(row_type, instance=INSTANCE, plan=PLAN, reading="roadef"):
    return tabulate(Situation(instance, reading), plan)[row_type]


def hour(hours, airport, start):
    return next(row for row in hours if (row.airport, row.start) == (airport, at(start)))


def test_the_example_is_a_valid_plan():
    assert rules.check(INSTANCE, PLAN).violations == ()


def test_the_plans_own_changes_are_told_from_what_the_disruption_imposes():
    assert {row.number: (row.status, row.delay) for row in rows(FlightRow) if row.number <= 900} == {
        1: ("delayed by the disruption", 50),
        2: ("delayed", 30),
        3: ("swapped", 0),
        4: ("swapped and delayed", 20),
        5: ("cancelled", None),
        6: ("cancelled", None),
        7: ("cancelled by the disruption", None),
        8: ("unchanged", 0),
        900: ("created", None),
    }


def test_a_flight_with_no_line_is_shown_as_cancelled():
    plan = replace(PLAN, flights=tuple(line for line in PLAN.flights if line.key.number != 2))
    assert [row.status for row in rows(FlightRow, plan=plan) if row.number == 2] == ["cancelled"]


def test_each_group_has_its_outcome_and_its_delay():
    assert {(row.booking, row.passengers, row.outcome, row.delay) for row in rows(TripRow)} == {
        (1, 10, "late", 30),
        (2, 4, "as booked", 0),
        (3, 3, "stranded", None),
        (4, 2, "not travelling", None),
        (5, 5, "late", 20),
        (5, 3, "rebooked", 120),
        (6, 1, "other cabin", 0),
    }


def test_a_rebooked_group_keeps_its_old_trip_beside_the_new():
    [row] = [row for row in rows(TripRow) if row.outcome == "rebooked"]
    assert parse_legs(row.booked_legs) == [("4-2026-03-10", "E")]
    assert [leg.number for leg in parse_legs(row.legs)] == ["901", "902"]
    assert (row.origin, row.destination, row.booked) == ("TLS", "ORY", 8)


def test_the_summary_counts_flights_and_passengers():
    assert rows(Summary) == [
        Summary(
            flights_completed=4,
            completion=57.1,
            punctuality=25.0,
            longest_delay=50,
            passengers_over_3_hours=0,
            passengers_overnight=0,
            passengers_not_carried=5,
            window_start=INSTANCE.window.start,
            window_end=INSTANCE.window.end,
            flights=8,
            flights_cancelled=2,
            flights_created=4,
            flights_swapped=2,
            flights_delayed=2,
            imposed_cancellations=1,
            imposed_delays=1,
            passengers=28,
            passengers_late=18,
            mean_delay=42,
            passengers_rebooked=3,
            passengers_stranded=3,
            passengers_not_travelling=2,
            passengers_left_out=0,
            changed_since_last_plan=None,
        )
    ]


def test_a_groups_cost_is_weighted_and_the_dearest_comes_first():
    instance = replace(INSTANCE, costs=replace(INSTANCE.costs, weights=Weights(1.0, 2.0, 1.0)))
    trips = rows(TripRow, instance)
    assert next(row.cost for row in trips if row.booking == 1) == 2 * 10 * 30
    assert [row.cost for row in trips] == sorted((row.cost for row in trips), reverse=True)


def test_a_charge_names_what_it_is_for():
    charges = rows(ChargeRow)
    swaps = [(row.flight, row.origin, row.amount) for row in charges if row.component == "operating_swap"]
    assert swaps == [("3-2026-03-10", "ORY", 500), ("4-2026-03-10", "TLS", 500)]
    [downgrade] = [row for row in charges if row.component == "downgrading"]
    assert (downgrade.booking, downgrade.number, downgrade.passengers, downgrade.amount) == (6, 3, 1, 30)


def test_an_aircraft_counts_the_flights_that_it_loses_and_gains():
    assert {row.name: row.changed for row in rows(AircraftRow)} == {"a": 2, "b": 2, "c": 6, "d": 3, "bus": 0}
    assert [(row.aircraft, row.kind) for row in rows(GroundingRow)] == [("c", "maintenance"), ("b", "outage")]


def test_movements_leave_out_shuttles_and_show_the_closure():
    hours = rows(HourRow)
    assert hour(hours, "ORY", "12:00").departures == 1
    closed = hour(hours, "FCO", "14:00")
    assert (closed.disrupted, closed.scheduled_arrivals, closed.arrivals, closed.arrivals_limit) == (
        True,
        1,
        0,
        0,
    )
    assert hour(hours, "FCO", "16:00").arrivals_limit == 9
    assert not any(row.is_over for row in hours)


@pytest.mark.parametrize(("leaves", "over"), [("12:10", False), ("12:40", True)])
def test_a_limit_on_part_of_an_hour_binds_that_part(leaves, over):
    instance = airline(flight(1, "ORY-NCE", leaves), limits=[limit("ORY", "12:30", "13:00")])
    row = hour(rows(HourRow, instance, plan_for(instance), "plain"), "ORY", "12:00")
    assert (row.departures_limit, row.departures_over) == (9, over)


def test_airports_in_trouble_come_first():
    assert [row.code for row in rows(AirportRow)][:2] == ["FCO", "NCE"]
    overfull = rows(AirportRow, plan=plan_for(INSTANCE))[0]
    assert (overfull.code, overfull.over_hours, round(overfull.latitude)) == ("FCO", 2, 42)


def test_a_route_counts_both_ways():
    routes = rows(RouteRow)
    assert RouteRow("FCO", "NCE", flights=2, cancelled=2, created=0, delayed=0) in routes
    assert RouteRow("NCE", "ORY", flights=4, cancelled=0, created=2, delayed=2) in routes


def test_an_aircraft_that_does_not_exist_gets_a_row():
    plan = plan_for(INSTANCE, on(FLIGHTS[3], "ghost"))
    assert rows(AircraftRow, plan=plan)[-1] == ("ghost", "Not in the fleet", "", None, None, None, 1)


def test_every_conformance_case_is_tabulated_as_the_checker_sees_it(roadef):
    cases = sorted((roadef / "conformance" / "cases").iterdir())
    assert cases
    for case in cases:
        instance, plan = formats.read_instance(case), formats.read_plan(case)
        tables, report = tabulate(Situation(instance), plan), rules.check(instance, plan)
        for component in rules.COMPONENTS:
            charged = sum(row.amount for row in tables[ChargeRow] if row.component == component)
            assert charged == pytest.approx(getattr(report.cost, component), abs=0.005), case.name
        for row_type, table in tables.items():
            assert [row_type(*values) for values in json.loads(json.dumps(table))] == table, case.name
        if report.valid:
            assert tables[Summary][0][10:14] == tuple(report.as_dict()["changes"].values()), case.name
            assert not any(row.is_over for row in tables[HourRow]), case.name
