"""Which swaps the model lists, and the wildcards that stand for all the others.

A wildcard gives the rest of a route an ideal aircraft, for a price. A swap is left out only while it
is sure to cost as much as the wildcards at its two ends. Any solution that uses it can then be turned
into one with wildcards that is no dearer, so the model's optimum stays a bound over every swap.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from math import inf
from typing import NamedTuple

from solver.methods.cruise.network import ANY_LOAD, Airframe, Network, Swap
from solver.methods.cruise.scope import Scope
from solver.methods.cruise.tails import RouteBound, taken_tail
from solver.model.cruise import Engines
from solver.stopping.budget import Budget


class Offers(NamedTuple):
    """The swaps and the wildcards that one round's model may use."""

    swaps: dict[Swap, tuple[RouteBound, RouteBound]]
    wildcards: list[tuple[RouteBound, float]]
    """Each wildcard, with its price."""


class _Candidate(NamedTuple):
    partner: int
    tails: tuple[RouteBound, RouteBound]
    delay_costs: tuple[float, float]
    """For each tail, the least that it costs in delay above flying with a wildcard."""


class SwapMarket:
    """Keeps the wildcards' prices, and lists the swaps that could be cheaper than those."""

    def __init__(self, scope: Scope, only: Collection[Swap] | None) -> None:
        """If ``only`` is given, there are no other swaps and no wildcards."""
        self._scope, self._network = scope, scope.network
        self._pools = _pools(self._network) if only is None else {}
        self._ideals = _ideal_airframes(self._network)
        self._raised: dict[int, float] = {}
        self._listed = {swap: tails for swap in only or () if (tails := self._tails(*swap))}
        self._candidates = cache(self._find_candidates)
        self._wildcard = cache(self._find_wildcard)
        self._ideal_delay_cost = cache(self._find_ideal_delay_cost)
        for swap, tails in self._listed.items():
            scope.add_swap(swap, tails)

    def raise_price(self, sector: int, step: float) -> None:
        """Raises the price of a wildcard that was taken, far enough for another swap to be listed."""
        margins = [
            self._floor(candidate) - self._price(candidate.partner)
            for candidate in self._candidates(sector)
            if _swap(sector, candidate.partner) not in self._listed
        ]
        self._raised[sector] = max(2 * self._price(sector), min(margins, default=0.0)) + step

    def offers(self, budget: Budget) -> Offers:
        """Returns the swaps and the wildcards at the present prices."""
        exhausted = set()
        for sector in self._raised:
            budget.check()
            if not self._list_swaps(sector):
                exhausted.add(sector)
        routes = self._network.routes
        sectors = [
            n for route in sorted(self._scope.routes) for n in routes[route].sectors if n in self._pools
        ]
        tails = ((n, self._wildcard(n)) for n in sectors if n not in exhausted)
        return Offers(dict(self._listed), [(tail, self._price(n)) for n, tail in tails if tail])

    def _price(self, sector: int) -> float:
        return self._raised.get(sector, self._network.swap_cost / 2)

    def _list_swaps(self, sector: int) -> bool:
        """Lists the swaps that could undercut their wildcards, and says whether the sector has others."""
        is_any_left = False
        for candidate in self._candidates(sector):
            swap = _swap(sector, candidate.partner)
            if swap in self._listed:
                continue
            prices = self._price(sector) + self._price(candidate.partner)
            if self._floor(candidate) < prices:
                self._listed[swap] = candidate.tails
            else:
                is_any_left = True
        return is_any_left

    def _floor(self, candidate: _Candidate) -> float:
        """Returns the least that a swap costs beyond two wildcards flown early, without their prices.

        Leaving sooner may break the connections into a tail, so their worth is taken off.
        """
        floor, worth = self._network.swap_cost, self._scope.inbound_worth
        for tail, delay_cost in zip(candidate.tails, candidate.delay_costs, strict=True):
            if delay_cost > 0:
                floor += max(0.0, delay_cost - sum(worth[reach.sector] for reach in tail.reaches))
            floor += self._scope.spill_floor(tail)
        return floor

    def _find_candidates(self, sector: int) -> list[_Candidate]:
        route = self._network.sectors[sector].route
        return [
            _Candidate(partner, tails, (self._added_delay_cost(tails[0]), self._added_delay_cost(tails[1])))
            for partner in self._pools[sector]
            if self._network.sectors[partner].route != route and (tails := self._tails(sector, partner))
        ]

    def _tails(self, one: int, other: int) -> tuple[RouteBound, RouteBound] | None:
        first = self._taken(one, other)
        second = first and self._taken(other, one)
        return (first, second) if first and second else None

    def _taken(self, sector: int, giver: int) -> RouteBound | None:
        """Returns the bounds from this sector on, for the aircraft that was to fly ``giver``."""
        network = self._network
        airframe, numbers = network.routes[network.sectors[giver].route]
        ready: float = network.sectors[giver].own_aircraft_from
        if giver > numbers.start:
            reaches = self._scope.own_tails[network.sectors[giver].route].reaches
            ready = max(ready, reaches[giver - numbers.start - 1].arrival + airframe.turn_round)
        return taken_tail(network, sector, airframe, ready)

    def _find_wildcard(self, sector: int) -> RouteBound | None:
        return taken_tail(self._network, sector, self._ideals[self._network.airframe(sector).family], -inf)

    def _added_delay_cost(self, tail: RouteBound) -> float:
        sectors = self._network.sectors
        cost = sum(
            sectors[n].delay_cost * max(0.0, arrival - sectors[n].due) for n, _, arrival, _ in tail.reaches
        )
        return cost - self._ideal_delay_cost(tail.reaches[0].sector)

    def _find_ideal_delay_cost(self, first: int) -> float:
        """Returns the most that the delays from this sector on cost with a wildcard, which is with no cut."""
        ideal, landed, cost = self._ideals[self._network.airframe(first).family], -inf, 0.0
        for number in self._network.onward(first):
            sector = self._network.sectors[number]
            landed = max(sector.earliest, landed + sector.turn(ideal)) + sector.duration
            cost += sector.delay_cost * max(0.0, landed - sector.due)
        return cost


