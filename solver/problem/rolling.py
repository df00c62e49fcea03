"""Flies given routes through the day: each flight leaves as soon as its aircraft and the airports allow."""

import heapq
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.situation import Situation
from solver.model.timing import ground_time, leaving_at
from solver.problem.crew_rolling import CrewObstacle, RollingCrews
from solver.problem.obstacles import Obstacles

Routes = Mapping[str, Sequence[Flight]]


@dataclass
class _Progress:
    """How far an aircraft has come along its route."""

    name: str
    ahead: list[Flight]
    """The flights still to be flown, in reverse order."""
    airport: str
    flown: list[Flight] = field(default_factory=list)


class Rolling:
    """Flies the day once, in order of time. A flight that is on time never loses its slot to a late one.

    ``fixed`` flights leave as they are, whatever that breaks. ``trusted`` ones are not held against
    groundings and slots unless their aircraft is late. A flight that cannot fly is left out if
    ``cancels``, and else leaves when its aircraft is ready, for the checker to object to. With ``crews``,
    a flight also waits for its crew, and cannot fly if that is elsewhere or out of hours.
    """

    def __init__(
        self,
        situation: Situation,
        visits: Iterable[PlannedVisit],
        *,
        fixed: Container[FlightKey] = (),
        trusted: Container[FlightKey] = (),
        cancels: bool,
        crews: RollingCrews | None = None,
    ) -> None:
        self._situation, self._fleet = situation, situation.instance.fleet
        self._fixed, self._trusted, self._cancels = fixed, trusted, cancels
        self._crews = crews
        self.obstacles = Obstacles(situation, visits)
        self.held_by: dict[FlightKey, str] = {}
        """What last held or stopped each flight.

        It is a kind of obstacle, ``aircraft``, ``position``, ``clock``, or ``barred`` for a barred airport.
        """

    def fly(self, routes: Routes) -> dict[str, list[Flight]]:
        """Returns the routes as they are flown, with their knock-on delays."""
        self._claim_slots(flight for route in routes.values() for flight in route)
        tails = {
            name: _Progress(name, list(reversed(route)), self._fleet[name].start_airport)
            for name, route in routes.items()
        }
        queue = [(route[0].departure, name) for name, route in routes.items() if route]
        heapq.heapify(queue)
        while queue:
            moment, name = heapq.heappop(queue)
            retry = self._try_next(tails[name], moment)
            if retry is not None or tails[name].ahead:
                heapq.heappush(queue, (tails[name].ahead[-1].departure if retry is None else retry, name))
        return {name: tail.flown for name, tail in tails.items()}

    def _is_fixed(self, flight: Flight) -> bool:
        return flight.key in self._fixed or self._situation.is_frozen(flight.key)

    def _claim_slots(self, flights: Iterable[Flight]) -> None:
        doubtful = []
        for flight in flights:
            if self._is_fixed(flight) or flight.key in self._trusted:
                self.obstacles.take_slots(flight)
            else:
                doubtful.append(flight)
        for flight in sorted(doubtful, key=lambda flight: flight.departure):
            if not self.obstacles.in_the_way(flight, flight.departure):
                self.obstacles.take_slots(flight)

    def _try_next(self, tail: _Progress, moment: Moment) -> Moment | None:
        """Fly or drop the aircraft's next flight, or say when to try it again."""
        flight = tail.ahead[-1]
        if self._is_fixed(flight):
            self._depart(tail, flight.departure)
        elif self._cancels and not self._fleet[tail.name].may_use(flight.origin, flight.destination):
            self.held_by[flight.key] = "barred"
            self._give_up(tail)
        elif self._cancels and flight.origin != tail.airport:
            self.held_by[flight.key] = "position"
            self._give_up(tail)
        elif (ready := self._ready(tail, flight)) > moment:
            self.held_by[flight.key] = "clock" if ready == self._situation.clock else "aircraft"
            return self._wait(tail, ready)
        elif moment == flight.departure and flight.key in self._trusted:
            self._depart(tail, moment)
        elif (
            moment + flight.duration > self._situation.instance.window.end
            or moment > self._situation.latest(flight.key)
        ):
            self.held_by.setdefault(flight.key, "clock")
            self._give_up(tail)
        elif obstacle := self.obstacles.in_the_way(flight, moment) or self._crew_in_the_way(flight, moment):
            self.held_by[flight.key] = obstacle.kind
            if obstacle.retry is not None:
                return self._wait(tail, obstacle.retry)
            self._give_up(tail)
        else:
            self._depart(tail, moment)
        return None

    def _crew_in_the_way(self, flight: Flight, moment: Moment) -> CrewObstacle | None:
        return self._crews.in_the_way(flight, moment) if self._crews else None

    def _ready(self, tail: _Progress, flight: Flight) -> Moment:
        ready = max(flight.departure, self._situation.clock)
        if not tail.flown:
            return ready
        last = tail.flown[-1]
        return max(ready, last.arrival + ground_time(self._fleet[tail.name], last, flight))

    def _wait(self, tail: _Progress, until: Moment) -> Moment:
        """Frees the slots that the aircraft is now sure to miss, and return ``until``."""
        self.obstacles.release_slots(tail.ahead[-1].key)
        for flight in reversed(tail.ahead):
            if flight.departure < until and not self._is_fixed(flight):
                self.obstacles.release_slots(flight.key)
        return until

    def _depart(self, tail: _Progress, moment: Moment) -> None:
        flight = leaving_at(tail.ahead.pop(), moment)
        self.obstacles.take_slots(flight)
        tail.flown.append(flight)
        tail.airport = flight.destination
        if self._crews:
            self._crews.depart(flight)

    def _give_up(self, tail: _Progress) -> None:
        if self._cancels:
            key = tail.ahead.pop().key
            self.obstacles.release_slots(key)
            if self._crews:
                self._crews.cancel(key)
        else:
            self._depart(tail, self._ready(tail, tail.ahead[-1]))
