"""Measures how badly a route misses its aircraft's fixed maintenance visit."""

from solver.methods.oscillation.kernels.accounts import arrival
from solver.methods.oscillation.kernels.state import NO_AIRPORT, Tail
from solver.native import kernel
from solver.problem.date_test import as_written, passes_date_test

MISSED = 10
"""The fault of a route that does not bring its aircraft to the visit."""

kernel(as_written)
kernel(passes_date_test)


@kernel
def maintenance_fault(tail: Tail) -> int:
    """Return 0 if the visit is kept. A fault grows with the minutes overrun, which guides the search."""
    visit = tail.visit
    if visit.airport is NO_AIRPORT:
        return 0
    airport, overrun = tail.start, -visit.minutes_left
    for flight in tail.route:
        if arrival(flight) > visit.start:
            break
        airport = flight.destination
        overrun += flight.duration
    fault = 0 if airport is visit.airport else MISSED
    if overrun > 0:
        fault += MISSED // 2 + overrun // 30
    if fault == 0 and visit.by_date and not passes_date_test(tail.route, tail.start, visit):
        return MISSED
    return fault
