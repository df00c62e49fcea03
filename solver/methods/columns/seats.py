"""The seats of a plan's flights, numbered, with what a trip over them costs."""

from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.methods.columns.pricing import (
    NONE,
    Event,
    FlightRow,
    Found,
    Gate,
    JourneyRow,
    Network,
    price_trips,
)
from solver.methods.kernel_loading import load_passenger_prices
from solver.model.flights import CABINS, Leg
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.native import Heap, Rows
from solver.problem.demand import Demand
from solver.problem.trips import Service, can_travel, legs_of, trip_cost

Path: TypeAlias = tuple[int, ...]
"""A trip, as seats: three times the flight's index, plus the cabin."""

_PRICED_AT_ONCE = 2000


class Seats:
    def __init__(
        self, situation: Situation, demand: Demand, plan: Plan, reserved: Mapping[Leg, int] | None = None
    ) -> None:
        instance = situation.instance
        self._demand = demand
        self._start = situation.clock
        self._flights = [flight for flight in plan.flown.values() if flight.departure >= self._start]
        services = [
            Service(demand, flight, instance.fleet[flight.aircraft or ""]) for flight in self._flights
        ]
        self._seats = [(service, cabin) for service in services for cabin in range(len(CABINS))]
        self._legs = legs_of(tuple(self._seats))
        self._numbers = {leg: number for number, leg in enumerate(self._legs)}
        self.capacity = np.array([service.seats[cabin] for service, cabin in self._seats], dtype=np.int64)
        for leg, seats in (reserved or {}).items():
            if leg in self._numbers:
                self.capacity[self._numbers[leg]] -= seats
        self.booked = [self.path(journey.booked) for journey in demand.journeys]
        """With -1 for a seat on a flight that cannot be boarded."""
        self._ticketed = self.booked
        if situation.parent is not None:
            self._ticketed = [self.path(journey.booking.legs) for journey in demand.journeys]
        self._heap = Heap()
        self._build_network({code: index for index, code in enumerate(instance.airports)})

    def path(self, legs: Sequence[Leg]) -> Path:
        return tuple([self._numbers.get(leg, NONE) for leg in legs])

    def legs(self, path: Path) -> tuple[Leg, ...]:
        return tuple([self._legs[seat] for seat in path])

    def unit_cost(self, index: int, path: Path) -> float | None:
        """For one passenger of a journey; None if the times do not allow the trip."""
        if NONE in path:
            return None
        journey, seats = self._demand.journeys[index], tuple([self._seats[seat] for seat in path])
        return trip_cost(self._demand, journey, seats) if can_travel(journey, seats) else None

    def cheapest_trips(
        self, seat_prices: NDArray[np.float64], to_beat: NDArray[np.float64], should_stop: Callable[[], bool]
    ) -> tuple[NDArray[np.float64], dict[int, Path]] | None:
        """Each journey's lowest price, and the trips that beat the given ones. None if told to stop."""
        self._services["seat_prices"] = np.where(self.capacity > 0, seat_prices, np.inf).reshape(-1, 3)
        self._journeys["price"] = to_beat
        self._network.rows["found"]["size"] = 0
        for first in range(0, len(to_beat), _PRICED_AT_ONCE):
            if should_stop():
                return None
            price_trips(self._network.handle(), first, min(len(to_beat), first + _PRICED_AT_ONCE))
        found = self._heap.copy_of(self._network.rows["found"], Found)
        columns = (found[name].tolist() for name in ("journey", "size", "seats"))
        trips = {index: tuple(seats[size - 1 :: -1]) for index, size, seats in zip(*columns, strict=True)}
        return self._journeys["price"].copy(), trips

    def _build_network(self, airports: dict[str, int]) -> None:
        self._network = self._heap.table(Network, 1)
        self._services = self._heap.table(FlightRow, len(self._flights)).rows
        self._services["origin"] = [airports[flight.origin] for flight in self._flights]
        self._services["destination"] = [airports[flight.destination] for flight in self._flights]
        self._services["arrival"] = [flight.arrival - self._start for flight in self._flights]
        self._services["leg_type"] = [service.leg_type for service, _ in self._seats[:: len(CABINS)]]
        events = self._events()
        self._journeys = self._build_journeys(airports, events)
        network = self._network.rows
        load_passenger_prices(self._heap, network["prices"], self._demand)
        self._heap.lend(network["services"], self._services)
        self._heap.lend(network["events"], events)
        self._heap.lend(network["journeys"], self._journeys)
        self._heap.lend(network["gates"], self._heap.table(Gate, len(airports)).rows)

    def _events(self) -> Rows:
        """In order of time, and at one time the connections before the departures."""
        services = self._services
        events = np.zeros((2, len(services)), Heap.dtype(Event))
        events["service"] = np.arange(len(services))
        events["is_departure"][1] = True
        events["airport"] = services["destination"], services["origin"]
        events["time"][0] = services["arrival"] + [
            service.connection for service, _ in self._seats[:: len(CABINS)]
        ]
        events["time"][1] = [flight.departure - self._start for flight in self._flights]
        return events.ravel()[np.argsort(events["time"].ravel(), kind="stable")]

    def _build_journeys(self, airports: dict[str, int], events: Rows) -> Rows:
        journeys = self._demand.journeys
        rows = self._heap.table(JourneyRow, len(journeys)).rows
        for name in ("band", "cabin", "limited", "delay_rate"):
            rows[name] = [getattr(journey, name) for journey in journeys]
        for name in ("origin", "destination", "turn"):
            rows[name] = [airports.get(getattr(journey, name), NONE) for journey in journeys]
        for name in ("due", "turn_ready"):
            rows[name] = [getattr(journey, name) - self._start for journey in journeys]
        rows["first_event"] = np.searchsorted(
            events["time"], [journey.ready - self._start for journey in journeys]
        )
        seats = np.fromiter(chain.from_iterable(self._ticketed), dtype=np.int32)
        self._heap.lend(rows["booked_seats"], seats, [len(path) for path in self._ticketed])
        return rows


def load_pricing() -> None:
    """Compiles the kernel, or reads it from the cache."""
    heap = Heap()
    price_trips(heap.table(Network, 1).handle(), 0, 0)
