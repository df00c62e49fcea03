"""Fits visits to the routes that a move has changed. A visit that still fits and is still needed stays."""

from solver.methods.oscillation.kernels.accounts import arrival, stop_airport
from solver.methods.oscillation.kernels.chance import uniform
from solver.methods.oscillation.kernels.routes import ask, family_of, stop_until
from solver.methods.oscillation.kernels.state import IMPOSSIBLE, NEVER, Search, Tail
from solver.methods.oscillation.kernels.timing import ripple
from solver.methods.oscillation.visits.counters import count_breaches, is_in_place, set_breaches
from solver.methods.oscillation.visits.stations import add_visit, edit_visits, first_opening, remove_visit
from solver.native import kernel

_MOST_NEW_VISITS = 4
"""The most visits that one fitting adds to a route."""
_SCATTER = 0.15
"""The most that a stop's score rises, as a share of its visit's cost, for each flight before the breach."""


@kernel
def _opening_at(s: Search, tail: Tail, place: int, earliest: int, patience: int) -> int:
    """Return the first start of a visit in the stop before this place, for which the next flight may wait."""
    station = s.visits.stations[stop_airport(tail, place).index]
    if station.bays == 0 or not station.serves[family_of(tail)]:
        return NEVER
    until = stop_until(s, tail, place)
    if place < len(tail.route) and not tail.route[place].frozen:
        until = min(s.window_end, until + patience)
    for visit in tail.maintenance.visits:
        if visit.end > earliest:
            until = min(until, visit.start)
    landed = max(earliest, arrival(tail.route[place - 1])) if place > 0 else earliest
    return first_opening(station, tail.maintenance, landed, until - station.minutes, station.minutes)


@kernel
def _choose_stop(s: Search, tail: Tail, patience: int) -> tuple[int, int]:
    """Return the place and the start of a cheap visit before the first breach, mostly a late one."""
    breach, earliest = s.visits.breach_place, s.visits.breach_from
    best, best_start, best_score = 0, NEVER, IMPOSSIBLE
    for place in range(breach, tail.first_free - 1, -1):
        start = _opening_at(s, tail, place, earliest, patience)
        if start == NEVER:
            continue
        station = s.visits.stations[stop_airport(tail, place).index]
        score = (1 + station.cost) * (1 + _SCATTER * uniform(s) * (breach - place))
        wait = start + station.minutes - stop_until(s, tail, place)
        if wait > 0:
            score += s.prices.flights.retime + wait * (s.style.minute_cost + tail.route[place].minute_cost)
        if score < best_score:
            best, best_start, best_score = place, start, score
    return best, best_start


@kernel
def _drop_spare_visits(s: Search, tail: Tail, breaches: int) -> int:
    """Removes each visit whose removal adds no breach, and returns the number of breaches left."""
    maintenance = tail.maintenance
    for place in range(len(maintenance.visits) - 1, -1, -1):
        visit = maintenance.visits[place]
        if not visit.is_kept:
            airport, start, end = visit.airport, visit.start, visit.end
            remove_visit(s, maintenance, place)
            without = count_breaches(s, tail)
            if without > breaches:
                add_visit(s, maintenance, airport, start, end)
            breaches = min(breaches, without)
    return breaches


@kernel
def fit_route(s: Search, tail: Tail, patience: int) -> bool:
    """Do for one aircraft what ``fit_visits`` does for those of a move."""
    maintenance = tail.maintenance
    edit_visits(s, maintenance)
    for place in range(len(maintenance.visits) - 1, -1, -1):
        visit = maintenance.visits[place]
        if not visit.is_kept and not is_in_place(tail, visit.airport, visit.start, visit.end):
            remove_visit(s, maintenance, place)
    breaches = count_breaches(s, tail)
    for _ in range(_MOST_NEW_VISITS if s.tuning.places_visits else 0):
        if breaches == 0:
            break
        place, start = _choose_stop(s, tail, patience)
        if start == NEVER:
            break
        airport = stop_airport(tail, place).index
        end = add_visit(s, maintenance, airport, start, start + s.visits.stations[airport].minutes).end
        if end > stop_until(s, tail, place):
            ask(s, tail.route[place], end)
            if not ripple(s, tail, place):
                return False
        breaches = count_breaches(s, tail)
    set_breaches(s, maintenance, _drop_spare_visits(s, tail, breaches))
    return maintenance.breaches == 0 or maintenance.breaches_before > 0


@kernel
def fit_visits(s: Search, patience: int) -> bool:
    """Fit visits to the move's routes. Return False if an aircraft that kept its limits no longer does.

    ``patience`` is the most minutes by which a flight may be delayed to make time for a visit.
    """
    place = 0
    while place < len(s.journal.tails):
        tail = s.journal.tails[place]
        if tail.maintenance.is_watched and not fit_route(s, tail, patience):
            return False
        place += 1
    return True
