"""Synthetic bookings: connections, through flights and round trips first, then local traffic."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from random import Random

from solver.model.clock import DAY, HOUR
from solver.model.flights import CABINS, INBOUND, OUTBOUND, Flight, Leg
from solver.model.instance import Aircraft, Booking

_LOAD = (0.6, 0.88)
"""The least and the largest share of a cabin's seats that is sold."""
_CONNECTION = (40, 3 * HOUR)
"""The fewest and the most minutes between two connecting flights."""
_STAY = (4 * HOUR, 2 * DAY)
"""The fewest and the most minutes between the two flights of a round trip."""
_CONNECTIONS_PER_ARRIVAL = 2
_ROUND_TRIP_SHARE = 0.25
"""The chance that a flight with a suitable return gets a round-trip booking."""
_BUSINESS_SHARE = 0.15
"""The share of the two-leg bookings that are in business class."""
_LARGEST_GROUP = {"B": 3, "E": 14}
"""The most passengers in a two-leg booking, by cabin."""
_FARE_FACTORS = {"F": 6.0, "B": 2.8, "E": 1.0}
_BASE_FARE = 45
_FARE_PER_MINUTE = 0.9


def sell_seats(
    flights: Sequence[Flight], fleet: Mapping[str, Aircraft], hubs: list[str], random: Random
) -> dict[int, Booking]:
    """Returns bookings, by number, that fill each cabin to a random load."""
    sales = _Sales(flights, fleet, random)
    for trip in _trips_of_two_legs(flights, hubs, random):
        cabin = "B" if random.random() < _BUSINESS_SHARE else "E"
        sales.sell(trip, cabin, random.randint(1, _LARGEST_GROUP[cabin]), random.choice((OUTBOUND, INBOUND)))
    for flight in flights:
        outbound = round(sales.unsold[Leg(flight.key, "E")] * random.uniform(0.35, 0.75))
        sales.sell((flight,), "E", outbound, OUTBOUND)
        for cabin in CABINS:
            kind = INBOUND if cabin == "E" else random.choice((OUTBOUND, INBOUND))
            sales.sell((flight,), cabin, sales.unsold[Leg(flight.key, cabin)], kind)
    return sales.bookings


class _Sales:
    """The bookings so far, and the seats that each cabin is still to sell."""

    def __init__(self, flights: Sequence[Flight], fleet: Mapping[str, Aircraft], random: Random) -> None:
        self.bookings: dict[int, Booking] = {}
        self.unsold = {
            Leg(flight.key, cabin): int(seats * random.uniform(*_LOAD))
            for flight in flights
            if flight.aircraft is not None
            for cabin, seats in zip(CABINS, fleet[flight.aircraft].seats, strict=True)
        }

    def sell(self, trip: tuple[Flight, ...], cabin: str, wanted: int, kind: str) -> None:
        """Books the wanted number of passengers on the trip, or as many as there are unsold seats for."""
        legs = tuple(Leg(flight.key, cabin) for flight in trip)
        count = min(wanted, *(self.unsold[leg] for leg in legs))
        if count == 0:
            return
        for leg in legs:
            self.unsold[leg] -= count
        fare = _FARE_FACTORS[cabin] * (_BASE_FARE + _FARE_PER_MINUTE * sum(leg.duration for leg in trip))
        number = len(self.bookings) + 1
        self.bookings[number] = Booking(number, kind, float(round(fare)), count, legs)


def _trips_of_two_legs(
    flights: Sequence[Flight], hubs: list[str], random: Random
) -> Iterator[tuple[Flight, Flight]]:
    by_key = {(flight.key.number, flight.key.day): flight for flight in flights}
    leaving: defaultdict[Hashable, list[Flight]] = defaultdict(list)  # keyed by origin and by route
    for flight in sorted(flights, key=_departure):
        leaving[flight.origin].append(flight)
        leaving[flight.origin, flight.destination].append(flight)

    for flight in flights:
        if flight.previous_leg:
            yield by_key[flight.previous_leg, flight.key.day], flight
        if flight.destination in hubs:
            onward = _after(flight, leaving[flight.destination], *_CONNECTION)
            for second in random.sample(onward, min(len(onward), _CONNECTIONS_PER_ARRIVAL)):
                if second.destination != flight.origin:
                    yield flight, second
        back = _after(flight, leaving[flight.destination, flight.origin], *_STAY)
        if back and random.random() < _ROUND_TRIP_SHARE:
            yield flight, random.choice(back)


def _after(flight: Flight, others: list[Flight], shortest: int, longest: int) -> list[Flight]:
    first, last = (bisect_left(others, flight.arrival + wait, key=_departure) for wait in (shortest, longest))
    return others[first:last]


def _departure(flight: Flight) -> int:
    return flight.departure
