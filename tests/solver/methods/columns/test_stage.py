import math
import random
from itertools import product

import pytest
from hypothesis import assume, given, settings

from solver import Options, solve
from solver.methods.columns.stage import seat_passengers
from solver.model.instance import Seats
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.rules import broken_round_trips, check_plan
from solver.stopping.budget import Budget
from tests.solver.small_airline import airline, booking, cancelled, flight, legs, plan_for, tail, trip
from tests.solver.storms import profiles, storms


def reseat(instance, plan, profile="challenge", rules="roadef", should_stop=lambda: False):
    situation = Situation(instance, rules)
    before = check_plan(situation, plan)
    assert before.valid, before.violations
    seating = seat_passengers(
        situation, Demand(situation, Options(profile=profile)), plan, Budget(math.inf, should_stop)
    )
    after = check_plan(situation, seating.plan)
    assert after.valid, after.violations
    bound = None if seating.most_to_save is None else before.cost.total - seating.most_to_save
    return seating.plan, after.cost.total, bound


def nobody_flies(instance, *lines):
    trips = [trip("", one.id, one.count, one.kind) for one in instance.bookings.values()]
    return plan_for(instance, *lines, trips=trips)


def one_tail_each(flights, seats):
    return [tail(line.aircraft, line.origin, seats=seats) for line in flights]


def test_a_booking_makes_way_for_one_that_has_no_other_trip():
    flights = [
        flight(1, "ORY-NCE", "11:00", "a"),
        flight(2, "ORY-NCE", "11:30", "b"),
        flight(3, "NCE-FCO", "12:30", "c"),
        flight(4, "ORY-FCO", "11:00", "d"),
    ]
    bookings = [booking("1E", 1), booking("4E", 2)]
    instance = airline(*flights, fleet=one_tail_each(flights, Seats(0, 0, 10)), bookings=bookings)
    start = plan_for(instance, cancelled(flights[3]), trips=[trip("1E", 1), trip("", 2)])

    plan, cost, bound = reseat(instance, start)

    assert plan.trips == (trip("2E", 1), trip("1E 3E", 2))
    assert cost == pytest.approx(10 * 30 * 1 + 10 * 90 * 2 - 2 * 1000) == bound


def test_nobody_is_moved_for_nothing():
    flights = [flight(1, "ORY-NCE", "11:00", "a"), flight(2, "ORY-NCE", "11:00", "b")]
    instance = airline(*flights, bookings=[booking("2E", count=5)])
    plan, _, _ = reseat(instance, plan_for(instance, trips=[trip("1B", count=5)]))
    assert plan.trips == (trip("2E", count=5),)


@pytest.mark.parametrize(("profile", "taken"), [("challenge", "3E 4E"), ("operations", "1E 5E")])
def test_a_round_trip_keeps_its_stay_in_operations_alone(profile, taken):
    flights = [
        flight(1, "ORY-NCE", "11:00", "a"),
        flight(2, "NCE-ORY", "17:00", "b"),
        flight(3, "ORY-TLS", "11:00", "c"),
        flight(4, "TLS-ORY", "13:00", "d"),
        flight(5, "NCE-ORY", "18:00", "e"),
    ]
    instance = airline(*flights, fleet=one_tail_each(flights, Seats(0, 0, 10)), bookings=[booking("1E 2E")])
    plan, _, _ = reseat(instance, nobody_flies(instance, cancelled(flights[1])), profile)
    assert [line.legs for line in plan.trips] == [legs(taken)]


@pytest.mark.parametrize("seed", range(12))
def test_the_seating_is_the_best_of_all_that_the_checker_accepts(seed):
    draw = random.Random(seed)
    routes = ["ORY-FCO", "ORY-FCO", "ORY-NCE", "NCE-FCO"]
    flights = [
        flight(number, route, f"{draw.randint(11, 14) + 2 * (number == 4)}:00", f"t{number}")
        for number, route in enumerate(routes, 1)
    ]
    bookings = [
        booking(draw.choice(["1E", "1B", "2E", "3E", "4B"]), number, 1, draw.choice("AR"))
        for number in range(3)
    ]
    instance = airline(*flights, fleet=one_tail_each(flights, Seats(0, seed % 2, 1)), bookings=bookings)
    start = nobody_flies(instance, cancelled(flights[0]))
    situation = Situation(instance)

    def valid_costs(plans):
        return [report.cost.total for plan in plans if (report := check_plan(situation, plan)).valid]

    def choices(place, one):
        ways = ["", "2E", "2B", "3E", "3B", "4E", "4B", "3E 4E", "3E 4B", "3B 4E", "3B 4B"]
        lines = [trip(way, one.id, 1, one.kind) for way in ways]
        others = start.trips[:place] + start.trips[place + 1 :]
        return [line for line in lines if valid_costs([Plan(start.flights, (line, *others))])]

    everything = product(*(choices(place, one) for place, one in enumerate(bookings)))
    best = min(valid_costs(Plan(start.flights, trips) for trips in everything))
    _, cost, bound = reseat(instance, start)
    assert cost == pytest.approx(best)
    assert bound <= best + 0.005


@settings(max_examples=15)
@given(storms, profiles)
def test_it_is_never_worse_than_its_start_nor_better_than_its_bound(instance, profile):
    first = solve(instance, Options(profile=profile, rules="plain"), should_stop=lambda: True)
    assume(first.plan)
    plan, cost, bound = reseat(instance, first.plan, profile, "plain")
    assert bound - 0.02 <= cost <= first.report.cost.total
    assert plan.flights == first.plan.flights
    assert profile == "challenge" or not broken_round_trips(Situation(instance, "plain"), plan)


def test_stopped_at_once_it_hands_back_its_start_with_no_bound():
    instance = airline(flight(1, "ORY-NCE", "11:00"), bookings=[booking("1E")])
    start = nobody_flies(instance)
    plan, _, bound = reseat(instance, start, should_stop=lambda: True)
    assert (plan, bound) == (start, None)
