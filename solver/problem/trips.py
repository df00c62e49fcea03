"""Flights as passengers see them, the trips that can be made over them, and what a trip costs."""

from bisect import insort
from collections import defaultdict
from collections.abc import Mapping
from operator import attrgetter
from typing import TypeAlias

from solver.model.clock import Moment
from solver.model.flights import CABINS, Flight, FlightKey, Leg
from solver.model.instance import Aircraft
from solver.problem.demand import CABIN_RANK, Demand, Journey
from solver.problem.passenger_prices import INTERCONTINENTAL, longest_delay

NO_SEATS = (0, 0, 0)
_SHUTTLE_SEATS = (10_000_000,) * len(CABINS)

by_departure = attrgetter("departure")


def seats_of(aircraft: Aircraft) -> tuple[int, ...]:
    """Returns the seats in each cabin. A ground shuttle has room for everybody."""
    return _SHUTTLE_SEATS if aircraft.is_shuttle else tuple([max(0, seats) for seats in aircraft.seats])


class Service:
    """A flight at one time, with its seats and the number of them that are taken in each cabin."""

    __slots__ = ("aircraft", "arrival", "connection", "departure", "flight", "leg_type", "load", "seats")

    def __init__(self, demand: Demand, flight: Flight, aircraft: Aircraft | None = None) -> None:
        self.leg_type = demand.leg_type(flight.origin, flight.destination)
        self.connection = demand.connections[flight.destination]
        """The minutes that a passenger needs after it to board another flight."""
        self.load = [0, 0, 0]
        self.set_flight(flight, aircraft)

    def set_flight(self, flight: Flight, aircraft: Aircraft | None) -> None:
        """Takes the flight's times and the aircraft's seats. With no aircraft it is not flown."""
        self.flight, self.departure, self.arrival = flight, flight.departure, flight.arrival
        self.aircraft = aircraft.name if aircraft else None
        self.seats = seats_of(aircraft) if aircraft else NO_SEATS

    def room(self, cabin: int) -> int:
        return self.seats[cabin] - self.load[cabin]


Seat: TypeAlias = tuple[Service, int]
"""A service and the index of a cabin on it."""
Path: TypeAlias = tuple[Seat, ...]
"""The seats of a trip. Passengers with an empty path are not carried."""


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


def legs_of(path: Path) -> tuple[Leg, ...]:
    return tuple([Leg(service.flight.key, CABINS[cabin]) for service, cabin in path])


def can_travel(journey: Journey, path: Path) -> bool:
    """Says whether the times and the pins allow a trip to the journey's destination. Seats are ignored."""
    ready, is_intercontinental, has_stayed = journey.ready, False, journey.turn is None
    for place, (service, _) in enumerate(path):
        if service.departure < ready:
            return False
        is_intercontinental = is_intercontinental or service.leg_type == INTERCONTINENTAL
        if not has_stayed and service.flight.origin == journey.turn and (place or journey.flown):
            has_stayed = service.departure >= journey.turn_ready
        ready = service.arrival + service.connection
    if not has_stayed or (journey.protected and legs_of(path) != journey.booked):
        return False
    if not (journey.limited and path):
        return True
    return path[-1][0].arrival - journey.due <= longest_delay(is_intercontinental)


def downgrade_cost(demand: Demand, journey: Journey, service: Service, cabin: int) -> float:
    """Returns one passenger's fee for a seat below the booked cabin. The very seat booked has none."""
    if cabin <= journey.cabin or (service.flight.key, CABINS[cabin]) in journey.booking.legs:
        return 0.0
    return demand.downgrade_fees[journey.cabin][cabin][service.leg_type]


def trip_cost(demand: Demand, journey: Journey, path: Path) -> float:
    """Returns what one passenger of the journey costs on a trip that can be made."""
    if not path:
        return journey.loss
    cost = journey.delay_cost(path[-1][0].arrival)
    if demand.terms.rebook and legs_of(path) != journey.booked:
        cost += demand.terms.rebook
    for service, cabin in path:
        if cabin > journey.cabin:
            cost += downgrade_cost(demand, journey, service, cabin)
    return cost


def own_arrival(journey: Journey, services: Mapping[FlightKey, Service]) -> Moment | None:
    """Returns when the journey would end on its own trip, or None if the flights no longer allow that."""
    path = tuple([(services[key], CABIN_RANK[cabin]) for key, cabin in journey.booked if key in services])
    if not path or len(path) < len(journey.booked) or path[-1][0].flight.destination != journey.destination:
        return None
    return path[-1][0].arrival if can_travel(journey, path) else None
