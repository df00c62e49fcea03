"""Pairs of routes in which a stuck aircraft reaches its duty on the flights of another of its family."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.methods.feasibility.board import Board
from solver.methods.feasibility.moves import Move, Route, if_free
from solver.methods.feasibility.routing import best_route
from solver.methods.feasibility.tail import Tail

PARTNERS = 3
"""How many to try for each stuck aircraft."""


class Swap(NamedTuple):
    route: Route
    partner: Tail
    partner_route: Route


def swaps_for(board: Board, tail: Tail) -> list[Swap]:
    """The stuck aircraft, which must be off the board, picks first. The partner has the rest."""
    network, swaps = board.network, []
    own = [Move(tail.name, flight, flight.due, ()) for flight in network.own[tail.name]]
    for partner in sorted(_partners(board, tail), key=lambda partner: len(partner.required_stops))[:PARTNERS]:
        held = board.assign(partner.name, ())
        route = best_route(network, tail, if_free, also=held)
        if route is not None:
            board.assign(tail.name, route)
            partner_route = best_route(network, partner, if_free, also=(*held, *own))
            board.assign(tail.name, ())
            if partner_route is not None:
                swaps.append(Swap(route, partner, partner_route))
        board.assign(partner.name, held)
    return swaps


def _partners(board: Board, tail: Tail) -> Iterator[Tail]:
    """Those that leave an airport after the stuck aircraft could be there, and reach its duty in time."""
    if not tail.required_stops:
        return
    section = tail.sections[0]
    there_by = {tail.start.airport: tail.start.landed}
    for flight in board.network.own[tail.name]:
        if flight.origin in there_by:
            landed = max(flight.earliest, there_by[flight.origin]) + flight.duration
            there_by.setdefault(flight.destination, landed)
    for other in board.network.tails.values():
        if other.aircraft.family != tail.aircraft.family or other.name in board.protected:
            continue
        met = False
        for _, flight, departure, _ in board.routes[other.name]:
            met = met or there_by.get(flight.origin, departure) < departure
            if met and flight.destination == section.target and departure + flight.duration <= section.closes:
                yield other
                break
