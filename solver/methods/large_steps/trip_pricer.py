"""The pricing of passengers' trips for column generation."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.methods.kernel_loading import load_passenger_prices
from solver.methods.large_steps.trip_kernel import (
    NONE,
    AirportLabels,
    Event,
    FlightRow,
    FoundTrip,
    JourneyRow,
    TripNetwork,
    price_trips,
)
from solver.model.flights import CABINS, Leg
from solver.model.situation import Situation
from solver.native import Heap, Rows
from solver.problem.demand import Demand, Journey
from solver.problem.trips import Path, Service, legs_of

SeatNumbers: TypeAlias = tuple[int, ...]
"""A trip, as the places of its seats in ``TripPricer.seats``."""

_PRICED_AT_ONCE = 2000
"""The number of journeys that are priced between two checks of the budget."""


class TripPricer:
    """The search for the cheapest trips of some journeys over some flights, which may include copies."""

    def __init__(
        self, situation: Situation, demand: Demand, journeys: Sequence[Journey], services: Sequence[Service]
    ) -> None:
        self.seats = [(service, cabin) for service in services for cabin in range(len(CABINS))]
        """Each cabin of each flight. A seat's number is its place in this list."""
        self.capacity = np.array([service.seats[cabin] for service, cabin in self.seats], dtype=np.int64)
        """The seats on offer, by number. The caller may change them, and the search avoids an empty cabin."""
        self._start, self._heap = situation.clock, Heap()
        self._airports = {code: index for index, code in enumerate(situation.instance.airports)}
        self._flights = self._flight_rows(services)
        events = self._event_rows(services)
        self._journeys = self._journey_rows(journeys, events)
        self._network = self._heap.table(TripNetwork, 1)
        network = self._network.rows
        network["rebook"] = demand.terms.rebook
        load_passenger_prices(self._heap, network["prices"], demand)
        self._heap.lend(network["services"], self._flights)
        self._heap.lend(network["events"], events)
        self._heap.lend(network["journeys"], self._journeys)
        self._heap.lend(network["airports"], self._heap.table(AirportLabels, len(self._airports)).rows)

    def charge_for_bumps(self, price: float, after: Sequence[float]) -> None:
        """Add this price to each trip that arrives later than its journey's moment in ``after``."""
        self._network.rows["bump"] = price
        self._journeys["bumped_after"] = np.minimum(np.subtract(after, self._start), np.iinfo(np.int32).max)

    def path(self, numbers: SeatNumbers) -> Path:
        """Return the flights and cabins of a trip."""
        return tuple([self.seats[number] for number in numbers])

    def cheapest_trips(
        self, seat_prices: NDArray[np.float64], to_beat: NDArray[np.float64], should_stop: Callable[[], bool]
    ) -> tuple[NDArray[np.float64], dict[int, SeatNumbers]] | None:
        """Return each journey's lowest price and the trips that beat ``to_beat``, or None if stopped."""
        self._flights["seat_prices"] = np.where(self.capacity > 0, seat_prices, np.inf).reshape(-1, 3)
        self._journeys["price"] = to_beat
        self._network.rows["found"]["size"] = 0
        for first in range(0, len(to_beat), _PRICED_AT_ONCE):
            if should_stop():
                return None
            price_trips(self._network.handle(), first, min(len(to_beat), first + _PRICED_AT_ONCE))
        found = self._heap.copy_of(self._network.rows["found"], FoundTrip)
        columns = (found[name].tolist() for name in ("journey", "size", "seats"))
        trips = {index: tuple(seats[size - 1 :: -1]) for index, size, seats in zip(*columns, strict=True)}
        return self._journeys["price"].copy(), trips

    def _flight_rows(self, services: Sequence[Service]) -> Rows:
        rows = self._heap.table(FlightRow, len(services)).rows
        for name in ("origin", "destination"):
            rows[name] = [self._airports[getattr(service.flight, name)] for service in services]
        rows["arrival"] = [service.arrival - self._start for service in services]
        rows["leg_type"] = [service.leg_type for service in services]
        return rows

    def _event_rows(self, services: Sequence[Service]) -> Rows:
        """Sort the events by time. At equal times, passengers are ready before a flight leaves."""
        events = np.zeros((2, len(services)), Heap.dtype(Event))
        events["service"] = np.arange(len(services))
        events["is_departure"][1] = True
        events["airport"] = self._flights["destination"], self._flights["origin"]
        events["time"][0] = [service.arrival + service.connection - self._start for service in services]
        events["time"][1] = [service.departure - self._start for service in services]
        return events.ravel()[np.argsort(events["time"].ravel(), kind="stable")]

    def _journey_rows(self, journeys: Sequence[Journey], events: Rows) -> Rows:
        rows = self._heap.table(JourneyRow, len(journeys)).rows
        for name in ("band", "cabin", "limited", "delay_rate"):
            rows[name] = [getattr(journey, name) for journey in journeys]
        for name in ("origin", "destination", "turn"):
            rows[name] = [self._airports.get(getattr(journey, name), NONE) for journey in journeys]
        for name in ("due", "turn_ready"):
            rows[name] = [getattr(journey, name) - self._start for journey in journeys]
        rows["first_event"] = np.searchsorted(
            events["time"], [journey.ready - self._start for journey in journeys]
        )
        numbers = defaultdict[Leg, list[int]](list)
        for number, leg in enumerate(legs_of(tuple(self.seats))):
            numbers[leg].append(number)
        booked = [[number for leg in lower_legs(journey) for number in numbers[leg]] for journey in journeys]
        seats = np.fromiter(chain.from_iterable(booked), dtype=np.int32)
        self._heap.lend(rows["booked_seats"], seats, [len(own) for own in booked])
        return rows


def lower_legs(journey: Journey) -> tuple[Leg, ...]:
    """Return the booked legs in a cabin below the booking's best, on which that cabin is no downgrade."""
    return tuple([leg for leg in journey.booking.legs if leg.cabin != CABINS[journey.cabin]])


def load_pricing() -> None:
    """Compile the kernel, or read it from the cache."""
    heap = Heap()
    price_trips(heap.table(TripNetwork, 1).handle(), 0, 0)
