"""Moves that change when flights leave."""

from solver.methods.oscillation.kernels.accounts import arrival, is_movable
from solver.methods.oscillation.kernels.aiming import any_group, pick_booking, pick_flight
from solver.methods.oscillation.kernels.capacity import slot_of
from solver.methods.oscillation.kernels.chance import below, between, chance
from solver.methods.oscillation.kernels.fares import connects_at, has_room
from solver.methods.oscillation.kernels.groups import leg_of
from solver.methods.oscillation.kernels.routes import ask, edit, pair_of, place_of
from solver.methods.oscillation.kernels.state import (
    NO_BOOKING,
    NO_FLIGHT,
    NO_TAIL,
    Flight,
    Pair,
    Search,
    Terms,
    Trip,
)
from solver.methods.oscillation.kernels.timing import ground_time, ripple
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import HOUR
from solver.native import kernel


@kernel
def retime(s: Search, flight: Flight, departure: int) -> bool:
    """Moves a flight's departure, and brings late flights before it forward where that is needed."""
    tail, place = flight.tail, place_of(flight)
    edit(s, tail)
    ask(s, flight, departure)
    if s.style.asked is NO_FLIGHT:
        s.style.asked = flight
    while place > tail.first_free:
        later, previous = tail.route[place], tail.route[place - 1]
        latest = later.hold - ground_time(tail, previous, later) - previous.duration
        if previous.frozen or previous.departure <= max(latest, previous.not_before):
            break
        ask(s, previous, latest)
        place -= 1
    return ripple(s, tail, place)


@kernel
def _ready_for_leg(terms: Terms, trip: Trip, place: int) -> int:
    if place == 0:
        return terms.ready
    ready = connects_at(trip.legs[place - 1])
    return max(ready, terms.booking.turn_ready) if place == trip.turn_place else ready


@kernel
def boarding_complete(flight: Flight) -> int:
    """Returns the first departure that leaves none of the flight's passengers behind."""
    ready = flight.not_before
    for group in flight.groups:
        ready = max(ready, _ready_for_leg(group.terms, group.trip, leg_of(group.trip, flight)))
    return ready


@kernel
def _under_compensation_limit(s: Search, flight: Flight) -> int:
    if len(flight.groups) == 0:
        return flight.departure
    terms = any_group(s, flight.groups).terms
    delay = arrival(flight) - terms.due
    allowed = 0
    for step in s.prices.passengers.bands[terms.band].steps:
        if delay > step.after:
            allowed = step.after
    return flight.departure - delay + allowed


@kernel
def _earlier_departure(s: Search, flight: Flight, minute: int) -> int:
    way = below(s, 6)
    if way == 0:
        return flight.departure - below(s, 10 * HOUR) if flight.created else flight.not_before
    if way == 1:
        return flight.departure - between(s, 1, 40)
    if way == 2:  # This is the last minute of the previous hour, or the first of a recent one.
        return flight.departure - minute - (1 if chance(s, 0.5) else HOUR * below(s, 4))
    return _under_compensation_limit(s, flight) if way == 3 else boarding_complete(flight)


@kernel
def _later_departure(s: Search, flight: Flight, minute: int) -> int:
    way = below(s, 3)
    if way == 0:
        return flight.departure + between(s, 1, 40)
    hours = 1 if way == 1 else between(s, 1, 3 if chance(s, 0.7) else 12)
    return flight.departure - minute + HOUR * hours


@kernel
def retime_move(s: Search) -> bool:
    """Moves a flight near the focus to an earlier or a later departure."""
    flight = pick_flight(s)
    if flight is NO_FLIGHT:
        return False
    if flight.special and flight.departure != flight.planned and chance(s, 0.2):
        return retime(s, flight, flight.planned)
    is_late = flight.departure > flight.not_before
    has_slots = slot_of(flight, DEPARTURES).room >= 0 and slot_of(flight, ARRIVALS).room >= 0
    if not is_late and has_slots and chance(s, 0.7):
        return False
    s.style.insists = chance(s, 0.4)
    minute = (flight.departure if chance(s, 0.5) else arrival(flight)) % HOUR
    if is_late and chance(s, 2 / 3):
        departure = max(flight.not_before, _earlier_departure(s, flight, minute))
    else:
        departure = _later_departure(s, flight, minute)
    return departure != flight.departure and retime(s, flight, departure)


@kernel
def _last_missed(pair: Pair, ready: int) -> Flight:
    missed = NO_FLIGHT
    for departure in pair.departures:
        if departure.time < ready:
            missed = departure.flight
    return missed


@kernel
def wait_move(s: Search) -> bool:
    """Holds a flight for unhappy passengers who just miss it, or hurries the one that brings them."""
    booking = pick_booking(s)
    if booking is NO_BOOKING:
        return False
    trip = any_group(s, booking.groups).trip
    if trip.size == 0 or chance(s, 0.5):
        trip = booking.booked
    place = below(s, trip.size)
    if trip.size == 0 or (place > 0 and trip.legs[place - 1].tail is NO_TAIL):
        return False
    leg, ready = trip.legs[place], _ready_for_leg(booking.terms, trip, place)
    missed = _last_missed(
        pair_of(leg.origin, leg.destination if chance(s, 0.8) else booking.destination), ready
    )
    if missed is NO_FLIGHT:
        return False
    flight, departure = missed, ready
    if place > 0 and is_movable(trip.legs[place - 1]) and chance(s, 0.4):
        flight = trip.legs[place - 1]
        departure = missed.departure - flight.destination.connection - flight.duration
    return is_movable(flight) and departure >= flight.not_before and retime(s, flight, departure)


@kernel
def gather_move(s: Search) -> bool:
    """Delays a flight with free seats until unhappy passengers at its origin can board (Sinclair et al.)."""
    flight = pick_flight(s)
    if flight is NO_FLIGHT or not has_room(flight):
        return False
    unhappy = pair_of(flight.origin, flight.destination).unhappy
    if len(unhappy) == 0 or chance(s, 0.3):
        unhappy = flight.origin.unhappy_leaving
    for _ in range(min(8, len(unhappy))):
        unhappy_booking = unhappy[below(s, len(unhappy))]
        wait = unhappy_booking.terms.ready - flight.departure
        if wait > 0 and wait * flight.minute_cost < 4 * unhappy_booking.unit_cost * unhappy_booking.count:
            return retime(s, flight, unhappy_booking.terms.ready)
    return False
