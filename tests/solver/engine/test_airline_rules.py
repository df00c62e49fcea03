"""Every method plans within the rules of an airline's own day."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from solver import Options, solve
from solver.generate import augmented
from solver.methods.fallback import Fallback
from solver.model.disruptions import UNCHANGED, CapacityChange, DepartureSlot, FlightDisruption, Outage
from solver.model.instance import Curfew
from solver.model.options import Prices
from solver.model.situation import Situation
from solver.rules import check_plan
from tests.solver.airline_day import airline_day, disrupted, leg, utc
from tests.solver.methods.oscillation.bench import Bench
from tests.solver.small_airline import tail
from tests.solver.storms import airline_storm, airline_storms, profiles

OUT_AND_BACK = "XY1 JFK-BOS 2026-03-10T08:00-04:00 a", "XY2 BOS-JFK 2026-03-10T10:00-04:00 a"


def at(clock):
    return utc(f"2026-03-10T{clock}-04:00")


def solved(instance, work_limit=20_000, **options):
    result = solve(
        instance, Options(rules="plain", work_limit=work_limit, time_limit=600, threads=1, **options)
    )
    assert [stage.failure for stage in result.stages if stage.failure] == []
    assert result.report.valid
    return result


def flown(instance, **options):
    """The departure and the aircraft of each flight that is flown, by number."""
    flights = solved(instance, **options).plan.flown
    return {key.number: (flight.departure, flight.aircraft) for key, flight in flights.items()}


def broken_with_standby(**standby):
    """Aircraft ``a`` is out for four hours, beside a standby that has no flights."""
    day = airline_day(*OUT_AND_BACK)
    day = replace(day, fleet={**day.fleet, "spare": tail("spare", "JFK", **standby)})
    return disrupted(day, outages=[Outage("a", at("07:00"), at("12:00"))])


@settings(max_examples=40)
@given(airline_storms, profiles)
def test_the_running_cost_equals_a_recount(instance, profile):
    bench = Bench(instance, profile, "plain")
    assume(bench.has_plan)
    bench.follow(3000)


@settings(max_examples=15)
@given(airline_storms)
def test_the_fallback_has_a_valid_plan(instance):
    fleet = {name: replace(aircraft, maintenance=None) for name, aircraft in instance.fleet.items()}
    situation = Situation(replace(instance, fleet=fleet), "plain")
    assert check_plan(situation, Fallback(situation).nobody_acts()).valid


@pytest.mark.parametrize("stage", ["columns", "mansi", "rebuilding", "integrated"])
@pytest.mark.parametrize(("seed", "profile"), [(1, "operations"), (2, "challenge")])
def test_no_stage_offers_a_plan_that_the_checker_refuses(stage, seed, profile):
    assert stage in [
        each.name
        for each in solved(airline_storm(6, seed), stages=(stage,), profile=profile, work_limit=5000).stages
    ]


def test_a_flight_leaves_in_the_minute_in_which_the_curfew_ends():
    day = airline_day(*OUT_AND_BACK, airports={"JFK": {"curfew": Curfew(23 * 60, 8 * 60 + 17)}})
    assert flown(day) == {1: (at("08:17"), "a"), 2: (at("10:00"), "a")}


def test_spread_arrivals_land_a_share_of_the_hour_apart():
    day = airline_day(*(f"XY{n} JFK-BOS 2026-03-10T08:00-04:00 a{n}" for n in range(3)))
    spread = CapacityChange("BOS", at("09:00"), at("12:00"), UNCHANGED, 4, spread=True)
    departures = [time for time, _ in flown(disrupted(day, capacity_changes=[spread])).values()]
    assert sorted(departures) == [at("08:00"), at("08:15"), at("08:30")]


def test_a_flight_leaves_as_early_as_its_slot_allows():
    day = airline_day(*OUT_AND_BACK)
    day = disrupted(day, departure_slots=[DepartureSlot(leg(day, 2).key, at("10:40"))])
    assert flown(day)[2] == (at("10:35"), "a")


def test_a_flight_that_cannot_make_its_slot_is_cancelled():
    day = airline_day(*OUT_AND_BACK)
    late, slot = FlightDisruption(leg(day).key, 120), DepartureSlot(leg(day, 2).key, at("10:00"))
    assert 2 not in flown(disrupted(day, flights=[late], departure_slots=[slot]))


def test_a_standby_with_no_flights_takes_over():
    assert flown(broken_with_standby()) == {1: (at("08:00"), "spare"), 2: (at("10:00"), "spare")}


@pytest.mark.parametrize(
    "standby", [{"barred_airports": frozenset({"BOS"})}, {"model": "E190", "family": "Embraer"}]
)
def test_a_standby_that_may_not_fly_the_flights_stays_idle(standby):
    assert "spare" not in {name for _, name in flown(broken_with_standby(**standby)).values()}


def test_a_standby_of_another_family_takes_over_where_that_is_allowed_and_worth_its_price():
    day = broken_with_standby(model="E190", family="Embraer")
    day = replace(day, family_changes=frozenset({("Airbus", "Embraer")}))
    result = solved(day, prices=Prices(type_change=100))
    assert [flight.aircraft for flight in result.plan.flown.values()] == ["spare", "spare"]
    assert [(part.quantity, part.amount) for part in result.objective if part.name == "type_change"] == [
        (2, 200)
    ]
    assert "spare" not in {name for _, name in flown(day, prices=Prices(type_change=90_000)).values()}


def test_the_first_created_flight_is_named_with_a_one():
    day = airline_day(*OUT_AND_BACK)
    day = disrupted(day, flights=[FlightDisruption(leg(day).key, None)])
    plan = solved(day, prices=Prices(extra_flight=0, create=0)).plan
    assert [day.naming.designator(key) for key in plan.flown if key not in day.schedule] == ["NEW1"]


@pytest.mark.parametrize("kind", ["cruise", "maintenance", "crew"])
def test_a_day_with_further_data_is_planned_within_the_same_rules(kind):
    instance = airline_storm(5, 3)
    usable = {name: replace(each, barred_airports=frozenset()) for name, each in instance.fleet.items()}
    instance = augmented(replace(instance, fleet=usable), [kind])
    assert solved(replace(instance, fleet=barred_elsewhere(instance)), work_limit=2000).plan.flown


def barred_elsewhere(instance):
    """The fleet, with each aircraft barred from every airport that its own flights do not use."""
    unused = {name: set(instance.airports) - {each.start_airport} for name, each in instance.fleet.items()}
    for flight in instance.schedule.values():
        unused[flight.aircraft] -= {flight.origin, flight.destination}
    return {
        name: replace(each, barred_airports=frozenset(unused[name])) for name, each in instance.fleet.items()
    }
