"""Keeps passengers on their own trips, and prices the booked flights that are left with nobody aboard.

After each move, a passenger who is on another trip has a reason: the own trip fails, or it is full of its
own passengers, or the other one arrives enough sooner. Where the airline prices that instead, it is charged.
"""

from solver.methods.oscillation.kernels.accounts import change_so_far
from solver.methods.oscillation.kernels.fares import has_lost_seat, unit_cost_of
from solver.methods.oscillation.kernels.fences import is_own_parcel
from solver.methods.oscillation.kernels.parcels import leg_of, seat, set_parcel, unseat
from solver.methods.oscillation.kernels.reseating import reseat_waiting
from solver.methods.oscillation.kernels.state import IMPOSSIBLE, NO_TAIL, Flight, Parcel, Search
from solver.native import kernel


@kernel
def _must_give_way(s: Search, parcel: Parcel, flight: Flight, cabin: int) -> bool:
    """Says whether a group holds a seat in this cabin that belongs to a confirmed passenger."""
    if parcel.count <= 0 or not parcel.is_moved or parcel.trip.cabins[leg_of(parcel.trip, flight)] != cabin:
        return False
    return not parcel.terms.booking.must_travel and (not s.fence.up or is_own_parcel(s, parcel))


@kernel
def _seats_to_be_had(s: Search, flight: Flight, cabin: int, parcel: Parcel) -> int:
    """Returns the seats that are free for a group, or held by itself or by others who must give way."""
    seats = flight.room[cabin]
    for other in flight.parcels:
        is_held = other is parcel and other.trip.cabins[leg_of(other.trip, flight)] == cabin
        if is_held or _must_give_way(s, other, flight, cabin):
            seats += other.count
    return seats


@kernel
def _return_to_own_trip(s: Search, parcel: Parcel) -> None:
    """Seats as many of a group on their own trip as it has seats for. Those who give way are left waiting."""
    booking, returning = parcel.terms.booking, parcel.count
    own = booking.booked
    for place in range(own.size):
        returning = min(returning, _seats_to_be_had(s, own.legs[place], own.cabins[place], parcel))
    if returning <= 0:
        return
    set_parcel(s, parcel, parcel.count - returning, parcel.unit_cost)
    seat(s, booking, returning, own)
    for place in range(own.size):
        flight, cabin = own.legs[place], own.cabins[place]
        for other in flight.parcels:
            if flight.room[cabin] < 0 and _must_give_way(s, other, flight, cabin):
                unseat(s, other, min(other.count, -flight.room[cabin]), 0)


@kernel
def review_group(s: Search, parcel: Parcel) -> None:
    """Returns a moved group to its own trip if it has no reason to be elsewhere, or charges for that."""
    if parcel.count <= 0 or not parcel.is_moved or (s.fence.up and not is_own_parcel(s, parcel)):
        return
    if s.tariff.flights.keeps_seats:
        if has_lost_seat(s, parcel):
            _return_to_own_trip(s, parcel)
        return
    cost = unit_cost_of(s, parcel)
    if cost != parcel.unit_cost and cost < IMPOSSIBLE:
        set_parcel(s, parcel, parcel.count, cost)


@kernel
def _offer_freed_seats(s: Search, parcel: Parcel) -> None:
    """Reviews those who could not have their own seats while this group, which has shrunk, held them."""
    for place in range(parcel.trip.size):
        flight, cabin = parcel.trip.legs[place], parcel.trip.cabins[place]
        is_short = (
            flight.tail is not NO_TAIL and flight.particulars.expected[cabin] > flight.tail.seats[cabin]
        )
        if is_short or parcel.terms.booking.must_travel:
            for other in range(len(flight.particulars.moved)):
                review_group(s, flight.particulars.moved[other])


@kernel
def review_changed_flights(s: Search) -> None:
    """Reviews the moved groups that are aboard the flights of this move, or that were booked on them."""
    for was in s.journal.flights:
        flight = was.flight
        if flight.tail is not NO_TAIL:
            for place in range(len(flight.particulars.moved)):
                review_group(s, flight.particulars.moved[place])
            for place in range(len(flight.parcels)):
                review_group(s, flight.parcels[place])


@kernel
def reprice_positioning(s: Search, flight: Flight) -> None:
    particulars, is_positioning = flight.particulars, False
    if flight.foreign or flight.shuttle:
        return
    if flight.tail is not NO_TAIL and flight.departure >= s.window_start:
        expected, aboard = 0, 0
        for cabin in range(3):
            expected += particulars.expected[cabin]
            aboard += flight.tail.seats[cabin] - flight.room[cabin]
        is_positioning = expected > 0 and aboard == 0
    if is_positioning != particulars.is_positioning:
        particulars.is_positioning = is_positioning
        s.now.cost += s.tariff.flights.positioning * (1 if is_positioning else -1)
        s.journal.positioning.append(flight)


@kernel
def finish_move(s: Search, limit: float) -> bool:
    """Reviews every group that this move has touched, and prices the flights that it has emptied or filled.

    Says whether the move still costs no more than the limit.
    """
    reviewed = 0
    while s.tariff.minds_own_trips and reviewed < len(s.journal.parcels):
        parcel, count_before = s.journal.parcels[reviewed].parcel, s.journal.parcels[reviewed].count
        review_group(s, parcel)
        if parcel.count < count_before:
            _offer_freed_seats(s, parcel)
        reviewed += 1
        if len(s.waiting) > 0:
            reseat_waiting(s, IMPOSSIBLE, False)
    if s.tariff.flights.positioning > 0:
        for was in s.journal.flights:
            reprice_positioning(s, was.flight)
        for change in s.journal.parcels:
            for place in range(change.parcel.trip.size):
                reprice_positioning(s, change.parcel.trip.legs[place])
    return change_so_far(s) <= limit
