"""New routes for an aircraft's idle intervals, by a truncated best-first search (section 4.1)."""

from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from solver.methods.draft.draft import Draft
from solver.methods.draft.wants import Pair, Want, Wants
from solver.methods.mansi.detours import Detour
from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.problem.departures import DepartureFinder
from solver.problem.ground_periods import NEVER
from solver.problem.route_rules import Route

_MOST_EXPANDED = 8
_MOST_ROUTES = 3
_MOST_FLIGHTS = 4
_SHORTEST_FLIGHT = 30


class Interval(NamedTuple):
    """An aircraft's time on the ground before ``route[place]``, or after its last flight."""

    aircraft: str
    place: int
    airport: str
    opens: Moment
    closes: Moment


def intervals(draft: Draft) -> Iterator[Interval]:
    """Those in which there may be time to fly."""
    clock, end = draft.situation.clock, draft.situation.instance.window.end
    for name, route in draft.airside.routes.items():
        tail = draft.airside.tails[name]
        for place in range(len(route) + 1):
            opens = max(clock, tail.ready(tail.before(route, place)))
            is_last = place == len(route)
            closes = end if is_last else route[place].departure - tail.aircraft.turn_round
            if closes - opens >= (
                _SHORTEST_FLIGHT if is_last else 2 * _SHORTEST_FLIGHT + tail.aircraft.turn_round
            ):
                yield Interval(name, place, tail.airport_at(route, place), opens, closes)


class RouteSearch:
    """The most profitable partial route grows first. Profit comes from direct flights for passengers."""

    def __init__(self, draft: Draft, wants: Wants, wanted: Mapping[Pair, Sequence[Want]]) -> None:
        self._airside, self._wants, self._wanted = draft.airside, wants, wanted
        self._timing = DepartureFinder(draft.airside)

    def detours(self, interval: Interval) -> list[Detour]:
        name, place = interval.aircraft, interval.place
        tail, route = self._airside.tails[name], self._airside.routes[name]
        serial, found = count(), []
        heap: list[tuple[float, int, Route]] = [(0.0, next(serial), ())]
        for _ in range(_MOST_EXPANDED):
            if not heap:
                break
            loss, _, flights = heappop(heap)
            for flight, profit in self._next_flights(interval, flights):
                detour = Detour(name, place, place, (*flights, flight))
                total = profit - loss
                if place == len(route):
                    total += self._airside.positions.saving(tail.aircraft, flight.destination)
                if total > 0 and tail.can_fly(detour.within(route)):
                    found.append((-total, next(serial), detour))
                if len(detour.flights) < _MOST_FLIGHTS:
                    heappush(heap, (loss - profit, next(serial), detour.flights))
        return [detour for _, _, detour in sorted(found)[:_MOST_ROUTES]]

    def _next_flights(self, interval: Interval, flights: Route) -> Iterator[tuple[Flight, float]]:
        tail, route = self._airside.tails[interval.aircraft], self._airside.routes[interval.aircraft]
        before = flights[-1] if flights else tail.before(route, interval.place)
        airport = flights[-1].destination if flights else interval.airport
        served = {(flight.origin, flight.destination) for flight in flights}
        for destination in self._destinations(interval, airport, is_first=not flights):
            wants = () if (airport, destination) in served else self._wanted.get((airport, destination), ())
            for wish in _wishes(wants, max(interval.opens, tail.ready(before))):
                flight = self._timing.between(tail, before, airport, destination, wish, flights)
                if flight and self._leaves_time(interval, flight):
                    worth = self._wants.worth(wants, flight, sum(tail.aircraft.seats))
                    yield flight, worth - self._airside.terms.pricing.flying(flight, tail.aircraft)

    def _destinations(self, interval: Interval, airport: str, is_first: bool) -> list[str]:
        """Where passengers want to go, the way back, and else a ferry to where some wait or it is wanted."""
        codes = [destination for origin, destination in self._wanted if origin == airport]
        if is_first and not codes:
            codes = [origin for origin, _ in self._wanted]
        if interval.place == len(self._airside.routes[interval.aircraft]):
            aircraft, positions = self._airside.tails[interval.aircraft].aircraft, self._airside.positions
            codes += [
                code for code in self._airside.instance.positions if positions.saving(aircraft, code) > 0
            ]
        return [code for code in dict.fromkeys([*codes, interval.airport]) if code != airport]

    def _leaves_time(self, interval: Interval, flight: Flight) -> bool:
        """Between two flights, the route must be a circuit."""
        is_last = interval.place == len(self._airside.routes[interval.aircraft])
        if is_last or flight.destination == interval.airport:
            return flight.arrival <= interval.closes
        back = self._airside.instance.distances.get((flight.destination, interval.airport))
        ready = self._airside.tails[interval.aircraft].ready(flight)
        return ready + (back.minutes if back else NEVER) <= interval.closes


def _wishes(wants: Sequence[Want], ready: Moment) -> list[Moment]:
    """At once, or when the first or the dearest of the later passengers are there."""
    later = [want for want in wants if want.hop.ready > ready]
    if not later:
        return [ready]
    dearest = max(later, key=lambda want: want.group.count * want.group.cost)
    return sorted({ready, min(want.hop.ready for want in later), dearest.hop.ready})
