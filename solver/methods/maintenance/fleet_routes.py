"""Every aircraft's route and visits while the maintenance method works on them."""

from collections import Counter
from collections.abc import Iterable, Iterator

from solver.methods.maintenance.flight_costs import FlightCosts
from solver.methods.maintenance.planes import Plane
from solver.methods.maintenance.routes import Route, Service
from solver.model.clock import Moment
from solver.model.maintenance import PlannedVisit
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.availability import kept_visits
from solver.problem.demand import Demand
from solver.problem.end_positions import EndPositions, PositionTarget
from solver.problem.lines import plan_lines, with_frozen
from solver.problem.slots import SlotQuota, Slots

_NEW_VISIT = 0.01
"""A token price, so that no visit is added or moved unless that gains something."""


class FleetRoutes:
    """The present route of each aircraft, at first its route in ``base`` with no visits.

    ``base`` keeps every rule on flights, but need not keep the counters.
    """

    def __init__(
        self,
        situation: Situation,
        options: Options,
        base: Plan,
        demand: Demand | None = None,
        known_visits: Iterable[PlannedVisit] = (),
    ) -> None:
        instance = situation.instance
        assert instance.maintenance is not None
        self.situation, self.stations = situation, instance.maintenance.stations
        self.costs = FlightCosts(situation, options, base, demand or Demand(situation, options))
        self._trips = base.trips
        self.kept_visits = kept_visits(situation)
        self.known_visits = frozenset(known_visits)
        self.slots, self._positions = Slots(situation), EndPositions(instance)
        self.planes = {
            name: Plane(situation, aircraft, self.kept_visits)
            for name, aircraft in instance.fleet.items()
            if not aircraft.is_shuttle
        }
        services = self.costs.services
        self.routes = {
            name: Route(name, tuple((services[f.key], f.departure) for f in flights if f.key in services))
            for name in self.planes
            for flights in [base.routes.get(name, ())]
        }
        self.broken = [name for name, route in self.routes.items() if not self.planes[name].can_keep(route)]
        """The aircraft that have no valid route yet."""
        self.slots_used = Counter(quota for route in self.routes.values() for quota in self.slots_of(route))
        families = {plane.aircraft.family for plane in self.planes.values()}
        targets = self._positions.targets.values()
        self.wanted = Counter({each: each.wanted for each in targets if each.group.family in families})
        dearest = max((station.cost for station in self.stations.values()), default=0.0)
        self.grounding_cost = instance.costs.weights.operating * dearest + 1
        """The price of ending in need of a visit. It exceeds any visit's, so an idle aircraft gets one."""

    def put(self, routes: Iterable[Route]) -> None:
        """Give these valid routes to their aircraft."""
        for route in routes:
            self.slots_used.subtract(self.slots_of(self.routes[route.aircraft]))
            self.slots_used.update(self.slots_of(route))
            self.routes[route.aircraft] = route
            if route.aircraft in self.broken:
                self.broken.remove(route.aircraft)

    def slots_of(self, route: Route) -> Iterator[SlotQuota]:
        """Yield a quota for each time that the route uses it."""
        for service, departure in route.legs:
            yield from self.slots.used_by(service.line, departure)

    def departures(self) -> dict[Service, Moment]:
        """Return the departure of every flight that is flown."""
        return {service: departure for route in self.routes.values() for service, departure in route.legs}

    def cancelled(self) -> list[Service]:
        """Return the flights that no route flies."""
        flown = self.departures()
        return [service for service in self.costs.services.values() if service not in flown]

    def changes_nothing(self) -> bool:
        """Return whether every flight is flown as it stood, and none is created."""
        is_whole = all(service.is_new for service in self.cancelled())
        return is_whole and not any(route.changes for route in self.routes.values())

    def route_cost(self, route: Route) -> float:
        """Return the cost of the route's flights and visits, and of ending in need of a visit."""
        costs, name = self.costs, route.aircraft
        flying = sum(costs.departure_cost(*leg) + costs.aircraft_cost(leg[0], name) for leg in route.legs)
        visits = sum(self.visit_cost(visit.airport, visit.start) for visit in route.visits)
        return min(flying, costs.forbidden) + visits + route.grounded * self.grounding_cost

    def visit_cost(self, airport: str, start: Moment) -> float:
        """Return the weighted cost of a visit, plus a token price if it is new."""
        is_known = any((visit.airport, visit.start) == (airport, start) for visit in self.known_visits)
        weight = self.situation.instance.costs.weights.operating
        return weight * self.stations[airport].cost + (0.0 if is_known else _NEW_VISIT)

    def states_at(self, name: str, airport: str) -> list[PositionTarget]:
        """Return the position targets, the paper's final states, that an aircraft meets by ending there."""
        return self._positions.met_by(self.planes[name].aircraft, airport)

    def states_of(self, route: Route) -> list[PositionTarget]:
        """Return the position targets that the route meets."""
        return self.states_at(route.aircraft, self.planes[route.aircraft].final_airport(route))

    def shortage_cost(self, target: PositionTarget) -> float:
        """Return the price of each missing aircraft. A negative one would make the master unbounded."""
        return max(0.0, target.price)

    def objective(self) -> float:
        """Return the cost of the routes, the cancellations and the end positions."""
        reached = Counter(state for route in self.routes.values() for state in self.states_of(route))
        return (
            sum(map(self.route_cost, self.routes.values()))
            + sum(service.cancel_cost for service in self.cancelled())
            + sum(self.shortage_cost(state) * count for state, count in (self.wanted - reached).items())
        )

    def harms(self) -> Counter[str]:
        """Return what each aircraft's route and the cancellation of its own flights cost."""
        harms = Counter({name: round(self.route_cost(route)) for name, route in self.routes.items()})
        for service in self.cancelled():
            harms[service.line.aircraft or ""] += round(service.cancel_cost)
        return harms

    def plan(self) -> Plan:
        """Return the routes and visits as a plan, with the base plan's trips, which may no longer fit."""
        flights = (
            service.flown(name, at) for name, route in self.routes.items() for service, at in route.legs
        )
        lines = plan_lines(self.situation, with_frozen(self.situation, flights))
        visits = [*self.kept_visits, *(visit for route in self.routes.values() for visit in route.visits)]
        return Plan(lines, self._trips, tuple(sorted(visits, key=lambda visit: visit.start)))
