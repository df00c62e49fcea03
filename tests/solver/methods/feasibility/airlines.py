"""Tiny airlines built by hand, and seeded storms over larger ones."""

import time
from collections import Counter
from dataclasses import replace
from itertools import permutations
from random import Random

from solver.generate import generate_instance
from solver.methods.feasibility.method import find_routes
from solver.methods.feasibility.result import Routing
from solver.model.clock import DAY, HOUR
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.instance import (
    Aircraft,
    Airport,
    Booking,
    CapacityBand,
    Distance,
    Instance,
    Period,
    Seats,
    TimetableLine,
    Visit,
)
from solver.model.options import Options
from solver.model.situation import Situation
from solver.rules import check_flights

TODAY = 14_000
COSTS = generate_instance(12, 0).costs
AIRPORTS = ("AAA", "BBB", "CCC", "DDD")


def at(hours):
    """The moment so many hours after today's midnight."""
    return TODAY * DAY + round(hours * HOUR)


def key(number):
    return FlightKey(number, TODAY)


def aircraft(name, airport, visit=None, **changes):
    plain = Aircraft(name, "A320", "Airbus", Seats(0, 0, 150), 400, 2000.0, 30, 30, airport, visit)
    return replace(plain, **changes)


def visit(airport, start, end, minutes_left=1000):
    return Visit(airport, at(start), at(end), minutes_left)


def flight(number, origin, destination, departure, tail, previous_leg=0, minutes=60):
    return Flight(
        key(number), origin, destination, at(departure), at(departure) + minutes, previous_leg, tail
    )


def late(number, minutes):
    return FlightDisruption(key(number), minutes)


def cancelled(number):
    return FlightDisruption(key(number), None)


def limited(airport, start, end, departures=9, arrivals=9):
    return CapacityChange(airport, at(start), at(end), departures, arrivals)


def grounded(name, start, end):
    return Outage(name, at(start), at(end))


def airline(fleet, flights=(), troubles=(), *, window=(6, 23), minutes=None, loads=None):
    """Four airports an hour apart, unless ``minutes`` says otherwise, with nine slots an hour."""
    apart = dict.fromkeys(permutations(AIRPORTS, 2), 60) | (minutes or {})
    midnight = TODAY * DAY
    return Instance(
        window=Period(at(window[0]), at(window[1])),
        costs=COSTS,
        airports={code: Airport(code, (CapacityBand(9, 9, 0, DAY),)) for code in AIRPORTS},
        distances={pair: Distance(length, "D") for pair, length in apart.items()},
        timetable={
            f.key.number: TimetableLine(
                f.key.number,
                f.origin,
                f.destination,
                f.departure - midnight,
                f.arrival - midnight,
                f.previous_leg,
            )
            for f in flights
        },
        fleet={plane.name: plane for plane in fleet},
        rotations={f.key: f.aircraft for f in flights},
        bookings={
            number: Booking(number, "A", 100.0, count, (Leg(key(number), "E"),))
            for number, count in (loads or {}).items()
        },
        positions={},
        disruptions=Disruptions(
            *(
                tuple(trouble for trouble in troubles if isinstance(trouble, kind))
                for kind in (FlightDisruption, Outage, CapacityChange)
            )
        ),
    )


def solve(instance, reading="roadef", seconds=600, stop=False):
    """Whatever routing comes back has passed the checker."""
    situation = Situation(instance, reading)
    outcome = find_routes(situation, Options(rules=reading), time.monotonic() + seconds, lambda: stop)
    if isinstance(outcome, Routing):
        assert check_flights(situation, outcome.flights) == []
    return outcome


def flown(outcome, name):
    """An aircraft's route as (number, origin, destination, hour of departure)."""
    assert isinstance(outcome, Routing), outcome
    route = sorted((f for f in outcome.flights if f.aircraft == name), key=lambda f: f.departure)
    return [(f.key.number, f.origin, f.destination, (f.departure - at(0)) / HOUR) for f in route]


def storm(instance, seed):
    """Closures, groundings, delays and cancellations at random, some off the hour or over midnight."""
    random, (opens, closes) = Random(seed), instance.window
    fleet = [name for name, plane in instance.fleet.items() if not plane.is_shuttle]
    flights = [f for f in instance.schedule.values() if f.aircraft in fleet and f.departure >= opens - HOUR]

    def period():
        start = random.randrange(opens, closes) // HOUR * HOUR + random.choice([0, 0, 25])
        return start, start + random.randint(1, 8) * HOUR

    def some(items, most):
        return random.sample(items, random.randint(0, most))

    hit = [FlightDisruption(f.key, random.choice([None, None, 20, 150])) for f in some(flights, 6)]
    outages = [Outage(name, *period()) for name in some(fleet, 2)]
    cuts = [
        CapacityChange(f.origin, *period(), random.randint(0, 2), random.randint(0, 2))
        for f in some(flights, 3)
    ]
    return replace(instance, disruptions=Disruptions(tuple(hit), tuple(outages), tuple(cuts)))


def planted(seed, tails=5, spare=0.0):
    """An airline whose slots and visits are cut to fit one hidden routing by ferries, and that routing.

    Each hour has one slot more than the routing needs with the probability ``spare``.
    """
    random = Random(seed)
    minutes = {pair: random.randint(35, 130) for pair in permutations(AIRPORTS, 2)}
    fleet, ferries, timetable = [], [], []
    for place in range(tails):
        name, start = f"T{place}", random.choice(AIRPORTS)
        here, clock, route = start, at(6), []
        for _ in range(random.randint(1, 3)):
            there = random.choice([code for code in AIRPORTS if code != here])
            clock += random.randint(0, 90)
            length = minutes[here, there]
            route.append(
                Flight(key(1000 + len(ferries + route)), here, there, clock, clock + length, 0, name)
            )
            here, clock = there, clock + length + 30
        lengths = [ferry.duration for ferry in route]
        due = Visit(here, route[-1].arrival + random.randint(0, 20), clock + 2 * HOUR, sum(lengths))
        fleet.append(aircraft(name, start, due, range=max(lengths)))
        ferries += route
        away = random.choice([code for code in AIRPORTS if code != start])
        timetable.append(
            flight(place + 1, start, away, random.randint(6, 10), name, minutes=random.randint(35, 130))
        )
    leaving = Counter((ferry.origin, ferry.departure // HOUR) for ferry in ferries)
    landing = Counter((ferry.destination, ferry.arrival // HOUR) for ferry in ferries)
    cuts = [
        CapacityChange(
            code,
            hour * HOUR,
            (hour + 1) * HOUR,
            leaving[code, hour] + (random.random() < spare),
            landing[code, hour] + (random.random() < spare),
        )
        for code in AIRPORTS
        for hour in range(at(6) // HOUR, at(23) // HOUR)
    ]
    hidden = [*(replace(line, aircraft=None) for line in timetable), *ferries]
    return airline(fleet, timetable, cuts, minutes=minutes), hidden
