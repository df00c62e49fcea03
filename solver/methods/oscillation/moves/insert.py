"""Puts a created or a cancelled flight on an aircraft that can fly it."""

from solver.methods.oscillation.kernels.accounts import stop_airport
from solver.methods.oscillation.kernels.aiming import (
    any_flight,
    draw_tolerance,
    find_stop,
    pick_booking,
)
from solver.methods.oscillation.kernels.bindings import may_take
from solver.methods.oscillation.kernels.chance import below, between, chance
from solver.methods.oscillation.kernels.routes import (
    ask,
    create_flight,
    family_of,
    pair_of,
    replace_flights,
    stop_ready,
    stop_until,
)
from solver.methods.oscillation.kernels.state import (
    ANY_FAMILY,
    NO_BOOKING,
    NO_FLIGHT,
    NO_STOP,
    NO_TAIL,
    UNTIMED,
    Flight,
    Search,
    Stop,
    Tail,
)
from solver.methods.oscillation.moves.bridging import bridge
from solver.methods.oscillation.moves.opposite_flights import restore_with_opposite, tries_opposite_flights
from solver.model.clock import HOUR
from solver.native import kernel
from solver.problem.passenger_prices import LONGEST_DELAY

_TYPICAL_TURN = 30
"""The turn-round in minutes that is assumed before an aircraft has been chosen."""


@kernel
def _find_host(s: Search, flight: Flight, at_origin: bool, displacing: bool) -> Stop:
    """Returns a stop at one end of the flight. Unless ``displacing``, it has time for a round trip."""
    is_open = flight.created or (s.changes_types and chance(s, s.tuning.cross_family))
    family = ANY_FAMILY if is_open else family_of(flight.home)
    tolerance, round_trip = draw_tolerance(s), 0 if displacing else 2 * (flight.duration + _TYPICAL_TURN)
    if at_origin:
        airport, ready_by, free_until = flight.origin, flight.hold, flight.hold + round_trip
    else:
        free_until = flight.hold + flight.duration + _TYPICAL_TURN
        airport, ready_by = flight.destination, free_until - round_trip
    return find_stop(s, airport, family, ready_by + tolerance, free_until - tolerance, NO_TAIL)


@kernel
def _displaced_span(s: Search, flight: Flight, host: Stop, at_origin: bool) -> tuple[int, int]:
    """Returns the span of up to three flights to drop. It ends early at the flight's other airport."""
    tail, start, stop = host.tail, host.place, host.place
    for _ in range(between(s, 1, 3)):
        if at_origin and stop < len(tail.route) and stop_airport(tail, stop) is not flight.destination:
            stop += 1
        if not at_origin and start > tail.first_free and stop_airport(tail, start) is not flight.origin:
            start -= 1
    return start, stop


@kernel
def _fly_instead(s: Search, flight: Flight, tail: Tail, start: int, stop: int) -> bool:
    before, after, ready = stop_airport(tail, start), stop_airport(tail, stop), stop_ready(s, tail, start)
    if before is not flight.origin:
        usual = stop_until(s, tail, start) if start < stop else UNTIMED
        bridge(s, tail, before, flight.origin, ready, flight.hold, usual)
        ready += pair_of(before, flight.origin).minutes + tail.turn_round
    s.segment.append(flight)
    if after is not flight.destination and (stop < len(tail.route) or chance(s, 0.7)):
        usual = stop_until(s, tail, stop - 1) if start < stop else UNTIMED
        ready = max(ready, flight.hold) + flight.duration + tail.turn_round
        bridge(s, tail, flight.destination, after, ready, stop_until(s, tail, stop), usual)
    return replace_flights(s, tail, start, stop)


@kernel
def insert_flight(s: Search, flight: Flight) -> bool:
    """Put a created or cancelled flight on some aircraft. Return whether its route is then allowed."""
    if not flight.created and tries_opposite_flights(s):
        return restore_with_opposite(s, flight)
    at_origin, displacing = chance(s, 0.6), chance(s, 0.5)
    host = _find_host(s, flight, at_origin, displacing)
    if host is NO_STOP or flight.duration > host.tail.range:
        return False
    if s.changes_types and not flight.created and not may_take(s, host.tail, flight):
        return False
    start, stop = _displaced_span(s, flight, host, at_origin) if displacing else (host.place, host.place)
    return _fly_instead(s, flight, host.tail, start, stop)


@kernel
def flight_to_create(s: Search) -> Flight:
    """Creates a flight for an unhappy booking, either direct or along one of its booked legs."""
    booking = pick_booking(s)
    if booking is NO_BOOKING:
        return NO_FLIGHT
    origin, destination, departure = booking.origin, booking.destination, booking.terms.ready
    if booking.booked.size > 0 and (origin is destination or chance(s, 0.6)):
        leg = booking.booked.legs[below(s, booking.booked.size)]
        origin, destination, departure = leg.origin, leg.destination, max(departure, leg.planned)
    if chance(s, 0.4):
        is_desperate = booking.cost > booking.count * booking.terms.lost_cost / 4
        departure += below(s, LONGEST_DELAY if is_desperate else 2 * HOUR)
    return create_flight(s, origin, destination, departure)


@kernel
def flight_to_revive(s: Search) -> Flight:
    """Draws a cancelled flight and sets its wanted departure, or returns null."""
    if len(s.targets.cancelled) == 0:
        return NO_FLIGHT
    flight = any_flight(s, s.targets.cancelled)
    if flight.tail is not NO_TAIL:
        return NO_FLIGHT
    ask(s, flight, flight.not_before + (below(s, 12 * HOUR) if chance(s, 0.3) else 0))
    return flight
