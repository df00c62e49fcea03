"""Exchanges slots: when a move overfills a slot, another flight in that slot gives way."""

from solver.methods.oscillation.kernels.accounts import is_movable
from solver.methods.oscillation.kernels.capacity import slot_of
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.state import NO_FLIGHT, NO_TAIL, Flight, Search
from solver.methods.oscillation.moves.cut import cut_around
from solver.methods.oscillation.moves.retime import boarding_complete, retime
from solver.model.clock import HOUR
from solver.native import kernel


@kernel
def _pick_rival(s: Search) -> Flight:
    """Draws uniformly among the untouched flights in the slots that this move has overfilled."""
    rival, seen = NO_FLIGHT, 0
    for was in s.journal.flights:
        flight = was.flight
        if flight.tail is NO_TAIL or (was.tail is not NO_TAIL and was.departure == flight.departure):
            continue
        for direction in range(2):
            slot = slot_of(flight, direction)
            if slot.room >= 0:
                continue
            for user in slot.users:
                if (
                    is_movable(user)
                    and user.touched_at != s.journal.move
                    and slot_of(user, direction) is slot
                ):
                    seen += 1
                    if below(s, seen) == 0:
                        rival = user
    return rival


@kernel
def give_way(s: Search) -> bool:
    """Retimes or cancels another flight in a slot that this move has overfilled."""
    rival = _pick_rival(s)
    if rival is NO_FLIGHT:
        return True
    if chance(s, 0.15):
        return cut_around(s, rival)
    s.style.seeks_slots = True
    departure = rival.departure
    if chance(s, 0.5):
        departure = boarding_complete(rival) if chance(s, 0.6) else departure - below(s, 3 * HOUR)
    return retime(s, rival, departure)
