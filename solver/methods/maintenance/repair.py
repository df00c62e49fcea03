"""Which aircraft the method works on together: first for a valid plan, and then for a better one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from random import Random

from solver.methods.maintenance.fleet_routes import FleetRoutes
from solver.methods.maintenance.method import Generation, Solution
from solver.methods.maintenance.routes import Route, Service
from solver.methods.maintenance.scope import Scope
from solver.methods.maintenance.settings import DEFAULTS, Settings
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight
from solver.problem.availability import stop_airport, stop_start
from solver.rules import counters
from solver.rules.context import CheckContext
from solver.rules.findings import Force
from solver.stopping.budget import Budget


def keep_parents_visits(fleet: FleetRoutes) -> None:
    """Gives an aircraft the parent plan's visits, and so spares it a repair, if they make its route valid."""
    situation = fleet.situation
    ahead = [v for v in situation.parent.visits if v not in fleet.kept_visits] if situation.parent else []
    if not ahead:
        return
    plan = fleet.plan()
    context = CheckContext(situation, replace(plan, visits=(*plan.visits, *ahead)))
    at_fault = {
        name
        for violation, force in counters.findings(context)
        if force is Force.BINDING or violation.rule == "grounded"
        for name in violation.aircraft
    }
    for name in [name for name in fleet.broken if name not in at_fault]:
        if visits := tuple(visit for visit in ahead if visit.aircraft == name):
            fleet.put([Route(name, fleet.routes[name].legs, visits=visits)])


def keep_flights(fleet: FleetRoutes, settings: Settings, budget: Budget) -> Solution | None:
    """Fits the visits into the ground time of the routes as they are, if that can be done."""
    offered = {name: [service for service, _ in fleet.routes[name].legs] for name in fleet.broken}
    still = replace(settings, longest_delay=0, step=1, visit_step=30)
    solution = Generation(Scope(fleet, offered, still), budget).solve()
    if len(solution.routes) < len(offered) or any(
        route.grounded or route.legs != fleet.routes[route.aircraft].legs for route in solution.routes
    ):
        return None
    fleet.put(solution.routes)
    return solution


