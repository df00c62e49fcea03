"""Seats after flights or deadheads have changed: as before, as the model says, then greedily."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeAlias

from solver.methods.crew.draft import Draft
from solver.methods.crew.passengers import SHUTTLE_SEATS, delay_cost
from solver.model.clock import Moment
from solver.model.flights import CABINS, MIN_CONNECTION, Flight, FlightKey, Leg
from solver.problem.demand import Group, Journey

Moves: TypeAlias = Mapping[tuple[FlightKey, FlightKey], int]
"""How many passengers of a cancelled flight go on another."""

_CABIN_ORDER = {"F": "FBE", "B": "BFE", "E": "EBF"}


def reseated(draft: Draft, moves: Moves | None = None) -> Draft:
    """A passenger who needs another flight gets one between the same airports, or none."""
    cabins = _Cabins(draft, moves or {})
    journeys = draft.terms.demand.journeys

    def priority(group: Group) -> tuple[bool, float]:
        journey = journeys[group.journey]
        return journey.protected or journey.must_arrive, journey.lost_cost

    waiting = sorted(draft.groups, key=priority, reverse=True)
    for seat in (cabins.keep, cabins.move_as_told, cabins.move_anywhere):
        waiting = [rest for group in waiting if (rest := seat(group)).passengers]
    for group in waiting:
        cabins.seated[group.journey, ()] += group.passengers
    return replace(draft, groups=[Group(index, size, legs) for (index, legs), size in cabins.seated.items()])


class _Cabins:
    """Each way of seating answers with those of the group who are still waiting."""

    def __init__(self, draft: Draft, moves: Moves) -> None:
        self._draft, self._demand = draft, draft.terms.demand
        self._moves = Counter(moves)
        self._fees = self._demand.downgrade_fees()
        self.seated: Counter[tuple[int, tuple[Leg, ...]]] = Counter()
        self._room: Counter[Leg] = Counter()
        self._between: defaultdict[tuple[str, str], list[Flight]] = defaultdict(list)
        for flight in sorted(draft.ahead.values(), key=lambda flight: flight.arrival):
            aircraft = draft.terms.aircraft(flight)
            self._between[flight.origin, flight.destination].append(flight)
            for cabin, seats in zip(CABINS, aircraft.seats, strict=True):
                self._room[Leg(flight.key, cabin)] = SHUTTLE_SEATS if aircraft.is_shuttle else seats
        self._room.subtract(draft.deadheads())
        self._airports = {key: (line.origin, line.destination) for key, line in draft.flights.items()}

    def keep(self, group: Group) -> Group:
        journey = self._demand.journeys[group.journey]
        ready = journey.ready
        for leg in group.legs:
            flight = self._draft.ahead.get(leg.flight)
            if flight is None or not _can_board(journey, flight, ready):
                return group
            ready = flight.arrival + MIN_CONNECTION
        return self._seat(group, group.legs, group.passengers)

    def move_as_told(self, group: Group) -> Group:
        return self._move(group, as_told=True) if self._moves else group

    def move_anywhere(self, group: Group) -> Group:
        return self._move(group, as_told=False)

    def _move(self, group: Group, as_told: bool) -> Group:
        while group.passengers and (legs := self._trip(group, as_told)):
            pairs = [(old.flight, new.flight) for old, new in zip(group.legs, legs, strict=True)]
            told = [pair for pair in pairs if as_told and pair[0] != pair[1]]
            rest = self._seat(group, legs, min([group.passengers, *(self._moves[pair] for pair in told)]))
            self._moves.subtract(dict.fromkeys(told, group.passengers - rest.passengers))
            group = rest
        return group

    def _seat(self, group: Group, legs: tuple[Leg, ...], most: int) -> Group:
        size = min([most, *(self._room[leg] for leg in legs)])
        if size <= 0:
            return group
        self.seated[group.journey, legs] += size
        for leg in legs:
            self._room[leg] -= size
        return group._replace(passengers=group.passengers - size)

    def _trip(self, group: Group, as_told: bool) -> tuple[Leg, ...]:
        """Empty if there is none that costs less than not travelling."""
        journey = self._demand.journeys[group.journey]
        legs: list[Leg] = []
        ready, cost = journey.ready, 0.0
        for old in group.legs:
            leg = next(self._seats_for(journey, old, ready, as_told), None)
            if leg is None:
                return ()
            flight = self._draft.ahead[leg.flight]
            legs.append(leg)
            ready = flight.arrival + MIN_CONNECTION
            leg_type = self._demand.leg_type(flight.origin, flight.destination)
            cost += self._fees[journey.cabin, CABINS.index(leg.cabin), leg_type]
        cost += delay_cost(self._demand, journey, ready - MIN_CONNECTION)
        return tuple(legs) if cost < journey.lost_cost or journey.must_arrive else ()

    def _seats_for(self, journey: Journey, old: Leg, ready: Moment, as_told: bool) -> Iterator[Leg]:
        for flight in self._between[self._airports.get(old.flight, ("", ""))]:
            is_allowed = not as_told or flight.key == old.flight or self._moves[old.flight, flight.key] > 0
            if is_allowed and _can_board(journey, flight, ready):
                seats = (Leg(flight.key, cabin) for cabin in _CABIN_ORDER[old.cabin])
                yield from (leg for leg in seats if self._room[leg] > 0)


def _can_board(journey: Journey, flight: Flight, ready: Moment) -> bool:
    return flight.departure >= (max(ready, journey.turn_ready) if flight.origin == journey.turn else ready)
