"""The move that undoes a change."""

from solver.methods.oscillation.kernels.accounts import change_count, is_extra
from solver.methods.oscillation.kernels.chance import chance
from solver.methods.oscillation.kernels.routes import ask
from solver.methods.oscillation.kernels.state import NO_FLIGHT, NO_TAIL, Flight, Search
from solver.methods.oscillation.moves.cut import cut_around
from solver.methods.oscillation.moves.insert import insert_flight
from solver.methods.oscillation.moves.retime import retime
from solver.methods.oscillation.moves.speed import can_slow_down, slow_down
from solver.methods.oscillation.moves.swap import swap_home
from solver.native import kernel


@kernel
def _is_changed(flight: Flight) -> bool:
    return not flight.frozen and change_count(flight, flight.tail, flight.departure) > 0


@kernel
def can_take_back(s: Search, flight: Flight) -> bool:
    return _is_changed(flight) or can_slow_down(s, flight)


@kernel
def take_back_move(s: Search) -> bool:
    """Undoes one change of the flight in focus."""
    flight = s.targets.focus
    if flight is NO_FLIGHT:
        return False
    if can_slow_down(s, flight) and (not _is_changed(flight) or chance(s, 0.5)):
        return slow_down(s, flight)
    if flight.frozen:
        return False
    if is_extra(flight):
        return flight.tail is not NO_TAIL and cut_around(s, flight)
    if flight.tail is NO_TAIL:
        ask(s, flight, flight.planned)
        return insert_flight(s, flight)
    s.style.pulls_forward = True
    if flight.tail is not flight.home and (flight.departure == flight.planned or chance(s, 0.7)):
        return swap_home(s, flight)
    return flight.departure != flight.planned and retime(s, flight, flight.planned)
