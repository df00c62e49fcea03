"""Small random days, and their optimum by trying everything. It shares no code with the model."""

from itertools import combinations, pairwise, product
from math import inf
from random import Random
from string import ascii_lowercase

import numpy as np
from ortools.linear_solver.pywraplp import Solver

from solver.model.clock import DAY, show_time
from solver.model.cruise import ByCabin, Cruise, CruiseData, Engines, ModelCosts
from solver.model.instance import Seats
from tests.solver.small_airline import airline, booking, flight, tail

_PIECES = 40


def random_day(seed, aircraft=4, connections=3, delays=2):
    """Each aircraft flies in to ORY, out, and perhaps back. All passengers are in economy."""
    random, lines, fleet = Random(seed), [], []
    for name in ascii_lowercase[:aircraft]:
        stops = [random.choice(["NCE", "TLS"]), "ORY", random.choice(["NCE", "TLS", "FCO"]), "ORY"]
        seats = Seats(0, 0, random.choice([40, 44, 50]))
        fleet.append(tail(name, stops[0], seats=seats, turn_round=random.choice([30, 35])))
        leaves = 600 + random.randrange(120)
        for route in list(pairwise(stops))[: random.choice([2, 3])]:
            minutes = random.randrange(60, 130)
            lines.append(flight(len(lines) + 1, "-".join(route), show_time(leaves), name, minutes=minutes))
            leaves += minutes + random.randrange(35, 70)
    pairs = [
        (first.key.number, second.key.number)
        for first, second in product(lines, lines)
        if first.destination == second.origin and 30 <= second.departure - first.arrival <= 100
    ]
    parties = [(pair, random.randint(2, 9)) for pair in random.sample(pairs, min(connections, len(pairs)))]
    parties += [((line.key.number,), random.randint(20, 41)) for line in lines]
    costs = ModelCosts(
        10.0,
        ByCabin(0, 0, random.choice([0.2, 1.0])),
        ByCabin(0, 0, random.choice([60, 400])),
        random.choice([0, 50, 400]),
    )
    cruise = CruiseData(
        {line.key.number: Cruise(line.duration - 20, random.uniform(200, 1500)) for line in lines},
        {one.name: Engines(random.uniform(0.04, 0.2), random.uniform(1, 3.5)) for one in fleet},
        costs,
    )
    return airline(
        *lines,
        fleet=fleet,
        bookings=[
            booking(" ".join(f"{n}E" for n in legs), i, count) for i, (legs, count) in enumerate(parties, 1)
        ],
        delays={line.key.number: random.randrange(15, 130) for line in random.sample(lines[:-1], delays)},
        cruise=cruise,
    )


def optimum(instance):
    """Under the plain reading: every set of swaps, with every set of connections to keep."""
    routes = {name: [f for f in instance.schedule.values() if f.aircraft == name] for name in instance.fleet}
    through = [one for one in instance.bookings.values() if len(one.legs) > 1]
    best = inf
    for swaps, flown in _routings(routes, list(routes)):
        fixed = swaps * instance.cruise.costs.swap
        unbound = _timing_cost(instance, flown, [])
        for size in range(len(through) + 1):
            for kept in combinations(through, size):
                broken = [one for one in through if one not in kept]
                if (
                    fixed + unbound < best
                    and (spill := _spill_cost(instance, flown, broken)) + fixed + unbound < best
                ):
                    best = min(best, fixed + spill + _timing_cost(instance, flown, kept))
    return best


def _routings(routes, undecided):
    if not undecided:
        yield 0, routes
        return
    name, *others = undecided
    yield from _routings(routes, others)
    for other in others:
        for (i, mine), (j, theirs) in product(enumerate(routes[name]), enumerate(routes[other])):
            if mine.origin == theirs.origin:
                swapped = {
                    name: routes[name][:i] + routes[other][j:],
                    other: routes[other][:j] + routes[name][i:],
                }
                for count, flown in _routings(routes | swapped, [one for one in others if one != other]):
                    yield count + 1, flown


def _load(instance, line, without=()):
    groups = (one for one in instance.bookings.values() if one not in without)
    return sum(one.count for one in groups if any(leg.flight == line.key for leg in one.legs))


def _spill_cost(instance, routes, broken):
    """Each way of spilling connecting passengers, with local ones making up the rest."""
    lacking = {
        line.key: _load(instance, line, broken) - instance.fleet[name].seats.economy
        for name, route in routes.items()
        for line in route
    }
    through = [one for one in instance.bookings.values() if len(one.legs) > 1 and one not in broken]
    useful = [one for one in through if all(lacking[leg.flight] > 0 for leg in one.legs)]
    fewest = inf
    for counts in product(*(range(one.count + 1) for one in useful)):
        left = dict(lacking)
        for one, count in zip(useful, counts, strict=True):
            for leg in one.legs:
                left[leg.flight] -= count
        fewest = min(fewest, sum(counts) + sum(max(0, seats) for seats in left.values()))
    return (fewest + sum(one.count for one in broken)) * instance.cruise.costs.spill.economy


def _timing_cost(instance, routes, kept):
    """An LP, in another solver than the model's. The pieces of each cut are priced by chords."""
    data, lp = instance.cruise, Solver.CreateSolver("GLOP")
    imposed = {entry.flight: entry.delay for entry in instance.disruptions.flights}
    leaves, lands, costs = {}, {}, []
    for name, route in routes.items():
        share, exponent = data.aircraft[name]
        for line in route:
            minutes, fuel = data.flights[line.key.number]
            cuts = np.linspace(0, minutes * share, _PIECES + 1)
            slopes = np.diff(fuel * (minutes / (minutes - cuts)) ** exponent) / cuts[1]
            pieces, delay = [lp.NumVar(0, cuts[1], "") for _ in slopes], lp.NumVar(0, inf, "")
            leaves[line.key] = lp.NumVar(line.departure % DAY + imposed.get(line.key, 0), inf, "")
            lands[line.key] = leaves[line.key] + line.duration - lp.Sum(pieces)
            lp.Add(delay >= lands[line.key] - line.arrival % DAY)
            rate = data.costs.flight_delay + _load(instance, line) * data.costs.passenger_delay.economy
            costs += [rate * delay, *(piece * slope for piece, slope in zip(pieces, slopes, strict=True))]
        for before, after in pairwise(route):
            lp.Add(leaves[after.key] >= lands[before.key] + instance.fleet[name].turn_round)
    for one in kept:
        lp.Add(leaves[one.legs[1].flight] >= lands[one.legs[0].flight] + 30)
    lp.Minimize(lp.Sum(costs))
    return lp.Objective().Value() if lp.Solve() == Solver.OPTIMAL else inf
