"""The move that takes flights out of a route."""

from solver.methods.oscillation.kernels.accounts import stop_airport
from solver.methods.oscillation.kernels.aiming import pick_flight
from solver.methods.oscillation.kernels.chance import below, between, chance
from solver.methods.oscillation.kernels.routes import place_of, replace_flights, stop_ready, stop_until
from solver.methods.oscillation.kernels.state import NO_FLIGHT, Flight, Search, Tail
from solver.methods.oscillation.moves.bridging import bridge
from solver.methods.oscillation.moves.opposite_flights import cancel_with_opposite, tries_opposite_flights
from solver.native import kernel


@kernel
def _span_around(s: Search, tail: Tail, place: int, length: int) -> tuple[int, int]:
    start = max(tail.first_free, place - below(s, length))
    return start, min(len(tail.route), start + length)


@kernel
def _choose_span(s: Search, tail: Tail, place: int) -> tuple[int, int]:
    if chance(s, 0.55):
        for _ in range(6):
            start, stop = _span_around(s, tail, place, 2 if chance(s, 0.7) else between(s, 3, 4))
            if stop_airport(tail, start) is stop_airport(tail, stop):
                return start, stop
    return _span_around(s, tail, place, between(s, 1, 2) if chance(s, 0.8) else 3)


@kernel
def cut_around(s: Search, flight: Flight) -> bool:
    """Cancel a flight with one the other way, or with a few neighbours, bridging any gap that leaves."""
    if tries_opposite_flights(s):
        return cancel_with_opposite(s, flight)
    tail = flight.tail
    start, stop = _choose_span(s, tail, place_of(flight))
    origin, destination = stop_airport(tail, start), stop_airport(tail, stop)
    s.segment.clear()
    if origin is not destination and (stop < len(tail.route) or chance(s, 0.6)):
        usual = stop_until(s, tail, start if chance(s, 0.7) else stop - 1)
        bridge(s, tail, origin, destination, stop_ready(s, tail, start), stop_until(s, tail, stop), usual)
    return replace_flights(s, tail, start, stop)


@kernel
def cut_move(s: Search) -> bool:
    flight = pick_flight(s)
    return flight is not NO_FLIGHT and cut_around(s, flight)
