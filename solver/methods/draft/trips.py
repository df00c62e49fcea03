"""Passengers' trips over free seats, by a truncated best-first search (Mansi et al., section 4.2)."""

from bisect import bisect_left
from collections.abc import Container, Iterator
from heapq import heappop, heappush
from itertools import count

from solver.methods.draft.draft import HALF_CENT, Draft
from solver.methods.draft.services import Parcel, Path, Service, by_departure, can_travel
from solver.model.clock import Moment
from solver.model.flights import MIN_CONNECTION
from solver.problem.demand import Journey

_MOST_EXPANDED = 10
_LEGS_EACH_WAY = 3
_FEW_DESTINATIONS = 6
"""From an airport with no more, a trip may begin with a stop that has no flight to the goal."""
_CABIN_ORDER = ((0, 1, 2), (1, 0, 2), (2, 1, 0))
_ARRIVED = -1


def best_trips(
    draft: Draft, parcel: Parcel, below: float, most: int = 1, avoiding: Container[Service] = ()
) -> list[Path]:
    """Trips that cost less than ``below``, the cheapest first. The parcel's own seats count as free."""
    if parcel.journey.protected:
        return []
    for service, cabin in parcel.path:
        service.load[cabin] -= parcel.count
    found = _Search(draft, parcel.journey, below, most, avoiding).run()
    for service, cabin in parcel.path:
        service.load[cabin] += parcel.count
    return found


def rebook(draft: Draft, parcel: Parcel) -> bool:
    """Moves passengers to cheaper trips while there are seats. Whether it moved any."""
    before = parcel.count
    while parcel.count and (found := best_trips(draft, parcel, parcel.cost - HALF_CENT)):
        rooms = [service.room(cabin) for service, cabin in found[0] if (service, cabin) not in parcel.path]
        draft.move(parcel, found[0], min([parcel.count, *rooms]))
    return parcel.count < before


class _Search:
    """A partial trip ranks by what it must cost at least, and then by how close it is to its goal."""

    def __init__(
        self, draft: Draft, journey: Journey, below: float, most: int, avoiding: Container[Service]
    ) -> None:
        self._between, self._fares = draft.timetable.between, draft.fares
        self._distances = draft.situation.instance.distances
        self._journey, self._below, self._most, self._avoiding = journey, below, most, avoiding
        self._heap: list[tuple[float, int, int, float, Path, bool, int]] = []
        self._serial = count()

    def run(self) -> list[Path]:
        found: list[Path] = []
        self._expand(0.0, (), self._journey.turn is None, 0)
        expanded = 1
        while self._heap and len(found) < self._most:
            estimate, _, _, fees, path, turned, legs = heappop(self._heap)
            if legs == _ARRIVED:
                found.append(path)
            elif expanded < _MOST_EXPANDED and estimate < self._below:
                expanded += 1
                self._expand(fees, path, turned, legs)
        return found

    def _expand(self, fees: float, path: Path, turned: bool, legs: int) -> None:
        """``legs`` counts those since the start, or since the turning point."""
        journey = self._journey
        airport = path[-1][0].flight.destination if path else journey.origin
        ready = path[-1][0].arrival + MIN_CONNECTION if path else journey.ready
        if path and turned and not legs:
            ready = max(ready, journey.turn_ready)
        goal = journey.destination if turned or journey.turn is None else journey.turn
        onward = self._between[airport]
        if goal in onward:
            self._fly(onward[goal], ready, 0, fees, path, turned, legs)
        if legs + 1 == _LEGS_EACH_WAY or self._below <= fees:
            return
        anywhere = not legs and len(onward) <= _FEW_DESTINATIONS
        for stop, services in onward.items():
            if stop != goal and (anywhere or goal in self._between[stop]):
                self._fly(services, ready, self._minutes(stop, goal), fees, path, turned, legs)

    def _minutes(self, origin: str, destination: str) -> int:
        distance = self._distances.get((origin, destination))
        return MIN_CONNECTION + (distance.minutes if distance else 0)

    def _fly(
        self,
        services: list[Service],
        ready: Moment,
        to_go: int,
        fees: float,
        path: Path,
        turned: bool,
        legs: int,
    ) -> None:
        """Takes the first of these services that have a seat."""
        journey, wanted = self._journey, self._most
        for place in range(bisect_left(services, ready, key=by_departure), len(services)):
            service = services[place]
            delay = self._fares.delay_cost(journey, service.arrival + to_go)
            if fees + delay >= self._below:
                return
            cabin = self._free_cabin(service)
            if cabin is None:
                continue
            fee = self._fares.fee(journey, service, cabin)
            if fees + fee + delay < self._below:
                self._push(fees + fee, delay, to_go, (*path, (service, cabin)), turned, legs)
            wanted -= not fee
            if not wanted:
                return

    def _free_cabin(self, service: Service) -> int | None:
        for cabin in _CABIN_ORDER[self._journey.cabin]:
            if service.seats[cabin] > service.load[cabin]:
                return None if service in self._avoiding else cabin
        return None

    def _push(self, fees: float, delay: float, to_go: int, path: Path, turned: bool, legs: int) -> None:
        if to_go:
            legs += 1
        elif not turned:
            turned, legs = True, 0
        elif can_travel(self._journey, path):
            legs = _ARRIVED
            if self._most == 1:
                self._below = fees + delay
        else:
            return
        heappush(self._heap, (fees + delay, to_go, next(self._serial), fees, path, turned, legs))


def in_each_cabin(path: Path) -> Iterator[Path]:
    """The trip itself, and the same flights in one cabin wherever it has seats."""
    yield path
    for cabin in range(len(_CABIN_ORDER)):
        yield tuple([(service, cabin if service.seats[cabin] else own) for service, own in path])
