"""Finds pairs of routes in which a stuck aircraft reaches its stop on another aircraft's flights."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.methods.feasibility.assignment import RouteAssignment
from solver.methods.feasibility.moves import Move, Route, if_free
from solver.methods.feasibility.routing import best_route
from solver.methods.feasibility.settings import SETTINGS
from solver.methods.feasibility.tail import Tail


class Swap(NamedTuple):
    """A route for the stuck aircraft, and the route that this leaves to its partner."""

    route: Route
    partner: Tail
    partner_route: Route


def swaps_for(assignment: RouteAssignment, tail: Tail) -> list[Swap]:
    """Return swaps for an aircraft that holds no moves. It picks first, and the partner has the rest."""
    network, swaps = assignment.network, []
    own = [Move(tail.name, flight, flight.due, ()) for flight in network.own[tail.name]]
    for partner in sorted(_partners(assignment, tail), key=lambda partner: len(partner.required_stops))[
        : SETTINGS.swap_partners
    ]:
        held = assignment.assign(partner.name, ())
        route = best_route(network, tail, if_free, also=held)
        if route is not None:
            assignment.assign(tail.name, route)
            partner_route = best_route(network, partner, if_free, also=(*held, *own))
            assignment.assign(tail.name, ())
            if partner_route is not None:
                swaps.append(Swap(route, partner, partner_route))
        assignment.assign(partner.name, held)
    return swaps


def _are_interchangeable(assignment: RouteAssignment, one: Tail, other: Tail) -> bool:
    """Return whether each may fly all that the other has now, since either may be left with any of it."""
    instance = assignment.network.instance
    if not instance.family_changes:
        return one.aircraft.family == other.aircraft.family
    flights = [*assignment.network.own[one.name], *(move.candidate for move in assignment.routes[other.name])]
    names = {instance.rotations.get(flight.key) for flight in flights}
    return all(
        instance.allows_family(instance.fleet[name].family, tail.aircraft.family)
        for name in filter(None, names)
        for tail in (one, other)
    )


def _partners(assignment: RouteAssignment, tail: Tail) -> Iterator[Tail]:
    """Yield the aircraft that leave an airport after the stuck one could be there, and reach its stop."""
    if not tail.required_stops:
        return
    section = tail.sections[0]
    there_by = {tail.start.airport: tail.start.landed}
    for flight in assignment.network.own[tail.name]:
        if flight.origin in there_by:
            landed = max(flight.earliest, there_by[flight.origin]) + flight.duration
            there_by.setdefault(flight.destination, landed)
    for other in assignment.network.tails.values():
        if not _are_interchangeable(assignment, tail, other) or other.name in assignment.protected:
            continue
        met = False
        for _, flight, departure, _ in assignment.routes[other.name]:
            met = met or there_by.get(flight.origin, departure) < departure
            if met and flight.destination == section.target and departure + flight.duration <= section.closes:
                yield other
                break
