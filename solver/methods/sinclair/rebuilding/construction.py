"""The construction phase (section 4.1.1), which rebuilds rotations from the timetable."""

from collections.abc import Iterator, Sequence

from solver.methods.sinclair.rebuilding.editor import PlanEditor
from solver.model.flights import Flight
from solver.problem.departures import eager, timed
from solver.problem.route_rules import Route


class Construction:
    """The planned rotation of each aircraft, and the ways to delay, shorten or hand over one."""

    def __init__(self, editor: PlanEditor) -> None:
        self._editor, self._routing = editor, editor.routing
        self._planned: dict[str | None, list[Flight]] = {name: [] for name in self._routing.tails}
        for status in self._routing.situation.statuses.values():
            flight = status.reference
            tail = self._routing.tails.get(flight.aircraft or "")
            if tail and flight.key not in {past.key for past in tail.past}:
                planned = editor.instance.schedule.get(flight.key, flight)
                self._planned[tail.name].append(self._routing.terms.fixed.get(flight.key, planned))

    def rebuild(self, name: str) -> None:
        """Give an aircraft its planned rotation again, or as much of it as fits."""
        for flights in self._shortened(name, self._rotation(name)):
            if self._editor.fly({name: flights}):
                return

    def _rotation(self, name: str) -> list[Flight]:
        """Return the planned flights that no other aircraft flies, with new flights across gaps."""
        routing, flights = self._routing, list[Flight]()
        tail = routing.tails[name]
        for planned in eager(routing, self._planned[name]):
            holder = routing.flown.get(planned.key)
            if (holder and holder.aircraft != name) or routing.terms.constraints(planned.key).must_cancel:
                continue
            airport = tail.airport_at(flights, len(flights))
            if airport != planned.origin:
                bridge = routing.created(airport, planned.origin, self._ready(name, flights))
                if bridge is None:
                    continue
                flights.append(bridge)
            flights.append(planned)
        return flights

    def _ready(self, name: str, flights: Sequence[Flight]) -> int:
        tail = self._routing.tails[name]
        return max(self._routing.situation.clock, tail.ready(tail.before(flights, len(flights))))

    def _shortened(self, name: str, flights: list[Flight]) -> Iterator[list[Flight]]:
        """Yield the whole rotation, then the rotation without each loop, then ever shorter beginnings."""
        yield flights
        loops = self._routing.tails[name].circuits(flights)
        emptiest = sorted(loops, key=lambda loop: self._editor.passengers(flights[loop[0] : loop[1]]))
        for first, last in emptiest[: self._editor.settings.loops_tried]:
            yield flights[:first] + flights[last:]
        for last in range(len(flights) - 1, 0, -1):
            yield flights[:last]

    def hand_over(self, flight: Flight) -> None:
        """Give a late flight's loop, or the rest of its rotation, to an aircraft that is ready sooner."""
        routing, name = self._routing, flight.aircraft or ""
        route = routing.routes[name]
        first = route.index(flight)
        takers = list(self._takers(flight))
        if not takers:
            return
        other, start = self._editor.rng.choice(takers)
        theirs = routing.routes[other]
        for last, end in self._meetings(route, first, theirs, start):
            proposed = {
                other: [*theirs[:start], *eager(routing, (*route[first:last], *theirs[end:]))],
                name: [*route[:first], *eager(routing, (*theirs[start:end], *route[last:]))],
            }
            if timed(routing, proposed) and self._editor.attempt(self._editor.fly, proposed):
                return

    def _takers(self, flight: Flight) -> Iterator[tuple[str, int]]:
        """Yield the aircraft that are at the flight's origin in time, each with the place in its route."""
        earliest = eager(self._routing, [flight])[0].departure
        for name, route in self._routing.routes.items():
            tail = self._routing.tails[name]
            if name != flight.aircraft and tail.may_take(flight):
                for place in range(len(route) + 1):
                    is_ready = tail.ready(tail.before(route, place)) <= flight.departure
                    stays = place == len(route) or route[place].departure >= earliest
                    if is_ready and stays and tail.airport_at(route, place) == flight.origin:
                        yield name, place

    @staticmethod
    def _meetings(route: Route, first: int, theirs: Route, start: int) -> Iterator[tuple[int, int]]:
        """Yield the places at which both aircraft could return to their own routes, and the ends."""
        home = route[first].origin
        back = next((p + 1 for p in range(first, len(route)) if route[p].destination == home), None)
        their_back = next((p + 1 for p in range(start, len(theirs)) if theirs[p].destination == home), None)
        if back:
            yield back, start
        if back and their_back:
            yield back, their_back
        yield len(route), len(theirs)
