"""Chooses departures: the first minute at which the aircraft is ready and both airports have a slot."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import DAY, HOUR, Moment
from solver.model.flights import Flight
from solver.model.timing import leaving_at
from solver.problem.ground_periods import UNDATED, first_clear
from solver.problem.route_rules import Route, RouteRules
from solver.problem.routing import EditableRouting
from solver.problem.slots import SlotQuota

_WORTH_REVIVING = 6 * HOUR
"""The longest delay, in minutes, with which a cancelled flight is preferred to a created one."""


class DepartureFinder:
    """Times flights in the slots that a routing leaves free, without changing the routing.

    The slots of the ``lifted`` flights count as free.
    """

    def __init__(self, routing: EditableRouting, lifted: Iterable[Flight] = ()) -> None:
        self._routing = routing
        self._freed = Counter(quota for flight in lifted for quota in routing.quotas(flight))

    def placed(self, tail: RouteRules, before: Flight | None, flight: Flight) -> Flight | None:
        """Returns the flight on this aircraft at the first possible minute from its own departure on."""
        routing, terms = self._routing, self._routing.terms
        constraints, ready = terms.constraints(flight.key), tail.ready(before, flight.previous_leg)
        if fixed := terms.fixed.get(flight.key):
            return fixed if fixed.aircraft == tail.name and ready <= fixed.departure else None
        departure = max(flight.departure, ready, constraints.earliest, routing.situation.clock)
        latest = min(constraints.latest, routing.instance.window.end - flight.duration)
        while departure <= latest and (later := self._not_before(tail, flight, departure)) > departure:
            departure = later
        if departure > latest:
            return None
        if terms.is_created(flight.key) and departure // DAY != flight.key.day:
            redated = routing.created(flight.origin, flight.destination, departure)
            return redated and self.placed(tail, before, redated)
        flight = leaving_at(flight, departure, tail.name)
        return flight if tail.may_fly(flight) else None

    def _not_before(self, tail: RouteRules, flight: Flight, departure: Moment) -> Moment:
        slots = self._routing.slots
        quotas, end = slots.at(flight.origin, DEPARTURES, departure)
        if self._is_full(quotas):
            return end
        quotas, end = slots.at(flight.destination, ARRIVALS, departure + flight.duration)
        if self._is_full(quotas):
            return end - flight.duration
        day = UNDATED if self._routing.terms.is_created(flight.key) else flight.key.day
        return first_clear(tail.periods, flight.duration, day, departure)

    def _is_full(self, quotas: tuple[SlotQuota, ...]) -> bool:
        return any(quota.free + self._freed[quota] <= 0 for quota in quotas)

    def between(
        self,
        tail: RouteRules,
        before: Flight | None,
        origin: str,
        destination: str,
        wanted: Moment,
        taken: Route = (),
    ) -> Flight | None:
        """Returns a flight from ``wanted`` on: a due cancelled one that is not ``taken``, or a new one."""
        routing = self._routing
        wanted = max(wanted, tail.ready(before), routing.situation.clock)
        keys = {flight.key for flight in taken}
        due = [
            flight
            for flight in routing.cancelled(origin, destination)
            if wanted - _WORTH_REVIVING <= flight.departure <= wanted + HOUR // 2 and flight.key not in keys
        ]
        for flight in sorted(due, key=lambda flight: -flight.departure):
            if revived := self.placed(tail, before, leaving_at(flight, wanted)):
                return revived
        created = routing.created(origin, destination, wanted)
        return self.placed(tail, before, created) if created and tail.may_take(created) else None

    def take(self, flight: Flight) -> None:
        """Reserves the slots of a flight that has been placed."""
        self._freed.subtract(self._routing.quotas(flight))


def timed(routing: EditableRouting, orders: Mapping[str, Sequence[Flight]]) -> dict[str, Route] | None:
    """Returns valid routes of these flights, each as soon after its own time as it can be, or None."""
    kept = {name: _shared_start(routing.routes[name], flights) for name, flights in orders.items()}
    finder = DepartureFinder(
        routing, (flight for name in orders for flight in routing.routes[name][kept[name] :])
    )
    routes = {}
    for name, flights in orders.items():
        tail, route = routing.tails[name], list(flights[: kept[name]])
        for untimed in flights[kept[name] :]:
            flight = finder.placed(tail, tail.before(route, len(route)), untimed)
            if flight is None:
                return None
            finder.take(flight)
            route.append(flight)
        routes[name] = tuple(route)
    return routes if routing.can_take(routes) else None


def eager(routing: EditableRouting, flights: Iterable[Flight]) -> list[Flight]:
    """Returns the flights at their first allowed times. A created flight keeps its own time."""
    terms = routing.terms
    return [
        flight if terms.is_created(flight.key) else leaving_at(flight, terms.constraints(flight.key).earliest)
        for flight in flights
    ]


def _shared_start(route: Route, flights: Sequence[Flight]) -> int:
    pairs = enumerate(zip(route, flights, strict=False))
    return next((place for place, (own, other) in pairs if own is not other), min(len(route), len(flights)))
