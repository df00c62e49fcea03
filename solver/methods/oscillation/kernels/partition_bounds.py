"""Keeps a thread to its own parts of the day, so that all threads' plans can be joined into one.

A thread may change the flights that lie wholly within its parts. Every aircraft stays where it is at each cut
between parts, and no thread takes an additional seat in another's part.
"""

from solver.methods.oscillation.kernels.accounts import arrival, stop_airport
from solver.methods.oscillation.kernels.state import Booking, Flight, Group, Search, Tail
from solver.model.clock import HOUR
from solver.native import kernel


@kernel
def part_end(s: Search, time: int) -> int:
    """Returns when the thread's part that holds this time ends, or 0 if the part is another thread's."""
    ends = s.partition.ends
    return ends[max(0, min(time // HOUR, len(ends) - 1))]


@kernel
def is_within_part(s: Search, flight: Flight) -> bool:
    tail = flight.tail
    return arrival(flight) + max(tail.turn_round, tail.transit) <= part_end(s, flight.departure)


@kernel
def meets_part(s: Search, start: int, end: int) -> bool:
    """Returns whether the period overlaps one of this thread's parts of the day."""
    while start < end and part_end(s, start) == 0:
        start += HOUR
    return part_end(s, min(start, end)) > 0


@kernel
def is_own_booking(s: Search, booking: Booking) -> bool:
    return part_end(s, booking.terms.ready + s.partition.patience) > 0


@kernel
def is_own_group(s: Search, group: Group) -> bool:
    if group.trip.size == 0:
        return is_own_booking(s, group.terms.booking)
    return not group.trip.legs[0].foreign


@kernel
def place_at(tail: Tail, cut: int, place: int) -> int:
    """Returns the place of the first flight, from this place on, that leaves at or after the cut."""
    while place < len(tail.route) and tail.route[place].departure < cut:
        place += 1
    return place


@kernel
def keeps_crossings(s: Search, tail: Tail) -> bool:
    """Returns whether the aircraft is still where it must be at each cut between parts."""
    place = 0
    for index in range(len(tail.crossings)):
        place = place_at(tail, s.partition.cuts[index], place)
        if stop_airport(tail, place) is not tail.crossings[index]:
            return False
        # A further leg depends on the flight before it, which is another thread's.
        if place < len(tail.route) and tail.route[place].previous_leg != 0 and not tail.route[place].frozen:
            return False
    return True
