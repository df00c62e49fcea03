"""Moves that make a flight fly faster, or slow it down again."""

from solver.methods.oscillation.kernels.accounts import set_duration
from solver.methods.oscillation.kernels.aiming import pick_booking
from solver.methods.oscillation.kernels.bindings import shortest_duration
from solver.methods.oscillation.kernels.chance import below, between, chance
from solver.methods.oscillation.kernels.routes import ask, edit, place_of
from solver.methods.oscillation.kernels.state import NO_BOOKING, NO_FLIGHT, NO_TAIL, Flight, Search
from solver.methods.oscillation.kernels.timing import clear_departure, ripple
from solver.native import kernel


@kernel
def _flight_and_need(s: Search) -> tuple[Flight, int]:
    """Draws a flight. Also returns the duration at which it makes a booked connection, or else 0."""
    booking = pick_booking(s) if chance(s, 0.5) else NO_BOOKING
    if booking is not NO_BOOKING and booking.booked.size > 0:
        trip = booking.booked
        place = below(s, trip.size)
        if place + 1 == trip.size:
            return trip.legs[place], 0
        return trip.legs[place], trip.legs[place + 1].departure - trip.legs[
            place
        ].destination.connection - trip.legs[place].departure
    focus = s.targets.focus
    if focus is NO_FLIGHT or focus.tail is NO_TAIL:
        return NO_FLIGHT, 0
    return focus.tail.route[max(0, place_of(focus) - below(s, 2))], 0


@kernel
def _has_speed_to_choose(s: Search, flight: Flight) -> bool:
    if flight.tail is NO_TAIL or not flight.special or flight.details.cruise == 0:
        return False
    return not flight.frozen or (flight.details.fixed and not s.partition.up)


@kernel
def _fly_in(s: Search, flight: Flight, duration: int) -> bool:
    tail = flight.tail
    edit(s, tail)
    s.style.asked = flight
    ask(s, flight, flight.hold)
    if not set_duration(s, flight, duration) or not ripple(s, tail, place_of(flight)):
        return False
    return clear_departure(tail, flight, flight.departure) == flight.departure


@kernel
def speed_move(s: Search) -> bool:
    """Changes a flight's duration within the limits of its cruise cut."""
    flight, duration = _flight_and_need(s)
    if flight is NO_FLIGHT or not _has_speed_to_choose(s, flight):
        return False
    shortest, block = shortest_duration(flight, flight.tail), flight.details.block
    if not shortest <= duration <= block:
        duration = between(s, shortest, block) if chance(s, 0.5) else flight.duration + between(s, -2, 2)
        duration = max(shortest, min(block, duration))
    return duration != flight.duration and _fly_in(s, flight, duration)


@kernel
def can_slow_down(s: Search, flight: Flight) -> bool:
    return _has_speed_to_choose(s, flight) and flight.duration < flight.details.block


@kernel
def slow_down(s: Search, flight: Flight) -> bool:
    """Gives back the flight's whole cruise cut, or one minute of it."""
    return _fly_in(s, flight, flight.details.block if chance(s, 0.5) else flight.duration + 1)
