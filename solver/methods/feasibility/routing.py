"""One aircraft's best route through a short list of flights, by dynamic programming.

Each flight is flown at the first minute with room, or left out. So delays roll down the route,
and after a cancellation the aircraft rejoins its route wherever that passes by again.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from math import inf

from solver.methods.feasibility.moves import Candidate, Move, Price, Quota, Route
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.tail import Position, Tail
from solver.model.clock import HOUR, Moment


def best_route(
    network: Network, tail: Tail, price: Price, *, also: Iterable[Move] = (), ferries: bool = False
) -> Route | None:
    """The cheapest way to do the aircraft's duties with its own flights, or None.

    It may also fly what the moves in ``also`` fly and, with ``ferries``, go straight to each duty.
    """
    order = {candidate: candidate.due for candidate in network.own[tail.name]}
    order |= {move.candidate: move.departure for move in also if move.candidate not in order}
    candidates = sorted(order, key=order.__getitem__)
    horizons = list(accumulate((candidate.earliest for candidate in reversed(candidates)), min))[::-1]
    search = _Search(network, tail, price, ferries)
    search.arrive(tail.start)
    for candidate, horizon in zip(candidates, horizons, strict=True):
        for position in search.worth_continuing(candidate.origin, horizon):
            search.fly(position, candidate)
    return search.best()


class _Search:
    def __init__(self, network: Network, tail: Tail, price: Price, ferries: bool) -> None:
        self._network, self._tail, self._price, self._ferries = network, tail, price, ferries
        self._waiting: defaultdict[str, list[Position]] = defaultdict(list)
        self._finished: list[Position] = []

    def arrive(self, position: Position) -> None:
        tail = self._tail
        self._waiting[position.airport].append(position)
        target = tail.stints[position.duties_done].target
        if target is None:
            self._finished.append(position)
        elif after_duty := tail.after_duty(position):
            self.arrive(after_duty)
        elif self._ferries and (ferry := self._network.ferries_from(position.airport).get(target)):
            self.fly(position, ferry)

    def fly(self, position: Position, candidate: Candidate) -> None:
        tail, network = self._tail, self._network
        if tail.risks_date_test(position, candidate):
            return
        spans = tail.spans(position, candidate)
        prices = _minding_own_use(self._price, position, candidate)
        for departure, price, quotas in network.slots.openings(candidate, spans, prices, inf):
            move = Move(tail.name, candidate, departure, quotas)
            self.arrive(tail.after(position, move, price + network.move_cost(tail, move)))

    def worth_continuing(self, airport: str, horizon: Moment) -> list[Position]:
        """The positions at an airport that no other beats, when nothing more leaves before the horizon."""
        early_enough = horizon - max(self._tail.aircraft.turn_round, self._tail.aircraft.transit)
        kept: list[Position] = []
        for position in sorted(self._waiting[airport], key=lambda position: position.cost):
            landed = max(position.landed, early_enough)
            for other in kept:
                if (
                    other.landed <= landed
                    and other.minutes <= position.minutes
                    and other.duties_done == position.duties_done
                    and other.first_leg == position.first_leg
                ):
                    break
            else:
                kept.append(position)
        self._waiting[airport] = list(kept)
        return kept

    def best(self) -> Route | None:
        tail, end_cost = self._tail, self._network.end_cost
        ranked = sorted(self._finished, key=lambda position: position.cost + end_cost(tail, position.moves))
        return next((position.moves for position in ranked if tail.passes_date_test(position.moves)), None)


def _minding_own_use(price: Price, position: Position, candidate: Candidate) -> Price:
    """On very short hops a route can use a slot twice, and the board does not yet know of the first use."""
    used: list[Quota] = []
    for _, earlier, departure, quotas in reversed(position.moves):
        if departure + earlier.duration < position.landed - HOUR:
            break
        if earlier.origin == candidate.origin or earlier.destination == candidate.destination:
            used += quotas
    if not used:
        return price
    return lambda quota: (
        inf if quota in used and len(quota.holders) + used.count(quota) >= quota.room else price(quota)
    )
