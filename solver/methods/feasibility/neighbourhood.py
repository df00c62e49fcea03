"""The aircraft that the MIP decides, and the routes that it is offered for them, widened step by step."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from random import Random

from solver.methods.feasibility.board import Board
from solver.methods.feasibility.master import TOLERANCE, Choice, Duals, Pool, choose_routes, price_quotas
from solver.methods.feasibility.moves import Price, Route, if_alone, quotas_of
from solver.methods.feasibility.reach import ways_to_stops
from solver.methods.feasibility.routing import best_route
from solver.methods.feasibility.swaps import swaps_for
from solver.methods.feasibility.tail import Tail
from solver.problem.slots import Quota
from solver.stopping.budget import Budget, OutOfTime

MIP_SECONDS = 1.0
"""For the first solve. One that leaves an aircraft without a route is followed by a longer one."""

SURVEY_SECONDS = 1.0

FRUITLESS_DRAWS = 20
"""Draws of random prices in a row that bring no new route, before giving up."""


@dataclass
class Impasse(Exception):
    """These aircraft cannot all do their duties, for want of these quotas. With none, each fails alone."""

    tails: list[Tail]
    quotas: list[Quota]
    proved: bool


class Neighbourhood:
    def __init__(self, board: Board, budget: Budget, seed: int) -> None:
        self._board, self._network, self._budget = board, board.network, budget
        self._random = Random(seed)
        self.pool: Pool = {}
        self.solves = 0
        self.unrouted: list[Tail] = []
        """The aircraft that have no route so far."""

    def settle(self, stuck: list[Tail]) -> list[Tail]:
        """Take in these aircraft, route all that are in, and return the others that had to give way."""
        board = self._board
        self.unrouted = stuck
        start = {tail: board.routes[tail.name] for tail in self.pool}
        for tail in stuck:
            self.pool[tail] = {}
            board.protected.add(tail.name)
            board.assign(tail.name, ())
        partners: Pool = {}
        for tail in stuck:
            self._offer_swaps(tail, partners)
            if (route := self._first_route(tail)) is not None:
                start[tail] = route
                board.assign(tail.name, route)
        for tail, route in start.items():
            self.pool[tail][route] = None
        held = {tail: board.assign(tail.name, ()) for tail in (*self.pool, *partners)}
        choice = self._decide(start, partners, held)
        for tail, route in choice.items():
            board.assign(tail.name, route)
        # A partner is protected only while its new route is put in place.
        settled = board.protected
        board.protected = {tail.name for tail in choice}
        displaced = [other for route in choice.values() for other in board.make_room(route)]
        board.protected = settled
        return displaced + [partner for partner in partners if partner not in choice]

    def _offer_swaps(self, tail: Tail, partners: Pool) -> None:
        for route, partner, partner_route in swaps_for(self._board, tail):
            self._budget.check()
            self.pool[tail][route] = None
            partners.setdefault(partner, {self._board.routes[partner.name]: None})[partner_route] = None

    def _first_route(self, tail: Tail) -> Route | None:
        """With a direct ferry, or else by any way, taking only from aircraft outside the neighbourhood."""
        self._budget.check()
        toll = self._board.toll
        route = best_route(self._network, tail, toll, ferries=True)
        if route is not None:
            return route
        way = self._valid_way(tail, lambda quota: 0.0 if toll(quota) < inf else inf)
        if way is None:
            self._check_alone(tail)
            return None
        route = best_route(self._network, tail, toll, also=way)
        return way if route is None else route

    def _valid_way(self, tail: Tail, price: Price) -> Route | None:
        ways = ways_to_stops(self._network, tail, price, self._budget)
        return next((way for way in ways if _is_valid(tail, way)), None)

    def _check_alone(self, tail: Tail) -> None:
        """If even alone it has no way, look briefly for others like it, so that all are reported at once."""
        if self._has_way_alone(tail, self._budget):
            return
        hopeless, budget = [tail], self._budget.at_most(SURVEY_SECONDS)
        with suppress(OutOfTime):
            for other in self.unrouted[self.unrouted.index(tail) + 1 :]:
                if not self._has_way_alone(other, budget):
                    hopeless.append(other)
        raise Impasse(hopeless, [], proved=True)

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
        seconds = MIP_SECONDS
        while True:
            self.solves += 1
            budget = self._budget.at_most(seconds)
            choice = choose_routes(self._board, self.pool | partners, start, may_wait, budget)
            self.unrouted = [tail for tail in self.pool if tail not in choice]
            if not self.unrouted:
                return choice
            self._draw_routes()
            start, seconds = choice, seconds * 1.5

    def _generate_routes(self) -> None:
        """Column generation, until the LP routes every aircraft or its duals prove that nothing can."""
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
                raise Impasse(tails, list(duals.quotas), proved=none_cheaper and _exceeds_supply(duals))

    def _draw_routes(self) -> None:
        """The LP fits but whole routes do not: find new ones at random prices for the contested quotas."""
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
        for _ in range(FRUITLESS_DRAWS):
            added = False
            for tail in rivals:
                way = self._valid_way(tail, _listed({quota: self._random.random() for quota in contested}))
                added |= way is not None and self._add(tail, way)
            if added:
                return
        raise Impasse(rivals, contested, proved=False)

    def _add(self, tail: Tail, route: Route) -> bool:
        is_new = route not in self.pool[tail]
        self.pool[tail][route] = None
        return is_new


def _is_valid(tail: Tail, way: Route) -> bool:
    """The two things that the exact search leaves out: the date test, and a route crowding itself."""
    uses = Counter(quotas_of(way))
    return tail.keeps_dates(way) and all(count <= quota.room for quota, count in uses.items())


def _listed(prices: dict[Quota, float]) -> Price:
    return lambda quota: prices.get(quota, 0.0) if quota.room else inf


def _exceeds_supply(duals: Duals) -> bool:
    """Farkas: at these prices the cheapest routes cost more than all the room there is."""
    demand = sum(dual - TOLERANCE for dual in duals.tails.values() if dual > TOLERANCE)
    return demand > sum(price * quota.room for quota, price in duals.quotas.items()) + TOLERANCE
