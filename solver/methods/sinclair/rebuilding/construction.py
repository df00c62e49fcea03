"""The construction phase (section 4.1.1): rotations made anew from the timetable, delayed or cut to fit."""

from collections.abc import Iterator, Sequence

from solver.methods.sinclair.rebuilding.workshop import Workshop
from solver.model.flights import Flight
from solver.problem.departures import eager, timed
from solver.problem.route_rules import Route

_MOST_CUTS_TRIED = 8


class Construction:
    def __init__(self, workshop: Workshop) -> None:
        self._shop, self._airside = workshop, workshop.airside
        self._planned: dict[str | None, list[Flight]] = {name: [] for name in self._airside.tails}
        for standing in self._airside.situation.standings.values():
            flight = standing.reference
            tail = self._airside.tails.get(flight.aircraft or "")
            if tail and flight.key not in {past.key for past in tail.past}:
                planned = workshop.instance.schedule.get(flight.key, flight)
                self._planned[tail.name].append(self._airside.terms.fixed.get(flight.key, planned))

    def rebuild(self, names: Sequence[str]) -> None:
        """The rotations that would cost most to cancel come first, and so get the slots."""
        for name in sorted(names, key=lambda name: -self._passengers(self._planned[name])):
            for flights in self._shortened(name, self._rotation(name)):
                if self._shop.fly({name: flights}):
                    break

    def _rotation(self, name: str) -> list[Flight]:
        """Its planned flights, less those that others fly. A cancelled one is recreated, if it can be."""
        airside, flights = self._airside, list[Flight]()
        tail = airside.tails[name]
        for planned in eager(airside, self._planned[name]):
            holder = airside.flown.get(planned.key)
            if (holder and holder.aircraft != name) or airside.terms.leeway(planned.key).must_cancel:
                continue
            airport = tail.airport_at(flights, len(flights))
            if airport != planned.origin:
                bridge = airside.created(airport, planned.origin, self._ready(name, flights))
                if bridge is None:
                    continue
                flights.append(bridge)
            flights.append(planned)
        return flights

    def _ready(self, name: str, flights: Sequence[Flight]) -> int:
        tail = self._airside.tails[name]
        return max(self._airside.situation.clock, tail.ready(tail.before(flights, len(flights))))

    def _shortened(self, name: str, flights: list[Flight]) -> Iterator[list[Flight]]:
        """The whole rotation, then less a loop, the emptiest first, then less and less of its end."""
        yield flights
        loops = self._airside.tails[name].circuits(flights)
        for first, last in sorted(loops, key=lambda s: self._passengers(flights[s[0] : s[1]]))[
            :_MOST_CUTS_TRIED
        ]:
            yield flights[:first] + flights[last:]
        for last in range(len(flights) - 1, 0, -1):
            yield flights[:last]

    def _passengers(self, flights: Sequence[Flight]) -> int:
        services = self._shop.draft.services
        return sum(sum(services[flight.key].load) for flight in flights if flight.key in services)

    def hand_over(self, flight: Flight) -> None:
        """A late flight's loop, or the rest of its rotation, goes to an aircraft that is ready sooner."""
        airside, name = self._airside, flight.aircraft or ""
        route = airside.routes[name]
        first = route.index(flight)
        takers = list(self._takers(flight))
        if not takers:
            return
        other, start = self._shop.rng.choice(takers)
        theirs = airside.routes[other]
        for last, end in self._meetings(route, first, theirs, start):
            wishes = {
                other: [*theirs[:start], *eager(airside, (*route[first:last], *theirs[end:]))],
                name: [*route[:first], *eager(airside, (*theirs[start:end], *route[last:]))],
            }
            if timed(airside, wishes) and self._shop.attempt(self._shop.fly, wishes):
                return

    def _takers(self, flight: Flight) -> Iterator[tuple[str, int]]:
        """Aircraft that stand at its origin when it could have left, with their place in their routes."""
        earliest = eager(self._airside, [flight])[0].departure
        for name, route in self._airside.routes.items():
            tail = self._airside.tails[name]
            if name != flight.aircraft and tail.may_take(flight):
                for place in range(len(route) + 1):
                    is_ready = tail.ready(tail.before(route, place)) <= flight.departure
                    stays = place == len(route) or route[place].departure >= earliest
                    if is_ready and stays and tail.airport_at(route, place) == flight.origin:
                        yield name, place

    @staticmethod
    def _meetings(route: Route, first: int, theirs: Route, start: int) -> Iterator[tuple[int, int]]:
        """Where the two could take their own flights back: after the first loop, or never."""
        home = route[first].origin
        back = next((p + 1 for p in range(first, len(route)) if route[p].destination == home), None)
        their_back = next((p + 1 for p in range(start, len(theirs)) if theirs[p].destination == home), None)
        if back:
            yield back, start
        if back and their_back:
            yield back, their_back
        yield len(route), len(theirs)
