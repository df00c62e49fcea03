"""Putting passengers on trips and taking them off, with the running cost."""

from solver.methods.oscillation.kernels.fares import (
    is_own_trip,
    trip_fees,
    unit_cost_of,
)
from solver.methods.oscillation.kernels.lists import open_gap
from solver.methods.oscillation.kernels.state import Booking, Flight, Parcel, Search, Trip
from solver.native import kernel, new_item, prefetch


@kernel
def prefetch_parcels(flight: Flight) -> None:
    for parcel in flight.parcels:
        prefetch(parcel)
        prefetch(parcel.trip)


@kernel
def leg_of(trip: Trip, flight: Flight) -> int:
    place = 0
    while trip.legs[place] is not flight:
        place += 1
    return place


@kernel
def take_seats(trip: Trip, count: int) -> None:
    for place in range(trip.size):
        trip.legs[place].room[trip.cabins[place]] -= count


@kernel
def set_parcel(s: Search, parcel: Parcel, count: int, unit_cost: float) -> None:
    """An emptied parcel stays in its lists until the move is accepted."""
    was = new_item(s.journal.parcels)
    was.parcel = parcel
    was.count = parcel.count
    was.unit_cost = parcel.unit_cost
    s.now.cost += count * unit_cost - parcel.count * parcel.unit_cost
    take_seats(parcel.trip, count - parcel.count)
    parcel.count = count
    parcel.unit_cost = unit_cost


@kernel
def _same_trip(one: Trip, other: Trip) -> bool:
    if one.size != other.size or one.turn_place != other.turn_place:
        return False
    place = 0
    while (
        place < one.size and one.legs[place] is other.legs[place] and one.cabins[place] == other.cabins[place]
    ):
        place += 1
    return place == one.size


@kernel
def _parcel_for(s: Search, booking: Booking, trip: Trip) -> Parcel:
    for parcel in booking.parcels:
        if _same_trip(parcel.trip, trip):
            return parcel
    # The store is never read back: it only hands out rows, which stay put when it grows.
    parcel = s.spare_parcels.pop() if len(s.spare_parcels) > 0 else new_item(s.parcel_store)
    parcel.terms = booking.terms
    parcel.trip = trip
    parcel.count = 0
    parcel.unit_cost = 0.0
    parcel.fees = trip_fees(s, booking, trip)
    parcel.is_moved = s.tariff.minds_own_trips and not is_own_trip(booking, trip)
    for place in range(trip.size):
        trip.legs[place].parcels.append(parcel)
    if parcel.is_moved:
        parcel.fees += s.tariff.flights.rebook if trip.size > 0 else 0.0
        for place in range(booking.booked.size):
            booking.booked.legs[place].particulars.moved.append(parcel)
    booking.parcels.append(parcel)
    s.journal.new_parcels.append(parcel)
    return parcel


@kernel
def seat(s: Search, booking: Booking, count: int, trip: Trip) -> None:
    parcel = _parcel_for(s, booking, trip)
    set_parcel(s, parcel, parcel.count + count, unit_cost_of(s, parcel))


@kernel
def add_waiting(
    s: Search, booking: Booking, count: int, old_unit_cost: float, priority: float, bumps: int
) -> None:
    """The queue is served from its end, where those with most to lose stand."""
    place = len(s.waiting)
    while place > 0 and s.waiting[place - 1].priority >= priority:
        place -= 1
    waiting = open_gap(s.waiting, place)
    waiting.booking = booking
    waiting.count = count
    waiting.old_unit_cost = old_unit_cost
    waiting.priority = priority
    waiting.bumps = bumps
    s.waiting_cost += count * old_unit_cost


@kernel
def unseat(s: Search, parcel: Parcel, count: int, bumps: int) -> None:
    terms = parcel.terms
    prefetch(terms.booking)
    add_waiting(s, terms.booking, count, parcel.unit_cost, (count + 10) * terms.lost_cost, bumps)
    set_parcel(s, parcel, parcel.count - count, parcel.unit_cost)
