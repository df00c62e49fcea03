"""Flights as passengers see them, the passengers on them, and what a trip costs."""

from bisect import insort
from collections import defaultdict
from dataclasses import dataclass
from operator import attrgetter
from typing import TypeAlias

from solver.model.clock import Moment
from solver.model.flights import CABINS, MIN_CONNECTION, Flight, Leg
from solver.problem.demand import Demand, Journey
from solver.problem.passenger_terms import (
    HOTEL_AFTER,
    INTERCONTINENTAL,
    LONGEST_DELAY,
    LONGEST_INTERCONTINENTAL_DELAY,
)

FORBIDDEN = 1e8
"""The cost of losing a passenger whom no valid plan loses."""

NO_SEATS = (0, 0, 0)
by_departure = attrgetter("departure")


class Service:
    """A flight at a time. One that is not flown has no aircraft, and no seats unless it is on offer."""

    __slots__ = ("aboard", "aircraft", "arrival", "departure", "flight", "leg_type", "load", "seats")

    def __init__(self, flight: Flight, leg_type: int) -> None:
        self.flight, self.departure, self.arrival = flight, flight.departure, flight.arrival
        self.leg_type = leg_type
        self.aircraft: str | None = None
        self.seats: tuple[int, ...] = NO_SEATS
        self.load = [0, 0, 0]
        self.aboard: dict[Parcel, None] = {}

    def room(self, cabin: int) -> int:
        return self.seats[cabin] - self.load[cabin]


Seat: TypeAlias = tuple[Service, int]
Path: TypeAlias = tuple[Seat, ...]


@dataclass(eq=False, slots=True)
class Parcel:
    """Passengers of one journey on one trip; with no path, they are lost."""

    index: int
    journey: Journey
    path: Path
    count: int = 0
    cost: float = 0.0
    """For each of them."""


def legs_of(path: Path) -> tuple[Leg, ...]:
    return tuple([Leg(service.flight.key, CABINS[cabin]) for service, cabin in path])


class Timetable:
    """The services that can be boarded, by origin and destination, in order of departure."""

    def __init__(self) -> None:
        self.between: defaultdict[str, dict[str, list[Service]]] = defaultdict(dict)

    def add(self, service: Service) -> None:
        flight = service.flight
        insort(self.between[flight.origin].setdefault(flight.destination, []), service, key=by_departure)

    def remove(self, service: Service) -> None:
        onward, destination = self.between[service.flight.origin], service.flight.destination
        onward[destination].remove(service)
        if not onward[destination]:
            del onward[destination]


class Fares:
    """Costs for one passenger."""

    def __init__(self, demand: Demand) -> None:
        self._meal, self._hotel = demand.meal_cost, demand.hotel_cost
        self._fees: list[list[list[float]]] = demand.downgrade_fees().tolist()

    def delay_cost(self, journey: Journey, arrival: Moment) -> float:
        delay = arrival - journey.due
        if delay <= 0:
            return 0.0
        care = (delay > journey.meal_after) * self._meal + (delay > HOTEL_AFTER) * self._hotel
        return delay * journey.delay_rate + care

    def fee(self, journey: Journey, service: Service, cabin: int) -> float:
        """For a downgrade. The very seat that was booked is none."""
        if cabin <= journey.cabin or (service.flight.key, CABINS[cabin]) in journey.booking.legs:
            return 0.0
        return self._fees[journey.cabin][cabin][service.leg_type]

    def cost(self, journey: Journey, path: Path) -> float:
        if not path:
            return FORBIDDEN if journey.protected or journey.must_arrive else journey.lost_cost
        cost = self.delay_cost(journey, path[-1][0].arrival)
        for service, cabin in path:
            if cabin > journey.cabin:
                cost += self.fee(journey, service, cabin)
        return cost


def can_travel(journey: Journey, path: Path) -> bool:
    """The times and the pins allow a trip that leads to the journey's destination, seats aside."""
    ready, longest, has_stayed = journey.ready, LONGEST_DELAY, journey.turn is None
    for place, (service, _) in enumerate(path):
        if service.departure < ready:
            return False
        if service.leg_type == INTERCONTINENTAL:
            longest = LONGEST_INTERCONTINENTAL_DELAY
        if not has_stayed and service.flight.origin == journey.turn and (place or journey.flown):
            has_stayed = service.departure >= journey.turn_ready
        ready = service.arrival + MIN_CONNECTION
    if journey.protected and legs_of(path) != journey.booked:
        return False
    return has_stayed and not (journey.limited and ready - MIN_CONNECTION - journey.due > longest)
