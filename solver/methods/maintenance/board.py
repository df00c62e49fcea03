"""Every aircraft's route while the method works on them, from a plan and back to one."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.methods.feasibility.network import Network
from solver.methods.feasibility.slots import SlotQuota
from solver.methods.maintenance.planes import Plane, kept_visits
from solver.methods.maintenance.routes import Route, Service
from solver.methods.maintenance.tariff import Tariff
from solver.model.clock import Moment
from solver.model.instance import Seats
from solver.model.maintenance import PlannedVisit
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand

_NEW_VISIT = 0.01
"""So that a visit is not made for nothing, nor one that was already planned moved for nothing."""


class FinalState(NamedTuple):
    """Aircraft wanted at an airport: of a family, of a model, or of a model with certain seats."""

    airport: str
    family: str
    model: str | None = None
    seats: Seats | None = None


class Board:
    def __init__(
        self,
        situation: Situation,
        options: Options,
        base: Plan,
        demand: Demand | None = None,
        known_visits: Iterable[PlannedVisit] = (),
    ) -> None:
        """``base`` keeps every rule on flights, but need not keep the counters. Its visits are ignored."""
        instance = situation.instance
        assert instance.maintenance is not None
        self.situation, self.stations = situation, instance.maintenance.stations
        self.tariff = Tariff(situation, options, base, demand or Demand(situation, options))
        self._trips = base.trips
        self.kept_visits = kept_visits(situation)
        self.known_visits = frozenset(known_visits)
        rules = Network(replace(situation, pins=()), options.prices)
        self.slots = rules.slots
        self.planes = {
            name: Plane(situation, rules.tails[name], self.kept_visits)
            for name, aircraft in instance.fleet.items()
            if not aircraft.is_shuttle
        }
        services = self.tariff.services
        self.routes = {
            name: Route(name, tuple((services[f.key], f.departure) for f in flights if f.key in services))
            for name in self.planes
            for flights in [base.routes.get(name, ())]
        }
        self.broken = [name for name, route in self.routes.items() if not self.planes[name].can_keep(route)]
        """The aircraft that have no valid route yet."""
        self.slots_used = Counter(quota for route in self.routes.values() for quota in self.slots_of(route))
        self.wanted = self._final_states()
        dearest = max((station.cost for station in self.stations.values()), default=0.0)
        self.grounding_cost = instance.costs.weights.operating * dearest + 1
        """More than any visit, so that an idle aircraft gets the one that it needs if it can."""

    def put(self, routes: Iterable[Route]) -> None:
        for route in routes:
            self.slots_used.subtract(self.slots_of(self.routes[route.aircraft]))
            self.slots_used.update(self.slots_of(route))
            self.routes[route.aircraft] = route
            if route.aircraft in self.broken:
                self.broken.remove(route.aircraft)

    def slots_of(self, route: Route) -> Iterator[SlotQuota]:
        for service, departure in route.legs:
            yield from self.slots.used_by(service.line, departure)

    def departures(self) -> dict[Service, Moment]:
        return {service: departure for route in self.routes.values() for service, departure in route.legs}

    def cancelled(self) -> list[Service]:
        flown = self.departures()
        return [service for service in self.tariff.services.values() if service not in flown]

    def changes_nothing(self) -> bool:
        is_whole = all(service.is_new for service in self.cancelled())
        return is_whole and not any(route.changes for route in self.routes.values())

    def route_cost(self, route: Route) -> float:
        tariff, name = self.tariff, route.aircraft
        flying = sum(tariff.departure_cost(*leg) + tariff.aircraft_cost(leg[0], name) for leg in route.legs)
        visits = sum(self.visit_cost(visit.airport, visit.start) for visit in route.visits)
        return min(flying, tariff.forbidden) + visits + route.grounded * self.grounding_cost

    def visit_cost(self, airport: str, start: Moment) -> float:
        is_known = any((visit.airport, visit.start) == (airport, start) for visit in self.known_visits)
        weight = self.situation.instance.costs.weights.operating
        return weight * self.stations[airport].cost + (0.0 if is_known else _NEW_VISIT)

    def states_at(self, name: str, airport: str) -> list[FinalState]:
        """The final states that an aircraft reaches by ending at an airport."""
        aircraft = self.planes[name].aircraft
        states = _likenesses(airport, aircraft.family, aircraft.model, aircraft.seats)
        return [state for state in states if state in self.wanted]

    def states_of(self, route: Route) -> list[FinalState]:
        return self.states_at(route.aircraft, self.planes[route.aircraft].final_airport(route))

    def shortage_cost(self, state: FinalState) -> float:
        """The three add up to the official penalty for an aircraft that is missing, unlike or reseated."""
        costs = self.situation.instance.costs
        family, model, seats = costs.position
        step = seats if state.seats else model - seats if state.model else family - model
        return costs.weights.position * max(0.0, step)

    def objective(self) -> float:
        reached = Counter(state for route in self.routes.values() for state in self.states_of(route))
        return (
            sum(map(self.route_cost, self.routes.values()))
            + sum(service.cancel_cost for service in self.cancelled())
            + sum(self.shortage_cost(state) * count for state, count in (self.wanted - reached).items())
        )

    def harms(self) -> Counter[str]:
        """For each aircraft, what its route and the cancellation of its own flights cost."""
        harms = Counter({name: round(self.route_cost(route)) for name, route in self.routes.items()})
        for service in self.cancelled():
            harms[service.line.aircraft or ""] += round(service.cancel_cost)
        return harms

    def plan(self) -> Plan:
        """With the base plan's trips, which may no longer fit."""
        situation = self.situation
        lines = {key: replace(flight, aircraft=None) for key, flight in situation.instance.schedule.items()}
        lines |= {flight.key: flight for route in situation.frozen_routes.values() for flight in route}
        for name, route in self.routes.items():
            lines |= {service.line.key: service.flown(name, departure) for service, departure in route.legs}
        visits = [*self.kept_visits, *(visit for route in self.routes.values() for visit in route.visits)]
        return Plan(tuple(lines.values()), self._trips, tuple(sorted(visits, key=lambda visit: visit.start)))

    def _final_states(self) -> Counter[FinalState]:
        families = {plane.aircraft.model: plane.aircraft.family for plane in self.planes.values()}
        wanted: Counter[FinalState] = Counter()
        for airport, wishes in self.situation.instance.positions.items():
            for wish in wishes:
                if wish.model in families:
                    states = _likenesses(airport, families[wish.model], wish.model, wish.seats)
                    wanted.update(dict.fromkeys(states, wish.count))
        return wanted


def _likenesses(airport: str, family: str, model: str, seats: Seats) -> tuple[FinalState, ...]:
    state = FinalState(airport, family)
    return state, state._replace(model=model), state._replace(model=model, seats=seats)
