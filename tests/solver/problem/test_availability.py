"""The methods' one copy of the rules on aircraft, held against the checker's."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest

from solver.model.clock import DAY
from solver.model.flights import FlightKey
from solver.model.instance import WantedAircraft
from solver.model.pins import AddFlight
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.model.timing import ground_time, leaving_at
from solver.problem.availability import Availability, settled_flights
from solver.problem.end_positions import EndPositions
from solver.problem.ground_periods import UNDATED, first_clear, ground_periods
from solver.problem.lines import UNNUMBERED, plan_lines
from solver.rules import check_flights
from solver.rules.context import CheckContext
from solver.rules.position_cost import position_charges
from tests.solver.methods.feasibility.airlines import (
    AIRPORTS,
    TODAY,
    aircraft,
    airline,
    at,
    flight,
    grounded,
    late,
    visit,
)


def broken_rules(situation, flights):
    return {violation.rule for violation in check_flights(situation, plan_lines(situation, flights))}


@pytest.mark.parametrize(("transit", "previous_leg"), list(product((20, 50), (0, 1, 3))))
def test_ground_time_is_the_least_that_the_checker_accepts(transit, previous_leg):
    plane = aircraft("T1", "AAA", turn_round=30, transit=transit)
    first, second = flight(1, "AAA", "BBB", 8, "T1"), flight(2, "BBB", "CCC", 9, "T1", previous_leg)
    other = flight(3, "DDD", "BBB", 7, "T2")
    situation = Situation(airline([plane, aircraft("T2", "DDD")], [first, second, other]))
    ready = first.arrival + ground_time(plane, first, second)
    assert not broken_rules(situation, [first, leaving_at(second, ready), other])
    assert broken_rules(situation, [first, leaving_at(second, ready - 1), other])


@pytest.mark.parametrize(("reading", "hours"), list(product(("roadef", "plain"), ((10, 14), (20, 30)))))
def test_ground_periods_bar_exactly_the_departures_that_the_checker_does(reading, hours):
    plane, line = aircraft("T1", "AAA"), flight(1, "AAA", "BBB", 6, "T1")
    situation = Situation(airline([plane], [line], [grounded("T1", *hours)], window=(6, 52)), reading)
    periods = list(ground_periods(situation, plane))
    for departure in (at(hour) + minute for hour in range(7, 50) for minute in (-1, 0, 1)):
        is_clear = first_clear(periods, line.duration, TODAY, departure) == departure
        assert is_clear == (not broken_rules(situation, [leaving_at(line, departure)]))
        ferry = leaving_at(replace(line, key=UNNUMBERED), departure)
        is_clear = first_clear(periods, line.duration, UNDATED, departure) == departure
        assert is_clear == (not broken_rules(situation, [ferry]))


def test_a_route_keeps_its_fixed_visit_exactly_when_the_checker_says_so():
    random, verdicts = Random(0), set()
    shuttle_run = [flight(n + 1, *(("AAA", "BBB"), ("BBB", "AAA"))[n % 2], 6, "T1") for n in range(4)]
    for _ in range(300):
        start = random.choice((10, 22, 26))
        due = visit(random.choice(("AAA", "BBB")), start, start + 4, random.choice((30, 60, 500)))
        plane = aircraft("T1", "AAA", due)
        situation = Situation(airline([plane], shuttle_run, window=(6, 46)))
        free_hours = [hour for hour in range(6, 44, 2) if not start <= hour < start + 4]
        hours = sorted(random.sample(free_hours, random.randint(0, 4)))
        route = [leaving_at(line, at(hour)) for line, hour in zip(shuttle_run, hours, strict=False)]
        keeps = Availability(situation, plane).keeps_maintenance(route)
        assert keeps == (not broken_rules(situation, route)), (due, hours)
        verdicts.add(keeps)
    assert verdicts == {True, False}


def test_an_aircraft_is_free_until_a_delayed_flight_leaves_though_its_planned_time_has_passed():
    lines = [flight(1, "AAA", "BBB", 8, "T1"), flight(2, "AAA", "CCC", 10, "T2")]
    lines.append(flight(3, "CCC", "AAA", 12, "T2"))
    instance = airline([aircraft("T1", "AAA"), aircraft("T2", "AAA")], lines, [late(1, 480)])
    situation = Situation(instance, now=at(9))
    (delayed,) = situation.frozen_routes["T1"]
    assert not broken_rules(situation, [*(replace(line, aircraft="T1") for line in lines[1:]), delayed])
    assert settled_flights(situation, [delayed]) == ()
    assert settled_flights(Situation(instance, now=at(17)), [delayed]) == (delayed,)


@pytest.mark.parametrize("seed", range(20))
def test_end_positions_cost_what_the_checker_charges(seed):
    random, usual = Random(seed), aircraft("", "AAA")
    kinds = [usual, replace(usual, model="A321"), replace(usual, model="E190", family="Embraer")]
    kinds.append(replace(usual, seats=usual.seats._replace(first=8)))
    fleet = [
        replace(random.choice(kinds), name=f"T{n}", start_airport=random.choice(AIRPORTS[:2]))
        for n in range(6)
    ]
    wanted = {
        code: tuple(WantedAircraft(k.model, k.seats, random.randint(1, 2)) for k in random.sample(kinds, 2))
        for code in AIRPORTS[:2]
    }
    instance = replace(airline(fleet), positions=wanted)
    positions = EndPositions(instance)
    for plane in fleet:
        positions.park(plane, plane.start_airport)
    charged = sum(
        charge.amount for charge in position_charges(CheckContext(Situation(instance), Plan((), ())))
    )
    cost = sum(target.cost for target in positions.targets.values())
    assert cost == pytest.approx(instance.costs.weights.position * charged)


def test_created_flights_are_numbered_by_departure_around_the_pinned_ones():
    line, pinned = flight(1, "AAA", "BBB", 8, "T1"), flight(1000, "AAA", "CCC", 9, "T1")
    situation = Situation(airline([aircraft("T1", "AAA")], [line]), pins=(AddFlight(pinned),))
    ferry = replace(line, key=UNNUMBERED)
    cancelled, *created = plan_lines(situation, [leaving_at(ferry, ferry.departure + DAY), ferry])
    assert cancelled == replace(line, aircraft=None)
    assert [each.key for each in created] == [FlightKey(1001, TODAY), FlightKey(1002, TODAY + 1)]
