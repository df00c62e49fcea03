"""The greedy repair: keep what still works, and mend the other routes one by one in the room that is left."""

from collections.abc import Iterable

from solver.methods.feasibility.board import Board
from solver.methods.feasibility.moves import Move, if_free
from solver.methods.feasibility.routing import best_route
from solver.methods.feasibility.tail import Tail


def keep_timetable(board: Board) -> list[Tail]:
    """Give each flight its own time where there is room, and return the aircraft that need repair."""
    network = board.network
    moves = [
        Move(name, flight, flight.due, flight.quotas + network.slots.used_by(flight, flight.due))
        for name, flights in network.own.items()
        for flight in flights
    ]
    # Where a slot is short, those on their way to a duty keep it, and then the fullest flights.
    for move in sorted(moves, key=lambda move: (not _precedes_stop(board, move), -move.candidate.loss)):
        board.claim(move)
    broken = []
    for name, tail in network.tails.items():
        route = board.routes[name] = tuple(sorted(board.routes[name], key=lambda move: move.departure))
        if not tail.aircraft.is_shuttle and (len(route) < len(network.own[name]) or not tail.can_fly(route)):
            broken.append(tail)
    return broken


def _precedes_stop(board: Board, move: Move) -> bool:
    tail = board.network.tails[move.aircraft]
    return bool(tail.required_stops) and move.departure < tail.sections[-2].closes


def repair(board: Board, tails: Iterable[Tail]) -> list[Tail]:
    """Mend these aircraft's routes, most urgent first, and return those that cannot do their duties."""
    queue = sorted(dict.fromkeys(tails), key=lambda tail: (not tail.required_stops, tail.sections[0].closes))
    stuck = [tail for tail in queue if not _reroute(board, tail)]
    # The later ones have given up slots that the earlier ones lacked.
    stuck = [tail for tail in stuck if not _reroute(board, tail)]
    for tail in queue:
        if tail not in stuck and len(board.routes[tail.name]) < len(board.network.own[tail.name]):
            improve(board, tail)
    return stuck


def improve(board: Board, tail: Tail) -> None:
    """Replace a valid route if the free room allows a better one."""
    network, held = board.network, board.assign(tail.name, ())
    route = best_route(network, tail, if_free, also=held)
    better = route is not None and network.route_cost(tail, route) < network.route_cost(tail, held)
    board.assign(tail.name, route if route is not None and better else held)


def _reroute(board: Board, tail: Tail) -> bool:
    """An aircraft that finds no route keeps what it holds, since the MIP is likely to need it."""
    held = board.assign(tail.name, ())
    route = best_route(board.network, tail, if_free, also=held)
    board.assign(tail.name, held if route is None else route)
    return route is not None