def repair(fleet: FleetRoutes, settings: Settings, budget: Budget) -> None:
    """Routes the broken aircraft over their own flights and ferries; those that cannot be, with others."""
    if not fleet.broken:
        return
    rough, cancelled = settings.quick(), fleet.cancelled()
    own = {name: [*_own(fleet, name, cancelled), *_ferries(fleet, name)] for name in fleet.broken}
    solution = Generation(Scope(fleet, own, rough), budget).solve()
    if solution.is_allowed:
        fleet.put(solution.routes)
        return
    # One at a time, those with required stops first, so that only the truly stuck are left.
    for name in sorted(own, key=lambda name: not fleet.planes[name].required_stops):
        for size in (0, settings.partners, 3 * settings.partners):
            if name in fleet.broken and not budget.is_spent():
                group = [name, *_partners(fleet, name, Random(0))[:size]]
                ferries = [ferry for each in group if each in fleet.broken for ferry in _ferries(fleet, each)]
                solve_together(fleet, group, replace(rough, longest_delay=DAY // 2), budget, ferries)


def improve_around(
    fleet: FleetRoutes, usual: Counter[str], settings: Settings, budget: Budget, seed: int
) -> int:
    """Solves each aircraft that costs more than ``usual`` with a few that it meets, while that pays.

    Returns the number of groups solved.
    """
    rough, random, solved = settings.quick(), Random(seed), 0
    names = list(fleet.planes)
    while names:
        harms = fleet.harms() - usual
        improved = []
        for name in sorted(filter(harms.__getitem__, names), key=harms.__getitem__, reverse=True):
            if budget.is_spent():
                return solved
            before = fleet.routes[name]
            solve_together(fleet, [name, *_partners(fleet, name, random)[: settings.partners]], rough, budget)
            improved += [name] if fleet.routes[name] != before else []
            solved += 1
        names = improved
    return solved


def solve_together(
    fleet: FleetRoutes,
    names: Iterable[str],
    settings: Settings,
    budget: Budget,
    ferries: Sequence[Service] = (),
) -> Solution:
    """Solves these aircraft as one group, and gives them the new routes if those are allowed.

    Each may take any flight of its family that one of them has or had.
    """
    cancelled, aircraft = fleet.cancelled(), fleet.situation.instance.fleet
    names = list(names)
    by_family: defaultdict[str, list[Service]] = defaultdict(list)
    for service in [*(service for name in names for service in _own(fleet, name, cancelled)), *ferries]:
        by_family[aircraft[service.line.aircraft or ""].family].append(service)
    offered = {name: by_family[aircraft[name].family] for name in names}
    solution = Generation(Scope(fleet, offered, settings), budget).solve()
    if solution.is_allowed:
        fleet.put(solution.routes)
    return solution


def _own(fleet: FleetRoutes, name: str, cancelled: Iterable[Service]) -> list[Service]:
    flown = [service for service, _ in fleet.routes[name].legs]
    return flown + [service for service in cancelled if service.line.aircraft == name]


def _stops(fleet: FleetRoutes, name: str) -> Iterator[tuple[str, Moment, Moment]]:
    """Yields where the aircraft stands on its present route, from when and until when."""
    plane = fleet.planes[name]
    flights = [service.flown(name, departure) for service, departure in fleet.routes[name].legs]
    flights += [stop for stop in plane.required_stops if isinstance(stop, Flight)]
    airport, since = plane.airport, plane.free
    for flight in sorted(flights, key=stop_start):
        yield airport, since, flight.departure
        airport, since = flight.destination, flight.arrival
    yield airport, since, fleet.situation.instance.window.end


def _partners(fleet: FleetRoutes, name: str, random: Random) -> list[str]:
    """Returns the rest of its family, roughly by how often they stand where it does or should."""
    family = fleet.planes[name].aircraft.family
    lost = [service.line for service in fleet.cancelled() if service.line.aircraft == name]
    stops = [*_stops(fleet, name), *((line.origin, line.departure, line.departure) for line in lost)]
    scores, slack = {}, DEFAULTS.meeting
    for other, plane in fleet.planes.items():
        if other != name and plane.aircraft.family == family:
            meetings = sum(
                here == there and since < other_until + slack and other_since < until + slack
                for there, other_since, other_until in _stops(fleet, other)
                for here, since, until in stops
            )
            scores[other] = (meetings + 0.5) * random.uniform(0.3, 1)
    return sorted(scores, key=scores.__getitem__, reverse=True)


def _ferries(fleet: FleetRoutes, name: str) -> list[Service]:
    """Returns ferries to the nearest stations and back, in its first and long stays, and to its stops."""
    plane, distances = fleet.planes[name], fleet.situation.instance.distances
    turn, trips = plane.aircraft.turn_round, []
    stations = [each for each in fleet.stations.values() if each.serves(plane.aircraft.family) and each.bays]
    starts = {(plane.airport, plane.free)}
    starts.update(
        (stop.destination, stop.arrival) for stop in plane.required_stops if isinstance(stop, Flight)
    )
    for airport, since, until in _stops(fleet, name):
        ways = [
            (way.minutes, each.airport)
            for each in stations
            if (way := distances.get((airport, each.airport)))
        ]
        for minutes, code in sorted(ways)[: DEFAULTS.stations_tried]:
            serviced = since + turn + minutes + fleet.stations[code].minutes
            if (airport, since) in starts or serviced + minutes + turn <= until:
                trips += [(airport, code, since), (code, airport, serviced)]
    places = [(plane.airport, plane.free), *((code, at) for code, _, at in trips[1::2])]
    for stop in plane.required_stops:
        trips += [(code, stop_airport(stop), at) for code, at in places if at < stop_start(stop)]
        if isinstance(stop, Flight):
            places.append((stop.destination, stop.arrival))
    return [ferry for trip in dict.fromkeys(trips) if (ferry := fleet.costs.ferry(name, *trip))]
