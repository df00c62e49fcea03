"""The aircraft's side of a draft: routes, slots, end positions, and the flights that could be added."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import count

from solver.methods.draft.positions import Positions
from solver.methods.draft.tails import Route, Tail
from solver.methods.draft.terms import Terms
from solver.methods.feasibility.slots import SlotQuota, Slots
from solver.methods.maintenance.stints import stints
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation


class Airside:
    def __init__(self, situation: Situation, options: Options, plan: Plan) -> None:
        self.situation, self.instance = situation, situation.instance
        self.terms = Terms(situation, options, plan)
        self.slots, self.positions = Slots(situation), Positions(self.instance)
        self.used: Counter[SlotQuota] = Counter()
        self.flown: dict[FlightKey, Flight] = {}
        self.changes = sum(
            standing.reference.aircraft is not None for standing in situation.standings.values()
        )
        self.tails: dict[str, Tail] = {}
        """The aircraft whose routes may change."""
        self.routes: dict[str, Route] = {}
        """Theirs, without the past."""
        self._take_over(plan)
        self.scheduled: defaultdict[tuple[str, str], list[Flight]] = defaultdict(list)
        """The timetable's flights that a plan may fly or not, as planned, by their airports."""
        for key, flight in self.instance.schedule.items():
            if key not in self.terms.fixed and not self.terms.leeway(key).must_cancel:
                self.scheduled[flight.origin, flight.destination].append(flight)
        self._numbers = count(-1, -1)
        self._created: dict[tuple[str, str, Moment], FlightKey] = {}

    def _take_over(self, plan: Plan) -> None:
        """Crews' duties, and a route that only the exact official tests allow, are left alone."""
        limits = stints(self.situation, plan.visits)
        for name, aircraft in self.instance.fleet.items():
            tail = Tail(self.situation, self.terms, plan, aircraft, limits.get(name, ()))
            whole = plan.routes.get(name, ())
            self._count(whole, 1)
            if not whole or whole[-1].arrival <= self.instance.window.end:
                self.positions.park(aircraft, tail.airport_at(whole, len(whole)), 1)
                route = whole[len(tail.past) :]
                if not (aircraft.is_shuttle or plan.duties) and tail.can_fly(route):
                    self.tails[name], self.routes[name] = tail, route

    def quotas(self, flight: Flight) -> tuple[SlotQuota, ...]:
        """None for a frozen flight, which is already taken off their room."""
        return () if self.situation.is_frozen(flight.key) else self.slots.used_by(flight, flight.departure)

    def room(self, quota: SlotQuota) -> int:
        return quota.room - self.used[quota]

    def end(self, name: str) -> str:
        return self.tails[name].airport_at(self.routes[name], len(self.routes[name]))

    def created(self, origin: str, destination: str, departure: Moment) -> Flight | None:
        """A new flight with no aircraft yet. Its number is below zero until the plan is written."""
        distance = self.instance.distances.get((origin, destination))
        if distance is None or origin == destination or not self.terms.pins.may_create(origin, destination):
            return None
        key = self._created.get((origin, destination, departure))
        if key is None or key in self.flown:
            key = FlightKey(next(self._numbers), departure // DAY)
            self._created[origin, destination, departure] = key
        return Flight(key, origin, destination, departure, departure + distance.minutes, 0, None)

    def cancelled(self, origin: str, destination: str) -> list[Flight]:
        return [
            flight for flight in self.scheduled.get((origin, destination), ()) if flight.key not in self.flown
        ]

    def can_take(self, routes: Mapping[str, Route]) -> bool:
        """These routes in place of the aircraft's own keep every rule on flights and aircraft."""
        keys = {flight.key for route in routes.values() for flight in route}
        if len(keys) < sum(map(len, routes.values())):
            return False
        gone, new = self.difference(routes)
        most = self.terms.pins.most_changes
        extra = Counter(quota for flight in new for quota in self.quotas(flight))
        extra.subtract(quota for flight in gone for quota in self.quotas(flight))
        return (
            all(more <= self.room(quota) for quota, more in extra.items() if more > 0)
            and not any(flight.key not in keys and self.terms.leeway(flight.key).must_fly for flight in gone)
            and all(
                flight.key not in self.flown or self.flown[flight.key].aircraft in routes for flight in new
            )
            and (most is None or self.changes + self._changes(new) - self._changes(gone) <= most)
            and all(self.tails[name].can_fly(route) for name, route in routes.items())
        )

    def difference(self, routes: Mapping[str, Route]) -> tuple[list[Flight], list[Flight]]:
        """The lines that these routes would take away, and those that they would add."""
        gone, new = list[Flight](), list[Flight]()
        for name, route in routes.items():
            held = {flight.key: flight for flight in self.routes[name]}
            for flight in route:
                before = held.get(flight.key)
                if before is not None and before.departure == flight.departure:
                    del held[flight.key]
                else:
                    new.append(flight)
            gone.extend(held.values())
        return gone, new

    def set_routes(self, routes: Mapping[str, Route]) -> tuple[float, list[Flight], list[Flight]]:
        """Answers with the change in cost, and the ``difference``."""
        gone, new = self.difference(routes)
        self._count(gone, -1)
        self._count(new, 1)
        change = self.cost(new) - self.cost(gone)
        for name, route in routes.items():
            aircraft = self.tails[name].aircraft
            change += self.positions.park(aircraft, self.end(name), -1)
            self.routes[name] = route
            change += self.positions.park(aircraft, self.end(name), 1)
        return change, gone, new

    def cost(self, flights: Iterable[Flight]) -> float:
        return sum(
            self.terms.pricing.flying(flight, self.instance.fleet[flight.aircraft or ""])
            for flight in flights
        )

    def _changes(self, flights: Iterable[Flight]) -> int:
        return sum(self.terms.pricing.changes(flight, flight.aircraft or "") for flight in flights)

    def _count(self, flights: Iterable[Flight], sign: int) -> None:
        for flight in flights:
            self.changes += sign * self._changes([flight])
            for quota in self.quotas(flight):
                self.used[quota] += sign
            if sign > 0:
                self.flown[flight.key] = flight
            else:
                del self.flown[flight.key]


def moved(flight: Flight, departure: Moment, aircraft: str | None) -> Flight:
    if departure == flight.departure and aircraft == flight.aircraft:
        return flight
    arrival = departure + flight.duration
    return Flight(
        flight.key, flight.origin, flight.destination, departure, arrival, flight.previous_leg, aircraft
    )