def _swap(one: int, other: int) -> Swap:
    return min(one, other), max(one, other)


def _pools(network: Network) -> dict[int, list[int]]:
    """Returns, for each sector with a possible partner, all that leave its airport in the same family."""
    pools = defaultdict(list)
    for number, sector in enumerate(network.sectors):
        if sector.may_swap:
            pools[sector.origin, network.airframe(number).family].append(number)
    shared = (pool for pool in pools.values() if len({network.sectors[number].route for number in pool}) > 1)
    return {number: pool for pool in shared for number in pool}


def _ideal_airframes(network: Network) -> dict[str, Airframe]:
    families = defaultdict(set)
    for number, sector in enumerate(network.sectors):
        if sector.may_swap:
            families[network.airframe(number).family].add(network.airframe(number))
    return {family: _ideal_airframe(airframes) for family, airframes in families.items()}


def _ideal_airframe(airframes: Collection[Airframe]) -> Airframe:
    """Returns a nameless aircraft that is as good as the best of these in every respect."""
    turn_round, transit = min(one.turn_round for one in airframes), min(one.transit for one in airframes)
    return Airframe(
        "", "", best_engines(one.engines for one in airframes), ANY_LOAD, turn_round, transit, inf
    )


def best_engines(engines: Iterable[Engines]) -> Engines:
    """Returns engines with the largest cut and the lowest fuel exponent of those that allow a cut."""
    able = [one for one in engines if one.largest_cut]
    largest = max((one.largest_cut for one in able), default=0.0)
    return Engines(largest, min((one.exponent for one in able), default=1.0))
