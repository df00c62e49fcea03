"""What pins, a cruise's limits and the counters between movable visits allow."""

from solver.methods.oscillation.kernels.accounts import is_extra, set_duration
from solver.methods.oscillation.kernels.state import NO_AIRPORT, NO_TAIL, Flight, Search, Tail
from solver.native import kernel


@kernel
def shortest_duration(flight: Flight, tail: Tail) -> int:
    return flight.details.block - int(flight.details.cruise * tail.largest_cut + 1e-9)


@kernel
def fit_to_tail(s: Search, flight: Flight, tail: Tail) -> bool:
    """Whether the tail may take the flight. It is slowed down if the tail cannot fly so fast."""
    if tail.closed and (is_extra(flight) or flight.home is not tail):
        return False
    if not flight.special:
        return True
    only = flight.details.only_tail
    if (only is not NO_TAIL and only is not tail) or flight.details.block > tail.range:
        return False
    shortest = shortest_duration(flight, tail)
    return flight.duration >= shortest or set_duration(s, flight, shortest)


@kernel
def last_departure(s: Search, flight: Flight) -> int:
    last = s.window_end - flight.duration
    return min(last, flight.details.not_after) if flight.special else last


@kernel
def keeps_intervals(tail: Tail) -> bool:
    place, airport = 0, tail.start
    for interval in tail.intervals:
        minutes, cycles, flies_freely = 0, 0, False
        while place < len(tail.route) and tail.route[place].departure < interval.until:
            flight = tail.route[place]
            if not flight.frozen and flight.departure + flight.duration > interval.land_by:
                return False
            minutes, cycles, airport = minutes + flight.duration, cycles + 1, flight.destination
            flies_freely = flies_freely or not flight.frozen
            place += 1
        if flies_freely and (minutes > interval.minutes or cycles > interval.cycles):
            return False
        if interval.airport is not NO_AIRPORT and airport is not interval.airport:
            return False
    return True
