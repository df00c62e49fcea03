"""Which aircraft may take a flight, and how fast and how late it may fly."""

from solver.methods.oscillation.kernels.accounts import is_extra, is_other_family, set_duration
from solver.methods.oscillation.kernels.state import NO_TAIL, Flight, Search, Tail
from solver.native import kernel


@kernel
def shortest_duration(flight: Flight, tail: Tail) -> int:
    """Returns the flight's minutes with the largest cruise cut that this aircraft allows."""
    return flight.details.block - int(flight.details.cruise * tail.largest_cut + 1e-9)


@kernel
def stands_in_for(tail: Tail, family: int) -> bool:
    """Return whether the aircraft may take the flights of a family that is not its own."""
    allowed = False
    for other in tail.stands_in_for:
        allowed = allowed or other == family
    return allowed


@kernel
def may_take(s: Search, tail: Tail, flight: Flight) -> bool:
    """Return whether the aircraft's family may fly a flight that the search has not created."""
    if not s.changes_types:
        return tail.stand_indexes[0] == flight.home.stand_indexes[0]
    return not is_other_family(tail, flight) or stands_in_for(tail, flight.details.family)


@kernel
def fit_to_tail(s: Search, flight: Flight, tail: Tail) -> bool:
    """Return whether the aircraft may take the flight, which is slowed down if it cannot fly so fast."""
    for airport in tail.barred:
        if airport is flight.origin or airport is flight.destination:
            return False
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
    """Returns the latest departure that the window and the pins allow."""
    last = s.window_end - flight.duration
    return min(last, flight.details.not_after) if flight.special else last
