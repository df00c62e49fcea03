"""The lists of unhappy bookings and the sums per flight.

They only guide the search, so they are brought up to date when a move is accepted, never journalled.
"""

from solver.methods.oscillation.kernels.fences import is_own_booking, is_own_parcel
from solver.methods.oscillation.kernels.parcels import leg_of, prefetch_parcels
from solver.methods.oscillation.kernels.routes import pair_of
from solver.methods.oscillation.kernels.state import ECONOMY, IMPOSSIBLE, Booking, Flight, Grievance, Search
from solver.native import kernel, new_item

_MOST_COUNTED = 30_000


@kernel
def _unhappy_list(s: Search, booking: Booking, which: int) -> list[Grievance]:
    if which == 0:
        return s.unhappy
    if which == 1:
        return pair_of(booking.origin, booking.destination).unhappy
    return booking.origin.unhappy_leaving if which == 2 else booking.destination.unhappy_coming


@kernel
def summarise_booking(s: Search, booking: Booking) -> None:
    cost, dearest = 0.0, booking.parcels[0]
    is_own = not s.fence.up or is_own_booking(s, booking)
    for parcel in booking.parcels:
        if is_own or is_own_parcel(s, parcel):
            if cost == 0 or parcel.unit_cost > dearest.unit_cost:
                dearest = parcel
            cost += parcel.count * parcel.unit_cost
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
        grievance = unhappy[place]
        grievance.terms = booking.terms
        grievance.origin = booking.origin
        grievance.destination = booking.destination
        grievance.unit_cost = dearest.unit_cost - (0.0 if dearest.is_moved else s.tariff.flights.rebook)
        grievance.count = dearest.count
    booking.origin.cost_leaving += cost - booking.cost
    booking.destination.cost_coming += cost - booking.cost
    booking.cost = cost


@kernel
def summarise_flight(s: Search, flight: Flight) -> None:
    for cabin in range(3):
        flight.bump_loss[cabin] = IMPOSSIBLE
    if flight.shuttle or flight.foreign:
        return
    aboard, premium, aboard_cost, minute_cost = 0, 0, 0.0, 0.0
    prefetch_parcels(flight)
    for parcel in flight.parcels:
        place = leg_of(parcel.trip, flight)
        cabin = parcel.trip.cabins[place]
        loss = max(0.0, parcel.terms.lost_cost - parcel.unit_cost)
        loss += 0.0 if parcel.is_moved else s.tariff.confirmed_seat
        flight.bump_loss[cabin] = min(flight.bump_loss[cabin], loss)
        aboard += parcel.count
        aboard_cost += parcel.count * parcel.unit_cost
        if max(cabin, parcel.terms.cabin) < ECONOMY:
            premium += parcel.count
        if place == parcel.trip.size - 1:
            minute_cost += parcel.count * parcel.terms.delay_rate
    flight.aboard = min(aboard, _MOST_COUNTED)
    flight.premium_aboard = min(premium, _MOST_COUNTED)
    flight.aboard_cost = aboard_cost
    flight.minute_cost = minute_cost
