"""Cancels or restores two flights in opposite directions, whose aircraft then fly each other's routes.

Where routes do not return to a hub, this is how a flight is dropped without creating another.
"""

from solver.methods.oscillation.kernels.accounts import is_movable
from solver.methods.oscillation.kernels.aiming import draw_tolerance, find_stop
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.routes import (
    ask,
    cancel,
    family_of,
    pair_of,
    place_of,
    splice,
    stop_ready,
    stop_until,
)
from solver.methods.oscillation.kernels.state import NO_FLIGHT, NO_STOP, NO_TAIL, Flight, Search, Tail
from solver.methods.oscillation.kernels.timing import ripple
from solver.methods.oscillation.moves.bridging import cancelled_flight_for
from solver.methods.oscillation.moves.swap import NO_MEETING, later_meeting
from solver.model.clock import HOUR
from solver.native import kernel

_SHARE = 0.5
"""The share of cancelling and restoring moves that use two opposite flights."""
_FARTHEST_APART = 8 * HOUR
"""The most minutes between the departures of two flights that are cancelled together."""
_REACH = 12
"""The most flights that each aircraft flies for the other before they change back."""


@kernel
def tries_opposite_flights(s: Search) -> bool:
    """Draw whether this move takes two opposite flights. It only does where created flights are dear."""
    return s.prices.flights.extra_flight > 0 and chance(s, _SHARE)


@kernel
def _exchange_routes(s: Search, one: Tail, start: int, other: Tail, other_start: int, dropped: int) -> bool:
    """Give each aircraft its segment and then the other's flights, up to a later meeting or to the end.

    Each loses ``dropped`` flights at the place where the exchange starts.
    """
    first, other_first = start + dropped, other_start + dropped
    stop, other_stop = later_meeting(s, one, first, other, other_first, _REACH, draw_tolerance(s))
    if stop == NO_MEETING:
        stop, other_stop = len(one.route), len(other.route)
    for place in range(other_first, other_stop):
        s.segment.append(other.route[place])
    for place in range(first, stop):
        s.other_segment.append(one.route[place])
    return (
        splice(s, one, start, stop, s.segment)
        and splice(s, other, other_start, other_stop, s.other_segment)
        and ripple(s, one, start)
        and ripple(s, other, other_start)
    )


@kernel
def _opposite_flight(s: Search, flight: Flight) -> Flight:
    """Return any flight the other way whose aircraft could exchange routes with this one's, or null."""
    tail, place, tolerance = flight.tail, place_of(flight), draw_tolerance(s)
    ready, needed = stop_ready(s, tail, place), stop_until(s, tail, place + 1)
    found, seen = NO_FLIGHT, 0
    for other in pair_of(flight.destination, flight.origin).timetable:
        if abs(other.departure - flight.departure) > _FARTHEST_APART or not is_movable(other):
            continue
        if other.tail is tail or family_of(other.tail) != family_of(tail):
            continue
        its_place = place_of(other)
        its_ready, its_need = stop_ready(s, other.tail, its_place), stop_until(s, other.tail, its_place + 1)
        if max(ready - its_need, its_ready - needed) <= tolerance:
            seen += 1
            if below(s, seen) == 0:
                found = other
    return found


@kernel
def cancel_with_opposite(s: Search, flight: Flight) -> bool:
    """Cancel the flight and one the other way. Return whether the routes that result are allowed."""
    opposite = _opposite_flight(s, flight)
    if opposite is NO_FLIGHT:
        return False
    one, start, other, other_start = flight.tail, place_of(flight), opposite.tail, place_of(opposite)
    s.segment.clear()
    s.other_segment.clear()
    return (
        cancel(s, flight) and cancel(s, opposite) and _exchange_routes(s, one, start, other, other_start, 1)
    )


@kernel
def restore_with_opposite(s: Search, flight: Flight) -> bool:
    """Fly a cancelled flight and one the other way. Return whether the routes that result are allowed."""
    family, tolerance = family_of(flight.home), draw_tolerance(s)
    here = find_stop(s, flight.origin, family, flight.hold + tolerance, flight.hold - tolerance, NO_TAIL)
    if here is NO_STOP:
        return False
    turn = flight.duration + here.tail.turn_round
    there = find_stop(
        s,
        flight.destination,
        family,
        here.until - turn + tolerance,
        flight.hold + turn - tolerance,
        here.tail,
    )
    if there is NO_STOP:
        return False
    back = pair_of(flight.destination, flight.origin)
    opposite = cancelled_flight_for(s, there.tail, back, there.ready, here.until - turn)
    if opposite is NO_FLIGHT:
        return False
    ask(s, opposite, opposite.planned)
    s.segment.clear()
    s.segment.append(flight)
    s.other_segment.clear()
    s.other_segment.append(opposite)
    return _exchange_routes(s, here.tail, here.place, there.tail, there.place, 0)
