"""Moves that take an aircraft to its maintenance visit, or to an airport that wants it at the end."""

from solver.methods.oscillation.kernels.accounts import arrival, stop_airport
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.routes import ask, replace_flights, stop_ready, stop_until
from solver.methods.oscillation.kernels.state import NO_AIRPORT, NO_FLIGHT, UNTIMED, Airport, Search
from solver.methods.oscillation.moves.bridging import bridge
from solver.native import kernel


@kernel
def _airport_missing(s: Search, group: int) -> Airport:
    found, seen = NO_AIRPORT, 0
    for airport in s.airports:
        if airport.stands[group].missing > 0:
            seen += 1
            if below(s, seen) == 0:
                found = airport
    return found


@kernel
def position_move(s: Search) -> bool:
    """Ends a route at an airport that lacks such an aircraft."""
    tail = s.tails[below(s, len(s.tails))]
    target = _airport_missing(s, tail.stand_indexes[below(s, 3)])
    if target is NO_AIRPORT or target is tail.end:
        return False
    stop = len(tail.route)
    start = max(tail.first_free, stop - below(s, 3))
    if stop_airport(tail, start) is not target:
        usual = stop_until(s, tail, start) if start < stop else UNTIMED
        bridge(s, tail, stop_airport(tail, start), target, stop_ready(s, tail, start), s.window_end, usual)
    return replace_flights(s, tail, start, stop)


@kernel
def maintenance_move(s: Search) -> bool:
    """Leaves the route some time before a missed visit, ferries there, and rejoins the route after."""
    tail = s.targets.faulty[below(s, len(s.targets.faulty))]
    visit, place = tail.visit, tail.first_free
    while place < len(tail.route) and arrival(tail.route[place]) <= visit.start:
        place += 1
    start = max(tail.first_free, place - below(s, 3 if chance(s, 0.7) else 12))
    stop = min(len(tail.route), place + below(s, 4))
    before, after = stop_airport(tail, start), stop_airport(tail, stop)
    if before is not visit.airport:
        bridge(s, tail, before, visit.airport, stop_ready(s, tail, start), visit.start, UNTIMED)
    resuming = tail.route[stop] if stop < len(tail.route) else NO_FLIGHT
    if after is not visit.airport and (resuming is not NO_FLIGHT or chance(s, 0.5)):
        bridge(s, tail, visit.airport, after, visit.end, stop_until(s, tail, stop), UNTIMED)
        resuming = s.segment[len(s.segment) - 1]
    if resuming is not NO_FLIGHT:
        ask(s, resuming, max(resuming.hold, visit.end))
    return replace_flights(s, tail, start, stop)
