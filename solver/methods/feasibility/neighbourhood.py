"""The aircraft that the MIP decides and the routes that it is offered for them, both widened as needed."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from random import Random

from solver.methods.feasibility.assignment import RouteAssignment
from solver.methods.feasibility.master import TOLERANCE, Choice, Duals, Pool, choose_routes, price_quotas
from solver.methods.feasibility.moves import Price, Route, if_alone, quotas_of
from solver.methods.feasibility.reach import ways_to_stops
from solver.methods.feasibility.routing import best_route
from solver.methods.feasibility.settings import SETTINGS
from solver.methods.feasibility.swaps import swaps_for
from solver.methods.feasibility.tail import Tail
from solver.problem.slots import Quota
from solver.stopping.budget import Budget, OutOfTime


@dataclass
class Unroutable(Exception):
    """These aircraft cannot all make their required stops, for want of these quotas.

    If no quotas are named, each of the aircraft fails even alone.
    """

    tails: list[Tail]
    quotas: list[Quota]
    proved: bool


class Neighbourhood:
    """The aircraft that the greedy repair left stuck, with a growing pool of routes for each."""

    def __init__(self, assignment: RouteAssignment, budget: Budget, seed: int) -> None:
        self._assignment, self._network, self._budget = assignment, assignment.network, budget
        self._random = Random(seed)
        self.pool: Pool = {}
        self.solves = 0
        self.unrouted: list[Tail] = []
        """The aircraft that have no route so far."""

    def settle(self, stuck: list[Tail]) -> list[Tail]:
        """Add these aircraft, route the whole neighbourhood, and return the others that had to give way."""
        assignment = self._assignment
        self.unrouted = stuck
        start = {tail: assignment.routes[tail.name] for tail in self.pool}
        for tail in stuck:
            self.pool[tail] = {}
            assignment.protected.add(tail.name)
            assignment.assign(tail.name, ())
        partners: Pool = {}
        for tail in stuck:
            self._offer_swaps(tail, partners)
            if (route := self._first_route(tail)) is not None:
                start[tail] = route
                assignment.assign(tail.name, route)
        for tail, route in start.items():
            self.pool[tail][route] = None
        held = {tail: assignment.assign(tail.name, ()) for tail in (*self.pool, *partners)}
        choice = self._decide(start, partners, held)
        for tail, route in choice.items():
            assignment.assign(tail.name, route)
        # A partner is protected only while its new route is put in place.
        settled = assignment.protected
        assignment.protected = {tail.name for tail in choice}
        displaced = [other for route in choice.values() for other in assignment.make_room(route)]
        assignment.protected = settled
        return displaced + [partner for partner in partners if partner not in choice]

    def _offer_swaps(self, tail: Tail, partners: Pool) -> None:
        for route, partner, partner_route in swaps_for(self._assignment, tail):
            self._budget.check()
            self.pool[tail][route] = None
            partners.setdefault(partner, {self._assignment.routes[partner.name]: None})[partner_route] = None

    def _first_route(self, tail: Tail) -> Route | None:
        """Find a route, with a direct ferry if possible, that takes only from aircraft outside."""
        self._budget.check()
        price = self._assignment.price_to_take
        route = best_route(self._network, tail, price, ferries=True)
        if route is not None:
            return route
        way = self._valid_way(tail, lambda quota: 0.0 if price(quota) < inf else inf)
        if way is None:
            self._check_alone(tail)
            return None
        route = best_route(self._network, tail, price, also=way)
        return way if route is None else route

    def _valid_way(self, tail: Tail, price: Price) -> Route | None:
        ways = ways_to_stops(self._network, tail, price, self._budget)
        return next((way for way in ways if _is_valid(tail, way)), None)

    def _check_alone(self, tail: Tail) -> None:
        """Raise if the aircraft has no route even alone, and name any others like it at the same time."""
        if self._has_way_alone(tail, self._budget):
            return
        hopeless, budget = [tail], self._budget.at_most(SETTINGS.survey_seconds)
        with suppress(OutOfTime):
            for other in self.unrouted[self.unrouted.index(tail) + 1 :]:
                if not self._has_way_alone(other, budget):
                    hopeless.append(other)
        raise Unroutable(hopeless, [], proved=True)

    def _has_way_alone(self, tail: Tail, budget: Budget) -> bool:
        return next(ways_to_stops(self._network, tail, if_alone, budget), None) is not None

    def _decide(self, start: Choice, partners: Pool, held: Choice) -> Choice:
        if len(start) < len(self.pool):
            self.unrouted = [tail for tail in self.pool if tail not in start]
            self._generate_routes()
        may_wait = {
            tail: self._network.route_cost(tail, held[tail]) + max(move.candidate.loss for move in held[tail])
            for tail in partners
        }
        seconds = SETTINGS.mip_seconds
        while True:
            self.solves += 1
            budget = self._budget.at_most(seconds)
            choice = choose_routes(self._assignment, self.pool | partners, start, may_wait, budget)
            self.unrouted = [tail for tail in self.pool if tail not in choice]
            if not self.unrouted:
                return choice
            self._draw_routes()
            start, seconds = choice, seconds * 1.5

    def _generate_routes(self) -> None:
        """Generate columns until the LP routes every aircraft, or its duals prove that nothing can."""
        while (duals := price_quotas(self.pool, self._budget)).shortfall > 100 * TOLERANCE:
            price = _listed(duals.quotas)
            none_cheaper, added = True, False
            for tail, dual in duals.tails.items():
                if dual <= TOLERANCE:
                    continue
                for way in ways_to_stops(self._network, tail, price, self._budget, below=dual - TOLERANCE):
                    none_cheaper = False
                    if _is_valid(tail, way):
                        added |= self._add(tail, way)
                        break
            if not added:
                tails = [tail for tail, dual in duals.tails.items() if dual > TOLERANCE]
                raise Unroutable(tails, list(duals.quotas), proved=none_cheaper and _exceeds_supply(duals))

    def _draw_routes(self) -> None:
        """Find new routes at random prices for the contested quotas, when only fractional routes fit."""
        demand = Counter(
            quota
            for routes in self.pool.values()
            for quota in dict.fromkeys(quota for route in routes for quota in quotas_of(route))
        )
        contested = [quota for quota, tails in demand.items() if tails > quota.room]
        wanted = set(contested)
        rivals = [
            tail
            for tail, routes in self.pool.items()
            if any(not wanted.isdisjoint(quotas_of(route)) for route in routes) or tail in self.unrouted
        ]
        for _ in range(SETTINGS.fruitless_draws):
            added = False
            for tail in rivals:
                way = self._valid_way(tail, _listed({quota: self._random.random() for quota in contested}))
                added |= way is not None and self._add(tail, way)
            if added:
                return
        raise Unroutable(rivals, contested, proved=False)

    def _add(self, tail: Tail, route: Route) -> bool:
        is_new = route not in self.pool[tail]
        self.pool[tail][route] = None
        return is_new


def _is_valid(tail: Tail, way: Route) -> bool:
    """Check what the exact search leaves out: the date test, and a route that overfills a quota itself."""
    uses = Counter(quotas_of(way))
    return tail.keeps_dates(way) and all(count <= quota.room for quota, count in uses.items())


def _listed(prices: dict[Quota, float]) -> Price:
    return lambda quota: prices.get(quota, 0.0) if quota.room else inf


def _exceeds_supply(duals: Duals) -> bool:
    """Apply Farkas' lemma: at these prices, the cheapest routes cost more than all the room is worth."""
    demand = sum(dual - TOLERANCE for dual in duals.tails.values() if dual > TOLERANCE)
    return demand > sum(price * quota.room for quota, price in duals.quotas.items()) + TOLERANCE
