import math
import random
from functools import partial
from itertools import product

import pytest

from solver.methods.columns.stage import seat_passengers
from solver.methods.sinclair.integrated.settings import IntegratedSettings
from solver.methods.sinclair.integrated.stage import improve
from solver.model.instance import Seats, WantedAircraft
from solver.model.options import FLIGHTS_ONLY, Options
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.rules import check_flights
from solver.stopping.budget import Budget
from tests.solver.methods.large_steps.steps import cost_of, take
from tests.solver.small_airline import (
    SEATS,
    airline,
    booking,
    cancelled,
    flight,
    key,
    later,
    on,
    plan_for,
    tail,
    trip,
    visit,
)


def test_aircraft_and_passengers_change_together():
    """Alone, the swap gains nothing and the rebooking finds no seat."""
    lost, one = flight(9, "ORY-NCE", "11:00", "b"), flight(1, "ORY-NCE", "11:00", "a")
    two = flight(2, "ORY-TLS", "11:00", "b")
    fleet = [tail("a", seats=Seats(0, 0, 10)), tail("b")]
    bookings = [booking("1E", 1), booking("2E", 2), booking("9E", 3)]
    instance = airline(lost, one, two, fleet=fleet, bookings=bookings, delays={9: None})
    plan = plan_for(instance, cancelled(lost), trips=[trip("1E", 1), trip("2E", 2), trip("", 3)])
    answer, cost = take(improve, Situation(instance), plan)
    assert answer.plan.flown[key(1)].aircraft == "b"
    assert cost == 2 * 300 - 1000


def test_a_part_retimes_a_flight_for_the_aircraft_that_takes_it():
    feeder, onward = flight(1, "NCE-ORY", "10:00", "a"), flight(2, "ORY-TLS", "11:40", "a")
    spare = flight(3, "TLS-ORY", "10:10", "b")
    fleet = [tail("a", "NCE"), tail("b", "TLS")]
    instance = airline(
        feeder, onward, spare, fleet=fleet, bookings=[booking("2E", count=20)], delays={1: 120}
    )
    plan = plan_for(instance, later(feeder, 120), later(onward, 120))
    assert take(improve, Situation(instance), plan)[1] == 300 + 100 + 20 * 10


def test_a_visit_and_a_transit_are_kept():
    first, further = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-TLS", "12:25", previous=1)
    fleet = [tail("a", maintenance=visit("TLS", "15:00", "18:00")), tail("b", hourly_cost=1.0)]
    instance = airline(first, further, fleet=fleet, bookings=[booking("1E")])
    answer, cost = take(improve, Situation(instance), plan_for(instance), "challenge")
    assert (answer.plan.flights, cost) == ((first, further), 0)


def small_case(seed):
    draw = random.Random(seed)
    flights = [
        flight(1, "ORY-NCE", "11:00", "a"),
        flight(2, "NCE-ORY", "13:00", "a"),
        flight(3, "ORY-NCE", draw.choice(["11:30", "15:00"]), "b"),
        flight(4, "NCE-TLS", "17:00", "b"),
    ]
    fleet = [
        tail("a"),
        tail("b", seats=Seats(2, 5, draw.choice([8, 20])), hourly_cost=draw.choice([1000, 600])),
    ]
    ways = ["1E", "2E", "3E", "4E", "1B 4E", "3E 4E"]
    bookings = [booking(draw.choice(ways), number, draw.randint(1, 9)) for number in range(1, 7)]
    positions = {draw.choice(["ORY", "TLS"]): (WantedAircraft("A320", SEATS, 1),)}
    instance = airline(*flights, fleet=fleet, bookings=bookings, positions=positions)
    return Situation(instance), flights, [trip("", one.id, one.count) for one in bookings]


def enumerated_optimum(situation, flights, nobody_flies, profile):
    demand, costs = Demand(situation, Options(profile=profile, prices=FLIGHTS_ONLY)), []
    for names in product(["a", "b", None], repeat=len(flights)):
        lines = [on(line, name) for line, name in zip(flights, names, strict=True)]
        if not check_flights(situation, lines):
            plan = plan_for(situation.instance, *lines, trips=nobody_flies)
            seating = seat_passengers(situation, demand, plan, Budget(math.inf, lambda: False))
            costs.append(cost_of(situation, seating.plan, profile))
    return min(costs)


@pytest.mark.parametrize("profile", ["operations", "challenge"])
@pytest.mark.parametrize("seed", range(6))
def test_the_whole_model_meets_the_enumerated_optimum_and_bounds_it(seed, profile):
    situation, flights, nobody_flies = small_case(seed)
    best = enumerated_optimum(situation, flights, nobody_flies, profile)
    plan = plan_for(situation.instance, trips=nobody_flies)
    answer, cost = take(improve, situation, plan, profile, iterations=0)
    assert answer.bound <= best + 0.01
    assert cost == pytest.approx(best, abs=1)
    assert "all 2 aircraft" in answer.note


def test_where_the_whole_does_not_fit_the_note_names_the_part():
    step = partial(improve, settings=IntegratedSettings(arcs_under_a_work_limit=0))
    situation, _, nobody_flies = small_case(0)
    answer, _ = take(step, situation, plan_for(situation.instance, trips=nobody_flies), iterations=1)
    assert answer.bound is not None
    assert "2 aircraft from 10/03/26" in answer.note
