"""Finds seats for passengers who have none or poor ones, and ejects others where that is cheaper."""

from solver.methods.oscillation.kernels.accounts import change_so_far
from solver.methods.oscillation.kernels.chance import uniform
from solver.methods.oscillation.kernels.groups import (
    leg_of,
    prefetch_groups,
    seat,
    set_group,
    take_seats,
    unseat,
)
from solver.methods.oscillation.kernels.state import IMPOSSIBLE, NO_GROUP, Booking, Flight, Group, Search
from solver.methods.oscillation.kernels.trips import find_trip
from solver.native import kernel

_MOST_EJECTING_SPLITS = 8
"""After a party has been split over this many trips, the rest of it ejects nobody."""


@kernel
def cheapest_to_drop(s: Search, flight: Flight, cabin: int, spared: Booking) -> Group:
    """Returns the group in this cabin that loses least by being ejected, other than ``spared``."""
    best, best_loss = NO_GROUP, IMPOSSIBLE
    prefetch_groups(flight)
    for group in flight.groups:
        if group.count == 0 or group.terms.booking is spared:
            continue
        if group.trip.cabins[leg_of(group.trip, flight)] == cabin:
            loss = group.terms.lost_cost - group.unit_cost
            if s.noisy_victims:
                loss *= uniform(s)
            if s.prices.confirmed_seat > 0 and not group.is_moved:
                loss += s.prices.confirmed_seat
            if loss < best_loss:
                best, best_loss = group, loss
    return best


@kernel
def _board_best_trip(s: Search, booking: Booking, wanted: int, bumps: int) -> int:
    """Seats as many as fit on the trip just found, ejecting at most one group from each leg."""
    trip, count = s.query.best, wanted
    for place in range(trip.size):
        room = trip.legs[place].room[trip.cabins[place]]
        if room <= 0:
            victim = s.victims[place] = cheapest_to_drop(s, trip.legs[place], trip.cabins[place], booking)
            room = 0 if victim is NO_GROUP else victim.count
        count = min(count, room)
    if count == 0:
        return 0
    for place in range(trip.size):
        lacking = count - trip.legs[place].room[trip.cabins[place]]
        if lacking > 0:
            unseat(s, s.victims[place], lacking, bumps - 1)
    seat(s, booking, count, trip)
    return count


@kernel
def reseat_waiting(s: Search, limit: float, guessing: bool) -> bool:
    """Gives every waiting passenger a trip, or leaves them without one if none is found.

    Returns False as soon as the move must cost more than the limit. With ``guessing``, it does so as soon as
    the move would if those still waiting lost nearly as much as those already seated.
    """
    start, seated, everybody = change_so_far(s) + s.waiting_cost, 0, 0
    for waiting in s.waiting:
        everybody += waiting.count
    while len(s.waiting) > 0:
        waiting = s.waiting.pop()
        booking, left, old_unit_cost, bumps = (
            waiting.booking,
            waiting.count,
            waiting.old_unit_cost,
            waiting.bumps,
        )
        splits = 0
        while left > 0:
            forecast = change_so_far(s) + s.waiting_cost
            if guessing and seated < everybody:
                per_head = (
                    s.tuning.extrapolation * (forecast - start) / (seated + 10) + s.tuning.loss_per_head
                )
                forecast += (everybody - seated) * per_head
            if forecast > limit:
                return False
            find_trip(s, booking, booking.terms.lost_cost, s.query.chain_share if bumps > 0 else 0.0)
            count = _board_best_trip(s, booking, left, bumps)
            splits += 1
            if count == 0 or splits == _MOST_EJECTING_SPLITS:
                bumps = 0
            left -= count
            seated += count
            s.waiting_cost -= count * old_unit_cost
    return change_so_far(s) <= limit


@kernel
def improve_group(s: Search, group: Group, bump_share: float, bumps: int) -> bool:
    """Moves some of a group to a cheaper trip, if there is one. Those ejected are left waiting."""
    booking, count = group.terms.booking, group.count
    take_seats(group.trip, -count)  # The new trip may share a leg with the old one.
    found = find_trip(s, booking, group.unit_cost, bump_share)
    take_seats(group.trip, count)
    if not found:
        return False
    set_group(s, group, 0, group.unit_cost)
    moved = _board_best_trip(s, booking, count, bumps)
    set_group(s, group, group.count + count - moved, group.unit_cost)
    return moved > 0
