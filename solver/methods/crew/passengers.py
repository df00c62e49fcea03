"""What a flight's passengers cost if it moves or is cancelled, while their other flights stay as they are."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from math import inf
from typing import NamedTuple

from solver.methods.crew.draft import Draft
from solver.model.clock import Moment
from solver.model.flights import CABINS, MIN_CONNECTION, Flight, FlightKey, Leg
from solver.model.instance import Aircraft
from solver.problem.demand import Demand, Journey
from solver.problem.passenger_terms import HOTEL_AFTER, LONGEST_DELAY

SHUTTLE_SEATS = 10**6
_PROTECTED = 1e5
"""For each passenger whom a valid plan may not move or lose."""


class _Party(NamedTuple):
    journey: Journey
    size: int
    loss: float
    """For each of them who is not carried."""
    ready: Moment
    land_by: float
    """For the next leg. Infinite on the last."""


def delay_cost(demand: Demand, journey: Journey, arrival: Moment) -> float:
    """For one passenger; infinite if the rules do not allow so long a delay."""
    delay = arrival - journey.due
    if delay <= 0:
        return 0.0
    if journey.limited and delay > LONGEST_DELAY:
        return inf
    care = (delay > journey.meal_after) * demand.meal_cost + (delay > HOTEL_AFTER) * demand.hotel_cost
    return delay * journey.delay_rate + care


class Loads:
    """The passengers of a draft by flight. Seats are left for the deadheads of all but the given crews."""

    def __init__(self, draft: Draft, crews: Iterable[str], priced: Collection[FlightKey]) -> None:
        self._draft, self._demand = draft, draft.terms.demand
        self.taken: Counter[Leg] = draft.deadheads(but=crews)
        self._parties: defaultdict[FlightKey, list[_Party]] = defaultdict(list)
        self._fee = float(self._demand.downgrade_fees().max())
        for index, size, legs in draft.groups:
            for place, leg in enumerate(legs):
                self.taken[leg] += size
                if leg.flight in priced:
                    self._parties[leg.flight].append(self._party(index, size, legs, place))

    def count(self, key: FlightKey) -> int:
        return sum(party.size for party in self._parties[key])

    def loss(self, key: FlightKey) -> float:
        """If none of them is carried."""
        return sum(party.size * party.loss for party in self._parties[key])

    def cost_on(self, key: FlightKey, flight: Flight) -> float:
        """If they all travel on this flight in its place. Those who miss a connection count as lost."""
        cost = 0.0
        for journey, size, loss, ready, land_by in self._parties[key]:
            if flight.departure < ready or flight.arrival > land_by:
                cost += size * loss
            elif land_by == inf:
                cost += size * min(loss, delay_cost(self._demand, journey, flight.arrival))
        return cost

    def free_seats(self, key: FlightKey, aircraft: Aircraft) -> int:
        """In all cabins together; below zero if the aircraft is too small."""
        if aircraft.is_shuttle:
            return SHUTTLE_SEATS
        return sum(aircraft.seats) - sum(self.taken[Leg(key, cabin)] for cabin in CABINS)

    def overflow_cost(self, key: FlightKey, aircraft: Aircraft) -> float:
        """Of those who get no seat on this aircraft, or a worse one."""
        if not self._parties[key]:
            return 0.0
        premium = sum(self.taken[Leg(key, cabin)] for cabin in CABINS[:-1]) - sum(aircraft.seats[:-1])
        unseated = max(0, -self.free_seats(key, aircraft))
        return unseated * self.loss(key) / self.count(key) + max(0, premium) * self._fee

    def _party(self, index: int, size: int, legs: tuple[Leg, ...], place: int) -> _Party:
        journey = self._demand.journeys[index]
        ready = self._line(legs[place - 1]).arrival + MIN_CONNECTION if place else journey.ready
        if self._line(legs[place]).origin == journey.turn:
            ready = max(ready, journey.turn_ready)
        land_by = self._line(legs[place + 1]).departure - MIN_CONNECTION if place + 1 < len(legs) else inf
        loss = journey.lost_cost + _PROTECTED * (journey.protected or journey.must_arrive)
        return _Party(journey, size, loss, ready, land_by)

    def _line(self, leg: Leg) -> Flight:
        return (
            self._draft.flights.get(leg.flight) or self._draft.terms.situation.standings[leg.flight].reference
        )
