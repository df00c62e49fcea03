"""Rights, connection times and the size of money are data, which the checker and every method follow."""

from dataclasses import astuple, replace

import pytest

import solver
from solver.generate import generate_instance
from solver.generate.augmenting import augmented
from solver.model.instance import Weights
from solver.model.options import FLIGHTS_ONLY, STAGES, Options, Prices
from solver.model.rights import DelayStep, Entitlement
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.problem.money import money_unit
from tests.solver.small_airline import COSTS, airline, booking, flight, later, plan_for

STEPS = (DelayStep(30, 7.0), DelayStep(90, 100.0), DelayStep(400, 1000.0))
RIGHTS = (Entitlement(0, 111.0, STEPS), Entitlement(100, 222.0, ()))
OUT = flight(1, "ORY-NCE", "12:00")


@pytest.mark.parametrize(("delay", "owed"), [(30, 0), (31, 7), (90, 7), (91, 107), (401, 1107)])
def test_each_step_of_a_delay_is_owed_once_it_is_exceeded(delay, owed):
    instance = airline(OUT, bookings=[booking("1E")], costs=replace(COSTS, rights=RIGHTS))
    cost = solver.check(instance, plan_for(instance, later(OUT, delay))).cost
    (journey,) = Demand(Situation(instance), Options(prices=FLIGHTS_ONLY)).journeys
    assert cost.delay_legal == 10 * owed
    assert 10 * journey.delay_cost(OUT.arrival + delay) == cost.total


def test_the_compensation_follows_the_band_of_the_flying_time():
    flights = OUT, flight(2, "ORY-FCO", "12:00", "b")
    bookings = [booking("1E"), booking("2E", number=2)]
    instance = airline(*flights, bookings=bookings, costs=replace(COSTS, rights=RIGHTS))
    short, long = Demand(Situation(instance), Options(prices=FLIGHTS_ONLY)).journeys
    assert (short.lost_cost, long.lost_cost) == (100 + 111 + 200, 100 + 222 + 400)


@pytest.mark.parametrize(("minutes", "departure"), [(30, 0), (75, 35)])
def test_a_flight_waits_for_the_connection_time_of_its_airport(minutes, departure):
    onward = flight(2, "NCE-TLS", "13:40", "c")
    instance = airline(OUT, onward, bookings=[booking("1E 2E")])
    airports = {**instance.airports, "NCE": replace(instance.airports["NCE"], connection=minutes)}
    instance = replace(instance, airports=airports)
    assert solver.check(instance, plan_for(instance)).valid == (departure == 0)
    plan = solver.solve(instance, Options(threads=1, work_limit=5000)).plan
    assert plan.flown[onward.key] == later(onward, departure)


def with_other_terms(instance):
    airports = {
        code: replace(airport, connection=20 + 7 * (place % 6))
        for place, (code, airport) in enumerate(instance.airports.items())
    }
    return replace(instance, airports=airports, costs=replace(instance.costs, rights=RIGHTS))


def test_no_stage_has_a_plan_refused_under_other_rights_and_connection_times(caplog):
    instance = with_other_terms(generate_instance(aircraft=8))
    result = solver.solve(instance, Options(threads=1, work_limit=40_000, stages=STAGES, rules="plain"))
    assert result.report.valid
    assert {stage.name for stage in result.stages} >= set(STAGES)
    assert not caplog.records


@pytest.mark.parametrize("kinds", [(), ("maintenance",), ("crew",), ("cruise",)])
def test_a_day_in_won_costs_about_what_it_costs_in_euros(kinds):
    euros = augmented(generate_instance(aircraft=6), kinds)
    won = replace(euros, costs=replace(euros.costs, weights=Weights(1400.0, 1400.0, 1400.0)))
    options = Options(threads=1, work_limit=30_000, rules="plain")
    prices = Prices(cancel=4.2e6, create=7e6, swap=4.2e5, retime=1.4e5)
    assert [price / 1400 for price in astuple(prices)[:4]] == list(astuple(Prices())[:4])
    assert money_unit(euros, Prices()) == 1 < money_unit(won, prices)
    in_euros = sum(part.amount for part in solver.solve(euros, options).objective)
    in_won = sum(part.amount for part in solver.solve(won, replace(options, prices=prices)).objective)
    assert in_won / 1400 == pytest.approx(in_euros, rel=0.3)
