"""What a trip costs a passenger."""

from solver.methods import kernel_prices
from solver.methods.oscillation.kernels.accounts import arrival
from solver.methods.oscillation.kernels.state import (
    ECONOMY,
    IMPOSSIBLE,
    NO_TAIL,
    Booking,
    Flight,
    Group,
    Search,
    Terms,
    Trip,
)
from solver.model.objective_terms import LEAST_GAIN
from solver.native import kernel
from solver.problem.passenger_prices import INTERCONTINENTAL, LONGEST_DELAY, LONGEST_INTERCONTINENTAL_DELAY


@kernel
def connects_at(flight: Flight) -> int:
    """Returns the first minute at which the flight's passengers can board another."""
    return arrival(flight) + flight.destination.connection


@kernel
def delay_cost(s: Search, terms: Terms, arrives: int) -> float:
    """Returns one passenger's cost for arriving at this time, or ``IMPOSSIBLE`` if no trip may."""
    delay = arrives - terms.due
    if delay <= 0:
        return 0.0
    if delay > LONGEST_INTERCONTINENTAL_DELAY and terms.limited:
        return IMPOSSIBLE
    return kernel_prices.delay_price(s.prices.passengers, terms.band, terms.delay_rate, delay)


@kernel
def downgrade_fee(s: Search, booked: int, given: int, leg_type: int) -> float:
    return kernel_prices.downgrade_fee(s.prices.passengers, booked, given, leg_type)


@kernel
def downgrade_cost(s: Search, terms: Terms, flight: Flight, cabin: int) -> float:
    if cabin <= terms.cabin:
        return 0.0
    if terms.mixed_cabins:  # A seat in the booked cabin is no downgrade.
        booked = terms.booking.ticketed
        for place in range(booked.size):
            if booked.legs[place] is flight and booked.cabins[place] == cabin:
                return 0.0
    return downgrade_fee(s, terms.cabin, cabin, flight.leg_type)


@kernel
def is_too_late(terms: Terms, trip: Trip, arrives: int) -> bool:
    """Returns whether the trip arrives later than the longest delay allowed for it."""
    if arrives - terms.due <= LONGEST_DELAY or not terms.limited:
        return False
    for place in range(trip.size):
        if trip.legs[place].leg_type == INTERCONTINENTAL:
            return arrives - terms.due > LONGEST_INTERCONTINENTAL_DELAY
    return True


@kernel
def trip_cost(s: Search, terms: Terms, trip: Trip) -> float:
    """Returns one passenger's cost without downgrades, or ``IMPOSSIBLE`` if the trip cannot be made."""
    if trip.size == 0:
        return terms.lost_cost
    ready = terms.ready
    for place in range(trip.size):
        flight = trip.legs[place]
        if place > 0 and place == trip.turn_place:
            ready = max(ready, terms.booking.turn_ready)
        if flight.tail is NO_TAIL or flight.departure < ready:
            return IMPOSSIBLE
        ready = connects_at(flight)
    arrives = arrival(trip.legs[trip.size - 1])
    return IMPOSSIBLE if is_too_late(terms, trip, arrives) else delay_cost(s, terms, arrives)


@kernel
def has_room(flight: Flight) -> bool:
    return flight.room[ECONOMY] > 0 or flight.room[1] > 0 or flight.room[0] > 0


@kernel
def seat_price(s: Search, terms: Terms, flight: Flight, bump_share: float) -> tuple[float, int]:
    """Returns the price and the cabin of the cheapest seat.

    A seat in a full cabin costs ``bump_share`` of what its cheapest passenger would lose.
    """
    cabin = terms.cabin
    while cabin >= 0:
        if flight.room[cabin] > 0:
            return 0.0, cabin
        cabin -= 1
    best, best_cabin = IMPOSSIBLE, 0
    for cabin in range(3):
        price = 0.0
        if flight.room[cabin] <= 0:
            if bump_share == 0 or flight.bump_loss[cabin] >= IMPOSSIBLE / 2:
                continue
            price = 0.01 + bump_share * flight.bump_loss[cabin]
        price += downgrade_cost(s, terms, flight, cabin)
        if price < best:
            best, best_cabin = price, cabin
    return best, best_cabin


@kernel
def is_own_trip(booking: Booking, trip: Trip) -> bool:
    own, place = booking.booked, 0
    if own.size != trip.size:
        return False
    while (
        place < own.size and own.legs[place] is trip.legs[place] and own.cabins[place] == trip.cabins[place]
    ):
        place += 1
    return place == own.size


@kernel
def own_trip_cost(s: Search, booking: Booking) -> float:
    """Returns the cost of a passenger on their own trip without fees, or ``IMPOSSIBLE`` if it fails."""
    own = booking.booked
    if own.size == 0 or own.legs[own.size - 1].destination is not booking.destination:
        return IMPOSSIBLE
    return trip_cost(s, booking.terms, own)


@kernel
def trip_fees(s: Search, booking: Booking, trip: Trip) -> float:
    """Returns one passenger's fees for the downgrades on a trip."""
    fees = 0.0
    for place in range(trip.size):
        fees += downgrade_cost(s, booking.terms, trip.legs[place], trip.cabins[place])
    return fees


@kernel
def has_lost_seat(s: Search, group: Group) -> bool:
    """Returns whether a moved group's own trip works, and its present trip does not arrive much sooner."""
    booking, trip = group.terms.booking, group.trip
    if own_trip_cost(s, booking) >= IMPOSSIBLE:
        return False
    own_arrival = arrival(booking.booked.legs[booking.booked.size - 1])
    return trip.size == 0 or arrival(trip.legs[trip.size - 1]) > own_arrival - LEAST_GAIN


@kernel
def _is_oversold(trip: Trip) -> bool:
    for place in range(trip.size):
        flight, cabin = trip.legs[place], trip.cabins[place]
        if flight.details.expected[cabin] > flight.tail.seats[cabin]:
            return True
    return False


@kernel
def unit_cost_of(s: Search, group: Group) -> float:
    """Returns what each passenger of a group costs as the flights stand, or at least ``IMPOSSIBLE``."""
    cost, bump = trip_cost(s, group.terms, group.trip) + group.fees, s.prices.flights.bump
    if bump > 0 and group.is_moved and has_lost_seat(s, group):
        return cost if _is_oversold(group.terms.booking.booked) else cost + bump
    return cost
