"""Disruptions, pins, cruise and maintenance data, and plans, all in an airline's own terms."""

from dataclasses import replace

import pytest

from solver import InputError, check, read_plan, write_plan
from solver.formats import parse_pins, parse_plan, render_pins, render_plan
from solver.generate import augmented
from solver.model import pins
from solver.model.disruptions import UNCHANGED, CapacityChange, DepartureSlot, FlightDisruption, Outage
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.maintenance import PlannedVisit
from solver.model.timing import leaving_at
from tests.solver.airline_day import utc
from tests.solver.formats.airline.days import assert_survives, day, errors, unchanged

COLUMNS = "kind,flight,date,aircraft,airport,start,end,minutes,departures,arrivals,spread,cause"
PLAN = "flight,date,origin,destination,departure,arrival,aircraft,status"


def key(instance, designator):
    return next(key for key in instance.rotations if instance.naming.designator(key) == designator)


def test_each_kind_of_disruption_is_read_in_local_time():
    instance = day(
        disruptions=f"""{COLUMNS}
delay,xy 4,,,,,,20:00,,,,MX
Cancellation,6,14/03/2026,,,,,,,,,
slot,XY4,,,,00:10,,,,,,
outage,,2026-03-14,n1,,09:00,11:00,,,,,technical
capacity,,,,LAX,2026-03-14 21:20,01:00,,,50%,yes,weather
closure,,,,BOS,2026-03-14T12:00Z,,90,,,,
"""
    )
    given, red_eye = instance.disruptions, key(instance, "XY4")
    assert given.flights == (
        FlightDisruption(red_eye, 1200, "technical"),
        FlightDisruption(key(instance, "XY6"), None),
    )
    assert given.departure_slots == (DepartureSlot(red_eye, utc("2026-03-15T00:10-07:00")),)
    assert given.outages == (
        Outage("N1", utc("2026-03-14T09:00-05:00"), utc("2026-03-14T11:00-05:00"), "technical"),
    )
    assert given.capacity_changes == (
        CapacityChange(
            "LAX",
            utc("2026-03-14T21:20-07:00"),
            utc("2026-03-15T01:00-07:00"),
            UNCHANGED,
            50,
            True,
            True,
            "weather",
        ),
        CapacityChange("BOS", utc("2026-03-14T12:00Z"), utc("2026-03-14T13:30Z"), 0, 0),
    )
    assert instance.window.end > instance.schedule[red_eye].arrival + 1200
    assert_survives(instance)


def test_bad_disruptions_are_errors_with_their_lines():
    rows = [
        "delay,XY9,,,,,,5",
        "storm",
        "outage,,,N9,,09:00",
        "capacity,,,,DEN,09:00,10:00,,1",
        "capacity,,,,JFK,09:00,10:00",
    ]
    rows += [
        "delay,XY1,2026-03-15,,,,,5",
        "outage,,,N1,,2026-03-14 10:00,2026-03-14 09:00",
        "outage,,,N1,,2062-03-14 10:00",
    ]
    found = errors(disruptions="\n".join([COLUMNS, *rows]))
    assert [each.partition(":")[0] for each in found] == [
        f"disruptions.csv, line {line}" for line in range(2, 10)
    ]


def test_an_edited_window_and_weights_survive():
    instance = day()
    costs = replace(instance.costs, weights=instance.costs.weights._replace(position=0.125))
    assert_survives(
        replace(instance, costs=costs, window=instance.window._replace(start=instance.window.start + 7))
    )


def test_synthetic_cruise_and_maintenance_data_survive():
    instance = augmented(day(), ("cruise", "maintenance"))
    assert len(instance.cruise.flights) == 6 and instance.maintenance.stations
    assert_survives(instance)


def test_cruise_and_maintenance_files_may_have_the_roadef_form():
    instance = day(
        cruise="flight XY1 2026-03-14 JFK 100 3500\nflight XY2 90 3000\naircraft N1 6% 2.5\n#",
        maintenance="station JFK 02:00 10:00 2 1000 1 *\naircraft N1 60 40 168 10 5 13/03/26 04:00 0 0 0\n#",
        disruptions="kind,aircraft,airport,start,end\ncheck_due,N1,,13:00\nstation_closure,,JFK,22:00,23:00",
    )
    assert instance.cruise.flights[key(instance, "XY2").number] == (90, 3000)
    assert instance.disruptions.checks_due[0].start == utc("2026-03-14T13:00-04:00")
    assert instance.maintenance.stations["JFK"].opens == 120
    assert_survives(instance)
    assert "minutes that flight XY1 takes" in errors(cruise="flight XY1 900 1\n#")[0]


