"""Moves that close a gap, which is a flight with no crew or one beyond a limit of maintenance."""

from solver.methods.oscillation.kernels.accounts import stop_airport
from solver.methods.oscillation.kernels.aiming import pick_flight
from solver.methods.oscillation.kernels.chance import below, chance
from solver.methods.oscillation.kernels.routes import (
    edit,
    family_of,
    next_frozen,
    pair_of,
    place_of,
    replace_flights,
    stop_ready,
    stop_until,
)
from solver.methods.oscillation.kernels.state import (
    NEVER,
    NO_AIRPORT,
    NO_FLIGHT,
    UNTIMED,
    Airport,
    Search,
    Tail,
)
from solver.methods.oscillation.moves.bridging import bridge
from solver.methods.oscillation.moves.crews import recrew
from solver.methods.oscillation.visits.counters import count_breaches
from solver.methods.oscillation.visits.stations import edit_visits, remove_visit
from solver.native import kernel


@kernel
def _cancel_circuit(s: Search, tail: Tail, place: int) -> bool:
    """Cancel the flight at this place with those around it, from an airport until the tail is back there."""
    start = max(tail.first_free, place - (below(s, 4) if chance(s, 0.6) else 0))
    stop, last = place + 1, next_frozen(tail, start, len(tail.route))
    while stop < last and stop_airport(tail, stop) is not stop_airport(tail, start):
        stop += 1
    if stop < last and last == len(tail.route) and chance(s, 0.05):
        stop = last
    is_closed = stop == len(tail.route) or (
        stop <= last and stop_airport(tail, stop) is stop_airport(tail, start)
    )
    return start < stop <= last and is_closed and replace_flights(s, tail, start, stop)


@kernel
def _station_near(s: Search, tail: Tail, airport: Airport) -> Airport:
    best, best_minutes = NO_AIRPORT, NEVER
    for other in s.airports:
        station, minutes = s.visits.stations[other.index], pair_of(airport, other).minutes
        if minutes > 0 and station.bays > 0 and station.serves[family_of(tail)]:
            minutes += below(s, minutes)
            if minutes < best_minutes:
                best, best_minutes = other, minutes
    return best


@kernel
def _ferry_to_station(s: Search, tail: Tail, breach: int) -> bool:
    """Leave the route before the breach, fly to a station, and rejoin the route after a visit."""
    start = max(tail.first_free, breach - below(s, 4))
    stop = min(len(tail.route), start + below(s, 3))
    before, after = stop_airport(tail, start), stop_airport(tail, stop)
    station, ready = _station_near(s, tail, before), stop_ready(s, tail, start)
    if station is NO_AIRPORT:
        return False
    bridge(s, tail, before, station, ready, ready, UNTIMED)
    if station is not after and (stop < len(tail.route) or chance(s, 0.5)):
        ready += pair_of(before, station).minutes + s.visits.stations[station.index].minutes
        bridge(s, tail, station, after, ready, stop_until(s, tail, stop), UNTIMED)
    return replace_flights(s, tail, start, stop)


@kernel
def _repair_breach(s: Search, tail: Tail) -> bool:
    """Has the aircraft's visits fitted anew, sometimes after adding a ferry flight or cancelling flights."""
    if count_breaches(s, tail) == 0:
        return False
    breach = max(tail.first_free, s.visits.breach_place)
    if chance(s, s.tuning.cancel_in_gap):
        return _ferry_to_station(s, tail, breach)
    if chance(s, s.tuning.cancel_in_gap):
        return _cancel_circuit(s, tail, max(tail.first_free, min(breach, len(tail.route) - 1)))
    edit(s, tail)
    return True


@kernel
def gap_move(s: Search) -> bool:
    """Find a crew or a visit for one of the gaps, or cancel its flight."""
    uncrewed, tails = s.crews.uncrewed, s.targets.in_breach
    place = below(s, len(uncrewed) + len(tails))
    if place >= len(uncrewed):
        return len(tails) > 0 and _repair_breach(s, tails[place - len(uncrewed)])
    flight = s.flights[uncrewed[place]]
    if not s.crews.flights[uncrewed[place]].is_uncrewed:
        return False
    if not flight.frozen and chance(s, s.tuning.cancel_in_gap):
        return _cancel_circuit(s, flight.tail, place_of(flight))
    return recrew(s, flight)


@kernel
def visit_move(s: Search) -> bool:
    """Take out a visit, so that it is placed anew when the move is settled."""
    flight = pick_flight(s)
    tail = s.tails[below(s, len(s.tails))] if flight is NO_FLIGHT or chance(s, 0.7) else flight.tail
    maintenance = tail.maintenance
    place = below(s, len(maintenance.visits))
    if len(maintenance.visits) == 0 or maintenance.visits[place].is_kept:
        return False
    edit(s, tail)
    edit_visits(s, maintenance)
    remove_visit(s, maintenance, place)
    return True
