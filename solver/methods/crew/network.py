"""A scope's flights as nodes, one for each delay copy, with the connections between them and their rows."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.labels import NONE
from solver.methods.crew.rows import Rows
from solver.methods.crew.scope import Scope
from solver.model.flights import Flight, FlightKey
from solver.model.timing import leaving_at
from solver.problem.loads import Loads
from solver.problem.slots import Slots

CREWS_PER_FLIGHT = 2
"""The most crews that may deadhead on one flight."""

_FORBIDDEN = 300_000.0
"""The price of what no valid plan does, before it is multiplied by the unit of the day's money."""


class Connection(NamedTuple):
    """An arc between two nodes, with its price for an aircraft and for a crew."""

    before: int
    after: int
    aircraft_price: float
    crew_price: float
    row: int
    """The row that lets a crew use a short connection only if an aircraft does, or ``NONE``."""


class Network:
    """The nodes, connections and rows of a scope.

    A node that is not open is flown as it stands, so its rows have their ones on the right-hand side.
    """

    def __init__(self, crew_plan: CrewPlan, scope: Scope) -> None:
        self.crew_plan, self.scope, self.problem = crew_plan, scope, crew_plan.problem
        self.rules = self.problem.roster.data.rules[scope.family]
        self.airports = {code: index for index, code in enumerate(self.problem.instance.airports)}
        self.open = self._open_flights()
        self.needs_aircraft = {
            f.key for name in scope.tails for f in crew_plan.routes[name]
        } | self.open.keys()
        worked = (leg.flight for name in scope.crews for leg in crew_plan.legs[name] if leg.cabin is None)
        self.needs_crew = {*worked, *scope.uncrewed, *self.open}
        self.forbidden = _FORBIDDEN * self.problem.pricing.unit
        """The price of what no valid plan does. It is low enough to keep the duals stable."""
        self.loads = Loads(
            self.problem.demand,
            crew_plan.groups,
            lambda key: crew_plan.flights.get(key) or self.problem.situation.statuses[key].reference,
            self.needs_aircraft | self.needs_crew,
            crew_plan.deadheads(but=scope.crews),
            surcharge=self.forbidden / 3,
        )
        closed = (flight for key, flight in crew_plan.flights.items() if key not in self.open)
        self.slots = Slots(self.problem.situation, closed if self.open else ())
        self.last_flights = self._last_flights()
        """The last flight that has left, for each aircraft."""
        self.last_legs = self._last_legs()
        self.nodes = sorted([*self._fixed_nodes(), *self._copies()], key=lambda flight: flight.departure)
        self.copies: defaultdict[FlightKey, list[int]] = defaultdict(list)
        for index, node in enumerate(self.nodes):
            self.copies[node.key].append(index)
        self.is_open = self._among(self.open)
        self.free_seats = [self._free_seats(node) for node in self.nodes]
        self._number_rows()
        fleet = [self.problem.instance.fleet[name] for name in scope.tails]
        self.gate_time = max([self.rules.sit_time, *(max(a.turn_round, a.transit) for a in fleet)])
        self._shortest_turn = min((min(a.turn_round, a.transit) for a in fleet), default=0)
        self._relied_on = set(self._short_connections_of_others())
        self._planned = {
            (before.flight, after.flight)
            for name in scope.crews
            for duty in self.problem.roster.reference.get(name, ())
            for before, after in pairwise(duty.legs)
        }
        self._routed = set(self._planned_turns())
        self.connections = list(self._connections())
        self.short_rows = {(c.before, c.after): c.row for c in self.connections if c.row != NONE}

    def present_node(self, key: FlightKey) -> int:
        """Returns the flight's node, or ``NONE`` if it is cancelled or its time is not allowed."""
        flight = self.crew_plan.ahead.get(key)
        nodes = self.copies.get(key, ()) if flight else ()
        return next((n for n in nodes if flight and self.nodes[n].departure == flight.departure), NONE)

    def start_node(self, last: Flight | None) -> int:
        """Returns the node of the last flight that has left, or ``NONE`` if there is none."""
        return self.copies[last.key][0] if last else NONE

    @property
    def bonus_on_offer(self) -> float:
        """The bonus that is earned by keeping every planned connection of crews and aircraft."""
        crews = sum(after in self.crew_plan.flights and self.is_ahead(after) for _, after in self._planned)
        return self.rules.kept_bonus * (crews + sum(key in self.needs_aircraft for _, key in self._routed))

    def is_ahead(self, key: FlightKey) -> bool:
        """Says whether the flight is open, or is flown and has not left."""
        return key in self.open or key in self.crew_plan.ahead

    def _among(self, keys: Container[FlightKey]) -> NDArray[np.bool_]:
        return np.array([node.key in keys for node in self.nodes], dtype=bool)

    def _open_flights(self) -> dict[FlightKey, Flight]:
        """Returns the flights that may change, which leaves out those that another crew is on."""
        crew_plan, crews = self.crew_plan, set(self.scope.crews)
        used = {leg.flight for name, legs in crew_plan.legs.items() if name not in crews for leg in legs}
        return {key: crew_plan.flights[key] for key in self.scope.departures if key not in used}

    def _last_flights(self) -> dict[str, Flight]:
        routes, has_left = self.problem.situation.frozen_routes, self.problem.roster.has_left
        return {name: f for name in self.scope.tails for f in routes[name] if has_left(f.key)}

    def _last_legs(self) -> dict[str, Flight]:
        """Returns each crew's last leg. Earlier work stands as a flight with a number of its own."""
        found = {}
        for number, name in enumerate(self.scope.crews, 1):
            state = self.problem.crew_rules.start(name)
            if state.last:
                found[name] = self.crew_plan.flights[state.last.key]
            elif duty := state.duty:
                place = state.airport
                found[name] = Flight(FlightKey(-number, 0), place, place, duty.report, duty.end, 0, None)
        return found

    def _fixed_nodes(self) -> Iterator[Flight]:
        """Yields the flights that keep their times, with those useful for a deadhead or a rebooking."""
        yield from {f.key: f for f in (*self.last_flights.values(), *self.last_legs.values())}.values()
        ridden = (leg.flight for name in self.scope.crews for leg in self.crew_plan.legs[name])
        needed = {*self.needs_aircraft, *self.needs_crew, *ridden}
        places = {self.crew_plan.flights[key].origin for key in needed}
        places |= {self.crew_plan.flights[key].destination for key in needed}
        places |= {self.problem.roster.data.crews[name].base for name in self.scope.crews}
        places |= {flight.destination for flight in self.last_legs.values()}
        start, end = self.scope.period
        for key, flight in self.crew_plan.ahead.items():
            is_useful = start <= flight.departure < end and {flight.origin, flight.destination} <= places
            if key not in self.open and (key in needed or is_useful):
                yield flight

    def _copies(self) -> Iterator[Flight]:
        for key, flight in self.open.items():
            freedom = self.problem.freedom(flight)
            latest = min(freedom.latest, self.problem.instance.window.end - flight.duration)
            for departure in () if freedom.must_cancel else self.scope.departures[key]:
                quotas = self.slots.used_by(flight, departure)
                if freedom.earliest <= departure <= latest and all(quota.room for quota in quotas):
                    yield leaving_at(flight, departure)

    def _free_seats(self, node: Flight) -> int:
        if not self.is_ahead(node.key):
            return 0
        return max(0, self.loads.free_seats(node.key, self.problem.aircraft(node)))

    def _number_rows(self) -> None:
        self.rows = Rows()
        is_fixed = ~self.is_open
        self.cover = self.rows.exactly([1] * len(self.open))
        self.aircraft = self.rows.exactly(is_fixed & self._among(self.needs_aircraft))
        self.crew = self.rows.exactly(is_fixed & self._among(self.needs_crew))
        self.seats = self.rows.at_most(is_fixed)
        self.rides = self.rows.at_most(CREWS_PER_FLIGHT * is_fixed)

    def _planned_turns(self) -> Iterator[tuple[FlightKey, FlightKey]]:
        last: dict[str | None, FlightKey] = {}
        for key, status in self.problem.situation.statuses.items() if self.scope.tails else ():
            if aircraft := status.reference.aircraft:
                if aircraft in last:
                    yield last[aircraft], key
                last[aircraft] = key

    def _short_connections_of_others(self) -> Iterator[tuple[FlightKey, FlightKey]]:
        crews, flights = set(self.scope.crews), self.crew_plan.flights
        for duty in self.crew_plan.duties if self.scope.tails else ():
            for (before, _), (after, _) in pairwise(duty.legs) if duty.crew not in crews else ():
                if after in self.needs_aircraft and flights[before].aircraft == flights[after].aircraft:
                    yield before, after

    def _connections(self) -> Iterator[Connection]:
        """Yields the short and the planned connections, in order of the node that they lead to."""
        landings: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
        for arrival, index in sorted((node.arrival, index) for index, node in enumerate(self.nodes)):
            landings[self.nodes[index].destination].append((arrival, index))
        planned: defaultdict[FlightKey, list[int]] = defaultdict(list)
        for before, after in self._planned | self._routed:
            planned[after] += self.copies.get(before, ())
        for index, node in enumerate(self.nodes):
            landed = landings[node.origin]
            first, last = (bisect_right(landed, (node.departure - wait, inf)) for wait in (self.gate_time, 0))
            for other in sorted({*(other for _, other in landed[first:last]), *planned[node.key]}):
                if connection := self._connection(other, index):
                    yield connection

    def _connection(self, first: int, second: int) -> Connection | None:
        before, after = self.nodes[first], self.nodes[second]
        ground, pair = after.departure - before.arrival, (before.key, after.key)
        if ground < 0 or before.destination != after.origin or not self.is_ahead(after.key):
            return None
        is_routed = before.key in self.needs_aircraft or before == self.last_flights.get(
            before.aircraft or ""
        )
        may_turn = is_routed and after.key in self.needs_aircraft and ground >= self._shortest_turn
        aircraft_price = -self.rules.kept_bonus * (pair in self._routed) if may_turn else inf
        crew_price, row = -self.rules.kept_bonus * (pair in self._planned), NONE
        if ground >= self.rules.sit_time:
            crew_price = crew_price if pair in self._planned else inf
        elif may_turn:
            row = self.rows.at_most([-(pair in self._relied_on)])[0]
        elif after.key in self.needs_aircraft or before.aircraft != after.aircraft:
            crew_price = inf
        return (
            Connection(first, second, aircraft_price, crew_price, row)
            if may_turn or crew_price < inf
            else None
        )
