from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

import numpy as np
import pytest

from solver.methods.maintenance.method import Generation
from solver.methods.maintenance.pricer import pricers_for
from solver.methods.maintenance.settings import POLICIES, Settings
from solver.model.instance import Airport, Period, WantedAircraft
from solver.problem.maintenance_intervals import maintenance_intervals
from tests.solver.hangars import maintained
from tests.solver.methods.maintenance.cases import (
    EXACT,
    every_route,
    faults,
    fleet_of,
    no_hurry,
    plan_of,
    seeded,
    whole_fleet,
)
from tests.solver.small_airline import SEATS, airline, at, booking, flight, outage, tail

SEEDS = range(6)


def papers_example():
    """Figure 1 of Bierlaire, Eggenberg and Salani, with a turn of 30 minutes and 72 for a minute's delay."""
    lines = [
        ("GVA-AMS", "08:30", "p1", 35),
        ("AMS-MIL", "10:00", "p1", 90),
        ("MIL-BCN", "12:00", "p1", 100),
        ("BCN-GVA", "14:15", "p1", 95),
        ("MIL-AMS", "07:40", "p2", 110),
        ("AMS-BCN", "11:20", "p2", 190),
    ]
    instance = airline(
        *(flight(number, *line, minutes=minutes) for number, (*line, minutes) in enumerate(lines, start=1)),
        fleet=[tail("p1", "GVA", turn_round=30), tail("p2", "MIL", turn_round=30)],
        bookings=[booking(f"{number}E", number, 18) for number in range(1, 7)],
        outages=[outage("09:05", "11:05", "p1")],
        window=Period(at("09:05"), at("18:00")),
        airports={code: Airport(code, ()) for code in ("GVA", "AMS", "MIL", "BCN")},
        distances={},
        positions={code: (WantedAircraft("A320", SEATS, 1),) for code in ("BCN", "GVA")},
    )
    costs = replace(instance.costs, delay_per_minute=dict.fromkeys(instance.costs.delay_per_minute, 4.0))
    return fleet_of(maintained(replace(instance, costs=costs), stations=[]), "plain")


def numbers(route):
    return [service.line.key.number for service, _ in route.legs]


def delay(routes):
    return sum(departure - service.line.departure for route in routes for service, departure in route.legs)


def test_the_papers_example_gives_the_plan_of_figure_2():
    fleet = papers_example()
    fleet.broken = ["p1"]
    solution = Generation(whole_fleet(fleet, Settings()), no_hurry()).solve()
    assert {route.aircraft: numbers(route) for route in solution.routes} == {"p1": [6], "p2": [2, 3, 4]}
    assert delay(solution.routes) == 0
    assert not faults(fleet, solution.routes)


def test_the_networks_of_the_papers_example_hold_its_four_routings():
    """Paying for exactly some flights draws their route out of a network, if it is there."""
    fleet = papers_example()
    held = {name: set() for name in fleet.planes}
    scope = whole_fleet(fleet, Settings())
    for pricer in pricers_for(scope):
        for prices in product((-1e6, 1e6), repeat=len(pricer.services)):
            pricer.set_prices(np.array(prices), dict.fromkeys(scope.wanted, 0.0), {}, 0.0)
            for which, plane in enumerate(pricer.planes):
                held[plane.name].add(pricer.cheapest(which).route)
    routings = {
        (tuple(numbers(one)), tuple(numbers(other))): delay([one, other])
        for one, other in product(held["p1"], held["p2"])
        if sorted(numbers(one) + numbers(other)) == [2, 3, 4, 6] and not faults(fleet, [one, other])
    }
    assert routings == {
        ((6,), (2, 3, 4)): 0,
        ((6, 4), (2, 3)): 45,
        ((2, 3), (6, 4)): 175,
        ((2, 3, 4), (6,)): 190,
    }


@cache
def enumerated(seed, threshold):
    fleet = fleet_of(seeded(seed))
    return fleet, {name: every_route(fleet, name, threshold) for name in fleet.planes}


def optimum(fleet, routes):
    """Each route is priced against cancelling its flights, so that a pair costs the sum of the two."""
    priced = [
        [(fleet.route_cost(r) - sum(s.cancel_cost for s, _ in r.legs), set(numbers(r)), r) for r in own]
        for own in routes.values()
    ]
    pairs = [(a[0] + b[0], a[2], b[2]) for a, b in product(*priced) if a[1].isdisjoint(b[1])]
    pairs.sort(key=lambda pair: pair[0])
    least = next(cost for cost, *pair in pairs if not faults(fleet, pair))
    return least + sum(service.cancel_cost for service in fleet.costs.services.values())


@pytest.mark.parametrize("threshold", POLICIES.values())
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("is_crowded", [False, True])
def test_pricing_equals_enumeration(seed, threshold, is_crowded):
    fleet, routes = enumerated(seed, threshold)
    random = Random(seed)
    for pricer in pricers_for(whole_fleet(fleet, replace(EXACT, threshold=threshold))):
        pricer.graph.rows["is_crowded"] = is_crowded
        for _ in range(8):
            prices = {service: random.uniform(-1000, 6000) for service in pricer.services}
            pricer.set_prices(np.array(list(prices.values())), {}, {}, 0.0)
            for which, plane in enumerate(pricer.planes):
                found = pricer.cheapest(which)
                reduced = {
                    r: fleet.route_cost(r) - sum(prices[s] for s, _ in r.legs)
                    for r in (found.route, *routes[plane.name])
                }
                least = min(reduced[route] for route in routes[plane.name])
                assert (found.price, found.floor, reduced[found.route]) == pytest.approx((least,) * 3)
                assert not faults(fleet, [found.route])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_bound_is_under_the_optimum_and_the_policies_are_in_order(seed):
    costs = []
    for threshold in POLICIES.values():
        fleet, routes = enumerated(seed, threshold)
        solution = Generation(whole_fleet(fleet, replace(EXACT, threshold=threshold)), no_hurry()).solve()
        best = optimum(fleet, routes)
        assert solution.bound <= best + 1e-4
        assert solution.objective == pytest.approx(best)
        assert not faults(fleet, solution.routes)
        costs.append(round(solution.objective, 2))
    assert costs == sorted(costs)


def test_the_seeded_cases_tell_the_policies_apart():
    costs = [
        [round(optimum(*enumerated(seed, threshold))) for threshold in POLICIES.values()] for seed in SEEDS
    ]
    assert any(optimised < threshold for optimised, threshold, _ in costs)
    assert any(threshold < none for _, threshold, none in costs)


@pytest.mark.parametrize("seed", SEEDS)
def test_intervals_allow_exactly_the_flying_that_the_checker_does(seed):
    fleet = fleet_of(seeded(seed))
    unlimited = fleet_of(maintained(seeded(seed), fleet.stations.values()))
    verdicts = set()
    for route in Random(seed).sample(every_route(unlimited, "b"), 60):
        flights, keeps = plan_of(fleet, [route]).routes.get("b", ()), True
        for interval in maintenance_intervals(fleet.situation, "b", route.visits):
            part = [each for each in flights if interval.covers(each)]
            keeps &= sum(each.duration for each in part) <= interval.minutes and len(part) <= interval.cycles
            keeps &= all(each.arrival <= interval.land_by for each in part)
        assert keeps == (not faults(fleet, [route]))
        verdicts.add(keeps)
    assert True in verdicts
