"""The search loop: draw a threshold, make a move, settle the passengers, accept or undo."""

import math

from solver.native import entry, kernel
from solver.oscillation.kernels.accounts import is_movable
from solver.oscillation.kernels.aiming import move_focus, rebuild_targets
from solver.oscillation.kernels.chance import below, chance, uniform
from solver.oscillation.kernels.journal import accept_move, begin_move, undo_move
from solver.oscillation.kernels.settling import settle_passengers
from solver.oscillation.kernels.state import NO_FLIGHT, Search
from solver.oscillation.kernels.weights import tick
from solver.oscillation.moves.cut import cut_move
from solver.oscillation.moves.ferry import maintenance_move, position_move
from solver.oscillation.moves.insert import flight_to_create, flight_to_revive, insert_flight
from solver.oscillation.moves.rebook import rebook_move
from solver.oscillation.moves.retime import retime_move, wait_move
from solver.oscillation.moves.slots import give_way
from solver.oscillation.moves.swap import swap_move

MOVES = ("passenger", "swap", "retime", "create", "cut", "revive", "wait", "position", "maintenance")
PASSENGER, SWAP, RETIME, CREATE, CUT, REVIVE, WAIT, POSITION, MAINTENANCE = range(len(MOVES))


@kernel
def _draw_style(s: Search) -> None:
    style = s.style
    style.seeks_slots = chance(s, s.tuning.seek_slots)
    style.pulls_forward = chance(s, 0.5)
    style.minute_cost = s.tuning.cold / 10 * (1 << below(s, 5))
    style.asked = NO_FLIGHT
    style.insists = False


@kernel
def _edit_routes(s: Search, kind: int) -> bool:
    if kind == SWAP:
        return swap_move(s)
    if kind == RETIME:
        return retime_move(s)
    if kind == CUT:
        return cut_move(s)
    if kind == WAIT:
        return wait_move(s)
    if kind == POSITION:
        return position_move(s)
    if kind == MAINTENANCE:
        return maintenance_move(s)
    flight = flight_to_create(s) if kind == CREATE else flight_to_revive(s)
    return flight is not NO_FLIGHT and insert_flight(s, flight)


@kernel
def _aircraft_move(s: Search, kind: int, limit: float) -> bool:
    _draw_style(s)
    if not _edit_routes(s, kind):
        return False
    for _ in range(3):
        if s.now.excess <= s.journal.before.excess or not chance(s, s.tuning.exchange_slots):
            break
        if not give_way(s):
            return False
    if s.slots_are_hard and s.now.excess > 0:
        return False
    return settle_passengers(s, limit)


@kernel
def _try_move(s: Search) -> None:
    kind = s.move_mix[below(s, len(s.move_mix))]
    if len(s.targets.faulty) > 0 and chance(s, 0.03):
        kind = MAINTENANCE
    # Drawn first, so that a move can give up as soon as it cannot come in under it.
    limit = -s.temperature * math.log(uniform(s))
    begin_move(s)
    if (
        rebook_move(s, limit * s.tuning.passenger_heat)
        if kind == PASSENGER
        else _aircraft_move(s, kind, limit)
    ):
        accept_move(s)
        s.accepted[kind] += 1
    else:
        undo_move(s)


@entry
def anneal(s: Search, moves: int, progress: float) -> None:
    """Tries this many moves, while the round advances evenly to ``progress``, a share of its length."""
    first_tick, last_tick = s.tick, int(progress * s.tuning.ticks)
    batch_left = 0
    for move in range(moves):
        while (s.tick - first_tick) * moves < (last_tick - first_tick) * (move + 1):
            tick(s)
        if s.targets.moves_left <= 0:
            rebuild_targets(s)
        if batch_left <= 0 or (s.targets.focus is not NO_FLIGHT and not is_movable(s.targets.focus)):
            move_focus(s)
            batch_left = s.tuning.batch
        _try_move(s)
        s.targets.moves_left -= 1
        batch_left -= 1
