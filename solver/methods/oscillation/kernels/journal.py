"""Beginning a move, and ending it: undone or accepted, in time proportional to what it touched."""

from solver.methods.oscillation.kernels.accounts import park, slot_of
from solver.methods.oscillation.kernels.departures import unpublish
from solver.methods.oscillation.kernels.lists import copy_into, discard
from solver.methods.oscillation.kernels.parcels import take_seats
from solver.methods.oscillation.kernels.state import NO_TAIL, Flight, Parcel, Search
from solver.methods.oscillation.kernels.summaries import summarise_booking, summarise_flight
from solver.native import kernel

_RELEASED = -1


@kernel
def _next_stamp(s: Search) -> int:
    s.journal.move = s.journal.move % 2_000_000_000 + 1
    return s.journal.move


@kernel
def begin_move(s: Search) -> None:
    journal = s.journal
    _next_stamp(s)
    s.now.penalty = 0.0  # weights change between moves, so only the difference within one has a meaning
    journal.before = s.now
    journal.published = False
    journal.flights.clear()
    journal.tails.clear()
    journal.parcels.clear()
    journal.new_flights.clear()
    journal.new_parcels.clear()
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


@kernel
def _undo_parcels(s: Search) -> None:
    while len(s.journal.parcels) > 0:
        was = s.journal.parcels.pop()
        take_seats(was.parcel.trip, was.count - was.parcel.count)
        was.parcel.count = was.count
        was.parcel.unit_cost = was.unit_cost
    while len(s.journal.new_parcels) > 0:
        parcel = s.journal.new_parcels.pop()
        parcel.terms.booking.parcels.pop()
        for place in range(parcel.trip.size):
            parcel.trip.legs[place].parcels.pop()
        own = parcel.terms.booking.booked
        for place in range(own.size if parcel.is_moved else 0):
            own.legs[place].particulars.moved.pop()
        s.spare_parcels.append(parcel)


@kernel
def _add_slot_room(s: Search, flight: Flight, room: int) -> None:
    if flight.tail is not NO_TAIL:
        for direction in range(2):
            slot_of(s, flight, direction).room += room


@kernel
def _undo_flights(s: Search) -> None:
    if s.journal.published:
        unpublish(s)
    for was in s.journal.flights:
        flight = was.flight
        _add_slot_room(s, flight, 1)
        flight.tail = was.tail
        flight.hold = was.hold
        flight.earliest = was.earliest
        flight.departure = was.departure
        flight.duration = was.duration
        _add_slot_room(s, flight, -1)
    for flight in s.journal.new_flights:
        s.spare_flights.append(flight)


@kernel
def undo_move(s: Search) -> None:
    _undo_parcels(s)
    _undo_flights(s)
    for flight in s.journal.positioning:
        flight.particulars.is_positioning = not flight.particulars.is_positioning
    for tail in s.journal.tails:
        copy_into(tail.route, tail.route_before)
        park(s, tail, tail.end_before)
        tail.fault = tail.fault_before
    s.now = s.journal.before


@kernel
def _release(s: Search, parcel: Parcel) -> None:
    parcel.count = _RELEASED
    discard(parcel.terms.booking.parcels, parcel)
    for place in range(parcel.trip.size):
        discard(parcel.trip.legs[place].parcels, parcel)
    own = parcel.terms.booking.booked
    for place in range(own.size if parcel.is_moved else 0):
        discard(own.legs[place].particulars.moved, parcel)
    s.spare_parcels.append(parcel)


@kernel
def _update_summaries(s: Search) -> None:
    stamp = _next_stamp(s)
    for was in s.journal.parcels:
        booking, trip = was.parcel.terms.booking, was.parcel.trip
        if booking.refreshed_at != stamp:
            booking.refreshed_at = stamp
            summarise_booking(s, booking)
        for place in range(trip.size):
            if trip.legs[place].touched_at != stamp:
                trip.legs[place].touched_at = stamp
                summarise_flight(s, trip.legs[place])


@kernel
def accept_move(s: Search) -> None:
    for was in s.journal.parcels:
        if was.parcel.count == 0:
            _release(s, was.parcel)
    _update_summaries(s)
    for change in s.journal.flights:
        if change.flight.created and change.flight.tail is NO_TAIL:
            s.spare_flights.append(change.flight)
