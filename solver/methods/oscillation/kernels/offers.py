"""Offering the free seats of a new, earlier, held or roomier flight to unhappy passengers."""

from solver.methods.oscillation.kernels.accounts import arrival
from solver.methods.oscillation.kernels.chance import below
from solver.methods.oscillation.kernels.fares import connects_at, delay_cost, has_room, seat_price
from solver.methods.oscillation.kernels.lists import open_gap
from solver.methods.oscillation.kernels.reseating import improve_parcel
from solver.methods.oscillation.kernels.routes import pair_of
from solver.methods.oscillation.kernels.state import IMPOSSIBLE, NO_FLIGHT, Flight, Grievance, Offer, Search
from solver.native import kernel
from solver.problem.passenger_prices import INTERCONTINENTAL, LONGEST_DELAY


@kernel
def _cost_of_reaching(s: Search, grievance: Grievance, flight: Flight) -> float:
    best = IMPOSSIBLE
    for feeder in pair_of(grievance.origin, flight.origin).departures:
        if feeder.arrival + flight.origin.connection > flight.departure or best == 0:
            break
        if feeder.time >= grievance.terms.ready:
            best = min(best, seat_price(s, grievance.terms, feeder.flight, 1.0)[0])
    return best


@kernel
def _cost_of_going_on(s: Search, grievance: Grievance, flight: Flight) -> float:
    best = grievance.unit_cost
    for onward in pair_of(flight.destination, grievance.destination).departures:
        if onward.time >= connects_at(flight):
            delay = delay_cost(s, grievance.terms, onward.arrival)
            if delay >= best:
                break
            best = min(best, delay + seat_price(s, grievance.terms, onward.flight, 1.0)[0])
    return best


@kernel
def _cost_using(s: Search, grievance: Grievance, flight: Flight) -> float:
    """Roughly what a passenger would cost on a trip of one or two legs that uses this flight."""
    terms = grievance.terms
    cost = delay_cost(s, terms, arrival(flight))
    if terms.ready > flight.departure or cost + s.tuning.least_offer >= grievance.unit_cost:
        return IMPOSSIBLE
    if flight.destination is not grievance.destination:
        cost = _cost_of_going_on(s, grievance, flight)
    elif (
        terms.limited and arrival(flight) - terms.due > LONGEST_DELAY and flight.leg_type != INTERCONTINENTAL
    ):
        return IMPOSSIBLE
    elif flight.origin is not grievance.origin:
        cost += _cost_of_reaching(s, grievance, flight)
    return cost + seat_price(s, terms, flight, 0.0)[0]


@kernel
def _canvass(
    s: Search, flight: Flight, unhappy: list[Grievance], sample: int, direct: bool, first: int
) -> None:
    """Adds offers for a sample of a list, keeping those from ``first`` on in order of falling gain."""
    at = below(s, len(unhappy)) if len(unhappy) > sample else 0
    for _ in range(min(sample, len(unhappy))):
        grievance = unhappy[at]
        at = at + 1 if at + 1 < len(unhappy) else 0
        if direct != (grievance.origin is flight.origin and grievance.destination is flight.destination):
            continue
        unit_cost = _cost_using(s, grievance, flight)
        gain = grievance.unit_cost - unit_cost
        if gain > 0.01:
            place = len(s.offers)
            while place > first and s.offers[place - 1].gain < gain:
                place -= 1
            offer = open_gap(s.offers, place)
            offer.booking = grievance.terms.booking
            offer.flight = flight
            offer.gain = gain
            offer.unit_cost = unit_cost
            offer.count = grievance.count


@kernel
def collect_offers(s: Search, flight: Flight) -> float:
    """Lists the bookings that could use a flight's free seats, and answers with what they might save."""
    if flight.shuttle or not has_room(flight):
        return 0.0
    first, sample = len(s.offers), s.tuning.offer_sample
    leaving, coming = flight.origin.unhappy_leaving, flight.destination.unhappy_coming
    # Few of those at a hub have any use for one flight, so the quieter end gets the larger sample.
    quiet, busy = (coming, leaving) if len(leaving) > len(coming) else (leaving, coming)
    _canvass(s, flight, pair_of(flight.origin, flight.destination).unhappy, 4 * sample, True, first)
    _canvass(s, flight, quiet, 3 * sample, False, first)
    _canvass(s, flight, busy, sample // 2, False, first)
    saving, room = 0.0, flight.room[0] + flight.room[1] + flight.room[2]
    for place in range(first, len(s.offers)):
        count = max(0, min(room, s.offers[place].count))
        saving += count * s.offers[place].gain
        room -= count
    return saving


@kernel
def _take_offer(s: Search, offer: Offer) -> Flight:
    """Answers with a full flight on which this frees seats, if there is one."""
    freed = NO_FLIGHT
    for place in range(len(offer.booking.parcels)):
        parcel = offer.booking.parcels[place]
        if parcel.count > 0 and parcel.unit_cost > offer.unit_cost and has_room(offer.flight):
            was_full = parcel.trip.size > 0 and not has_room(parcel.trip.legs[0])
            if improve_parcel(s, parcel, 1.0, 1) and was_full:
                freed = parcel.trip.legs[0]
    return freed


@kernel
def take_offers(s: Search) -> None:
    """The first seats that this frees on a full flight are offered in turn."""
    passed_on = False
    for offer in s.offers:
        if has_room(offer.flight):
            freed = _take_offer(s, offer)
            if freed is not NO_FLIGHT and not passed_on:
                passed_on = True
                collect_offers(s, freed)
