"""The free seats on a set of flights, and the first way to somewhere on them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from sys import maxsize

from solver.model.clock import Moment
from solver.model.flights import CABINS, MIN_CONNECTION, Flight, FlightKey, Leg
from solver.model.instance import Aircraft
from solver.problem.demand import CABIN_RANK

_PREFERENCE = ((0, 1, 2), (1, 0, 2), (2, 1, 0))
"""By booked cabin: that one, then the better ones, then the worse."""

Path = tuple[Flight, ...]


class _Service:
    """The flights from one airport to another that may still have a seat, in order of departure."""

    def __init__(self) -> None:
        self.departures: list[Moment] = []
        self.flights: list[Flight] = []


class Seating:
    def __init__(self, fleet: Mapping[str, Aircraft], flights: Iterable[Flight]) -> None:
        self._free: dict[FlightKey, list[int]] = {}
        self._services: defaultdict[str, dict[str, _Service]] = defaultdict(dict)
        self._hopeless: dict[tuple[str, str], Moment] = {}
        """From this moment on there is no way. Seats only get fewer, so that stays true."""
        for flight in sorted(flights, key=lambda flight: flight.departure):
            aircraft = fleet[flight.aircraft or ""]
            self._free[flight.key] = [maxsize] * len(CABINS) if aircraft.is_shuttle else list(aircraft.seats)
            service = self._services[flight.origin].setdefault(flight.destination, _Service())
            service.departures.append(flight.departure)
            service.flights.append(flight)

    def take(self, legs: Sequence[Leg], passengers: int) -> int:
        """Seat as many of them as fit on every leg, and say how many."""
        for key, cabin in legs:
            passengers = min(passengers, self._free[key][CABIN_RANK[cabin]])
        for key, cabin in legs:
            self._free[key][CABIN_RANK[cabin]] -= passengers
        return passengers

    def give_back(self, legs: Sequence[Leg], passengers: int) -> None:
        """Only before the first search."""
        self.take(legs, -passengers)

    def legs_on(self, path: Path, cabin: int) -> tuple[Leg, ...]:
        """On each flight, the free cabin that is nearest to the booked one."""
        return tuple(
            Leg(flight.key, next(CABINS[rank] for rank in _PREFERENCE[cabin] if self._free[flight.key][rank]))
            for flight in path
        )

    def first_way(self, origin: str, destination: str, ready: Moment) -> Path | None:
        """The first to arrive with one stop at most; failing that, with two."""
        if origin == destination or ready >= self._hopeless.get((origin, destination), maxsize):
            return None
        path = self._short_way(origin, destination, ready) or self._long_way(origin, destination, ready)
        if path is None:
            self._hopeless[origin, destination] = ready
        return path

    def _short_way(self, origin: str, destination: str, ready: Moment) -> Path | None:
        services = self._services
        direct = self._next(services[origin].get(destination), ready)
        best: Path | None = (direct,) if direct else None
        arrival = direct.arrival if direct else maxsize
        for stop, service in services[origin].items():
            onward = services[stop].get(destination)
            first = onward and self._next(service, ready)
            if first and first.arrival < arrival:
                second = self._next(onward, first.arrival + MIN_CONNECTION)
                if second and second.arrival < arrival:
                    best, arrival = (first, second), second.arrival
        return best

    def _long_way(self, origin: str, destination: str, ready: Moment) -> Path | None:
        paths = [
            (first, *rest)
            for service in self._services[origin].values()
            if (first := self._next(service, ready))
            and (rest := self._short_way(first.destination, destination, first.arrival + MIN_CONNECTION))
        ]
        return min(paths, key=lambda path: path[-1].arrival, default=None)

    def _next(self, service: _Service | None, ready: Moment) -> Flight | None:
        """Forgets the full flights that it meets."""
        if service is None:
            return None
        place = bisect_left(service.departures, ready)
        while place < len(service.flights):
            if any(self._free[service.flights[place].key]):
                return service.flights[place]
            del service.departures[place], service.flights[place]
        return None
