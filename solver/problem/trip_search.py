"""A passenger's cheapest trips over free seats, by bounded best-first search (Mansi et al., section 4.2)."""

from bisect import bisect_left
from collections.abc import Container
from heapq import heappop, heappush
from itertools import count
from math import inf

from solver.model.clock import Moment
from solver.problem.demand import Demand, Journey
from solver.problem.passenger_prices import CABIN_PREFERENCE
from solver.problem.trips import Path, Service, Timetable, by_departure, can_travel, downgrade_cost

_MOST_EXPANDED = 10
_LEGS_EACH_WAY = 3
_FEW_DESTINATIONS = 6
"""From an airport with at most so many destinations, a first stop need have no flight to the goal."""
_ARRIVED = -1


def cheapest_trips(
    demand: Demand,
    timetable: Timetable,
    journey: Journey,
    below: float,
    most: int = 1,
    avoiding: Container[Service] = (),
) -> list[Path]:
    """Returns up to ``most`` trips that cost less than ``below`` for one passenger, the cheapest first."""
    return [] if journey.protected else _TripSearch(demand, timetable, journey, below, most, avoiding).run()


def any_trip(demand: Demand, timetable: Timetable, journey: Journey) -> Path:
    """Returns the cheapest trip whatever it costs, and looks further before it says that there is none."""
    search = _TripSearch(demand, timetable, journey, inf, 1, (), is_thorough=True)
    return next(iter(cheapest_trips(demand, timetable, journey, inf) or search.run()), ())


class _TripSearch:
    """Ranks partial trips by the least that they can cost, and then by how close they are to the goal."""

    def __init__(
        self,
        demand: Demand,
        timetable: Timetable,
        journey: Journey,
        below: float,
        most: int,
        avoiding: Container[Service],
        is_thorough: bool = False,
    ) -> None:
        self._is_thorough = is_thorough
        self._demand, self._between = demand, timetable.between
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
            elif (self._is_thorough or expanded < _MOST_EXPANDED) and estimate < self._below:
                expanded += 1
                self._expand(fees, path, turned, legs)
        return found

    def _expand(self, fees: float, path: Path, turned: bool, legs: int) -> None:
        """Adds each next leg. ``legs`` counts those since the start, or since a round trip turned."""
        journey, last = self._journey, path[-1][0] if path else None
        airport = last.flight.destination if last else journey.origin
        ready = last.arrival + last.connection if last else journey.ready
        if path and turned and not legs:
            ready = max(ready, journey.turn_ready)
        goal = journey.destination if turned or journey.turn is None else journey.turn
        onward = self._between[airport]
        if goal in onward:
            self._fly(onward[goal], ready, 0, fees, path, turned, legs)
        if legs + 1 == _LEGS_EACH_WAY or self._below <= fees:
            return
        anywhere = not legs and (self._is_thorough or len(onward) <= _FEW_DESTINATIONS)
        for stop, services in onward.items():
            if stop != goal and (anywhere or goal in self._between[stop]):
                self._fly(services, ready, self._demand.minutes_via(stop, goal), fees, path, turned, legs)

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
        """Takes the first of these services that have a seat. The goal is ``to_go`` minutes beyond them."""
        journey, wanted = self._journey, self._most
        for place in range(bisect_left(services, ready, key=by_departure), len(services)):
            service = services[place]
            cabin = self._free_cabin(service)
            if cabin is None:
                continue
            delay = journey.delay_cost(service.arrival + to_go)
            if fees + delay >= self._below:
                return
            fee = downgrade_cost(self._demand, journey, service, cabin)
            if fees + fee + delay < self._below:
                self._push(fees + fee, delay, to_go, (*path, (service, cabin)), turned, legs)
            wanted -= not fee
            if not wanted:
                return

    def _free_cabin(self, service: Service) -> int | None:
        for cabin in CABIN_PREFERENCE[self._journey.cabin]:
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
