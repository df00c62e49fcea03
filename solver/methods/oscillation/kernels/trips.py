"""Finds a booking's cheapest trip with free seats, by depth-first search over up to three legs."""

from solver.methods.oscillation.kernels.accounts import arrival
from solver.methods.oscillation.kernels.departures import set_bit
from solver.methods.oscillation.kernels.fares import (
    delay_cost,
    is_too_late,
    own_trip_cost,
    seat_price,
    trip_fees,
)
from solver.methods.oscillation.kernels.routes import pair_of
from solver.methods.oscillation.kernels.state import (
    IMPOSSIBLE,
    NO_AIRPORT,
    Airport,
    Booking,
    Flight,
    Search,
    Trip,
)
from solver.native import kernel, lowest_bit

_CENT = 0.005
"""A trip must be cheaper by this much, so that rounding never passes for a gain."""


@kernel
def _add_leg(trip: Trip, flight: Flight, cabin: int) -> None:
    trip.legs[trip.size] = flight
    trip.cabins[trip.size] = cabin
    trip.size += 1


@kernel
def _finish_with_one_leg(s: Search, airport: Airport, ready: int, cost: float) -> None:
    query = s.query
    for departure in pair_of(airport, query.destination).departures:
        if departure.time < ready:
            continue
        total = cost + delay_cost(s, query.terms, departure.arrival)
        if total >= query.limit:
            return
        price, cabin = seat_price(s, query.terms, departure.flight, query.bump_share)
        if total + price < query.limit:
            _add_leg(query.path, departure.flight, cabin)
            if not is_too_late(query.terms, query.path, departure.arrival):
                query.best = query.path
                query.limit = total + price - _CENT
            query.path.size -= 1


@kernel
def _next_feeder(
    s: Search, airport: Airport, via: Airport, place: int, ready: int, cost: float, below_price: float
) -> tuple[int, float]:
    """Adds to the path the next flight to ``via`` whose seat is cheaper than the one before.

    Returns its place in the departures, or -1, and the price of the seat.
    """
    query = s.query
    departures = pair_of(airport, via).departures
    onward = via.connection + pair_of(via, query.destination).fastest
    while place < len(departures) and below_price > 0:
        departure = departures[place]
        if departure.time >= ready:
            floor = cost + delay_cost(s, query.terms, departure.arrival + onward)
            if floor >= query.limit:
                break
            price, cabin = seat_price(s, query.terms, departure.flight, query.bump_share)
            if price < below_price and floor + price < query.limit:
                _add_leg(query.path, departure.flight, cabin)
                return place, price
        place += 1
    return -1, 0.0


@kernel
def _is_best_way_to(s: Search, airport: Airport, time: int, cost: float) -> bool:
    if airport.reached_in == s.query.id and airport.reached_at <= time and airport.reached_for <= cost:
        return False
    airport.reached_in = s.query.id
    airport.reached_at = time
    airport.reached_for = cost
    return True


@kernel
def _finish_with_two_legs(s: Search, airport: Airport, ready: int, cost: float, allowed: list[int]) -> None:
    query = s.query
    for word in range(len(allowed)):
        bits = airport.serves[word] & allowed[word]
        while bits != 0:
            via = s.airports[word * 64 + lowest_bit(bits)]
            bits ^= 1 << lowest_bit(bits)
            place, price = -1, IMPOSSIBLE
            while via is not query.origin:
                place, price = _next_feeder(s, airport, via, place + 1, ready, cost, price)
                if place < 0:
                    break
                lands = arrival(query.path.legs[query.path.size - 1])
                if _is_best_way_to(s, via, lands, cost + price):
                    _finish_with_one_leg(s, via, lands + via.connection, cost + price)
                query.path.size -= 1


@kernel
def _has_last_leg(s: Search, via: Airport, ready: int, cost: float) -> bool:
    query = s.query
    for departure in pair_of(via, query.destination).departures:
        if departure.time >= ready:
            total = cost + delay_cost(s, query.terms, departure.arrival)
            if total >= query.limit:
                break
            if total + seat_price(s, query.terms, departure.flight, query.bump_share)[0] < query.limit:
                return True
    return False


