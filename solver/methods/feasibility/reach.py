"""Finds every way in which one aircraft could make its required stops, by any flight or ferry at any time.

It allows all that the rules allow, and a little more: it leaves out the official date test, and lets a route
use a quota twice. Proofs rest on that, since where it finds no route below a price, there is none.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from math import inf

from solver.methods.feasibility.moves import Candidate, Move, Price, Route, openings
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.tail import Label, Tail
from solver.model.capacity import ARRIVALS
from solver.model.clock import Moment
from solver.problem.ground_periods import LONG_AGO
from solver.stopping.budget import Budget


def ways_to_stops(
    network: Network, tail: Tail, price: Price, budget: Budget, below: float = inf
) -> Iterator[Route]:
    """Yield routes that end at the last required stop and cost less than ``below``, the cheapest first."""
    search = _LabelSetting(network, tail, price, below)
    search.offer(tail.start)
    while search.queue:
        budget.check()
        label = heapq.heappop(search.queue)[-1]
        if tail.is_done(label):
            yield label.moves
        else:
            search.expand(label)


class _LabelSetting:
    """A search that drops a label if another is there as early, with as few minutes, and as cheaply."""

    def __init__(self, network: Network, tail: Tail, price: Price, below: float) -> None:
        self._network, self._tail, self._price, self._below = network, tail, price, below
        self.queue: list[tuple[tuple[float, ...], Label]] = []
        self._seen: defaultdict[tuple[str, int, int | None], list[Label]] = defaultdict(list)
        self._serial = count()
        targets = [
            (section.target, section.opens, section.closes) for section in tail.sections if section.target
        ]
        self._minutes_to_go = [network.least_minutes(tail, target) for target, _, _ in targets]
        self._last_landing = [self._last_affordable_landing(*target) for target in targets]

    def _last_affordable_landing(self, airport: str, moment: Moment, closes: Moment) -> Moment:
        last = LONG_AGO
        while moment <= closes:
            quotas, moment = self._network.slots.at(airport, ARRIVALS, moment)
            if sum(map(self._price, quotas)) < self._below:
                last = min(moment - 1, closes)
        return last

    def offer(self, label: Label) -> None:
        """Queue the label, unless a known one dominates it."""
        rivals = self._seen[label.airport, label.stops_done, label.first_leg]
        if not _beaten(rivals, label.landed, label.minutes, label.cost):
            rivals.append(label)
            heapq.heappush(self.queue, (self._rank(label), label))

    def _rank(self, label: Label) -> tuple[float, ...]:
        """Order by price. Among equals, prefer few legs, then its own flights, then few minutes."""
        done, legs = label.stops_done, len(label.moves)
        to_go = 0 if self._tail.is_done(label) else self._minutes_to_go[done][label.airport]
        flights = [move.candidate for move in label.moves]
        not_own = sum(not f.scheduled or f.scheduled.aircraft != self._tail.name for f in flights)
        minutes = to_go + sum(flight.duration for flight in flights)
        return label.cost, -done, legs + (to_go > 0), -legs, not_own, minutes, next(self._serial)

    def expand(self, label: Label) -> None:
        """Offer each label that one more stop or flight leads to."""
        if after_stop := self._tail.after_stop(label):
            self.offer(after_stop)
        network, family = self._network, self._tail.aircraft.family
        scheduled = network.family_flights_from(label.airport, family)
        own = [flight for flight in network.own[self._tail.name] if flight.origin == label.airport]
        for candidate in (*own, *network.ferries_from(label.airport).values(), *scheduled):
            if self._is_promising(label, candidate):
                self._fly(label, candidate)

    def _is_promising(self, label: Label, candidate: Candidate) -> bool:
        """Return whether, leaving at once, it could reach the stop and beat the known ways to its airport."""
        tail, done = self._tail, label.stops_done
        section, to_go = tail.sections[done], self._minutes_to_go[done][candidate.destination]
        ready = tail.ready_at(label, candidate.previous_leg)
        landed = max(candidate.earliest, section.opens, ready) + candidate.duration
        minutes = label.minutes + candidate.duration
        if landed + to_go > self._last_landing[done] or minutes + to_go > section.allowance:
            return False
        rivals = self._seen[candidate.destination, done, tail.as_first_leg(candidate.scheduled)]
        return not _beaten(rivals, landed, minutes, label.cost)

    def _fly(self, label: Label, candidate: Candidate) -> None:
        tail, done = self._tail, label.stops_done
        latest = self._last_landing[done] - int(self._minutes_to_go[done][candidate.destination])
        spans = [
            (first, min(last, latest - candidate.duration)) for first, last in tail.spans(label, candidate)
        ]
        found = openings(self._network.slots, candidate, spans, self._price, self._below - label.cost)
        for departure, price, quotas in found:
            self.offer(tail.after(label, Move(tail.name, candidate, departure, quotas), price))


def _beaten(rivals: list[Label], landed: Moment, minutes: int, cost: float) -> bool:
    return any(rival.landed <= landed and rival.minutes <= minutes and rival.cost <= cost for rival in rivals)
