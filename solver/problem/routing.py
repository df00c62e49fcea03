"""The aircraft's side of a plan that is being edited: its routes, slots and end positions."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import count

from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.end_positions import EndPositions
from solver.problem.flight_terms import FlightTerms
from solver.problem.lines import created_flight
from solver.problem.route_rules import Route, RouteRules
from solver.problem.slots import SlotQuota, Slots


class EditableRouting:
    """The routes of a valid plan, which a method replaces a few at a time with others that are valid."""

    def __init__(self, situation: Situation, options: Options, plan: Plan) -> None:
        self.situation, self.instance = situation, situation.instance
        self.terms = FlightTerms(situation, options, plan)
        self.slots, self.positions = Slots(situation), EndPositions(self.instance)
        self.flown: dict[FlightKey, Flight] = {}
        self.changes = sum(status.reference.aircraft is not None for status in situation.statuses.values())
        self.tails: dict[str, RouteRules] = {}
        """The rules of each aircraft whose route may change."""
        self.routes: dict[str, Route] = {}
        """The routes of those aircraft, without their past."""
        self._take_over(plan)
        self.scheduled: defaultdict[tuple[str, str], list[Flight]] = defaultdict(list)
        """The timetable's flights that a plan may fly or not, as planned, by their airports."""
        for key, flight in self.instance.schedule.items():
            if key not in self.terms.fixed and not self.terms.constraints(key).must_cancel:
                self.scheduled[flight.origin, flight.destination].append(flight)
        self._numbers = count(-1, -1)
        self._created: dict[tuple[str, str, Moment], FlightKey] = {}

    def _take_over(self, plan: Plan) -> None:
        """Loads the plan. A route stays fixed if the plan has crews, or if ``RouteRules`` would reject it."""
        for name, aircraft in self.instance.fleet.items():
            tail = RouteRules(self.situation, self.terms, plan, aircraft)
            whole = plan.routes.get(name, ())
            self._count(whole, 1)
            if not whole or whole[-1].arrival <= self.instance.window.end:
                self.positions.park(aircraft, tail.airport_at(whole, len(whole)), 1)
                route = whole[len(tail.past) :]
                if not (aircraft.is_shuttle or plan.duties) and tail.can_fly(route):
                    self.tails[name], self.routes[name] = tail, route

    def quotas(self, flight: Flight) -> tuple[SlotQuota, ...]:
        """Returns the quotas that the flight holds. A frozen flight is already taken off their room."""
        return () if self.situation.is_frozen(flight.key) else self.slots.used_by(flight, flight.departure)

    def end(self, name: str) -> str:
        """Returns the airport at which the aircraft ends."""
        return self.tails[name].airport_at(self.routes[name], len(self.routes[name]))

    def created(self, origin: str, destination: str, departure: Moment) -> Flight | None:
        """Returns a new flight with no aircraft, if one is allowed. Its number is provisional."""
        if not self.terms.pins.may_create(origin, destination):
            return None
        key = self._created.get((origin, destination, departure))
        number = next(self._numbers) if key is None or key in self.flown else key.number
        if flight := created_flight(self.instance, number, origin, destination, departure, None):
            self._created[origin, destination, departure] = flight.key
        return flight

    def cancelled(self, origin: str, destination: str) -> list[Flight]:
        """Returns the scheduled flights between these airports that are not flown, but may be."""
        return [
            flight for flight in self.scheduled.get((origin, destination), ()) if flight.key not in self.flown
        ]

    def can_take(self, routes: Mapping[str, Route]) -> bool:
        """Returns whether these routes, in place of the present ones, keep the rules on aircraft."""
        keys = {flight.key for route in routes.values() for flight in route}
        if len(keys) < sum(map(len, routes.values())):
            return False
        gone, new = self.difference(routes)
        most = self.terms.pins.most_changes
        extra = Counter(quota for flight in new for quota in self.quotas(flight))
        extra.subtract(quota for flight in gone for quota in self.quotas(flight))
        return (
            all(more <= quota.free for quota, more in extra.items() if more > 0)
            and not any(
                flight.key not in keys and self.terms.constraints(flight.key).must_fly for flight in gone
            )
            and all(
                flight.key not in self.flown or self.flown[flight.key].aircraft in routes for flight in new
            )
            and (most is None or self.changes + self._changes(new) - self._changes(gone) <= most)
            and all(self.tails[name].can_fly(route) for name, route in routes.items())
        )

    def difference(self, routes: Mapping[str, Route]) -> tuple[list[Flight], list[Flight]]:
        """Returns the flights that these routes would take away, and those that they would add."""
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
        """Puts the routes in place. Returns the change in cost, and the flights taken away and added."""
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
        """Returns what flying these flights adds to the objective, passengers aside."""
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
                (quota.holders.append if sign > 0 else quota.holders.remove)(flight.key)
            if sign > 0:
                self.flown[flight.key] = flight
            else:
                del self.flown[flight.key]