def test_pins_name_flights_by_designator():
    instance = day()
    text = b"""never-cancel XY1
keep-time XY4 2026-03-14 LAX 00:15
keep-aircraft XY 6 2026-03-14 N1
add-flight NEW1 2026-03-14 JFK BOS 21:00 N2
no-swaps
#"""
    found = parse_pins(text, instance)
    leaves = utc("2026-03-14T21:00-04:00")
    assert found[:4] == (
        pins.NeverCancel(key(instance, "XY1")),
        pins.KeepTime(key(instance, "XY4"), utc("2026-03-15T00:15-07:00")),
        pins.KeepAircraft(key(instance, "XY6"), "N1"),
        pins.AddFlight(Flight(FlightKey(7, leaves // 1440), "JFK", "BOS", leaves, leaves + 75, 0, "N2")),
    )
    instance = augmented(instance, ["maintenance"])
    found += (pins.KeepVisit(PlannedVisit("N1", "JFK", leaves, leaves + 120)),)
    assert b"keep-time XY4 2026-03-14 LAX 2026-03-15T00:15-07:00" in render_pins(found, instance)
    assert parse_pins(render_pins(found, instance), instance) == found
    with pytest.raises(InputError, match="line 1: there is no flight 'XY9'"):
        parse_pins(b"cancel XY9\n#", instance)


def test_a_plan_is_written_in_the_airlines_terms_and_read_back(tmp_path):
    instance = day()
    before, leaves = unchanged(instance), utc("2026-03-14T21:00-04:00")
    created = Flight(FlightKey(7, leaves // 1440), "JFK", "BOS", leaves, leaves + 75, 0, "N2")
    changes = {
        key(instance, "XY6"): lambda leg: replace(leg, aircraft=None),
        key(instance, "XY4"): lambda leg: leaving_at(leg, leg.departure + 120),
    }
    flights = (*(changes.get(leg.key, lambda same: same)(leg) for leg in before.flights), created)
    trips = [trip for trip in before.trips if trip.legs[0].flight != key(instance, "XY6")]
    (moved,) = set(before.trips) - set(trips)
    trips += [
        replace(moved, count=100, legs=(Leg(created.key, "E"),)),
        replace(moved, count=20, legs=(), cancelled=True),
    ]
    plan = replace(before, flights=flights, trips=tuple(trips))
    assert check(instance, plan).valid
    write_plan(plan, tmp_path, instance)
    assert (tmp_path / "plan.csv").read_text().splitlines()[-3:] == [
        "XY6,2026-03-14,JFK,BOS,2026-03-14T18:00-04:00,2026-03-14T18:00-04:00,2026-03-14T19:15-04:00,,cancelled,,N2,0",
        "XY4,2026-03-14,LAX,JFK,2026-03-14T22:30-07:00,2026-03-15T00:30-07:00,2026-03-15T08:50-04:00,N1,flown,120,N1,120",
        "NEW1,2026-03-14,JFK,BOS,,2026-03-14T21:00-04:00,2026-03-14T22:15-04:00,N2,created,,,100",
    ]
    assert (
        "rebooked,180,XY6 2026-03-14 JFK economy,NEW1 2026-03-14 JFK economy"
        in (tmp_path / "passengers.csv").read_text()
    )
    assert read_plan(tmp_path, instance=instance) == plan
    with_visit = replace(plan, visits=(PlannedVisit("N1", "JFK", leaves, leaves + 120),))
    assert parse_plan(render_plan(with_visit, instance), instance=instance) == with_visit
    assert parse_plan(render_plan(plan)) == plan
    with pytest.raises(InputError, match="read only with that day"):
        read_plan(tmp_path)


def foreign(instance, *rows, now=None):
    lines = render_plan(unchanged(instance), instance)["plan.csv"].decode().splitlines()[1:]
    kept = [line.split(",") for line in lines if not any(row.startswith(line[:4]) for row in rows)]
    text = "\n".join([PLAN, *(",".join(cells[:4] + cells[5:9]) for cells in kept), *rows])
    return parse_plan({"theirs.csv": text.encode()}, instance=instance, now=now)


@pytest.mark.parametrize("now", [None, utc("2026-03-14T12:00-04:00")])
def test_a_plan_without_passengers_has_them_seated(now):
    instance = day(connections="flight1,flight2,passengers\nXY5,XY3,10\nXY2,XY6,10")
    plan = foreign(
        instance,
        "XY6,2026-03-14,JFK,BOS,,,,cancelled",
        "Extra 1,2026-03-14,JFK,BOS,21:00,22:15,N2,created",
        now=now,
    )
    report = check(instance, plan, now=now and instance.naming.as_datetime(now))
    assert (report.violations, report.changes.created, report.cost.outbound_cancellation) == ((), 1, 0)
    assert sum(trip.count for trip in plan.trips if trip.legs[-1].flight.number == 7) == 120


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("XY2,2026-03-14,ORD,JFK,09:30,12:40,N2,flown", "route_gap"),
        ("XY2,2026-03-14,ORD,JFK,09:30,12:40,N9,flown", "unknown_aircraft"),
        ("XY2,2026-03-14,ORD,DEN,09:30,12:40,N1,flown", "flight_airports"),
        ("XY2,2026-03-14,ORD,JFK,09:20,12:30,N1,flown", "early_departure"),
        ("XY2,2026-03-15,ORD,JFK,09:30,12:40,N1,flown", "missing_flight_line"),
        ("XY9,2026-03-14,BOS,DEN,21:30,23:40,N2,created", "created_without_distance"),
    ],
)
def test_the_checker_judges_whatever_can_be_read(row, rule):
    instance = day()
    assert rule in {violation.rule for violation in check(instance, foreign(instance, row)).violations}


def test_a_clock_time_alone_is_on_the_schedules_date():
    outage = day(disruptions="kind,aircraft,start,end\noutage,N1,01:00,09:00").disruptions.outages[0]
    assert (outage.start, outage.end) == (utc("2026-03-14T01:00-04:00"), utc("2026-03-14T09:00-04:00"))
