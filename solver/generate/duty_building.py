"""Cuts one family's flights into duties that are about as tight as an airline's own.

Crews first stay with their aircraft as long as they may. Pairs of duties then exchange their later
flights, first to make the duties fewer and fuller, and then until enough of them change aircraft.
"""

import heapq
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import pairwise
from random import Random

from solver.generate.duty_checks import DutyChecks
from solver.model.clock import HOUR
from solver.model.flights import Flight, FlightKey

_Duty = list[Flight]

_MEAN_FLYING = 5 * HOUR
"""Duties are packed until they have this much flying on average, or can be packed no further."""
_CHANGING_SHARE = 0.4
"""The share of the duties that should change aircraft."""
_LONGEST_CHANGE = 3 * HOUR
"""The most minutes that a crew waits to change aircraft."""
_NOISE = 0.3
"""The largest share by which a duty's fullness is varied at random."""
_MOST_PASSES = 40
_MOST_TRIES = 150_000
"""This bounds the passes over the connections of a large family."""


class DutyBuilder:
    """Makes the duties of one family of aircraft. Crews change at the ``bases`` wherever they can."""

    def __init__(
        self, checks: DutyChecks, flights: Sequence[Flight], bases: Collection[str], random: Random
    ) -> None:
        self._checks, self._flights, self._bases, self._random = checks, flights, bases, random
        self._duty_of: dict[FlightKey, _Duty] = {}
        self._count = self._changing = 0

    def duties(self) -> list[_Duty]:
        """Returns legal duties in which every flight is once."""
        for duty in self._along_routes():
            self._note(duty)
        links = list(self._links())
        self._random.shuffle(links)
        flying = sum(flight.duration for flight in self._flights)
        self._improve(links, self._fullness, lambda: flying >= _MEAN_FLYING * self._count)
        self._improve(links, _changes_aircraft, lambda: self._changing >= _CHANGING_SHARE * self._count)
        return [duty for key, duty in self._duty_of.items() if duty[0].key == key]

    def _tours(self) -> Iterator[list[_Duty]]:
        """Yields each aircraft's route, cut at the bases and wherever one crew could not go on."""
        routes: defaultdict[str | None, list[_Duty]] = defaultdict(list)
        for flight in self._flights:
            tours = routes[flight.aircraft]
            if tours and flight.origin not in self._bases and self._checks.is_legal([*tours[-1], flight]):
                tours[-1].append(flight)
            else:
                tours.append([flight])
        yield from routes.values()

    def _along_routes(self) -> list[_Duty]:
        """Returns the first duties. If a crew cannot go on, one that is waiting or a new one takes over."""
        duties: list[_Duty] = []
        waiting: defaultdict[str, list[_Duty]] = defaultdict(list)
        queue = [(tours[0][0].departure, number, tours) for number, tours in enumerate(self._tours())]
        heapq.heapify(queue)
        while queue:
            now, number, tours = heapq.heappop(queue)
            there = waiting[tours[0][0].origin]
            there[:] = [duty for duty in there if duty[-1].arrival >= now - _LONGEST_CHANGE]
            duty = next((duty for duty in there if self._checks.is_legal(duty + tours[0])), [])
            (there.remove if duty else duties.append)(duty)
            duty += tours.pop(0)
            while tours and self._checks.is_legal(duty + tours[0]):
                duty += tours.pop(0)
            waiting[duty[-1].destination].append(duty)
            if tours:
                heapq.heappush(queue, (tours[0][0].departure, number, tours))
        return duties

    def _links(self) -> Iterator[tuple[Flight, Flight]]:
        """Yields the pairs of flights between which a crew might connect."""
        leaving: defaultdict[str, list[Flight]] = defaultdict(list)
        for flight in self._flights:
            leaving[flight.origin].append(flight)
        for before in self._flights:
            there = leaving[before.destination]
            first, last = (
                bisect_left(there, before.arrival + wait, key=lambda flight: flight.departure)
                for wait in (0, _LONGEST_CHANGE)
            )
            yield from ((before, after) for after in there[first:last])

    def _improve(
        self,
        links: Sequence[tuple[Flight, Flight]],
        worth: Callable[[_Duty], float],
        is_enough: Callable[[], bool],
    ) -> None:
        for _ in range(min(_MOST_PASSES, 1 + _MOST_TRIES // max(1, len(links)))):
            has_gained = False
            for before, after in links:
                if is_enough():
                    return
                has_gained |= self._exchange(before, after, worth)
            if not has_gained:
                return

    def _exchange(self, before: Flight, after: Flight, worth: Callable[[_Duty], float]) -> bool:
        """Lets the crew of ``before`` go on with ``after``. The other crew takes its later flights."""
        one, other = self._duty_of[before.key], self._duty_of[after.key]
        if one is other:
            return False
        cut, other_cut = one.index(before) + 1, other.index(after)
        joined, rest = one[:cut] + other[other_cut:], other[:other_cut] + one[cut:]
        if rest and worth(joined) + worth(rest) <= worth(one) + worth(other):
            return False
        if not (self._checks.is_legal(rest) and self._checks.is_legal(joined)):
            return False
        self._count -= 2
        self._changing -= _changes_aircraft(one) + _changes_aircraft(other)
        for duty in filter(None, (joined, rest)):
            self._note(duty)
        return True

    def _fullness(self, duty: _Duty) -> float:
        """Returns the squared flying time, whose sum rises as flights move from short duties to long ones.

        The noise lets some exchanges through that gain nothing themselves, but open the way for others.
        """
        return sum(flight.duration for flight in duty) ** 2 * self._random.uniform(1 - _NOISE, 1 + _NOISE)

    def _note(self, duty: _Duty) -> None:
        self._count += 1
        self._changing += _changes_aircraft(duty)
        self._duty_of.update((flight.key, duty) for flight in duty)


def _changes_aircraft(duty: _Duty) -> bool:
    return any(before.aircraft != after.aircraft for before, after in pairwise(duty))
