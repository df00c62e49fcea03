"""Seats passengers greedily: they keep the seats that they can still reach, or take the best free ones."""

from collections import Counter
from collections.abc import Iterable, Set
from math import inf

from solver.model.clock import Moment
from solver.model.crew import Duty
from solver.model.flights import FlightKey, Leg
from solver.model.instance import Instance
from solver.model.objective_terms import LEAST_GAIN
from solver.model.plan import Plan
from solver.problem.demand import CABIN_RANK, Demand, Journey, PassengerGroup
from solver.problem.trip_search import any_trip
from solver.problem.trips import Path, Service, Timetable, can_travel, legs_of, own_arrival, trip_cost


class Reseating:
    """The seats on a plan's flights, less those that its crews take. The plan's own trips are ignored."""

    def __init__(self, instance: Instance, demand: Demand, plan: Plan) -> None:
        self._demand, self._journeys = demand, demand.journeys
        self._services = {
            key: Service(demand, flight, instance.fleet[flight.aircraft or ""])
            for key, flight in plan.flown.items()
        }
        for (key, cabin), seats in deadhead_seats(instance, plan.duties).items():
            if key in self._services:
                self._services[key].load[CABIN_RANK[cabin]] += seats
        self._timetable: Timetable | None = None
        self._hopeless: dict[tuple[str, str], Moment] = {}
        """For two airports, the moment from which no trip joins them. Seats only get fewer."""
        self.moves: list[tuple[PassengerGroup, tuple[Leg, ...]]] = []
        """The passengers who got other legs, each with the legs that they had."""

    def seat(
        self, groups: Iterable[PassengerGroup], opened: Set[FlightKey] = frozenset()
    ) -> list[PassengerGroup]:
        """Seats the groups. A flight in ``opened`` takes back its own passengers, and those with no trip."""
        if self._demand.terms.keeps_seats:
            kept, displaced, left = self._keep_own_trips(list(groups))
        else:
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
        return [PassengerGroup(journey, passengers, legs) for (journey, legs), passengers in merged.items()]

    def _priority(self, group: PassengerGroup) -> tuple[bool, bool, bool, int, int]:
        journey = self._journeys[group.journey]
        return not journey.protected, not journey.must_arrive, not journey.flown, journey.cabin, journey.ready

    def _priority_by_own_trip(self, group: PassengerGroup) -> tuple[int, ...]:
        """Ranks those on their own trip after those who must travel, and before everybody else."""
        protected, must_arrive, *others = self._priority(group)
        return protected, must_arrive, self._is_moved(group), *others

    def _keep(self, groups: Iterable[PassengerGroup]) -> tuple[list[PassengerGroup], ...]:
        """Returns those who keep their seats, those who lose them, and those who had none."""
        kept, displaced, left = [], [], []
        for group in groups:
            if not group.legs:
                left.append(group)
                continue
            seated = self._take_if_possible(group.journey, group.legs, group.passengers)
            if seated:
                kept.append(PassengerGroup(group.journey, seated, group.legs))
            if seated < group.passengers:
                displaced.append(PassengerGroup(group.journey, group.passengers - seated, group.legs))
        return kept, displaced, left

    def _keep_own_trips(self, groups: list[PassengerGroup]) -> tuple[list[PassengerGroup], ...]:
        """Does what ``_keep`` does, after returning to their own trips all who gain too little elsewhere.

        Those who return may take the seats of others, who then return too if they can.
        """
        while True:
            groups = [self._on_own_trip(group, LEAST_GAIN) for group in groups]
            groups.sort(key=self._priority_by_own_trip)
            kept, displaced, left = self._keep(groups)
            returned = [self._on_own_trip(group, inf) for group in displaced]
            if returned == displaced:
                return kept, displaced, left
            for group in kept:
                _board(self._path(group.legs), -group.passengers)
            groups = [*kept, *returned, *left]

    def _is_moved(self, group: PassengerGroup) -> bool:
        return group.legs != self._journeys[group.journey].booked

    def _on_own_trip(self, group: PassengerGroup, least_gain: float) -> PassengerGroup:
        """Returns the group on its own trip if that works, unless it arrives so many minutes sooner."""
        journey = self._journeys[group.journey]
        if not self._is_moved(group) or (own := own_arrival(journey, self._services)) is None:
            return group
        path = self._path(group.legs)
        gains = bool(path) and path[-1][0].arrival <= own - least_gain
        return group if gains else group._replace(legs=journey.booked)

    def _path(self, legs: tuple[Leg, ...]) -> Path:
        """Returns the seats of these legs, leaving out any that does not exist."""
        services = self._services
        return tuple(
            [(services[key], CABIN_RANK[c]) for key, c in legs if key in services and c in CABIN_RANK]
        )

    def _take_if_possible(self, journey: int, legs: tuple[Leg, ...], passengers: int) -> int:
        path = self._path(legs)
        is_possible = len(path) == len(legs) and can_travel(self._journeys[journey], path)
        return _take(path, passengers) if is_possible else 0

    def _take_back(self, group: PassengerGroup, opened: Set[FlightKey]) -> list[PassengerGroup]:
        booked, held = self._journeys[group.journey].booked, self._path(group.legs)
        if group.legs == booked or not any(leg.flight in opened for leg in booked):
            return [group]
        _board(held, -group.passengers)
        back = self._take_if_possible(group.journey, booked, group.passengers)
        _board(held, group.passengers - back)
        parts = [
            PassengerGroup(group.journey, back, booked),
            group._replace(passengers=group.passengers - back),
        ]
        if back:
            self.moves.append((parts[0], group.legs))
        return [part for part in parts if part.passengers]

    def _rebook(self, group: PassengerGroup, only_with: Set[FlightKey] = frozenset()) -> list[PassengerGroup]:
        journey, waiting, parts = self._journeys[group.journey], group.passengers, []
        while waiting and (path := self._free_trip(journey)):
            if only_with and not any(service.flight.key in only_with for service, _ in path):
                break
            parts.append(PassengerGroup(group.journey, _take(path, waiting), legs_of(path)))
            waiting -= parts[-1].passengers
            for service, _ in path:
                if not _has_room(service):
                    self._with_room().remove(service)
        if waiting:
            parts.append(PassengerGroup(group.journey, waiting, ()))
        self.moves += [(part, group.legs) for part in parts if part.legs != group.legs]
        return parts

    def _free_trip(self, journey: Journey) -> Path:
        """Returns the cheapest trip with a seat, if it is allowed and costs less than not travelling."""
        pair = journey.origin, journey.turn or journey.destination
        if journey.protected or journey.ready >= self._hopeless.get(pair, inf):
            return ()
        path = any_trip(self._demand, self._with_room(), journey._replace(limited=False))
        if not path and journey.turn is None:
            self._hopeless[pair] = journey.ready
        is_gain = can_travel(journey, path) and trip_cost(self._demand, journey, path) < journey.loss
        return path if is_gain else ()

    def _with_room(self) -> Timetable:
        """Returns the services with a free seat. They are listed once everybody who can has kept a seat."""
        if self._timetable is None:
            self._timetable = Timetable()
            for service in filter(_has_room, self._services.values()):
                self._timetable.add(service)
        return self._timetable


def _has_room(service: Service) -> bool:
    return any(load < seats for load, seats in zip(service.load, service.seats, strict=True))


def _take(path: Path, passengers: int) -> int:
    """Seats as many of the passengers as fit on every leg, and returns their number."""
    for service, cabin in path:
        passengers = max(0, min(passengers, service.seats[cabin] - service.load[cabin]))
    _board(path, passengers)
    return passengers


def _board(path: Path, passengers: int) -> None:
    for service, cabin in path:
        service.load[cabin] += passengers


def deadhead_seats(instance: Instance, duties: Iterable[Duty]) -> Counter[Leg]:
    """Returns the seats that the crews of these duties take as passengers."""
    seats: Counter[Leg] = Counter()
    data = instance.crew
    for duty in duties:
        if data and (crew := data.crews.get(duty.crew)):
            for key, cabin in duty.legs:
                if cabin is not None:
                    seats[Leg(key, cabin)] += data.rules[crew.family].crew_size
    return seats
