"""The greedy repair, which keeps what still works and mends the other routes one by one in the room left."""

from collections.abc import Iterable

from solver.methods.feasibility.assignment import RouteAssignment
from solver.methods.feasibility.moves import Move, if_free
from solver.methods.feasibility.routing import best_route
from solver.methods.feasibility.tail import Tail


def keep_timetable(assignment: RouteAssignment) -> list[Tail]:
    """Give each flight its own time where there is room, and return the aircraft that need repair."""
    network = assignment.network
    moves = [
        Move(name, flight, flight.due, flight.quotas + network.slots.used_by(flight, flight.due))
        for name, flights in network.own.items()
        for flight in flights
    ]
    # Where a slot is short, those on their way to a stop keep it, and then the fullest flights.
    for move in sorted(moves, key=lambda move: (not _precedes_stop(assignment, move), -move.candidate.loss)):
        assignment.claim(move)
    broken = []
    for name, tail in network.tails.items():
        route = assignment.routes[name] = tuple(
            sorted(assignment.routes[name], key=lambda move: move.departure)
        )
        if not tail.aircraft.is_shuttle and (len(route) < len(network.own[name]) or not tail.can_fly(route)):
            broken.append(tail)
    return broken


def _precedes_stop(assignment: RouteAssignment, move: Move) -> bool:
    tail = assignment.network.tails[move.aircraft]
    return bool(tail.required_stops) and move.departure < tail.sections[-2].closes


def repair(assignment: RouteAssignment, tails: Iterable[Tail]) -> list[Tail]:
    """Mend these aircraft's routes, most urgent first, and return those that miss a required stop."""
    queue = sorted(dict.fromkeys(tails), key=lambda tail: (not tail.required_stops, tail.sections[0].closes))
    stuck = [tail for tail in queue if not _reroute(assignment, tail)]
    # The later ones have given up slots that the earlier ones lacked.
    stuck = [tail for tail in stuck if not _reroute(assignment, tail)]
    for tail in queue:
        if tail not in stuck and len(assignment.routes[tail.name]) < len(assignment.network.own[tail.name]):
            improve(assignment, tail)
    return stuck


def improve(assignment: RouteAssignment, tail: Tail) -> None:
    """Replace a valid route if the free room allows a better one."""
    network, held = assignment.network, assignment.assign(tail.name, ())
    route = best_route(network, tail, if_free, also=held)
    better = route is not None and network.route_cost(tail, route) < network.route_cost(tail, held)
    assignment.assign(tail.name, route if route is not None and better else held)


def _reroute(assignment: RouteAssignment, tail: Tail) -> bool:
    """Reroute an aircraft and say whether that worked. If not, it keeps what it holds for the MIP."""
    held = assignment.assign(tail.name, ())
    route = best_route(assignment.network, tail, if_free, also=held)
    assignment.assign(tail.name, held if route is None else route)
    return route is not None
