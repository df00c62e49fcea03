"""Offers the free seats of a new, earlier, held or larger flight to unhappy passengers."""

from solver.methods.oscillation.kernels.accounts import arrival
from solver.methods.oscillation.kernels.chance import below
from solver.methods.oscillation.kernels.fares import connects_at, delay_cost, has_room, seat_price
from solver.methods.oscillation.kernels.lists import open_gap
from solver.methods.oscillation.kernels.reseating import improve_group
from solver.methods.oscillation.kernels.routes import pair_of
from solver.methods.oscillation.kernels.state import (
    IMPOSSIBLE,
    NO_FLIGHT,
    Flight,
    Offer,
    Search,
    UnhappyBooking,
)
from solver.native import kernel
from solver.problem.passenger_prices import INTERCONTINENTAL, LONGEST_DELAY


@kernel
def _cost_of_reaching(s: Search, unhappy_booking: UnhappyBooking, flight: Flight) -> float:
    best = IMPOSSIBLE
    for feeder in pair_of(unhappy_booking.origin, flight.origin).departures:
        if feeder.arrival + flight.origin.connection > flight.departure or best == 0:
            break
        if feeder.time >= unhappy_booking.terms.ready:
            best = min(best, seat_price(s, unhappy_booking.terms, feeder.flight, 1.0)[0])
    return best


@kernel
def _cost_of_going_on(s: Search, unhappy_booking: UnhappyBooking, flight: Flight) -> float:
    best = unhappy_booking.unit_cost
    for onward in pair_of(flight.destination, unhappy_booking.destination).departures:
        if onward.time >= connects_at(flight):
            delay = delay_cost(s, unhappy_booking.terms, onward.arrival)
            if delay >= best:
                break
            best = min(best, delay + seat_price(s, unhappy_booking.terms, onward.flight, 1.0)[0])
    return best


@kernel
def _cost_using(s: Search, unhappy_booking: UnhappyBooking, flight: Flight) -> float:
    """Estimates what a passenger would cost on a trip of one or two legs that uses this flight."""
    terms = unhappy_booking.terms
    cost = delay_cost(s, terms, arrival(flight))
    if terms.ready > flight.departure or cost + s.tuning.least_offer >= unhappy_booking.unit_cost:
        return IMPOSSIBLE
    if flight.destination is not unhappy_booking.destination:
        cost = _cost_of_going_on(s, unhappy_booking, flight)
    elif (
        terms.limited and arrival(flight) - terms.due > LONGEST_DELAY and flight.leg_type != INTERCONTINENTAL
    ):
        return IMPOSSIBLE
    elif flight.origin is not unhappy_booking.origin:
        cost += _cost_of_reaching(s, unhappy_booking, flight)
    return cost + seat_price(s, terms, flight, 0.0)[0]


@kernel
def _sample_offers(
    s: Search, flight: Flight, unhappy: list[UnhappyBooking], sample: int, direct: bool, first: int
) -> None:
    """Adds offers for a sample of a list, keeping those from ``first`` on in order of falling gain."""
    at = below(s, len(unhappy)) if len(unhappy) > sample else 0
    for _ in range(min(sample, len(unhappy))):
        unhappy_booking = unhappy[at]
        at = at + 1 if at + 1 < len(unhappy) else 0
        if direct != (
            unhappy_booking.origin is flight.origin and unhappy_booking.destination is flight.destination
        ):
            continue
        unit_cost = _cost_using(s, unhappy_booking, flight)
        gain = unhappy_booking.unit_cost - unit_cost
        if gain > 0.01:
            place = len(s.offers)
            while place > first and s.offers[place - 1].gain < gain:
                place -= 1
            offer = open_gap(s.offers, place)
            offer.booking = unhappy_booking.terms.booking
            offer.flight = flight
            offer.gain = gain
            offer.unit_cost = unit_cost
            offer.count = unhappy_booking.count


@kernel
def collect_offers(s: Search, flight: Flight) -> float:
    """Lists the bookings that could use a flight's free seats, and returns what they might save."""
    if flight.shuttle or not has_room(flight):
        return 0.0
    first, sample = len(s.offers), s.tuning.offer_sample
    leaving, coming = flight.origin.unhappy_leaving, flight.destination.unhappy_coming
    # Few of those at a hub have any use for one flight, so the quieter end gets the larger sample.
    quiet, busy = (coming, leaving) if len(leaving) > len(coming) else (leaving, coming)
    _sample_offers(s, flight, pair_of(flight.origin, flight.destination).unhappy, 4 * sample, True, first)
    _sample_offers(s, flight, quiet, 3 * sample, False, first)
    _sample_offers(s, flight, busy, sample // 2, False, first)
    saving, room = 0.0, flight.room[0] + flight.room[1] + flight.room[2]
    for place in range(first, len(s.offers)):
        count = max(0, min(room, s.offers[place].count))
        saving += count * s.offers[place].gain
        room -= count
    return saving


@kernel
def _take_offer(s: Search, offer: Offer) -> Flight:
    """Moves a booking to a cheaper trip. Returns a full flight on which this frees seats, or null."""
    freed = NO_FLIGHT
    for place in range(len(offer.booking.groups)):
        group = offer.booking.groups[place]
        if group.count > 0 and group.unit_cost > offer.unit_cost and has_room(offer.flight):
            was_full = group.trip.size > 0 and not has_room(group.trip.legs[0])
            if improve_group(s, group, 1.0, 1) and was_full:
                freed = group.trip.legs[0]
    return freed


@kernel
def take_offers(s: Search) -> None:
    """Acts on the collected offers. The first seats that this frees on a full flight are offered too."""
    passed_on = False
    for offer in s.offers:
        if has_room(offer.flight):
            freed = _take_offer(s, offer)
            if freed is not NO_FLIGHT and not passed_on:
                passed_on = True
                collect_offers(s, freed)
