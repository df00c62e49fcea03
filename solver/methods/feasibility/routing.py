"""Finds one aircraft's best route through a short list of flights, by dynamic programming.

Each flight is flown at the first minute with room, or left out. So delays roll down the route, and after a
cancellation the aircraft rejoins its route wherever that passes by again.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from math import inf

from solver.methods.feasibility.moves import Candidate, Move, Price, Route, openings
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.tail import Label, Tail
from solver.model.clock import HOUR, Moment
from solver.problem.slots import Quota


def best_route(
    network: Network, tail: Tail, price: Price, *, also: Iterable[Move] = (), ferries: bool = False
) -> Route | None:
    """Return the cheapest route of the aircraft's own flights that makes its required stops, or None.

    It may also fly what the moves in ``also`` fly and, with ``ferries``, go straight to each stop.
    """
    order = {candidate: candidate.due for candidate in network.own[tail.name]}
    order |= {move.candidate: move.departure for move in also if move.candidate not in order}
    candidates = sorted(order, key=order.__getitem__)
    horizons = list(accumulate((candidate.earliest for candidate in reversed(candidates)), min))[::-1]
    search = _RouteLabels(network, tail, price, ferries)
    search.arrive(tail.start)
    for candidate, horizon in zip(candidates, horizons, strict=True):
        for label in search.worth_continuing(candidate.origin, horizon):
            search.fly(label, candidate)
    return search.best()


class _RouteLabels:
    """The labels that wait at each airport, and those that have made every required stop."""

    def __init__(self, network: Network, tail: Tail, price: Price, ferries: bool) -> None:
        self._network, self._tail, self._price, self._ferries = network, tail, price, ferries
        self._waiting: defaultdict[str, list[Label]] = defaultdict(list)
        self._finished: list[Label] = []

    def arrive(self, label: Label) -> None:
        """Record a label, and continue it through a required stop or by a ferry to that stop."""
        tail = self._tail
        self._waiting[label.airport].append(label)
        target = tail.sections[label.stops_done].target
        if target is None:
            self._finished.append(label)
        elif after_stop := tail.after_stop(label):
            self.arrive(after_stop)
        elif self._ferries and (ferry := self._network.ferries_from(label.airport).get(target)):
            self.fly(label, ferry)

    def fly(self, label: Label, candidate: Candidate) -> None:
        """Extend the label by this flight, at each departure that is worth trying."""
        tail, network = self._tail, self._network
        if tail.risks_date_test(label, candidate):
            return
        spans = tail.spans(label, candidate)
        prices = _minding_own_use(self._price, label, candidate)
        for departure, price, quotas in openings(network.slots, candidate, spans, prices, inf):
            move = Move(tail.name, candidate, departure, quotas)
            self.arrive(tail.after(label, move, price + network.move_cost(tail, move)))

    def worth_continuing(self, airport: str, horizon: Moment) -> list[Label]:
        """Return the labels at an airport that no other beats, if nothing leaves before the horizon."""
        early_enough = horizon - max(self._tail.aircraft.turn_round, self._tail.aircraft.transit)
        kept: list[Label] = []
        for label in sorted(self._waiting[airport], key=lambda label: label.cost):
            landed = max(label.landed, early_enough)
            for other in kept:
                if (
                    other.landed <= landed
                    and other.minutes <= label.minutes
                    and other.stops_done == label.stops_done
                    and other.first_leg == label.first_leg
                ):
                    break
            else:
                kept.append(label)
        self._waiting[airport] = list(kept)
        return kept

    def best(self) -> Route | None:
        """Return the cheapest finished route that passes the official date test, if there is one."""
        tail, end_cost = self._tail, self._network.end_cost
        ranked = sorted(self._finished, key=lambda label: label.cost + end_cost(tail, label.moves))
        return next((label.moves for label in ranked if tail.keeps_dates(label.moves)), None)


def _minding_own_use(price: Price, label: Label, candidate: Candidate) -> Price:
    """Count the route's own use of a slot, which the assignment does not know yet. Short hops need this."""
    used: list[Quota] = []
    for _, earlier, departure, quotas in reversed(label.moves):
        if departure + earlier.duration < label.landed - HOUR:
            break
        if earlier.origin == candidate.origin or earlier.destination == candidate.destination:
            used += quotas
    if not used:
        return price
    return lambda quota: (
        inf if quota in used and len(quota.holders) + used.count(quota) >= quota.room else price(quota)
    )
