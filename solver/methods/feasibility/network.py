"""Everything that could be flown, and an estimate of what each choice costs."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.methods.feasibility.intentions import Intention, as_guided, as_they_stand
from solver.methods.feasibility.moves import Candidate, Move, Route
from solver.methods.feasibility.settings import SETTINGS
from solver.methods.feasibility.tail import Tail
from solver.model.constraints import PlanConstraints
from solver.model.flights import FlightKey
from solver.model.objective_terms import ObjectiveTerms
from solver.model.options import CHANGE_PRICES, Prices
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.flight_prices import aircraft_price, cancellation_price, departure_price
from solver.problem.money import money_unit
from solver.problem.slots import Quota, Slots


class Network:
    """The aircraft, the candidate flights and the slots of a situation.

    A network that ``is_guided`` follows the pins and ``start``. Any other holds all that the rules allow.
    """

    def __init__(
        self, situation: Situation, prices: Prices, start: Plan | None = None, is_guided: bool = False
    ) -> None:
        self.situation = situation
        self.instance = instance = situation.instance
        self.slots = Slots(situation)
        self.prices = ObjectiveTerms(**{name: getattr(prices, name) for name in CHANGE_PRICES})
        self._weight = max(instance.costs.weights.operating, instance.costs.weights.passenger)
        self.unit = money_unit(instance, prices)
        self._constraints = constraints = PlanConstraints(situation) if is_guided else None
        first_legs = frozenset(line.previous_leg for line in instance.timetable.values())
        closed = constraints.closed_routes if constraints else set()
        self.tails = {
            name: Tail(situation, aircraft, first_legs, name in closed)
            for name, aircraft in instance.fleet.items()
        }
        self.worth: defaultdict[FlightKey, float] = defaultdict(float)
        """What the passengers who expect to be on a flight stand to lose."""
        self._passengers: Counter[FlightKey] = Counter()
        self._relied_on: set[FlightKey] = set()
        self._count_passengers()
        self.own: dict[str, list[Candidate]] = {name: [] for name in instance.fleet}
        """Each aircraft's flights that are not frozen, in the order intended."""
        self._by_family: defaultdict[tuple[str, str], list[Candidate]] = defaultdict(list)
        self._list_candidates(
            as_guided(situation, constraints, start) if constraints else as_they_stand(situation)
        )
        self._ferries: dict[str, dict[str, Candidate]] = {}
        self._least_minutes: dict[tuple[int, str], dict[str, float]] = {}

    def _count_passengers(self) -> None:
        situation, rights = self.situation, self.instance.costs.rights
        compensation = rights[len(rights) // 2].cancellation
        for number, parties in situation.parties.items():
            fare = self._weight * (self.instance.bookings[number].price + compensation)
            for count, flown, ahead in parties:
                for leg in ahead:
                    self._passengers[leg.flight] += count
                    self.worth[leg.flight] += count * fare
                if ahead and situation.must_arrive(flown):
                    self._relied_on.update(leg.flight for leg in ahead)

    def _list_candidates(self, intentions: Iterable[Intention]) -> None:
        for flight, earliest, latest, only, must_fly in intentions:
            key = flight.key
            stranding = SETTINGS.stranding_price * (key in self._relied_on)
            candidate = Candidate(
                flight.origin,
                flight.destination,
                flight.duration,
                earliest,
                scheduled=flight,
                quotas=(Quota(key, room=1),),
                previous_leg=flight.previous_leg,
                passengers=self._passengers[key],
                # It is never zero, so that an empty flight is still flown where it can be.
                worth=max(1.0, cancellation_price(self.prices, False, 0.0) + self.worth[key]),
                insistence=self.unit * (SETTINGS.pinned_price if must_fly else stranding),
                latest=latest,
                only=only,
            )
            if flight.aircraft is not None:
                self.own[flight.aircraft].append(candidate)
            family = self.instance.fleet[self.instance.rotations.get(key) or flight.aircraft or ""].family
            other_families = (
                given for scheduled, given in self.instance.family_changes if scheduled == family
            )
            for given in {family, *other_families}:
                self._by_family[given, flight.origin].append(candidate)
        if self._constraints:
            for candidates in self.own.values():
                candidates.sort(key=lambda candidate: candidate.due)

    def ferries_from(self, origin: str) -> dict[str, Candidate]:
        """Return the ferries that may leave this airport, by destination."""
        if origin not in self._ferries:
            self._ferries[origin] = {
                destination: Candidate(origin, destination, distance.minutes, self.situation.clock)
                for destination in self.instance.airports
                if destination != origin
                and (distance := self.instance.distances.get((origin, destination)))
                and (self._constraints is None or self._constraints.may_create(origin, destination))
            }
        return self._ferries[origin]

    def family_flights_from(self, origin: str, family: str) -> list[Candidate]:
        """Return the candidates that leave this airport and that this family of aircraft may fly."""
        return self._by_family[family, origin]

    def least_minutes(self, tail: Tail, target: str) -> dict[str, float]:
        """Return a lower bound on the flying minutes from each airport to the target, by any legs."""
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
        """Return the cost of the move against not flying it, which is negative for a useful flight."""
        candidate, flight = move.candidate, move.candidate.scheduled
        if flight is None:
            hours = self.instance.charged_hours(candidate.duration)
            operating = self._weight * hours * tail.aircraft.hourly_cost
            return aircraft_price(self.prices, True, False, operating)
        cost = -candidate.loss
        if shift := move.departure - flight.departure:
            harm = candidate.worth * abs(shift) / SETTINGS.delay_like_cancelling
            cost += departure_price(self.prices, True, 0) + harm
        if flight.aircraft != tail.name:
            left_behind = max(0, candidate.passengers - sum(tail.aircraft.seats))
            harm = candidate.worth * left_behind / max(1, candidate.passengers)
            cost += aircraft_price(self.prices, False, True, 0.0) + harm
        return cost

    def route_cost(self, tail: Tail, route: Route) -> float:
        """Return the estimated cost of the route's moves and of where it ends."""
        return sum(self.move_cost(tail, move) for move in route) + self.end_cost(tail, route)

    def end_cost(self, tail: Tail, route: Route) -> float:
        """Return the position penalty, assuming that an aircraft is wanted where its timetable ends."""
        own = self.own[tail.name]
        if not own or not self.instance.positions.get(own[-1].destination):
            return 0.0
        ends_at = route[-1].candidate.destination if route else tail.start.airport
        costs = self.instance.costs
        return 0.0 if ends_at == own[-1].destination else costs.weights.position * costs.position.family
