"""Everything that could be flown, and an estimate of what each choice costs."""

from collections import Counter, defaultdict
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.feasibility.moves import Candidate, Move, Quota, Route
from solver.feasibility.slots import Slots
from solver.feasibility.tail import Tail
from solver.model.clock import HOUR, started_hours
from solver.model.flights import FlightKey
from solver.model.options import Prices
from solver.model.situation import Situation

COMPENSATION = 400.0
"""Roughly what a passenger who does not travel is owed on top of the fare."""

AS_BAD_AS_CANCELLING = 18 * HOUR
"""The delay beyond which outbound passengers may no longer be flown."""


class Network:
    def __init__(self, situation: Situation, prices: Prices) -> None:
        self.situation = situation
        self.instance = instance = situation.instance
        self.slots = Slots(situation)
        self._prices = prices
        first_legs = frozenset(line.previous_leg for line in instance.timetable.values())
        self.tails = {
            name: Tail(situation, aircraft, first_legs) for name, aircraft in instance.fleet.items()
        }
        self.own: dict[str, list[Candidate]] = {name: [] for name in instance.fleet}
        """Each aircraft's scheduled flights that are not frozen, in planned order."""
        self._list_candidates()
        self._ferries: dict[str, dict[str, Candidate]] = {}
        self._family_flights: dict[str, dict[str, list[Candidate]]] = {}
        self._least_minutes: dict[tuple[int, str], dict[str, float]] = {}

    def _list_candidates(self) -> None:
        passengers: Counter[FlightKey] = Counter()
        worth: defaultdict[FlightKey, float] = defaultdict(float)
        for booking in self.instance.bookings.values():
            for leg in booking.legs:
                passengers[leg.flight] += booking.count
                worth[leg.flight] += booking.count * (booking.price + COMPENSATION)
        for key, standing in self.situation.standings.items():
            flight = standing.reference
            if not standing.frozen and flight.aircraft is not None:
                candidate = Candidate(
                    flight.origin,
                    flight.destination,
                    flight.duration,
                    standing.earliest,
                    scheduled=flight,
                    quotas=(Quota(key, room=1),),
                    previous_leg=flight.previous_leg,
                    passengers=passengers[key],
                    # Never nothing, so that an empty flight is still flown where it can be.
                    worth=max(1.0, self._prices.cancel + worth[key]),
                )
                self.own[flight.aircraft].append(candidate)

    def ferries_from(self, origin: str) -> dict[str, Candidate]:
        """By destination."""
        if origin not in self._ferries:
            self._ferries[origin] = {
                destination: Candidate(origin, destination, distance.minutes, self.instance.window.start)
                for destination in self.instance.airports
                if destination != origin and (distance := self.instance.distances.get((origin, destination)))
            }
        return self._ferries[origin]

    def family_flights_from(self, origin: str, family: str) -> list[Candidate]:
        if family not in self._family_flights:
            by_origin = self._family_flights[family] = defaultdict(list)
            for name, candidates in self.own.items():
                if self.instance.fleet[name].family == family:
                    for candidate in candidates:
                        by_origin[candidate.origin].append(candidate)
        return self._family_flights[family][origin]

    def least_minutes(self, tail: Tail, target: str) -> dict[str, float]:
        """A floor under the flying minutes from each airport to the target, over any number of legs."""
        key = tail.aircraft.range, target
        if key not in self._least_minutes:
            legs = np.where(self._shortest_legs <= tail.aircraft.range, self._shortest_legs, np.inf)
            minutes = np.array([0.0 if code == target else np.inf for code in self.instance.airports])
            while ((through_another := (legs + minutes).min(axis=1)) < minutes).any():
                minutes = np.minimum(minutes, through_another)
            self._least_minutes[key] = dict(zip(self.instance.airports, minutes.tolist(), strict=True))
        return self._least_minutes[key]

    @cached_property
    def _shortest_legs(self) -> NDArray[np.float64]:
        index = {code: place for place, code in enumerate(self.instance.airports)}
        legs = np.full((len(index), len(index)), np.inf)
        for (origin, destination), distance in self.instance.distances.items():
            if origin in index and destination in index:
                legs[index[origin], index[destination]] = distance.minutes
        # The timetable may be quicker than the distance table, or join airports that it does not.
        for line in self.instance.timetable.values():
            if line.origin in index and line.destination in index:
                pair = index[line.origin], index[line.destination]
                legs[pair] = min(legs[pair], line.arrival - line.departure)
        return legs

    def move_cost(self, tail: Tail, move: Move) -> float:
        """Against not flying it, so below zero for a flight worth having."""
        candidate, flight = move.candidate, move.candidate.scheduled
        if flight is None:
            return self._prices.create + started_hours(candidate.duration) * tail.aircraft.hourly_cost
        cost = -candidate.worth
        if delay := move.departure - flight.departure:
            cost += self._prices.retime + candidate.worth * delay / AS_BAD_AS_CANCELLING
        if flight.aircraft != tail.name:
            left_behind = max(0, candidate.passengers - sum(tail.aircraft.seats))
            cost += self._prices.swap + candidate.worth * left_behind / max(1, candidate.passengers)
        return cost

    def route_cost(self, tail: Tail, route: Route) -> float:
        return sum(self.move_cost(tail, move) for move in route) + self.end_cost(tail, route)

    def end_cost(self, tail: Tail, route: Route) -> float:
        """The position penalty, taking it that an aircraft is wanted where its timetable ends."""
        own = self.own[tail.name]
        if not own or not self.instance.positions.get(own[-1].destination):
            return 0.0
        ends_at = route[-1].candidate.destination if route else tail.start.airport
        costs = self.instance.costs
        return 0.0 if ends_at == own[-1].destination else costs.weights.position * costs.position.family
