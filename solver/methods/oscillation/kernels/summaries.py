"""The lists of unhappy bookings and the sums per flight.

They only guide the search, so they are brought up to date when a move is accepted, never journalled.
"""

from solver.methods.oscillation.kernels.groups import leg_of, prefetch_groups
from solver.methods.oscillation.kernels.partition_bounds import is_own_booking, is_own_group
from solver.methods.oscillation.kernels.routes import pair_of
from solver.methods.oscillation.kernels.state import (
    ECONOMY,
    IMPOSSIBLE,
    Booking,
    Flight,
    Search,
    UnhappyBooking,
)
from solver.native import kernel, new_item

_MOST_COUNTED = 30_000
"""The cap on a flight's counts of passengers, which have 16 bits."""


@kernel
def _unhappy_list(s: Search, booking: Booking, which: int) -> list[UnhappyBooking]:
    if which == 0:
        return s.unhappy
    if which == 1:
        return pair_of(booking.origin, booking.destination).unhappy
    return booking.origin.unhappy_leaving if which == 2 else booking.destination.unhappy_coming


@kernel
def summarise_booking(s: Search, booking: Booking) -> None:
    """Updates the booking's cost, and its entries in the lists of unhappy bookings."""
    cost, dearest = 0.0, booking.groups[0]
    is_own = not s.partition.up or is_own_booking(s, booking)
    for group in booking.groups:
        if is_own or is_own_group(s, group):
            if cost == 0 or group.unit_cost > dearest.unit_cost:
                dearest = group
            cost += group.count * group.unit_cost
    if cost == booking.cost:
        return
    for which in range(4):
        unhappy = _unhappy_list(s, booking, which)
        if booking.cost == 0:
            booking.places[which] = len(unhappy)
            new_item(unhappy)
        place = booking.places[which]
        if cost == 0:
            unhappy[place] = unhappy[len(unhappy) - 1]
            unhappy.pop().terms.booking.places[which] = place
            continue
        unhappy_booking = unhappy[place]
        unhappy_booking.terms = booking.terms
        unhappy_booking.origin = booking.origin
        unhappy_booking.destination = booking.destination
        unhappy_booking.unit_cost = dearest.unit_cost - (0.0 if dearest.is_moved else s.prices.flights.rebook)
        unhappy_booking.count = dearest.count
    booking.origin.cost_leaving += cost - booking.cost
    booking.destination.cost_coming += cost - booking.cost
    booking.cost = cost


@kernel
def summarise_flight(s: Search, flight: Flight) -> None:
    """Updates the flight's sums over its passengers."""
    for cabin in range(3):
        flight.bump_loss[cabin] = IMPOSSIBLE
    if flight.shuttle or flight.foreign:
        return
    aboard, premium, aboard_cost, minute_cost = 0, 0, 0.0, 0.0
    prefetch_groups(flight)
    for group in flight.groups:
        place = leg_of(group.trip, flight)
        cabin = group.trip.cabins[place]
        loss = max(0.0, group.terms.lost_cost - group.unit_cost)
        loss += 0.0 if group.is_moved else s.prices.confirmed_seat
        flight.bump_loss[cabin] = min(flight.bump_loss[cabin], loss)
        aboard += group.count
        aboard_cost += group.count * group.unit_cost
        if max(cabin, group.terms.cabin) < ECONOMY:
            premium += group.count
        if place == group.trip.size - 1:
            minute_cost += group.count * group.terms.delay_rate
    flight.aboard = min(aboard, _MOST_COUNTED)
    flight.premium_aboard = min(premium, _MOST_COUNTED)
    flight.aboard_cost = aboard_cost
    flight.minute_cost = minute_cost
