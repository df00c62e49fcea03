"""Connects two airports in a route, with a cancelled flight or a created one."""

from solver.methods.oscillation.kernels.bindings import may_take
from solver.methods.oscillation.kernels.chance import below, between, chance
from solver.methods.oscillation.kernels.routes import ask, create_flight, pair_of
from solver.methods.oscillation.kernels.state import (
    NO_FLIGHT,
    NO_TAIL,
    UNTIMED,
    Airport,
    Flight,
    Pair,
    Search,
    Tail,
)
from solver.native import kernel


@kernel
def cancelled_flight_for(s: Search, tail: Tail, pair: Pair, earliest: int, latest: int) -> Flight:
    """Returns a cancelled flight that the aircraft may fly, planned for about this period, or null."""
    best, best_misfit = NO_FLIGHT, 600
    for flight in pair.timetable:
        is_idle = flight.tail is NO_TAIL and not flight.frozen and flight.touched_at != s.journal.move
        if is_idle and may_take(s, tail, flight):
            delay, wait = earliest - flight.not_before, flight.not_before - max(earliest, latest)
            misfit = max(0, delay) // 2 + 5 * max(0, wait) + below(s, 60)
            if misfit < best_misfit:
                best, best_misfit = flight, misfit
    return best


@kernel
def _useful_departure(
    s: Search, tail: Tail, pair: Pair, earliest: int, latest: int, usual: int, connection: int
) -> int:
    if usual != UNTIMED and chance(s, 0.7):
        return usual
    if len(pair.unhappy) > 0 and chance(s, 0.5):
        return min(latest, pair.unhappy[below(s, len(pair.unhappy))].terms.ready)
    if latest > earliest and chance(s, 0.4):
        return between(s, earliest, latest)
    if chance(s, 0.5):
        return earliest - tail.turn_round + connection  # The passengers can stay on board.
    return earliest


@kernel
def bridge(
    s: Search, tail: Tail, origin: Airport, destination: Airport, ready: int, until: int, usual: int
) -> None:
    """Adds to ``s.segment`` a flight for a tail that is free from ``ready`` until its next departure.

    ``usual`` is when the passengers of a flight that it replaces were to leave, or ``UNTIMED``.
    """
    pair = pair_of(origin, destination)
    latest = until - tail.turn_round - pair.minutes
    flight = NO_FLIGHT
    if chance(s, s.tuning.prefer_revival):
        flight = cancelled_flight_for(s, tail, pair, ready, latest)
    if flight is NO_FLIGHT:
        departure = _useful_departure(s, tail, pair, ready, latest, usual, origin.connection)
        flight = create_flight(s, origin, destination, departure)
    else:
        ask(s, flight, flight.planned)
    s.segment.append(flight)
