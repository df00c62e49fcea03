"""Passengers keep the seats that they can still reach, and the others take the next free ones."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set

from solver.model.flights import CABINS, MIN_CONNECTION, Flight, FlightKey, Leg
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand, Group, Journey
from solver.problem.passenger_terms import INTERCONTINENTAL, LONGEST_DELAY, LONGEST_INTERCONTINENTAL_DELAY
from solver.problem.seating import Path, Seating
from solver.rules.crew import deadheads
from solver.rules.review import Review


class Reseating:
    """Seats on the flights of ``plan``, whose own trips are ignored."""

    def __init__(self, situation: Situation, demand: Demand, plan: Plan) -> None:
        self._demand, self._journeys = demand, demand.journeys
        self._flights: Mapping[FlightKey, Flight] = plan.flown
        self._seating = Seating(situation.instance.fleet, plan.flown.values())
        for leg, crew in dict(deadheads(Review(situation, plan))).items():
            if leg.flight in self._flights:
                self._seating.take([leg], crew)
        self.moves: list[tuple[Group, tuple[Leg, ...]]] = []
        """The passengers who got other legs, each with those that they had."""

    def seat(self, groups: Iterable[Group], opened: Set[FlightKey] = frozenset()) -> list[Group]:
        """``opened`` flights are new: they take back their own passengers, and take those with no trip."""
        kept, displaced, left = self._keep(sorted(groups, key=self._priority))
        if opened:
            kept = [part for group in kept for part in self._take_back(group, opened)]
            left = [part for group in left for part in self._take_back(group, opened)]
        found = [part for group in displaced for part in self._rebook(group)]
        if opened:
            left = [
                part for group in left for part in ([group] if group.legs else self._rebook(group, opened))
            ]
        merged: Counter[tuple[int, tuple[Leg, ...]]] = Counter()
        for journey, passengers, legs in (*kept, *found, *left):
            merged[journey, legs] += passengers
        return [Group(journey, passengers, legs) for (journey, legs), passengers in merged.items()]

    def _priority(self, group: Group) -> tuple[bool, bool, bool, int, int]:
        journey = self._journeys[group.journey]
        return not journey.protected, not journey.must_arrive, not journey.flown, journey.cabin, journey.ready

    def _keep(self, groups: Iterable[Group]) -> tuple[list[Group], list[Group], list[Group]]:
        """Those who keep their seats, those who lose them, and those who had none."""
        kept, displaced, left = [], [], []
        for group in groups:
            if not group.legs:
                left.append(group)
                continue
            seated = self._take_if_possible(group.journey, group.legs, group.passengers)
            if seated:
                kept.append(Group(group.journey, seated, group.legs))
            if seated < group.passengers:
                displaced.append(Group(group.journey, group.passengers - seated, group.legs))
        return kept, displaced, left

    def _take_if_possible(self, journey: int, legs: Sequence[Leg], passengers: int) -> int:
        path = [flight for key, cabin in legs if (flight := self._flights.get(key)) and cabin in CABINS]
        if len(path) == len(legs) and self._can_travel(self._journeys[journey], path):
            return self._seating.take(legs, passengers)
        return 0

    def _can_travel(self, journey: Journey, path: Sequence[Flight]) -> bool:
        ready = journey.ready
        for flight in path:
            if flight.departure < ready:
                return False
            ready = flight.arrival + MIN_CONNECTION
        delay = path[-1].arrival - journey.due
        if delay <= LONGEST_DELAY or not journey.limited:
            return True
        is_far = any(self._demand.leg_type(leg.origin, leg.destination) == INTERCONTINENTAL for leg in path)
        return is_far and delay <= LONGEST_INTERCONTINENTAL_DELAY

    def _take_back(self, group: Group, opened: Set[FlightKey]) -> list[Group]:
        booked = self._journeys[group.journey].booked
        if group.legs == booked or not any(leg.flight in opened for leg in booked):
            return [group]
        self._seating.give_back(group.legs, group.passengers)
        back = self._take_if_possible(group.journey, booked, group.passengers)
        self._seating.take(group.legs, group.passengers - back)
        parts = [Group(group.journey, back, booked), group._replace(passengers=group.passengers - back)]
        if back:
            self.moves.append((parts[0], group.legs))
        return [part for part in parts if part.passengers]

    def _rebook(self, group: Group, only_with: Set[FlightKey] = frozenset()) -> list[Group]:
        journey, waiting, parts = self._journeys[group.journey], group.passengers, []
        while waiting and (path := self._way(journey)) and self._can_travel(journey, path):
            if only_with and not any(flight.key in only_with for flight in path):
                break
            legs = self._seating.legs_on(path, journey.cabin)
            parts.append(Group(group.journey, self._seating.take(legs, waiting), legs))
            waiting -= parts[-1].passengers
        if waiting:
            parts.append(Group(group.journey, waiting, ()))
        self.moves += [(part, group.legs) for part in parts if part.legs != group.legs]
        return parts

    def _way(self, journey: Journey) -> Path | None:
        first_way = self._seating.first_way
        if journey.turn is None:
            return first_way(journey.origin, journey.destination, journey.ready)
        out = first_way(journey.origin, journey.turn, journey.ready)
        if out is None:
            return None
        ready = max(out[-1].arrival + MIN_CONNECTION, journey.turn_ready)
        back = first_way(journey.turn, journey.destination, ready)
        return out + back if back else None
