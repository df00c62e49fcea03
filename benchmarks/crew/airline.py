"""A synthetic airline of the size of Maher's: one day, one fleet, passengers of one leg, and its closures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise, permutations
from math import dist
from random import Random
from typing import NamedTuple

from solver.generate.costs import cost_tables
from solver.generate.days import FIRST_DAY
from solver.generate.slots import airports_for
from solver.model.clock import DAY, HOUR, Moment
from solver.model.crew import Crew, CrewData, CrewLeg, Duty, DutyRules
from solver.model.disruptions import CapacityChange, Disruptions
from solver.model.flights import OUTBOUND, Flight, FlightKey, Leg
from solver.model.instance import (
    Aircraft,
    Booking,
    Distance,
    Instance,
    Period,
    PositionPenalties,
    Seats,
    TimetableLine,
    WantedAircraft,
)

MIDNIGHT = FIRST_DAY * DAY

_FAMILY, _SEATS, _TURN = "Jet", Seats(0, 0, 144), 30
_FULL_DELAY_PER_MINUTE = 100.0
_FARE, _GOODWILL = 150.0, 100.0
_MISSING_AIRCRAFT = 100_000.0
"""The paper forbids it."""
_LONGEST_DUTY = 4
"""In flights."""
_BASE_WEIGHTS = (4, 3, 2, 1)
_TRUNK_SHARE = 0.45
_RECOVERY_HOURS = 6


class Size(NamedTuple):
    routes: Sequence[int]
    """How many flights each aircraft has. More than four take two crews."""
    bases: int
    overnight: int
    """With the bases, like the next."""
    airports: int
    passengers: int
    reserves_per_base: int


PAPER = Size((7,) * 8 + (6,) * 23 + (4,) * 17, 4, 12, 20, 28_492, 2)


class Closure(NamedTuple):
    airport: str
    hour: int
    hours: int

    def __str__(self) -> str:
        return f"{self.airport} at {self.hour:02}:00 for {self.hours} h"

    @property
    def window_end(self) -> Moment:
        """Later flights keep their times."""
        return MIDNIGHT + (self.hour + self.hours + _RECOVERY_HOURS) * HOUR


CLOSURES = [
    Closure(code, hour, hours) for hours in (3, 5) for code in ("S01", "S02") for hour in range(6, 10)
]


def closed(instance: Instance, closure: Closure) -> Instance:
    """The closure is known when it begins."""
    start = MIDNIGHT + closure.hour * HOUR
    change = CapacityChange(closure.airport, start, start + closure.hours * HOUR, 0, 0)
    window = Period(start, instance.window.end)
    return replace(instance, window=window, disruptions=Disruptions(capacity_changes=(change,)))


def airline(size: Size = PAPER, seed: int = 0) -> Instance:
    planner = _Planner(size, Random(seed))
    routes = {
        f"J{place:02}": planner.route(f"J{place:02}", legs) for place, legs in enumerate(size.routes, 1)
    }
    flights = [flight for route in routes.values() for flight in route]
    tables = cost_tables()
    airports = airports_for(flights)
    ends = [route[-1].destination for route in routes.values()]
    return Instance(
        window=Period(MIDNIGHT, MIDNIGHT + DAY + 4 * HOUR),
        costs=replace(
            tables,
            delay_per_minute=dict.fromkeys(tables.delay_per_minute, _FULL_DELAY_PER_MINUTE / _SEATS.economy),
            outbound_cancellation=dict.fromkeys(tables.outbound_cancellation, _GOODWILL),
            position=PositionPenalties(_MISSING_AIRCRAFT, 0.0, 0.0),
        ),
        airports=airports,
        distances={pair: Distance(planner.minutes(*pair), "D") for pair in permutations(airports, 2)},
        timetable={flight.key.number: _line(flight) for flight in flights},
        fleet={
            name: Aircraft(name, _FAMILY, _FAMILY, _SEATS, 300, 0.0, _TURN, _TURN, route[0].origin, None)
            for name, route in routes.items()
        },
        rotations={flight.key: name for name, route in routes.items() for flight in route},
        bookings={booking.id: booking for booking in planner.bookings(flights)},
        positions={code: (WantedAircraft(_FAMILY, _SEATS, ends.count(code)),) for code in sorted(set(ends))},
        disruptions=Disruptions(),
        crew=planner.crews(list(routes.values())),
    )


def _line(flight: Flight) -> TimetableLine:
    times = flight.departure - MIDNIGHT, flight.arrival - MIDNIGHT
    return TimetableLine(flight.key.number, flight.origin, flight.destination, *times, 0)


class _Planner:
    def __init__(self, size: Size, random: Random) -> None:
        self._size, self._random, self._numbers = size, random, count(101)
        codes = [f"S{place:02}" for place in range(1, size.airports + 1)]
        self._bases, self._overnight = codes[: size.bases], codes[: size.overnight]
        self._outstations = codes[size.bases :]
        self._places = {code: (random.random(), random.random()) for code in codes}

    def minutes(self, origin: str, destination: str) -> int:
        return 5 * round(11 + 9 * dist(self._places[origin], self._places[destination]))

    def route(self, aircraft: str, legs: int) -> list[Flight]:
        """Point to point, from and to an overnight airport. A change of crew is at a base."""
        random, stops = self._random, self._stops(legs)
        while not {stops[0], stops[-1]} <= set(self._overnight) or stops[_handover(legs)] not in self._bases:
            stops = self._stops(legs)
        leaves = MIDNIGHT + random.randrange(6 * HOUR, (12 if legs <= _LONGEST_DUTY else 8) * HOUR, 5)
        flights = []
        for origin, destination in pairwise(stops):
            key, lands = FlightKey(next(self._numbers), FIRST_DAY), leaves + self.minutes(origin, destination)
            flights.append(Flight(key, origin, destination, leaves, lands, 0, aircraft))
            leaves = lands + _TURN + random.choice((0, 5, 10, 15, 25, 40, 60))
        return flights

    def bookings(self, flights: Sequence[Flight]) -> Iterator[Booking]:
        mean, extra = divmod(self._size.passengers, len(flights))
        loads = [mean + (place < extra) for place in range(len(flights))]
        for first in range(0, len(flights) - 1, 2):
            moved = self._random.randrange(min(mean, _SEATS.economy - mean))
            loads[first], loads[first + 1] = loads[first] + moved, loads[first + 1] - moved
        self._random.shuffle(loads)
        for number, (flight, load) in enumerate(zip(flights, loads, strict=True), 1):
            yield Booking(number, OUTBOUND, _FARE, load, (Leg(flight.key, "E"),))

    def crews(self, routes: Sequence[list[Flight]]) -> CrewData:
        crews: list[Crew] = []
        duties = []
        for route in routes:
            cut = _handover(len(route))
            for flights in filter(None, (route[:cut], route[cut:])):
                base = next(flight.origin for flight in flights if flight.origin in self._bases)
                crews.append(Crew(f"C{len(crews) + 1:02}", _FAMILY, base, flights[0].origin))
                duties.append(Duty(crews[-1].name, tuple(CrewLeg(flight.key) for flight in flights)))
        for base in self._bases * self._size.reserves_per_base:
            crews.append(Crew(f"R{len(crews) + 1:02}", _FAMILY, base, base, is_reserve=True))
        rules = DutyRules(overnight=frozenset(self._overnight))
        return CrewData({_FAMILY: rules}, {crew.name: crew for crew in crews}, tuple(duties))

    def _stops(self, legs: int) -> list[str]:
        stops = [self._random.choice(self._bases + self._overnight)]
        while len(stops) <= legs:
            if stops[-1] in self._bases and self._random.random() > _TRUNK_SHARE:
                stops.append(self._random.choice(self._outstations))
            else:
                weights = [
                    w * (code != stops[-1]) for code, w in zip(self._bases, _BASE_WEIGHTS, strict=False)
                ]
                stops += self._random.choices(self._bases, weights)
        return stops


def _handover(legs: int) -> int:
    """The flights before the second crew takes over; none where there is one crew."""
    return 0 if legs <= _LONGEST_DUTY else legs // 2
