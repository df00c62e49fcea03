"""Restricts a state that has just been loaded to one thread's parts of the day."""

from solver.methods.oscillation.kernels.accounts import arrival, stop_airport
from solver.methods.oscillation.kernels.departures import unlist
from solver.methods.oscillation.kernels.journal import begin_move
from solver.methods.oscillation.kernels.partition_bounds import is_within_part, part_end, place_at
from solver.methods.oscillation.kernels.state import IMPOSSIBLE, NO_AIRPORT, NO_TAIL, Flight, Search, Tail
from solver.methods.oscillation.kernels.summaries import summarise_booking
from solver.native import kernel


@kernel
def _restrict_flight(s: Search, flight: Flight) -> None:
    if flight.tail is NO_TAIL:
        if not flight.created and part_end(s, flight.not_before + s.partition.patience) == 0:
            flight.frozen = True
        return
    flight.frozen = flight.frozen or not is_within_part(s, flight)
    flight.foreign = part_end(s, flight.departure) == 0


@kernel
def _restrict_tail(s: Search, tail: Tail) -> None:
    place = 0
    for cut in s.partition.cuts:
        place = place_at(tail, cut, place)
        tail.crossings.append(stop_airport(tail, place))
        if 0 < place < len(tail.route) and tail.route[place].previous_leg != 0:
            tail.route[place - 1].frozen = tail.route[place].frozen = True
    if tail.visit.airport is not NO_AIRPORT:
        spare = tail.visit.minutes_left
        for flight in tail.route:
            if arrival(flight) <= tail.visit.start:
                spare -= flight.duration
        tail.visit.minutes_left -= max(0, spare - spare // s.partition.threads)


@kernel
def _close_foreign_seats(s: Search) -> None:
    """Closes other threads' flights, except for the seats that this thread's passengers may give up."""
    begin_move(s)
    for flight in s.flights:
        if not flight.foreign:
            for group in flight.groups:
                for place in range(group.trip.size):
                    group.trip.legs[place].touched_at = s.journal.move
    for flight in s.flights:
        if flight.foreign and not flight.shuttle and flight.departure >= s.window_start:
            for cabin in range(3):
                flight.room[cabin] = 0
                flight.bump_loss[cabin] = IMPOSSIBLE
            if flight.touched_at != s.journal.move:
                unlist(flight)


@kernel
def set_up_partition(s: Search) -> None:
    """Freezes the flights and closes the seats that belong to other threads."""
    s.partition.up = True
    for flight in s.flights:
        _restrict_flight(s, flight)
    for tail in s.tails:
        _restrict_tail(s, tail)
    _close_foreign_seats(s)
    for place in range(len(s.unhappy) - 1, -1, -1):
        summarise_booking(s, s.unhappy[place].terms.booking)
