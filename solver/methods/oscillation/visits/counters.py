"""Counts the flights of a route that exceed its aircraft's limits between maintenance visits."""

from solver.methods.oscillation.kernels.accounts import arrival, stop_airport
from solver.methods.oscillation.kernels.state import NEVER, Search, Tail
from solver.methods.oscillation.visits.rows import TailMaintenance
from solver.native import kernel


@kernel
def is_in_place(tail: Tail, airport: int, start: int, end: int) -> bool:
    """Return whether the aircraft is on the ground at this airport for the whole period."""
    place = 0
    while place < len(tail.route) and arrival(tail.route[place]) <= start:
        place += 1
    is_free = place == len(tail.route) or tail.route[place].departure >= end
    return is_free and stop_airport(tail, place).index == airport


@kernel
def _check_due_after(maintenance: TailMaintenance, moment: int) -> int:
    for due in maintenance.checks:
        if due > moment:
            return due
    return NEVER


@kernel
def count_breaches(s: Search, tail: Tail) -> int:
    """Returns the route's number of breaches, and notes in ``s.visits`` where the first one is."""
    maintenance, found, route = tail.maintenance, s.visits, tail.route
    limit, visits = maintenance.limit, maintenance.visits
    minutes, cycles, serviced = maintenance.minutes_used, maintenance.cycles_used, maintenance.last_visit
    breaches, misplaced, visited, flies_freely = 0, 0, 0, False
    due, last_end = _check_due_after(maintenance, -2 * NEVER), s.window_start
    for place in range(len(route) + 1):
        leaves = route[place].departure if place < len(route) else NEVER - 1
        while visited < len(visits) and visits[visited].start <= leaves:
            visit = visits[visited]
            misplaced += visit.start >= s.window_start and not is_in_place(
                tail, visit.airport, visit.start, visit.end
            )
            minutes, cycles, serviced, flies_freely = 0, 0, visit.end, False
            due, last_end, visited = _check_due_after(maintenance, visit.start), visit.end, visited + 1
        if place < len(route):
            flight = route[place]
            minutes, cycles, is_ahead = minutes + flight.duration, cycles + 1, leaves >= s.window_start
            is_chosen = not flight.details.fixed or flight.details.due == NEVER
            flies_freely = flies_freely or (is_ahead and is_chosen)
            is_over = minutes > limit.minutes or cycles > limit.cycles or leaves >= due
            is_breach = is_ahead and (is_over or arrival(flight) > serviced + limit.calendar)
        else:
            reserve = maintenance.reserve
            is_over = minutes + reserve.minutes > limit.minutes or cycles + reserve.cycles > limit.cycles
            is_over = is_over or s.window_end + reserve.calendar > serviced + limit.calendar
            is_breach = flies_freely and due == NEVER and is_over
        if is_breach and breaches == 0:
            found.breach_place = place
            found.breach_from = max(s.window_start, last_end, due if leaves >= due else last_end)
        breaches += is_breach
    if breaches == 0:
        found.breach_place, found.breach_from = len(route), NEVER
    return breaches + misplaced


@kernel
def set_breaches(s: Search, maintenance: TailMaintenance, breaches: int) -> None:
    """Record an aircraft's breaches, with their penalty."""
    s.now.gaps += breaches - maintenance.breaches
    s.now.penalty += (breaches - maintenance.breaches) * (s.gap_weight + maintenance.weight)
    maintenance.breaches = breaches
