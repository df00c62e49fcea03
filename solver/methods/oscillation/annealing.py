"""The search loop: draw a threshold, make a move, settle the passengers, accept or undo."""

import math

from solver.methods.oscillation.gaps import (
    adjust_gap_weights,
    close_move,
    draw_patience,
    expected_crew_saving,
    follow_routes,
    list_gaps,
)
from solver.methods.oscillation.kernels.accounts import change_count, change_so_far, is_movable
from solver.methods.oscillation.kernels.aiming import move_focus, rebuild_targets
from solver.methods.oscillation.kernels.chance import below, chance, uniform
from solver.methods.oscillation.kernels.journal import accept_move, begin_move, undo_move
from solver.methods.oscillation.kernels.own_trips import finish_move
from solver.methods.oscillation.kernels.settling import settle_passengers
from solver.methods.oscillation.kernels.state import NEVER, NO_FLIGHT, Search
from solver.methods.oscillation.kernels.weights import tick
from solver.methods.oscillation.moves.crews import crew_move
from solver.methods.oscillation.moves.cut import cut_move
from solver.methods.oscillation.moves.detour import via_move
from solver.methods.oscillation.moves.ferry import maintenance_move, position_move
from solver.methods.oscillation.moves.gaps import gap_move, visit_move
from solver.methods.oscillation.moves.insert import flight_to_create, flight_to_revive, insert_flight
from solver.methods.oscillation.moves.rebook import chain_move, rebook_move
from solver.methods.oscillation.moves.retime import gather_move, retime_move, wait_move
from solver.methods.oscillation.moves.reverting import can_take_back, take_back_move
from solver.methods.oscillation.moves.slots import give_way
from solver.methods.oscillation.moves.speed import speed_move
from solver.methods.oscillation.moves.swap import swap_move
from solver.native import entry, kernel

MOVES = (
    *("passenger", "chain", "swap", "retime", "create", "cut", "revive", "wait", "position"),
    *("gather", "via", "speed", "maintenance", "take_back", "crew", "visit", "gap"),
)
PASSENGER, CHAIN, SWAP, RETIME, CREATE, CUT, REVIVE, WAIT, POSITION = range(9)
GATHER, VIA, SPEED, MAINTENANCE, TAKE_BACK, CREW, VISIT, GAP = range(9, len(MOVES))

_TRIES_TO_TAKE_BACK = 24
"""How often the final pass tries to undo the changes of each flight or crew."""


@kernel
def _draw_style(s: Search) -> None:
    style = s.style
    style.seeks_slots = chance(s, s.tuning.seek_slots)
    style.pulls_forward = chance(s, 0.5)
    style.minute_cost = s.tuning.cold / 10 * (1 << below(s, 5))
    style.asked = NO_FLIGHT
    style.insists = False
    if s.has_gaps_to_mind:
        draw_patience(s)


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
    if kind == GATHER:
        return gather_move(s)
    if kind == VIA:
        return via_move(s)
    if kind == SPEED:
        return speed_move(s)
    if kind == TAKE_BACK:
        return take_back_move(s)
    if kind >= CREW:
        return crew_move(s) if kind == CREW else visit_move(s) if kind == VISIT else gap_move(s)
    flight = flight_to_create(s) if kind == CREATE else flight_to_revive(s)
    return flight is not NO_FLIGHT and insert_flight(s, flight)


@kernel
def _has_changes_to_spare(s: Search) -> bool:
    if s.prices.most_changes == NEVER:
        return True
    for was in s.journal.flights:
        flight = was.flight
        s.now.changes += change_count(flight, flight.tail, flight.departure)
        s.now.changes -= change_count(flight, was.tail, was.departure)
    return s.now.changes <= s.prices.most_changes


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
    if s.has_gaps_to_mind and not follow_routes(s):
        return False
    if (s.slots_are_hard and s.now.excess > 0) or not _has_changes_to_spare(s):
        return False
    hope = expected_crew_saving(s) if s.has_gaps_to_mind else 0.0
    return settle_passengers(s, limit + hope) and (not s.has_gaps_to_mind or close_move(s, limit))


@kernel
def _make_move(s: Search, kind: int, limit: float) -> bool:
    if kind <= CHAIN:
        limit *= s.tuning.passenger_heat
        is_made = rebook_move(s, limit) if kind == PASSENGER else chain_move(s, limit)
    else:
        is_made = _aircraft_move(s, kind, limit)
    return is_made and finish_move(s, limit)


@kernel
def _try_move(s: Search, kind: int, limit: float) -> None:
    tally, searches = s.tallies[kind], s.query.id
    begin_move(s)
    is_accepted = _make_move(s, kind, limit)
    # This estimates the time that the move took. A measured time would make runs with one seed differ.
    journal = s.journal
    tally.work += 1 + 0.6 * len(journal.flights) + 0.3 * len(journal.groups) + 2 * (s.query.id - searches)
    tally.work += s.crews.drafts
    tally.tried += 1
    if is_accepted:
        tally.accepted += 1
        tally.gain += min(max(0.0, -change_so_far(s)), s.tuning.largest_credit * s.temperature)
        accept_move(s)
    else:
        undo_move(s)


@kernel
def _draw_kind(s: Search) -> int:
    if len(s.targets.faulty) > 0 and chance(s, 0.03):
        return MAINTENANCE
    if s.now.gaps > 0 and chance(s, s.tuning.gap_share):
        return GAP
    return s.move_mix[below(s, len(s.move_mix))]


@kernel
def _aim(s: Search) -> None:
    rebuild_targets(s)
    if s.has_gaps_to_mind:
        list_gaps(s)


@kernel
def _anneal(s: Search, moves: int, progress: float) -> None:
    """Tries this many moves, while the round advances evenly to ``progress``, a share of its length."""
    first_tick, last_tick = s.tick, int(progress * s.tuning.ticks)
    batch_left = 0
    for move in range(moves):
        while (s.tick - first_tick) * moves < (last_tick - first_tick) * (move + 1):
            tick(s)
            if s.has_gaps_to_mind:
                adjust_gap_weights(s)
        if s.targets.moves_left <= 0:
            _aim(s)
        if batch_left <= 0 or (s.targets.focus is not NO_FLIGHT and not is_movable(s.targets.focus)):
            move_focus(s)
            batch_left = s.tuning.batch
        # The threshold is drawn first, so that a move can give up as soon as it cannot come in under it.
        _try_move(s, _draw_kind(s), -s.temperature * math.log(uniform(s)))
        s.targets.moves_left -= 1
        batch_left -= 1


@kernel
def _take_back(s: Search) -> None:
    """Tries to undo each change of a valid state, and keeps whatever is cheaper."""
    s.slots_are_hard = True
    _aim(s)
    for flight in s.flights:
        for _ in range(_TRIES_TO_TAKE_BACK):
            if not can_take_back(s, flight):
                break
            s.targets.focus = flight
            _try_move(s, TAKE_BACK, -1e-6)
    for _ in range(_TRIES_TO_TAKE_BACK * len(s.crews.changed)):
        _try_move(s, CREW, -1e-6)


@entry
def run_search(s: Search, moves: int, progress: float, takes_back: bool) -> None:
    """Anneals, or else undoes needless changes. Two entries would each compile a copy of every move."""
    if takes_back:
        _take_back(s)
    else:
        _anneal(s, moves, progress)
