"""The moves that change no flight."""

from solver.methods.oscillation.kernels.aiming import any_group, pick_booking
from solver.methods.oscillation.kernels.chance import below, between, chance
from solver.methods.oscillation.kernels.reseating import improve_group, reseat_waiting
from solver.methods.oscillation.kernels.state import NO_BOOKING, Search
from solver.native import kernel

# Ejected passengers seldom lose the most that they could, so each try assumes one of these shares of it.
_BUMP_SHARES = (0.004, 0.016, 0.06, 0.25, 0.5, 1.0)
_EAGER_FOR_THREE_LEGS = 0.025
"""The factor by which some moves lower the cost above which three legs are tried."""


@kernel
def rebook_move(s: Search, limit: float) -> bool:
    """Moves a group to a better trip, ejecting cheaper passengers if that is full."""
    booking = pick_booking(s)
    if booking is NO_BOOKING:
        return False
    group = any_group(s, booking.groups)
    if group.unit_cost == 0:
        return False
    s.noisy_victims = chance(s, 0.5)
    if chance(s, s.tuning.three_leg_chance):
        s.query.three_legs_above *= _EAGER_FOR_THREE_LEGS
    share = _BUMP_SHARES[below(s, len(_BUMP_SHARES))]
    return improve_group(s, group, share, between(s, 1, 2)) and reseat_waiting(s, limit, False)


@kernel
def chain_move(s: Search, limit: float) -> bool:
    """Boards a group by ejecting others, who may eject those on later flights (Sinclair et al.)."""
    booking = pick_booking(s)
    if booking is NO_BOOKING:
        return False
    group = any_group(s, booking.groups)
    s.query.chain_share = _BUMP_SHARES[below(s, 3)]
    is_moved = group.unit_cost > 0 and improve_group(s, group, s.query.chain_share, between(s, 2, 4))
    return is_moved and reseat_waiting(s, limit, False)
