"""Small seeded airlines, and all their routes by brute force, judged by the checker alone.

Every time is a multiple of half an hour, so trying each half hour misses nothing.
"""

import time
from dataclasses import replace
from itertools import count
from random import Random

from solver.methods.maintenance.fleet_routes import FleetRoutes
from solver.methods.maintenance.routes import Route
from solver.methods.maintenance.scope import Scope
from solver.methods.maintenance.settings import Settings
from solver.model.clock import DAY
from solver.model.instance import Period
from solver.model.maintenance import PlannedVisit
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import check_plan
from solver.rules.maintenance_intervals import maintenance_intervals
from solver.stopping.budget import Budget
from tests.solver.hangars import counters, maintained, station
from tests.solver.small_airline import airline, at, booking, flight, tail

STEP = 30
EXACT = Settings(longest_delay=DAY, step=STEP, long_step=STEP, visit_step=STEP, most_labels=10**6, gap=0.0)


def no_hurry():
    return Budget(time.monotonic() + 600, lambda: False)


def seeded(seed):
    random, numbers, flights = Random(seed), count(1), []
    for name, trips in (("a", 2), ("b", 1)):
        hour = random.randrange(10, 12)
        for _ in range(trips):
            away = random.choice(("NCE", "TLS"))
            flights.append(flight(next(numbers), f"ORY-{away}", f"{hour}:00", name))
            flights.append(flight(next(numbers), f"{away}-ORY", f"{hour + 1}:30", name))
            hour += 3
    instance = airline(
        *flights,
        fleet=[tail(name, turn_round=STEP) for name in "ab"],
        bookings=[
            booking(f"{each.key.number}E", each.key.number, random.randrange(2, 15)) for each in flights
        ],
        window=Period(at("10:00"), at("18:00")),
    )
    limits = {
        name: counters(
            minutes=random.choice((60, 120, 150, 180, 300)),
            cycles=random.choice((1, 3, 9, 9)),
            expires=random.choice(("14:00", "00:00+5", "00:00+5")),
            reserve=(random.choice((0, 60)), 0, 0),
        )
        for name in "ab"
    }
    checks = [("b", "12:00")] if seed % 3 == 0 else []
    return maintained(
        instance, [station(minutes=120), station("NCE", minutes=120, cost=700.0)], checks, **limits
    )


def fleet_of(instance, reading="roadef"):
    """With every open flight cancelled."""
    situation = Situation(instance, reading)
    return FleetRoutes(situation, Options(rules=reading), Plan(tuple(instance.schedule.values()), ()))


def whole_fleet(fleet, settings):
    return Scope(fleet, dict.fromkeys(fleet.planes, tuple(fleet.costs.services.values())), settings)


def every_route(fleet, name, threshold=0.0):
    """With each flight as early as it can leave, and at most two visits, which is all that these can use."""
    plane = fleet.planes[name]
    end, turn = fleet.situation.instance.window.end, plane.aircraft.turn_round

    def extend(route, airport, free, ready, just_visited):
        yield route
        for service in fleet.costs.services.values():
            departure = max(ready, service.constraints.earliest)
            arrival = departure + service.line.duration
            if service.line.origin == airport and arrival <= end and service not in dict(route.legs):
                longer = route._replace(legs=(*route.legs, (service, departure)))
                yield from extend(longer, service.line.destination, arrival, arrival + turn, False)
        if (here := fleet.stations.get(airport)) and threshold is not None and not just_visited:
            for start in range(free, end - here.minutes + 1, STEP):
                visit = PlannedVisit(name, airport, start, start + here.minutes)
                yield from extend(
                    route._replace(visits=(*route.visits, visit)), airport, visit.end, visit.end, True
                )

    ready = max([plane.free, plane.landed + turn, *(each.end for each in fleet.situation.outages[name])])
    judged = (
        _judged(fleet, route, threshold)
        for route in extend(Route(name, ()), plane.airport, plane.free, ready, False)
    )
    return [route for route in judged if route]


def plan_of(fleet, routes):
    situation = fleet.situation
    lines = {
        key: status.reference if status.frozen else replace(status.reference, aircraft=None)
        for key, status in situation.statuses.items()
    }
    lines |= {
        each.line.key: each.flown(route.aircraft, when) for route in routes for each, when in route.legs
    }
    return Plan(tuple(lines.values()), (), tuple(visit for route in routes for visit in route.visits))


def faults(fleet, routes):
    """Passengers aside."""
    situation = replace(fleet.situation, instance=replace(fleet.situation.instance, bookings={}))
    return check_plan(situation, plan_of(fleet, routes)).violations


def _judged(fleet, route, threshold):
    instance = fleet.situation.instance
    own = [
        interval
        for interval in maintenance_intervals(instance, plan_of(fleet, [route]))
        if interval.aircraft == route.aircraft
    ]
    if faults(fleet, [route]) or (
        threshold and not all(_is_ripe(interval, threshold) for interval in own[:-1])
    ):
        return None
    if not own or own[-1].counters is None:
        return route
    left = own[-1].left(own[-1].flights, instance.window.end)
    is_short = any(amount < kept for amount, kept in zip(left, own[-1].counters.reserve, strict=True))
    return route._replace(grounded=is_short or own[-1].check_due is not None)


def _is_ripe(interval, threshold):
    left = interval.left(interval.flights, interval.closed_by.start)
    used = [1 - amount / most for amount, most in zip(left, interval.counters.limit, strict=True)]
    return interval.check_due is not None or max(used) >= threshold - 1e-9
