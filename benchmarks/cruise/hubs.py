"""Synthetic hub networks with the sizes and costs of the paper's experiment."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import permutations
from math import dist
from random import Random

from solver.generate.costs import cost_tables
from solver.model.clock import DAY, HOUR, day_from
from solver.model.cruise import ByCabin, Cruise, CruiseData, Engines, ModelCosts
from solver.model.disruptions import Disruptions, FlightDisruption
from solver.model.flights import MIN_CONNECTION, OUTBOUND, Flight, FlightKey, Leg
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
)

SIZES = {1: (352, 99, 41), 2: (619, 211, 49), 4: (1429, 419, 76)}
"""Flights, aircraft and airports by the number of hubs: the paper's Table 4."""

_TODAY = day_from(date(2011, 4, 12))
_SEATS = (150, 160, 180, 200, 260, 300)
_TURN = 30
_OTHER_MINUTES = 20
_MILES_A_MINUTE = 7.5
_FUEL_A_MINUTE = 0.25 * _MILES_A_MINUTE**2.5
_LONGEST_CONNECTION = 3 * HOUR
_CONNECTING_SHARE = 0.3
_THIRD_LEG_CHANCE = 0.1
_BUSINESS_SHARE = 0.1


@dataclass(frozen=True, slots=True)
class Levels:
    """Which of the paper's three costs are at their high level."""

    delay: bool = False
    fuel: bool = False
    swap: bool = False


