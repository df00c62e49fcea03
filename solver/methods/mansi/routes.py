"""The truncated best-first search for new routes in an aircraft's idle intervals (section 4.1)."""

from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from solver.methods.large_steps.unmet_demand import Pair, Request, UnmetDemand
from solver.methods.large_steps.working_plan import WorkingPlan
from solver.methods.mansi.detours import Detour
from solver.methods.mansi.settings import MansiSettings
from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.problem.departures import DepartureFinder
from solver.problem.ground_periods import NEVER
from solver.problem.route_rules import Route


class IdleInterval(NamedTuple):
    """An aircraft's time on the ground before ``route[place]``, or after its last flight."""

    aircraft: str
    place: int
    airport: str
    opens: Moment
    closes: Moment


def idle_intervals(working: WorkingPlan, shortest_flight: int) -> Iterator[IdleInterval]:
    """Yield the ground times that leave room for flights of at least ``shortest_flight`` minutes."""
    clock, end = working.situation.clock, working.situation.instance.window.end
    for name, route in working.routing.routes.items():
        tail = working.routing.tails[name]
        for place in range(len(route) + 1):
            opens = max(clock, tail.ready(tail.before(route, place)))
            is_last = place == len(route)
            closes = end if is_last else route[place].departure - tail.aircraft.turn_round
            if closes - opens >= (
                shortest_flight if is_last else 2 * shortest_flight + tail.aircraft.turn_round
            ):
                yield IdleInterval(name, place, tail.airport_at(route, place), opens, closes)


class RouteSearch:
    """A search that extends the most profitable partial route first. Profit is what passengers save."""

    def __init__(
        self,
        working: WorkingPlan,
        unmet: UnmetDemand,
        wanted: Mapping[Pair, Sequence[Request]],
        settings: MansiSettings,
    ) -> None:
        self._routing, self._unmet, self._wanted = working.routing, unmet, wanted
        self._settings, self._timing = settings, DepartureFinder(working.routing)

    def detours(self, interval: IdleInterval) -> list[Detour]:
        """Return the most profitable routes that fit into an idle interval."""
        name, place = interval.aircraft, interval.place
        tail, route = self._routing.tails[name], self._routing.routes[name]
        serial, found = count(), []
        heap: list[tuple[float, int, Route]] = [(0.0, next(serial), ())]
        for _ in range(self._settings.most_expansions):
            if not heap:
                break
            loss, _, flights = heappop(heap)
            for flight, profit in self._next_flights(interval, flights):
                detour = Detour(name, place, place, (*flights, flight))
                total = profit - loss
                if place == len(route):
                    total += self._routing.positions.saving(tail.aircraft, flight.destination)
                if total > 0 and tail.can_fly(detour.within(route)):
                    found.append((-total, next(serial), detour))
                if len(detour.flights) < self._settings.most_flights:
                    heappush(heap, (loss - profit, next(serial), detour.flights))
        return [detour for _, _, detour in sorted(found)[: self._settings.most_routes]]

    def _next_flights(self, interval: IdleInterval, flights: Route) -> Iterator[tuple[Flight, float]]:
        tail, route = self._routing.tails[interval.aircraft], self._routing.routes[interval.aircraft]
        before = flights[-1] if flights else tail.before(route, interval.place)
        airport = flights[-1].destination if flights else interval.airport
        served = {(flight.origin, flight.destination) for flight in flights}
        for destination in self._destinations(interval, airport, is_first=not flights):
            requests = (
                () if (airport, destination) in served else self._wanted.get((airport, destination), ())
            )
            for desired in _desired_departures(requests, max(interval.opens, tail.ready(before))):
                flight = self._timing.between(tail, before, airport, destination, desired, flights)
                if flight and self._leaves_time(interval, flight):
                    worth = self._unmet.worth(requests, flight, sum(tail.aircraft.seats))
                    yield flight, worth - self._routing.terms.pricing.flying(flight, tail.aircraft)

    def _destinations(self, interval: IdleInterval, airport: str, is_first: bool) -> list[str]:
        """List where passengers want to go, where the aircraft is needed, and the way back."""
        codes = [destination for origin, destination in self._wanted if origin == airport]
        if is_first and not codes:
            codes = [origin for origin, _ in self._wanted]
        if interval.place == len(self._routing.routes[interval.aircraft]):
            aircraft, positions = self._routing.tails[interval.aircraft].aircraft, self._routing.positions
            codes += [
                code for code in self._routing.instance.positions if positions.saving(aircraft, code) > 0
            ]
        return [code for code in dict.fromkeys([*codes, interval.airport]) if code != airport]

    def _leaves_time(self, interval: IdleInterval, flight: Flight) -> bool:
        """Tell whether the aircraft can still be back for its next flight, if it has one."""
        is_last = interval.place == len(self._routing.routes[interval.aircraft])
        if is_last or flight.destination == interval.airport:
            return flight.arrival <= interval.closes
        back = self._routing.instance.distances.get((flight.destination, interval.airport))
        ready = self._routing.tails[interval.aircraft].ready(flight)
        return ready + (back.minutes if back else NEVER) <= interval.closes


def _desired_departures(requests: Sequence[Request], ready: Moment) -> list[Moment]:
    """Return the earliest time, and the times when the next and the costliest group are ready."""
    later = [request for request in requests if request.leg.ready > ready]
    if not later:
        return [ready]
    dearest = max(later, key=lambda request: request.group.count * request.group.cost)
    return sorted({ready, min(request.leg.ready for request in later), dearest.leg.ready})
