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


def keep_parents_visits(board: FleetRoutes) -> None:
    """Gives an aircraft the parent plan's visits, and so spares it a repair, if they make its route valid."""
    situation = board.situation
    ahead = [v for v in situation.parent.visits if v not in board.kept_visits] if situation.parent else []
    if not ahead:
        return
    plan = board.plan()
    context = CheckContext(situation, replace(plan, visits=(*plan.visits, *ahead)))
    at_fault = {
        name
        for violation, force in counters.findings(context)
        if force is Force.BINDING or violation.rule == "grounded"
        for name in violation.aircraft
    }
    for name in [name for name in board.broken if name not in at_fault]:
        if visits := tuple(visit for visit in ahead if visit.aircraft == name):
            board.put([Route(name, board.routes[name].legs, visits=visits)])


def keep_flights(board: FleetRoutes, settings: Settings, budget: Budget) -> Solution | None:
    """Fits the visits into the ground time of the routes as they are, if that can be done."""
    offered = {name: [service for service, _ in board.routes[name].legs] for name in board.broken}
    still = replace(settings, longest_delay=0, step=1, visit_step=30)
    solution = Generation(Scope(board, offered, still), budget).solve()
    if len(solution.routes) < len(offered) or any(
        route.grounded or route.legs != board.routes[route.aircraft].legs for route in solution.routes
    ):
        return None
    board.put(solution.routes)
    return solution


def repair(board: FleetRoutes, settings: Settings, budget: Budget) -> None:
    """Routes the broken aircraft over their own flights and ferries; those that cannot be, with others."""
    if not board.broken:
        return
    rough, cancelled = settings.quick(), board.cancelled()
    own = {name: [*_own(board, name, cancelled), *_ferries(board, name)] for name in board.broken}
    solution = Generation(Scope(board, own, rough), budget).solve()
    if solution.is_allowed:
        board.put(solution.routes)
        return
    # One at a time, those with required stops first, so that only the truly stuck are left.
    for name in sorted(own, key=lambda name: not board.planes[name].required_stops):
        for size in (0, settings.partners, 3 * settings.partners):
            if name in board.broken and not budget.is_spent():
                group = [name, *_partners(board, name, Random(0))[:size]]
                ferries = [ferry for each in group if each in board.broken for ferry in _ferries(board, each)]
                solve_together(board, group, replace(rough, longest_delay=DAY // 2), budget, ferries)


def improve_around(
    board: FleetRoutes, usual: Counter[str], settings: Settings, budget: Budget, seed: int
) -> int:
    """Solves each aircraft that costs more than ``usual`` with a few that it meets, while that pays.

    Returns the number of groups solved.
    """
    rough, random, solved = settings.quick(), Random(seed), 0
    names = list(board.planes)
    while names:
        harms = board.harms() - usual
        improved = []
        for name in sorted(filter(harms.__getitem__, names), key=harms.__getitem__, reverse=True):
            if budget.is_spent():
                return solved
            before = board.routes[name]
            solve_together(board, [name, *_partners(board, name, random)[: settings.partners]], rough, budget)
            improved += [name] if board.routes[name] != before else []
            solved += 1
        names = improved
    return solved


def solve_together(
    board: FleetRoutes,
    names: Iterable[str],
    settings: Settings,
    budget: Budget,
    ferries: Sequence[Service] = (),
) -> Solution:
    """Solves these aircraft as one group, and gives them the new routes if those are allowed.

    Each may take any flight of its family that one of them has or had.
    """
    cancelled, fleet = board.cancelled(), board.situation.instance.fleet
    names = list(names)
    by_family: defaultdict[str, list[Service]] = defaultdict(list)
    for service in [*(service for name in names for service in _own(board, name, cancelled)), *ferries]:
        by_family[fleet[service.line.aircraft or ""].family].append(service)
    offered = {name: by_family[fleet[name].family] for name in names}
    solution = Generation(Scope(board, offered, settings), budget).solve()
    if solution.is_allowed:
        board.put(solution.routes)
    return solution


def _own(board: FleetRoutes, name: str, cancelled: Iterable[Service]) -> list[Service]:
    flown = [service for service, _ in board.routes[name].legs]
    return flown + [service for service in cancelled if service.line.aircraft == name]


def _stops(board: FleetRoutes, name: str) -> Iterator[tuple[str, Moment, Moment]]:
    """Yields where the aircraft stands on its present route, from when and until when."""
    plane = board.planes[name]
    flights = [service.flown(name, departure) for service, departure in board.routes[name].legs]
    flights += [stop for stop in plane.required_stops if isinstance(stop, Flight)]
    airport, since = plane.airport, plane.free
    for flight in sorted(flights, key=stop_start):
        yield airport, since, flight.departure
        airport, since = flight.destination, flight.arrival
    yield airport, since, board.situation.instance.window.end


def _partners(board: FleetRoutes, name: str, random: Random) -> list[str]:
    """Returns the rest of its family, roughly by how often they stand where it does or should."""
    family = board.planes[name].aircraft.family
    lost = [service.line for service in board.cancelled() if service.line.aircraft == name]
    stops = [*_stops(board, name), *((line.origin, line.departure, line.departure) for line in lost)]
    scores, slack = {}, DEFAULTS.meeting
    for other, plane in board.planes.items():
        if other != name and plane.aircraft.family == family:
            meetings = sum(
                here == there and since < other_until + slack and other_since < until + slack
                for there, other_since, other_until in _stops(board, other)
                for here, since, until in stops
            )
            scores[other] = (meetings + 0.5) * random.uniform(0.3, 1)
    return sorted(scores, key=scores.__getitem__, reverse=True)


def _ferries(board: FleetRoutes, name: str) -> list[Service]:
    """Returns ferries to the nearest stations and back, in its first and long stays, and to its stops."""
    plane, distances = board.planes[name], board.situation.instance.distances
    turn, trips = plane.aircraft.turn_round, []
    stations = [each for each in board.stations.values() if each.serves(plane.aircraft.family) and each.bays]
    starts = {(plane.airport, plane.free)}
    starts.update(
        (stop.destination, stop.arrival) for stop in plane.required_stops if isinstance(stop, Flight)
    )
    for airport, since, until in _stops(board, name):
        ways = [
            (way.minutes, each.airport)
            for each in stations
            if (way := distances.get((airport, each.airport)))
        ]
        for minutes, code in sorted(ways)[: DEFAULTS.stations_tried]:
            serviced = since + turn + minutes + board.stations[code].minutes
            if (airport, since) in starts or serviced + minutes + turn <= until:
                trips += [(airport, code, since), (code, airport, serviced)]
    places = [(plane.airport, plane.free), *((code, at) for code, _, at in trips[1::2])]
    for stop in plane.required_stops:
        trips += [(code, stop_airport(stop), at) for code, at in places if at < stop_start(stop)]
        if isinstance(stop, Flight):
            places.append((stop.destination, stop.arrival))
    return [ferry for trip in dict.fromkeys(trips) if (ferry := board.tariff.ferry(name, *trip))]
