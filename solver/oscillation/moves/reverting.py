"""Taking back a change."""

from solver.native import kernel
from solver.oscillation.kernels.accounts import is_extra
from solver.oscillation.kernels.chance import chance
from solver.oscillation.kernels.routes import ask
from solver.oscillation.kernels.state import NO_FLIGHT, NO_TAIL, Search
from solver.oscillation.moves.cut import cut_around
from solver.oscillation.moves.insert import insert_flight
from solver.oscillation.moves.retime import retime
from solver.oscillation.moves.swap import swap_home


@kernel
def take_back_move(s: Search) -> bool:
    """Of the flight in focus."""
    flight = s.targets.focus
    if flight is NO_FLIGHT or flight.frozen:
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
