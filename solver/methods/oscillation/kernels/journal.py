"""Begins a move, and undoes or accepts it in time proportional to what it changed."""

from solver.methods.oscillation.crews.lines import begin_lines, undo_lines
from solver.methods.oscillation.kernels.accounts import park
from solver.methods.oscillation.kernels.capacity import add_slot_room
from solver.methods.oscillation.kernels.departures import unpublish
from solver.methods.oscillation.kernels.groups import take_seats
from solver.methods.oscillation.kernels.lists import copy_into, discard
from solver.methods.oscillation.kernels.state import NO_TAIL, Flight, Group, Search
from solver.methods.oscillation.kernels.summaries import summarise_booking, summarise_flight
from solver.methods.oscillation.visits.stations import undo_visits
from solver.native import kernel

_RELEASED = -1


@kernel
def _next_stamp(s: Search) -> int:
    s.journal.move = s.journal.move % 2_000_000_000 + 1
    return s.journal.move


@kernel
def begin_move(s: Search) -> None:
    """Clears the journal and the scratch space, and notes the totals before the move."""
    journal = s.journal
    _next_stamp(s)
    s.now.penalty = 0.0  # Weights change between moves, so only the change within one move counts.
    journal.before = s.now
    journal.published = False
    journal.flights.clear()
    journal.tails.clear()
    journal.groups.clear()
    journal.new_flights.clear()
    journal.new_groups.clear()
    journal.positioning.clear()
    s.segment.clear()
    s.opened.clear()
    s.rethink.clear()
    s.offers.clear()
    s.waiting.clear()
    s.waiting_cost = 0.0
    s.noisy_victims = False
    s.query.chain_share = 1.0
    s.query.three_legs_above = s.tuning.three_legs_above
    if s.has_gaps_to_mind:
        begin_lines(s)
        s.visits.edited.clear()


@kernel
def _undo_groups(s: Search) -> None:
    while len(s.journal.groups) > 0:
        was = s.journal.groups.pop()
        take_seats(was.group.trip, was.count - was.group.count)
        was.group.count = was.count
        was.group.unit_cost = was.unit_cost
    while len(s.journal.new_groups) > 0:
        group = s.journal.new_groups.pop()
        group.terms.booking.groups.pop()
        for place in range(group.trip.size):
            group.trip.legs[place].groups.pop()
        own = group.terms.booking.booked
        for place in range(own.size if group.is_moved else 0):
            own.legs[place].details.moved.pop()
        s.spare_groups.append(group)


@kernel
def _add_slot_room(flight: Flight, room: int) -> None:
    if flight.tail is not NO_TAIL:
        add_slot_room(flight, room)


@kernel
def _undo_flights(s: Search) -> None:
    if s.journal.published:
        unpublish(s)
    for was in s.journal.flights:
        flight = was.flight
        _add_slot_room(flight, 1)
        flight.tail = was.tail
        flight.hold = was.hold
        flight.earliest = was.earliest
        flight.departure = was.departure
        flight.duration = was.duration
        _add_slot_room(flight, -1)
    for flight in s.journal.new_flights:
        s.spare_flights.append(flight)


@kernel
def undo_move(s: Search) -> None:
    """Restores the state from before the move."""
    _undo_groups(s)
    _undo_flights(s)
    if s.has_gaps_to_mind:
        undo_lines(s)
        undo_visits(s)
    for flight in s.journal.positioning:
        flight.details.is_positioning = not flight.details.is_positioning
    for tail in s.journal.tails:
        copy_into(tail.route, tail.route_before)
        park(s, tail, tail.end_before)
        tail.fault = tail.fault_before
    s.now = s.journal.before


@kernel
def _release(s: Search, group: Group) -> None:
    group.count = _RELEASED
    discard(group.terms.booking.groups, group)
    for place in range(group.trip.size):
        discard(group.trip.legs[place].groups, group)
    own = group.terms.booking.booked
    for place in range(own.size if group.is_moved else 0):
        discard(own.legs[place].details.moved, group)
    s.spare_groups.append(group)


@kernel
def _update_summaries(s: Search) -> None:
    stamp = _next_stamp(s)
    for was in s.journal.groups:
        booking, trip = was.group.terms.booking, was.group.trip
        if booking.refreshed_at != stamp:
            booking.refreshed_at = stamp
            summarise_booking(s, booking)
        for place in range(trip.size):
            if trip.legs[place].touched_at != stamp:
                trip.legs[place].touched_at = stamp
                summarise_flight(s, trip.legs[place])


@kernel
def accept_move(s: Search) -> None:
    """Keeps the move, frees the rows that it emptied, and updates the summaries."""
    for was in s.journal.groups:
        if was.group.count == 0:
            _release(s, was.group)
    _update_summaries(s)
    for change in s.journal.flights:
        if change.flight.created and change.flight.tail is NO_TAIL:
            s.spare_flights.append(change.flight)
