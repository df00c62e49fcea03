"""Lower bounds on the times and costs of the rest of a route, given the aircraft that flies it."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from solver.methods.cruise.fuel import fuel_curve
from solver.methods.cruise.network import Airframe, Network

TOLERANCE = 1e-3
"""The minutes by which a time limit may be passed. HiGHS keeps rows with large coefficients no better."""


class Reach(NamedTuple):
    """A sector's first possible times, with every cruise so far cut to its limit."""

    sector: int
    departure: float
    arrival: float
    cost: float
    """A lower bound on the cost of its delay and fuel."""


class RouteBound(NamedTuple):
    """The bounds for each sector from some place in a route to its end, on one aircraft."""

    airframe: Airframe
    reaches: tuple[Reach, ...]


def own_tail(network: Network, first: int, airframe: Airframe) -> RouteBound:
    """Return the bounds for a whole route, flown by its own aircraft."""
    return RouteBound(airframe, tuple(_reaches(network, first, airframe, -inf, is_own=True)))


def taken_tail(network: Network, first: int, airframe: Airframe, ready: float) -> RouteBound | None:
    """Return the bounds from this sector on for another aircraft, or None if it would break a limit."""
    reaches = []
    for reach in _reaches(network, first, airframe, ready, is_own=False):
        sector = network.sectors[reach.sector]
        if not is_in_time(network, reach.sector, reach.departure, reach.arrival):
            return None
        if sector.duration > airframe.range or (
            airframe.name and sector.only_aircraft not in (None, airframe.name)
        ):
            return None
        if not airframe.barred_airports.isdisjoint((sector.origin, sector.destination)):
            return None
        reaches.append(reach)
    return RouteBound(airframe, tuple(reaches))


def is_in_time(network: Network, number: int, departure: float, arrival: float) -> bool:
    """Return whether these times keep the sector's last departure and last arrival."""
    sector = network.sectors[number]
    return departure <= sector.latest + TOLERANCE and arrival <= sector.land_by + TOLERANCE


def _reaches(network: Network, first: int, airframe: Airframe, ready: float, is_own: bool) -> Iterator[Reach]:
    arrival = 0.0
    for number in network.onward(first):
        sector, curve = network.sectors[number], fuel_curve(network, number, airframe.engines)
        if number > first:
            ready = arrival + sector.turn(airframe)
        departure = max(sector.earliest, ready, sector.own_aircraft_from if is_own else -inf)
        late = max(0.0, departure + sector.duration - sector.due)
        cut = min(late, curve.worthwhile_cut)
        arrival = departure + sector.duration - curve.largest_cut
        yield Reach(number, departure, arrival, sector.delay_cost * (late - cut) + curve.cost(cut))