@kernel
def _find_gateways(s: Search, ready: int, cost: float) -> bool:
    """Marks the airports with a last leg that could be of use, which spares most of a three-leg search."""
    query, found = s.query, False
    for word in range(len(query.gateways)):
        query.gateways[word] = 0
        bits = query.destination.served_by[word]
        while bits != 0:
            via = s.airports[word * 64 + lowest_bit(bits)]
            bits ^= 1 << lowest_bit(bits)
            soonest = ready + pair_of(query.origin, via).fastest + 2 * via.connection
            if via is not query.origin and _has_last_leg(s, via, soonest, cost):
                set_bit(query.gateways, via.index, True)
                found = True
    return found


@kernel
def _finish_with_three_legs(s: Search, ready: int, cost: float) -> None:
    query = s.query
    for word in range(len(query.gateways)):
        bits = query.origin.serves[word]
        while bits != 0:
            via = s.airports[word * 64 + lowest_bit(bits)]
            bits ^= 1 << lowest_bit(bits)
            place, price = -1, IMPOSSIBLE
            while via is not query.destination:
                place, price = _next_feeder(s, query.origin, via, place + 1, ready, cost, price)
                if place < 0:
                    break
                lands = arrival(query.path.legs[query.path.size - 1])
                _finish_with_two_legs(s, via, lands + via.connection, cost + price, query.gateways)
                query.path.size -= 1


@kernel
def _extend_path(s: Search, origin: Airport, destination: Airport, ready: int, cost: float) -> bool:
    """Extends the path to the destination. Each extra leg pays a toll that is no part of the cost.

    The toll stands for the seat that the leg takes from other passengers.
    """
    query = s.query
    query.id = query.id % 2_000_000_000 + 1
    query.origin = origin
    query.destination = destination
    query.best.size = 0
    _finish_with_one_leg(s, origin, ready, cost)
    if query.limit > cost + query.toll:
        _finish_with_two_legs(s, origin, ready, cost + query.toll, destination.served_by)
    if query.limit > query.three_legs_above and _find_gateways(s, ready, cost + 2 * query.toll):
        _finish_with_three_legs(s, ready, cost + 2 * query.toll)
    return query.best.size > 0


@kernel
def _find_any_trip(s: Search, booking: Booking, limit: float, bump_share: float) -> bool:
    """Leaves in ``s.query.best`` the cheapest trip below the limit, or else a trip with no legs."""
    query = s.query
    query.bump_share = bump_share
    query.path.size = query.path.turn_place = query.best.turn_place = 0
    if booking.protected:
        query.best.size = 0
        return False
    origin, ready, cost = booking.origin, booking.terms.ready, 0.0
    if booking.turn is not NO_AIRPORT:
        # The outbound half of a round trip counts as late by as much as it delays the return.
        query.terms = booking.terms
        query.terms.due = booking.turn_ready - booking.turn.connection
        query.terms.limited = False
        query.limit = limit - _CENT
        if not _extend_path(s, origin, booking.turn, ready, cost):
            return False
        query.path = query.best
        query.path.turn_place = query.path.size
        lands = arrival(query.path.legs[query.path.size - 1])
        cost = query.limit + _CENT - delay_cost(s, query.terms, lands)
        origin, ready = booking.turn, max(booking.turn_ready, lands + booking.turn.connection)
    query.terms = booking.terms
    query.limit = limit - _CENT
    return _extend_path(s, origin, booking.destination, ready, cost)


@kernel
def _own_trip_with_room(s: Search, booking: Booking) -> float:
    """Returns the cost of a passenger on their own trip, or ``IMPOSSIBLE`` if it fails or is full."""
    own = booking.booked
    for place in range(own.size):
        if own.legs[place].room[own.cabins[place]] <= 0:
            return IMPOSSIBLE
    return own_trip_cost(s, booking) + trip_fees(s, booking, own)


@kernel
def find_trip(s: Search, booking: Booking, limit: float, bump_share: float) -> bool:
    """Leaves in ``s.query.best`` the cheapest trip below the limit, or else a trip with no legs.

    Any trip but the booking's own pays the price of rebooking.
    """
    own = _own_trip_with_room(s, booking) if s.prices.minds_own_trips else IMPOSSIBLE
    if _find_any_trip(s, booking, min(limit, own) - s.prices.flights.rebook, bump_share):
        return True
    if own < limit - _CENT:
        s.query.best = booking.booked
    return own < limit - _CENT
