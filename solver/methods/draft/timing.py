"""Departures: the first minute at which the aircraft is ready and both airports have a slot."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from solver.methods.draft.airside import Airside, moved
from solver.methods.draft.tails import Route, Tail
from solver.methods.feasibility.slots import SlotQuota
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import DAY, HOUR, Moment
from solver.model.flights import Flight

_WORTH_REVIVING = 6 * HOUR


class Timing:
    """Times flights on top of the plan's slots, without changing the plan."""

    def __init__(self, airside: Airside, lifted: Iterable[Flight] = ()) -> None:
        """The ``lifted`` flights give up their slots."""
        self._airside = airside
        self._freed = Counter(quota for flight in lifted for quota in airside.quotas(flight))

    def placed(self, tail: Tail, before: Flight | None, flight: Flight) -> Flight | None:
        """The flight on this aircraft, leaving no earlier than it says. None if there is no such time."""
        airside, terms = self._airside, self._airside.terms
        leeway, ready = terms.leeway(flight.key), tail.ready(before, flight.previous_leg)
        if fixed := terms.fixed.get(flight.key):
            return fixed if fixed.aircraft == tail.name and ready <= fixed.departure else None
        departure = max(flight.departure, ready, leeway.earliest, airside.situation.clock)
        latest = min(leeway.latest, airside.instance.window.end - flight.duration)
        while departure <= latest and (later := self._not_before(tail, flight, departure)) > departure:
            departure = later
        if departure > latest:
            return None
        if terms.is_created(flight.key) and departure // DAY != flight.key.day:
            redated = airside.created(flight.origin, flight.destination, departure)
            return redated and self.placed(tail, before, redated)
        flight = moved(flight, departure, tail.name)
        return flight if tail.may_fly(flight) else None

    def _not_before(self, tail: Tail, flight: Flight, departure: Moment) -> Moment:
        slots = self._airside.slots
        quotas, end = slots.at(flight.origin, DEPARTURES, departure)
        if self._is_full(quotas):
            return end
        quotas, end = slots.at(flight.destination, ARRIVALS, departure + flight.duration)
        return end - flight.duration if self._is_full(quotas) else tail.first_clear(flight, departure)

    def _is_full(self, quotas: tuple[SlotQuota, ...]) -> bool:
        return any(self._airside.room(quota) + self._freed[quota] <= 0 for quota in quotas)

    def between(
        self,
        tail: Tail,
        before: Flight | None,
        origin: str,
        destination: str,
        wish: Moment,
        taken: Route = (),
    ) -> Flight | None:
        """A flight that the plan lacks, from this moment on: a cancelled one if it is due, else a new one."""
        airside = self._airside
        wish = max(wish, tail.ready(before), airside.situation.clock)
        keys = {flight.key for flight in taken}
        due = [
            flight
            for flight in airside.cancelled(origin, destination)
            if wish - _WORTH_REVIVING <= flight.departure <= wish + HOUR // 2 and flight.key not in keys
        ]
        for flight in sorted(due, key=lambda flight: -flight.departure):
            if revived := self.placed(tail, before, moved(flight, wish, None)):
                return revived
        created = airside.created(origin, destination, wish)
        return self.placed(tail, before, created) if created and tail.may_take(created) else None

    def take(self, flight: Flight) -> None:
        self._freed.subtract(self._airside.quotas(flight))


def timed(airside: Airside, wishes: Mapping[str, Sequence[Flight]]) -> dict[str, Route] | None:
    """Routes of these flights, each as soon after its own time as it can be. None unless they are valid."""
    kept = {name: _shared_start(airside.routes[name], flights) for name, flights in wishes.items()}
    timing = Timing(airside, (flight for name in wishes for flight in airside.routes[name][kept[name] :]))
    routes = {}
    for name, flights in wishes.items():
        tail, route = airside.tails[name], list(flights[: kept[name]])
        for wished in flights[kept[name] :]:
            flight = timing.placed(tail, tail.before(route, len(route)), wished)
            if flight is None:
                return None
            timing.take(flight)
            route.append(flight)
        routes[name] = tuple(route)
    return routes if airside.can_take(routes) else None


def eager(airside: Airside, flights: Iterable[Flight]) -> list[Flight]:
    """The flights at their first allowed times. A created one has none, and keeps its own."""
    terms = airside.terms
    return [
        flight
        if terms.is_created(flight.key)
        else moved(flight, terms.leeway(flight.key).earliest, flight.aircraft)
        for flight in flights
    ]


def _shared_start(route: Route, flights: Sequence[Flight]) -> int:
    pairs = enumerate(zip(route, flights, strict=False))
    return next((place for place, (own, other) in pairs if own is not other), min(len(route), len(flights)))
