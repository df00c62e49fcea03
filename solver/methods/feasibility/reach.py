"""Every way in which one aircraft could do its duties: any minute, any ferry, any flight of its family.

It allows all that the rules allow, and a little more: it leaves out the official maintenance test, and
lets a route use a quota twice. Proofs rest on that: where it finds no route below a price, there is none.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from math import inf

from solver.methods.feasibility.moves import Candidate, Move, Price, Route
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.tail import LONG_AGO, Position, Tail
from solver.model.capacity import ARRIVALS
from solver.model.clock import Moment
from solver.stopping.budget import Budget


def ways_to_duties(
    network: Network, tail: Tail, price: Price, budget: Budget, below: float = inf
) -> Iterator[Route]:
    """Routes that end with the last duty and cost less than ``below`` in quotas, the cheapest first."""
    search = _Search(network, tail, price, below)
    search.offer(tail.start)
    while search.queue:
        budget.check()
        position = heapq.heappop(search.queue)[-1]
        if tail.is_done(position):
            yield position.moves
        else:
            search.expand(position)


class _Search:
    """Label setting. A position is dropped if another is there as early, with as few minutes, as cheaply."""

    def __init__(self, network: Network, tail: Tail, price: Price, below: float) -> None:
        self._network, self._tail, self._price, self._below = network, tail, price, below
        self.queue: list[tuple[tuple[float, ...], Position]] = []
        self._seen: defaultdict[tuple[str, int, int | None], list[Position]] = defaultdict(list)
        self._serial = count()
        targets = [(stint.target, stint.opens, stint.closes) for stint in tail.stints if stint.target]
        self._minutes_to_go = [network.least_minutes(tail, target) for target, _, _ in targets]
        self._last_landing = [self._last_affordable_landing(*target) for target in targets]

    def _last_affordable_landing(self, airport: str, moment: Moment, closes: Moment) -> Moment:
        last = LONG_AGO
        while moment <= closes:
            quotas, moment = self._network.slots.at(airport, ARRIVALS, moment)
            if sum(map(self._price, quotas)) < self._below:
                last = min(moment - 1, closes)
        return last

    def offer(self, position: Position) -> None:
        rivals = self._seen[position.airport, position.duties_done, position.first_leg]
        if not _beaten(rivals, position.landed, position.minutes, position.cost):
            rivals.append(position)
            heapq.heappush(self.queue, (self._rank(position), position))

    def _rank(self, position: Position) -> tuple[float, ...]:
        """By price. Among equals, head for the duty in few legs, on own flights, in few minutes."""
        done, legs = position.duties_done, len(position.moves)
        to_go = 0 if self._tail.is_done(position) else self._minutes_to_go[done][position.airport]
        flights = [move.candidate for move in position.moves]
        not_own = sum(not f.scheduled or f.scheduled.aircraft != self._tail.name for f in flights)
        minutes = to_go + sum(flight.duration for flight in flights)
        return position.cost, -done, legs + (to_go > 0), -legs, not_own, minutes, next(self._serial)

    def expand(self, position: Position) -> None:
        if after_duty := self._tail.after_duty(position):
            self.offer(after_duty)
        network, family = self._network, self._tail.aircraft.family
        scheduled = network.family_flights_from(position.airport, family)
        own = [flight for flight in network.own[self._tail.name] if flight.origin == position.airport]
        for candidate in (*own, *network.ferries_from(position.airport).values(), *scheduled):
            if self._is_promising(position, candidate):
                self._fly(position, candidate)

    def _is_promising(self, position: Position, candidate: Candidate) -> bool:
        """Leaving at once, it could still reach the duty, and gain on the known ways to its destination."""
        tail, done = self._tail, position.duties_done
        stint, to_go = tail.stints[done], self._minutes_to_go[done][candidate.destination]
        ready = tail.ready(position, candidate.previous_leg)
        landed = max(candidate.earliest, stint.opens, ready) + candidate.duration
        minutes = position.minutes + candidate.duration
        if landed + to_go > self._last_landing[done] or minutes + to_go > stint.allowance:
            return False
        rivals = self._seen[candidate.destination, done, tail.as_first_leg(candidate.scheduled)]
        return not _beaten(rivals, landed, minutes, position.cost)

    def _fly(self, position: Position, candidate: Candidate) -> None:
        tail, done = self._tail, position.duties_done
        latest = self._last_landing[done] - int(self._minutes_to_go[done][candidate.destination])
        spans = [
            (first, min(last, latest - candidate.duration)) for first, last in tail.spans(position, candidate)
        ]
        openings = self._network.slots.openings(candidate, spans, self._price, self._below - position.cost)
        for departure, price, quotas in openings:
            self.offer(tail.after(position, Move(tail.name, candidate, departure, quotas), price))


def _beaten(rivals: list[Position], landed: Moment, minutes: int, cost: float) -> bool:
    return any(rival.landed <= landed and rival.minutes <= minutes and rival.cost <= cost for rival in rivals)
