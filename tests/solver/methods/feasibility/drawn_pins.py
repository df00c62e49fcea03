"""Pins drawn at random, and stage 1 under the checker's eye."""

import time
from collections import Counter
from dataclasses import replace
from random import Random

from solver.methods.feasibility.method import find_routes
from solver.methods.feasibility.result import Routing
from solver.model import pins
from solver.model.clock import DAY
from solver.model.flights import Flight, FlightKey
from solver.model.options import Options
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.rules import change_kinds, check_flights, check_plan
from tests.solver.storms import storm


def routed(situation, start=None, stop=False):
    """Whatever routing comes back keeps the rules and the pins, and can carry the protected bookings."""
    options = Options(rules=situation.reading)
    outcome = find_routes(situation, options, time.monotonic() + 600, lambda: stop, start)
    if isinstance(outcome, Routing):
        assert check_flights(situation, outcome.flights) == []
        protected = {pin.booking for pin in situation.pins if isinstance(pin, pins.ProtectBooking)}
        assert carries(situation, outcome.flights, protected)
    return outcome


def carries(situation, flights, numbers):
    bookings = [situation.instance.bookings[number] for number in numbers]
    trips = tuple(Trip(one.id, one.kind, one.price, one.count, one.legs) for one in bookings)
    broken = {violation.rule for violation in check_plan(situation, Plan(flights, trips)).violations}
    return not broken & {"leg_not_flown", "connection_time", "seats", "longest_delay"}


def only(situation, places):
    return replace(situation, pins=tuple(situation.pins[place] for place in places))


def any_pin(situation, random):
    instance = situation.instance
    free = [status for status in situation.statuses.values() if not status.frozen]
    status = random.choice((free[:12] if random.random() < 0.9 else []) or list(situation.statuses.values()))
    flight, name = status.reference, random.choice(list(instance.fleet))
    leaves = status.earliest + random.choice([0, 0, 20, 90, 300])
    number = 90_000 + random.randrange(1000)
    arrives = leaves + instance.distances[flight.origin, flight.destination].minutes
    added = Flight(
        FlightKey(number, leaves // DAY), flight.origin, flight.destination, leaves, arrives, 0, name
    )
    return random.choice(
        [
            pins.KeepAircraft(flight.key, name),
            pins.KeepTime(flight.key, leaves),
            pins.NeverCancel(flight.key),
            pins.NeverCancel(flight.key),
            pins.Cancel(flight.key),
            pins.AddFlight(added),
            pins.KeepRoute(name),
            pins.ProtectBooking(random.choice(list(instance.bookings))),
            pins.NoCreatedFlights(),
            pins.NoCreatedBetween(flight.origin, flight.destination),
            pins.NoSwaps(),
            pins.LongestDelay(random.choice([0, 30, 180])),
            pins.MostChanges(random.randint(0, 14)),
        ]
    )


def pins_kept_by(situation, flights):
    """Every pin on flights that a valid routing keeps, with the limits as tight as they go."""
    counts, delays, kept = Counter(), [0], []
    for line in flights:
        counts.update(change_kinds(situation, line))
        if line.key not in situation.statuses:
            kept.append(pins.AddFlight(line))
        elif line.aircraft is None:
            kept.append(pins.Cancel(line.key))
        elif not situation.is_frozen(line.key):
            kept += [pins.KeepAircraft(line.key, line.aircraft), pins.KeepTime(line.key, line.departure)]
            delays.append(line.departure - situation.statuses[line.key].reference.departure)
    limits = [pins.MostChanges(counts.total()), pins.LongestDelay(max(delays))]
    candidates = [pins.NoSwaps(), pins.NoCreatedFlights(), *map(pins.KeepRoute, situation.instance.fleet)]
    limits += [pin for pin in candidates if not check_flights(replace(situation, pins=(pin,)), flights)]
    return kept, limits


def pinned_storm(seed):
    """A situation that has routes without its pins."""
    random = Random(seed)
    while True:
        situation = Situation(
            storm(random.randint(2, 4), random.randrange(10_000)), random.choice(["roadef", "plain"])
        )
        if isinstance(routed(situation), Routing):
            return replace(
                situation, pins=tuple(any_pin(situation, random) for _ in range(random.randint(2, 6)))
            )
