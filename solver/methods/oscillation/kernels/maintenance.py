"""Whether a route keeps its tail's maintenance visit. ``timing`` keeps flights out of the period itself."""

from solver.methods.oscillation.kernels.accounts import arrival
from solver.methods.oscillation.kernels.state import NO_AIRPORT, Flight, Tail
from solver.model.clock import DAY
from solver.native import kernel

MISSED = 10


@kernel
def date_column(flight: Flight, departure: int) -> int:
    return departure // DAY if flight.created else flight.day


@kernel
def _as_written(day: int, time: int) -> int:
    """A key that orders times as the official test does: by date column first."""
    return (day << 32) + time - day * DAY


@kernel
def _passes_official_test(tail: Tail) -> bool:
    visit = tail.visit
    first_day, last_day = visit.start // DAY, visit.end // DAY
    start, end = _as_written(first_day, visit.start), _as_written(last_day, visit.end)
    minutes, resuming_minutes, visit_comes_first = 0, 0, False
    for place in range(len(tail.route)):
        flight = tail.route[place]
        day = date_column(flight, flight.departure)
        leaves = _as_written(day, flight.departure)
        lands = leaves + flight.duration
        if day == first_day and lands > start and flight.departure - day * DAY < visit.end % DAY:
            return False
        if place == 0:
            visit_comes_first = leaves >= end or day > first_day
        elif resuming_minutes == 0 and leaves >= start:
            resuming_minutes = flight.duration
            airport = tail.start if visit_comes_first else tail.route[place - 1].destination
            if (
                airport is not visit.airport
                or minutes > visit.minutes_left
                or (day == last_day and leaves < end)
            ):
                return False
        minutes += flight.duration
        if place == len(tail.route) - 1 and lands <= start:
            return flight.destination is visit.airport and minutes - resuming_minutes <= visit.minutes_left
    return True


@kernel
def maintenance_fault(tail: Tail) -> int:
    """0 if the visit is kept. It grows with the minutes overrun, which gives the search a slope."""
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
    if fault == 0 and visit.by_date and not _passes_official_test(tail):
        return MISSED
    return fault
