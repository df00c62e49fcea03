from dataclasses import replace

import pytest

from solver import Options, read_instance, solve
from solver.engine import maintenance as stage
from solver.generate import generate_instance
from solver.generate.maintenance import augment
from solver.model.clock import as_datetime
from solver.model.disruptions import Disruptions
from solver.model.pins import KeepVisit, MostChanges, NoCreatedFlights, NoSwaps
from solver.model.plan import Plan
from solver.rules import Changes, check
from tests.solver.hangars import counters, maintained, station, stay
from tests.solver.small_airline import airline, at, booking, flight, key, limit, plan_for, tail, visit

QUICK = Options(time_limit=120, threads=1, work_limit=2000, method="maintenance")
SEARCH = replace(QUICK, method="auto", work_limit=30_000)
TRIPS = [
    flight(1, "ORY-NCE", "11:00"),
    flight(2, "NCE-ORY", "13:00"),
    flight(3, "ORY-TLS", "11:00", "b"),
    flight(4, "TLS-ORY", "13:00", "b"),
]
BOOKINGS = [booking(f"{number}E", number, 20) for number in range(1, 5)]


@pytest.fixture(autouse=True)
def only_this_method(request, monkeypatch):
    """Unless a test asks for it, the main search does not get to hide what the method did."""
    if "main_search" not in request.fixturenames:
        monkeypatch.setattr(stage, "improve", lambda *_: None)


@pytest.fixture
def main_search():
    pass


@pytest.fixture(params=[QUICK, SEARCH], ids=["the model", "the search"])
def options(request):
    return request.param


def two_aircraft(**more):
    return airline(*TRIPS, **{"fleet": [tail("a"), tail("b")], "bookings": BOOKINGS, **more})


def solved(instance, options, **more):
    result = solve(instance, options, **more)
    assert result.conflict is None
    assert result.report.valid
    return result


def test_two_aircraft_take_turns_in_one_bay(options):
    result = solved(maintained(two_aircraft(), checks=[("a", "10:00"), ("b", "10:00")]), options)
    assert [(each.start, each.end) for each in result.plan.visits] == [
        (at("10:00"), at("11:00")),
        (at("11:00"), at("12:00")),
    ]
    assert result.report.changes.cancelled == 0


def test_flights_delayed_by_visits_share_the_slots(options):
    instance = two_aircraft(limits=[limit("ORY", "12:00", "13:00", departures=1, arrivals=9)])
    result = solved(
        maintained(instance, [station(minutes=120, bays=2)], [("a", "10:00"), ("b", "10:00")]), options
    )
    assert sorted(result.plan.flown[key(number)].departure for number in (1, 3)) == [at("12:00"), at("13:00")]


def test_an_aircraft_that_can_reach_no_station_is_grounded_with_the_reason(options):
    result = solved(maintained(two_aircraft(), [station("FCO")], a=counters(minutes=50)), options)
    assert "a" not in result.plan.routes
    (warning,) = result.as_dict()["warnings"]
    assert "a is grounded at ORY" in warning["message"]
    assert "FCO, is 120 minutes away" in warning["message"]


def test_an_aircraft_is_ferried_to_a_station(options):
    lines = [flight(1, "ORY-FCO", "18:00"), flight(2, "FCO-ORY", "21:00")]
    # Two ferries are dear, so the flights carry fares enough to make them clearly worth it.
    dear = [replace(each, price=1000.0) for each in BOOKINGS[:2]]
    instance = airline(*lines, fleet=[tail()], bookings=dear)
    instance = maintained(instance, [station("TLS")], a=counters(minutes=60))
    assert solved(instance, options).report.changes == Changes(created=2)
    assert solved(instance, options, pins=[NoCreatedFlights()]).report.changes == Changes(cancelled=2)


def test_a_visit_comes_before_a_frozen_flight_and_beside_a_fixed_visit(options):
    fleet = [tail("a"), tail("b", maintenance=visit("ORY", "15:00", "20:00"))]
    result = solved(
        maintained(
            two_aircraft(fleet=fleet, delays={1: 30}),
            a=counters(minutes=10),
            b=counters(cycles=2, reserve=(0, 1, 0)),
        ),
        options,
    )
    assert {each.aircraft for each in result.plan.visits} == {"a", "b"}
    assert result.report.changes.cancelled == 0


def test_a_frozen_flight_that_no_visit_can_precede_is_a_conflict(options):
    instance = maintained(two_aircraft(delays={1: 30}), [station("NCE")], checks=[("a", "10:00")])
    conflict = solve(instance, options).conflict
    assert (conflict.aircraft, conflict.flights) == (("a",), (str(key(1)),))
    assert solved(instance, replace(options, rules="plain")).report.warnings[0].rule == "grounded"


def test_pins_are_kept(options):
    pinned = stay("12:00", "14:00", airport="NCE")
    instance = maintained(two_aircraft(), [station(), station("NCE")])
    result = solved(instance, options, pins=[KeepVisit(pinned), NoSwaps()])
    assert result.plan.visits == (pinned,)
    assert result.plan.flown[key(2)].departure == at("14:00")
    late = maintained(two_aircraft(), [station(minutes=70)], a=counters(minutes=10), b=counters())
    assert solved(late, options, pins=[MostChanges(1)]).report.changes == Changes(retimed=1)


def test_a_visit_that_has_begun_stays_and_holds_its_aircraft_and_bay(options):
    instance = maintained(two_aircraft(), checks=[("b", "10:30")], a=counters(minutes=10))
    parent = replace(plan_for(instance), visits=(stay("10:00", "11:00"),))
    result = solved(instance, options, parent=parent, now=as_datetime(at("10:30")))
    assert result.plan.visits[0] == parent.visits[0]
    assert result.plan.visits[1].start >= at("11:00")


@pytest.mark.parametrize(("variant", "visits"), [(None, 1), ("threshold", 0), ("no-maintenance", 0)])
def test_the_method_reports_its_bound_under_each_policy(variant, visits):
    instance = maintained(
        airline(*TRIPS[:2], fleet=[tail()], bookings=BOOKINGS[:2]),
        [station(minutes=90)],
        a=counters(minutes=90),
    )
    result = solved(
        instance, replace(QUICK, method="maintenance", variant=variant), pins=[NoCreatedFlights()]
    )
    (figures,) = [each.figures for each in result.stages if each.name == "maintenance"]
    assert figures["visits"] == visits
    assert figures["lp_bound"] <= figures["objective"] <= 1.01 * figures["lp_bound"]


@pytest.mark.parametrize("seed", range(3))
def test_augmented_limits_bind_and_a_quiet_day_changes_no_flight(seed, options):
    instance = augment(replace(generate_instance(20, seed), disruptions=Disruptions()), seed)
    result = solved(instance, options)
    assert result.report.changes == Changes()
    assert result.report.cost.total == result.report.cost.maintenance > 0
    for left_out in result.plan.visits:
        others = tuple(each for each in result.plan.visits if each != left_out)
        assert not check(instance, Plan(result.plan.flights, result.plan.trips, others)).valid


def test_a_work_limit_gives_the_same_plan_twice(main_search, options, caplog):
    instance = augment(generate_instance(8, 1), 1)
    assert solved(instance, options).plan == solved(instance, options).plan
    assert "dropped" not in caplog.text


def test_a_real_network_gets_a_valid_plan(roadef, options):
    instance = augment(read_instance(roadef / "instances" / "A01"), 0)
    visits = []
    result = solved(
        instance, options, should_stop=lambda: any(visits), on_plan=lambda plan, _: visits.append(plan.visits)
    )
    assert len(result.plan.visits) > 10
