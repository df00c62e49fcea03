"""The move that replaces a flight by two flights through another airport (Sinclair et al.)."""

from solver.methods.oscillation.kernels.aiming import pick_flight
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.routes import (
    pair_of,
    place_of,
    replace_flights,
    stop_ready,
    stop_until,
)
from solver.methods.oscillation.kernels.state import NO_AIRPORT, NO_FLIGHT, UNTIMED, Airport, Flight, Search
from solver.methods.oscillation.moves.bridging import bridge
from solver.native import kernel


@kernel
def _wanted_stop(s: Search, flight: Flight) -> Airport:
    """Draws where unhappy passengers want to go from the origin, or wait to reach the destination."""
    is_outward = chance(s, 0.5)
    unhappy = flight.origin.unhappy_leaving if is_outward else flight.destination.unhappy_coming
    for _ in range(min(8, len(unhappy))):
        unhappy_booking = unhappy[below(s, len(unhappy))]
        if unhappy_booking.terms.ready <= flight.departure + flight.duration:
            return unhappy_booking.destination if is_outward else unhappy_booking.origin
    return NO_AIRPORT


@kernel
def via_move(s: Search) -> bool:
    """Replaces a flight by two flights through an airport that unhappy passengers need."""
    flight = pick_flight(s)
    via = NO_AIRPORT if flight is NO_FLIGHT else _wanted_stop(s, flight)
    if via is NO_AIRPORT or via is flight.origin or via is flight.destination:
        return False
    tail, place = flight.tail, place_of(flight)
    ready, until = stop_ready(s, tail, place), stop_until(s, tail, place + 1)
    onward = pair_of(via, flight.destination).minutes + tail.turn_round
    bridge(s, tail, flight.origin, via, ready, until - onward, flight.departure)
    ready = max(ready, flight.departure) + pair_of(flight.origin, via).minutes + tail.turn_round
    bridge(s, tail, via, flight.destination, ready, until, UNTIMED)
    return replace_flights(s, tail, place, place + 1)
