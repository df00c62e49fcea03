"""Keeps passengers on their own trips, and prices the booked flights that are left with nobody aboard.

After each move, a passenger who is on another trip has a reason: the own trip fails, or it is full of its
own passengers, or the other one arrives enough sooner. Where the airline prices that instead, it is charged.
"""

from solver.methods.oscillation.kernels.accounts import change_so_far
from solver.methods.oscillation.kernels.fares import has_lost_seat, unit_cost_of
from solver.methods.oscillation.kernels.groups import leg_of, seat, set_group, unseat
from solver.methods.oscillation.kernels.partition_bounds import is_own_group
from solver.methods.oscillation.kernels.reseating import reseat_waiting
from solver.methods.oscillation.kernels.state import IMPOSSIBLE, NO_TAIL, Flight, Group, Search
from solver.native import kernel


@kernel
def _must_give_way(s: Search, group: Group, flight: Flight, cabin: int) -> bool:
    """Says whether a group holds a seat in this cabin that belongs to a confirmed passenger."""
    if group.count <= 0 or not group.is_moved or group.trip.cabins[leg_of(group.trip, flight)] != cabin:
        return False
    return not group.terms.booking.must_travel and (not s.partition.up or is_own_group(s, group))


@kernel
def _seats_to_be_had(s: Search, flight: Flight, cabin: int, group: Group) -> int:
    """Returns the seats that are free for a group, or held by itself or by others who must give way."""
    seats = flight.room[cabin]
    for other in flight.groups:
        is_held = other is group and other.trip.cabins[leg_of(other.trip, flight)] == cabin
        if is_held or _must_give_way(s, other, flight, cabin):
            seats += other.count
    return seats


@kernel
def _return_to_own_trip(s: Search, group: Group) -> None:
    """Seats as many of a group on their own trip as it has seats for. Those who give way are left waiting."""
    booking, returning = group.terms.booking, group.count
    own = booking.booked
    for place in range(own.size):
        returning = min(returning, _seats_to_be_had(s, own.legs[place], own.cabins[place], group))
    if returning <= 0:
        return
    set_group(s, group, group.count - returning, group.unit_cost)
    seat(s, booking, returning, own)
    for place in range(own.size):
        flight, cabin = own.legs[place], own.cabins[place]
        for other in flight.groups:
            if flight.room[cabin] < 0 and _must_give_way(s, other, flight, cabin):
                unseat(s, other, min(other.count, -flight.room[cabin]), 0)


@kernel
def review_group(s: Search, group: Group) -> None:
    """Returns a moved group to its own trip if it has no reason to be elsewhere, or charges for that."""
    if group.count <= 0 or not group.is_moved or (s.partition.up and not is_own_group(s, group)):
        return
    if s.prices.flights.keeps_seats:
        if has_lost_seat(s, group):
            _return_to_own_trip(s, group)
        return
    cost = unit_cost_of(s, group)
    if cost != group.unit_cost and cost < IMPOSSIBLE:
        set_group(s, group, group.count, cost)


@kernel
def _offer_freed_seats(s: Search, group: Group) -> None:
    """Reviews those who could not have their own seats while this group, which has shrunk, held them."""
    for place in range(group.trip.size):
        flight, cabin = group.trip.legs[place], group.trip.cabins[place]
        is_short = flight.tail is not NO_TAIL and flight.details.expected[cabin] > flight.tail.seats[cabin]
        if is_short or group.terms.booking.must_travel:
            for other in range(len(flight.details.moved)):
                review_group(s, flight.details.moved[other])


@kernel
def review_changed_flights(s: Search) -> None:
    """Reviews the moved groups that are aboard the flights of this move, or that were booked on them."""
    for was in s.journal.flights:
        flight = was.flight
        # Those who were moved off a flight that is now cancelled no longer count as bumped.
        if flight.tail is not NO_TAIL or s.prices.flights.bump > 0:
            for place in range(len(flight.details.moved)):
                review_group(s, flight.details.moved[place])
        for place in range(0 if flight.tail is NO_TAIL else len(flight.groups)):
            review_group(s, flight.groups[place])


@kernel
def reprice_positioning(s: Search, flight: Flight) -> None:
    """Charges or refunds the price of flying a booked flight with no passengers."""
    details, is_positioning = flight.details, False
    if flight.foreign or flight.shuttle:
        return
    if flight.tail is not NO_TAIL and flight.departure >= s.window_start:
        expected, aboard = 0, 0
        for cabin in range(3):
            expected += details.expected[cabin]
            aboard += flight.tail.seats[cabin] - flight.room[cabin]
        is_positioning = expected > details.crew_seats and aboard == details.crew_seats
    if is_positioning != details.is_positioning:
        details.is_positioning = is_positioning
        s.now.cost += s.prices.flights.positioning * (1 if is_positioning else -1)
        s.journal.positioning.append(flight)


@kernel
def finish_move(s: Search, limit: float) -> bool:
    """Reviews every group that this move has touched, and prices the flights that it has emptied or filled.

    Says whether the move still costs no more than the limit.
    """
    reviewed = 0
    while s.prices.minds_own_trips and reviewed < len(s.journal.groups):
        group, count_before = s.journal.groups[reviewed].group, s.journal.groups[reviewed].count
        review_group(s, group)
        if group.count < count_before:
            _offer_freed_seats(s, group)
        reviewed += 1
        if len(s.waiting) > 0:
            reseat_waiting(s, IMPOSSIBLE, False)
    if s.prices.flights.positioning > 0:
        for was in s.journal.flights:
            reprice_positioning(s, was.flight)
        for change in s.journal.groups:
            for place in range(change.group.trip.size):
                reprice_positioning(s, change.group.trip.legs[place])
    return change_so_far(s) <= limit
