from dataclasses import replace
from itertools import combinations
from math import inf

import pytest

from solver.methods.cruise.building import network_for
from solver.methods.cruise.fuel import FuelCurve
from solver.methods.cruise.paper import prove, solve_model
from solver.methods.cruise.proof import optimise
from solver.methods.cruise.settings import SETTINGS
from solver.model import pins
from solver.model.situation import Situation
from solver.rules import check_plan
from solver.stopping.budget import Budget
from tests.solver.methods.cruise.enumeration import optimum, random_day
from tests.solver.methods.cruise.example import papers_example
from tests.solver.small_airline import at, key, outage, visit

ENOUGH = Budget(inf, lambda: False)
VARIANTS = ("pb1", "pb2", "no-cuts", "no-swaps")


def solved(instance=None, *given, variant=None):
    situation = Situation(instance or papers_example(), "plain", given)
    solution = solve_model(situation, variant, ENOUGH)
    assert check_plan(situation, solution.plan).violations == ()
    return solution


def routes(plan):
    return {name: [flight.key.number for flight in route] for name, route in plan.routes.items()}


@pytest.mark.parametrize("reading", ["roadef", "plain"])
@pytest.mark.parametrize(
    ("variant", "cost", "spilled"),
    [
        ("pb1", 42_323.5, 95),
        ("pb2", 45_676, 0),
        (None, 20_563.45, 59),
        ("no-cuts", 21_155, 59),
        ("no-swaps", 35_255.49, 3),
    ],
)
def test_the_papers_example(reading, variant, cost, spilled):
    proof = prove(Situation(papers_example(), reading), variant, ENOUGH)
    assert proof.schedule.cost == pytest.approx(cost, abs=0.005)
    assert proof.schedule.spilled_passengers == spilled
    assert proof.gap <= SETTINGS.gap


def test_the_optimum_has_the_published_swap_and_costs():
    solution = solved()
    assert routes(solution.plan) == {"N322AA": [1, 6, 7, 8], "N345AA": [5, 2, 3, 4], "N5FCAA": [9, 10]}
    assert solution.proof.schedule.parts == pytest.approx((2304, 8467.2, 4000, 5000, 792.25), abs=0.005)
    assert solution.in_whole_minutes.cost == pytest.approx(20_582.77, abs=0.005)
    assert sum(trip.count for trip in solution.plan.trips if trip.cancelled) == 59


def test_the_published_cuts_cost_far_less_than_the_printed_5757():
    data = papers_example().cruise
    fuel = data.extra_fuel(1, "N322AA", 4.8) + data.extra_fuel(5, "N345AA", 10)
    assert fuel == pytest.approx(1211.47, abs=0.005)


@pytest.mark.parametrize("seed", range(24))
def test_the_optimum_is_that_of_trying_everything(seed):
    instance = random_day(seed)
    proof = optimise(network_for(Situation(instance, "plain")), ENOUGH, gap=1e-6)
    # The enumeration prices fuel by 40 chords, which lie a little above the curve.
    assert (proof.bound, proof.schedule.cost) == pytest.approx((optimum(instance),) * 2, abs=0.2)


@pytest.mark.parametrize("seed", range(100, 112))
def test_the_full_model_is_never_dearer_than_a_baseline(seed):
    instance = random_day(seed, aircraft=6, connections=8)
    full = solved(instance).proof
    for variant in VARIANTS:
        baseline = solved(instance, variant=variant).proof.schedule.cost
        assert full.schedule.cost <= baseline + 0.005


@pytest.mark.parametrize("seed", range(4))
def test_wildcards_hide_no_better_swap(seed):
    network = network_for(Situation(random_day(seed, aircraft=8, connections=12), "plain"))
    pairs = combinations(enumerate(network.sectors), 2)
    every = [(i, j) for (i, a), (j, b) in pairs if a.origin == b.origin and a.route != b.route]
    lazy, listed = optimise(network, ENOUGH), optimise(network, ENOUGH, only=every)
    assert lazy.bound <= listed.schedule.cost + 0.01
    assert lazy.schedule.cost == pytest.approx(listed.schedule.cost, rel=SETTINGS.gap)


def test_with_no_time_there_is_a_plan_and_an_honest_gap():
    solution = solve_model(Situation(papers_example(), "plain"), None, Budget(inf, lambda: True))
    assert solution.figures()["gap"] == 1
    assert 35_255.49 <= solution.figures()["objective"] <= 42_323.5


@pytest.mark.parametrize("pin", [pins.NoSwaps(), pins.KeepRoute("N322AA")])
def test_a_pin_against_swaps_gives_the_optimum_without_them(pin):
    assert solved(None, pin).figures()["objective"] == 35_255.49


def test_pins_on_speed_and_time_bind_the_model():
    flown = solved(None, pins.KeepSpeed(key(1)), pins.KeepTime(key(2), at("10:25"))).plan.flown
    assert flown[key(1)].duration == 100
    assert flown[key(2)].departure == at("10:25")


@pytest.mark.parametrize(("opens", "minutes"), [("05:00", 212), ("09:00", 220)])
def test_a_flight_is_sped_up_only_if_it_has_not_left(opens, minutes):
    """With flight 2 held to its speed, flight 5 is hurried for it: a ninth minute would not pay."""
    assert solved(papers_example(opens), pins.KeepSpeed(key(2))).plan.flown[key(5)].duration == minutes


def test_an_aircraft_due_for_a_visit_is_not_swapped_before_it():
    instance = papers_example()
    due = replace(instance.fleet["N345AA"], maintenance=visit("LAX", "23:00", "02:00+1"))
    plan = solved(replace(instance, fleet={**instance.fleet, "N345AA": due})).plan
    assert routes(plan)["N345AA"] == [5, 6, 7, 8]


def test_an_outage_holds_back_the_aircraft_and_not_its_route():
    instance = papers_example()
    grounded = replace(instance.disruptions, flights=(), outages=(outage("09:35", "11:50", "N322AA"),))
    instance = replace(instance, disruptions=grounded)
    assert solved(instance, variant="pb1").plan.flown[key(2)].departure == at("11:50")
    assert routes(solved(instance).plan)["N345AA"] == [5, 2, 3, 4]


def test_swaps_stay_within_a_family():
    instance = papers_example()
    fleet = {name: replace(aircraft, family=name) for name, aircraft in instance.fleet.items()}
    assert solved(replace(instance, fleet=fleet)).figures()["objective"] == 35_255.49


def test_the_polygon_of_tangents_stays_below_the_fuel_curve_and_closes_in():
    curve = FuelCurve(minutes=100, base_cost=4000, exponent=3, largest_cut=20, worthwhile_cut=0)

    def widest(touching):
        gaps = [curve.cost(cut) - cost for cut, cost in curve.corners(touching)]
        assert min(gaps) >= 0
        return max(gaps)

    assert widest([5, 15]) < widest([]) / 3
