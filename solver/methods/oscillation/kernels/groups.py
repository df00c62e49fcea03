"""Puts passengers on trips and takes them off, and updates the running cost."""

from solver.methods.oscillation.kernels.fares import (
    is_own_trip,
    trip_fees,
    unit_cost_of,
)
from solver.methods.oscillation.kernels.lists import open_gap
from solver.methods.oscillation.kernels.state import Booking, Flight, Group, Search, Trip
from solver.native import kernel, new_item, prefetch


@kernel
def prefetch_groups(flight: Flight) -> None:
    for group in flight.groups:
        prefetch(group)
        prefetch(group.trip)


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
def set_group(s: Search, group: Group, count: int, unit_cost: float) -> None:
    """Changes a group's size and cost. An empty group stays in its lists until the move is accepted."""
    was = new_item(s.journal.groups)
    was.group = group
    was.count = group.count
    was.unit_cost = group.unit_cost
    s.now.cost += count * unit_cost - group.count * group.unit_cost
    take_seats(group.trip, count - group.count)
    group.count = count
    group.unit_cost = unit_cost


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
def _group_for(s: Search, booking: Booking, trip: Trip) -> Group:
    for group in booking.groups:
        if _same_trip(group.trip, trip):
            return group
    # The store is never read back: it only hands out rows, which stay put when it grows.
    group = s.spare_groups.pop() if len(s.spare_groups) > 0 else new_item(s.group_store)
    group.terms = booking.terms
    group.trip = trip
    group.count = 0
    group.unit_cost = 0.0
    group.fees = trip_fees(s, booking, trip)
    group.is_moved = s.prices.minds_own_trips and not is_own_trip(booking, trip)
    for place in range(trip.size):
        trip.legs[place].groups.append(group)
    if group.is_moved:
        group.fees += s.prices.flights.rebook if trip.size > 0 else 0.0
        for place in range(booking.booked.size):
            booking.booked.legs[place].details.moved.append(group)
    booking.groups.append(group)
    s.journal.new_groups.append(group)
    return group


@kernel
def seat(s: Search, booking: Booking, count: int, trip: Trip) -> None:
    """Puts this many of a booking's passengers on the trip."""
    group = _group_for(s, booking, trip)
    set_group(s, group, group.count + count, unit_cost_of(s, group))


@kernel
def add_waiting(
    s: Search, booking: Booking, count: int, old_unit_cost: float, priority: float, bumps: int
) -> None:
    """Queues passengers for a seat. The queue is served from its end, which has the highest priority."""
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
def unseat(s: Search, group: Group, count: int, bumps: int) -> None:
    """Takes this many of a group's passengers off their trip, and queues them for another."""
    terms = group.terms
    prefetch(terms.booking)
    add_waiting(s, terms.booking, count, group.unit_cost, (count + 10) * terms.lost_cost, bumps)
    set_group(s, group, group.count - count, group.unit_cost)