def hub_network(hubs: int, delays: int, levels: Levels, seed: int) -> Instance:
    random = Random(f"{hubs} {delays} {seed}")
    flights, aircraft, airports = SIZES[hubs]
    places = {f"H{n}": (random.uniform(500, 1300), random.uniform(200, 700)) for n in range(hubs)}
    places |= {f"S{n}": (random.uniform(0, 1800), random.uniform(0, 900)) for n in range(airports - hubs)}
    minutes = {
        (a, b): _OTHER_MINUTES + max(25, round(dist(places[a], places[b]) / _MILES_A_MINUTE))
        for a, b in permutations(places, 2)
    }
    legs = [flights // aircraft + (n < flights % aircraft) for n in range(aircraft)]
    routes = _routes(legs, list(places)[:hubs], list(places)[hubs:], minutes, random)
    fleet = {name: _aircraft(name, route[0].origin, random) for name, route in routes.items()}
    schedule = [flight for route in routes.values() for flight in route]
    bookings = _bookings(schedule, fleet, random)
    return Instance(
        window=Period(_TODAY * DAY, (_TODAY + 2) * DAY),
        costs=cost_tables(),
        airports={code: Airport(code, (CapacityBand(-1, -1, 0, DAY),)) for code in places},
        distances={pair: Distance(length, "D") for pair, length in minutes.items()},
        timetable={flight.key.number: _line(flight) for flight in schedule},
        fleet=fleet,
        rotations={flight.key: name for name, route in routes.items() for flight in route},
        bookings={booking.id: booking for booking in bookings},
        positions={},
        disruptions=Disruptions(tuple(_delays(routes, delays, random))),
        cruise=_cruise_data(schedule, fleet, levels, random),
    )


def _routes(
    legs: list[int],
    hubs: list[str],
    spokes: list[str],
    minutes: Mapping[tuple[str, str], int],
    random: Random,
) -> dict[str, list[Flight]]:
    """Every flight has a hub at one end. Larger spokes get more flights."""
    sizes = [1 / (rank + 5) for rank in range(len(spokes))]
    routes: dict[str, list[Flight]] = {}
    number = 0
    for place, count in enumerate(legs):
        name, home = f"N{place:03}", hubs[place % len(hubs)]
        here = random.choice([home, *random.choices(spokes, sizes)])
        departure = _TODAY * DAY + 5 * random.randrange(6 * 12, 11 * 12)
        routes[name] = []
        for _ in range(count):
            there = random.choices(spokes, sizes)[0] if here in hubs else random.choice([home, home, *hubs])
            number += 1
            arrival = departure + minutes[here, there]
            routes[name].append(Flight(FlightKey(number, _TODAY), here, there, departure, arrival, 0, name))
            here, departure = there, arrival + _TURN + round(random.triangular(0, 70, 10))
    return routes


def _aircraft(name: str, start: str, random: Random) -> Aircraft:
    total = random.choice(_SEATS)
    seats = Seats(0, round(total * _BUSINESS_SHARE), total - round(total * _BUSINESS_SHARE))
    return Aircraft(name, f"M{total}", "Jet", seats, DAY, 2000.0, _TURN, _TURN, start, None)


def _line(flight: Flight) -> TimetableLine:
    times = flight.departure - _TODAY * DAY, flight.arrival - _TODAY * DAY
    return TimetableLine(flight.key.number, flight.origin, flight.destination, *times, 0)


def _bookings(schedule: list[Flight], fleet: Mapping[str, Aircraft], random: Random) -> Iterator[Booking]:
    """Flights are 60% to 95% full. Parties with two or three legs are seated first."""
    unsold = {}
    for flight in schedule:
        seats, load = fleet[flight.aircraft or ""].seats, random.uniform(0.6, 0.95)
        unsold[Leg(flight.key, "B")] = round(seats.business * load)
        unsold[Leg(flight.key, "E")] = round(seats.economy * load)
    local = [((leg,), load) for leg, load in unsold.items()]
    parties = [*_connecting_parties(schedule, unsold, random), *local]
    for number, (legs, wanted) in enumerate(parties, 1):
        if count := min(wanted, *(unsold[leg] for leg in legs)):
            for leg in legs:
                unsold[leg] -= count
            yield Booking(number, OUTBOUND, 200.0, count, legs)


def _connecting_parties(
    schedule: list[Flight], loads: Mapping[Leg, int], random: Random
) -> Iterator[tuple[tuple[Leg, ...], int]]:
    leaving = defaultdict(list)
    for flight in schedule:
        leaving[flight.origin].append(flight)

    def onward(journey: list[Flight]) -> list[Flight]:
        been, landed = {flight.origin for flight in journey}, journey[-1].arrival
        return [
            flight
            for flight in leaving[journey[-1].destination]
            if MIN_CONNECTION <= flight.departure - landed <= _LONGEST_CONNECTION
            and flight.destination not in been
        ]

    for first in schedule:
        if not (seconds := onward([first])):
            continue
        share = _CONNECTING_SHARE if first.destination.startswith("H") else _CONNECTING_SHARE / 10
        wanted = round(share * loads[Leg(first.key, "E")])
        while wanted > 0:
            journey, count = [first, random.choice(seconds)], random.randint(1, 9)
            if random.random() < _THIRD_LEG_CHANCE and (thirds := onward(journey)):
                journey.append(random.choice(thirds))
            wanted -= count
            yield tuple(Leg(flight.key, "E") for flight in journey), count
            if random.random() < count * _BUSINESS_SHARE:
                yield tuple(Leg(flight.key, "B") for flight in journey), 1


def _delays(routes: Mapping[str, list[Flight]], count: int, random: Random) -> Iterator[FlightDisruption]:
    """Severe ones, as the paper picks: long, and with at least two flights to follow."""
    for route in random.sample([route for route in routes.values() if len(route) > 2], count):
        yield FlightDisruption(random.choice(route[:-2]).key, random.randint(90, 270))


def _cruise_data(
    schedule: list[Flight], fleet: Mapping[str, Aircraft], levels: Levels, random: Random
) -> CruiseData:
    """The paper gives its fuel constant no unit. Here it multiplies the fuel cost of the paper's example."""
    flights = {}
    for flight in schedule:
        minutes = flight.duration - _OTHER_MINUTES
        constant = random.uniform(1.5, 3) if levels.fuel else random.uniform(0.5, 1)
        flights[flight.key.number] = Cruise(minutes, round(constant * minutes * _FUEL_A_MINUTE, 2))
    engines = {
        name: Engines(random.randint(6, 10) / 100, round(random.uniform(1.5, 3.5), 2)) for name in fleet
    }
    economy = 1.5 if levels.delay else 1.09
    costs = ModelCosts(passenger_delay=ByCabin(2 * economy, 2 * economy, economy))
    return CruiseData(flights, engines, costs._replace(swap=1000.0) if levels.swap else costs)
