"""Updates the passengers' trips and costs after a move has changed flights."""

from solver.methods.oscillation.kernels.accounts import arrival, change_so_far
from solver.methods.oscillation.kernels.departures import has_other_times, publish
from solver.methods.oscillation.kernels.fares import downgrade_fee, unit_cost_of
from solver.methods.oscillation.kernels.groups import prefetch_groups, set_group, unseat
from solver.methods.oscillation.kernels.offers import collect_offers, take_offers
from solver.methods.oscillation.kernels.own_trips import reprice_positioning, review_changed_flights
from solver.methods.oscillation.kernels.reseating import cheapest_to_drop, improve_group, reseat_waiting
from solver.methods.oscillation.kernels.state import (
    ECONOMY,
    IMPOSSIBLE,
    NO_BOOKING,
    NO_FLIGHT,
    NO_TAIL,
    Flight,
    FlightChange,
    Search,
)
from solver.native import kernel

_NOTICEABLY_EARLIER = 15
"""A flight that leaves more than this many minutes earlier offers its seats again."""


@kernel
def _opens_seats(s: Search, was: FlightChange) -> bool:
    """Returns whether passengers who could not use the flight now might. Call this before ``publish``."""
    flight = was.flight
    if flight.tail is NO_TAIL:
        return False
    if was.tail is NO_TAIL or flight.departure < was.departure - _NOTICEABLY_EARLIER:
        return True
    if flight is s.style.asked and has_other_times(was):
        return True
    for cabin in range(3):
        roomier = flight.room[cabin] == 0 and flight.tail.seats[cabin] > was.tail.seats[cabin]
        if roomier and (cabin == ECONOMY or flight.aboard_cost > 0):
            return True
    return False


@kernel
def _replacement_of(s: Search, flight: Flight) -> Flight:
    """Returns the flight or, if it is cancelled, one that the move adds between its airports, or null."""
    if flight.tail is not NO_TAIL:
        return flight
    for was in s.journal.flights:
        other = was.flight
        is_new = was.tail is NO_TAIL and other.tail is not NO_TAIL
        if is_new and other.origin is flight.origin and other.destination is flight.destination:
            return other
    return NO_FLIGHT


@kernel
def _guess_loss(s: Search) -> float:
    """Returns a low estimate of what the changed flights' passengers lose, from the sums per flight."""
    loss, gain, per_head = 0.0, 0.0, s.tuning.loss_per_head
    for was in s.journal.flights:
        flight = was.flight
        if was.tail is NO_TAIL:
            continue
        replacement = _replacement_of(s, flight)
        if replacement is NO_FLIGHT:
            loss += flight.aboard * per_head
            continue
        later = (arrival(replacement) - was.departure - was.duration) * flight.minute_cost
        if later > 0:
            loss += min(later, 4 * flight.aboard * per_head)
        else:
            gain += min(-later, flight.aboard_cost)
        premium_seats = replacement.tail.seats[0] + replacement.tail.seats[1]
        loss += max(0, flight.aboard - premium_seats - replacement.tail.seats[ECONOMY]) * per_head
        loss += max(0, flight.premium_aboard - premium_seats) * downgrade_fee(s, 1, ECONOMY, 0)
    return s.tuning.loss_share * loss - gain


@kernel
def _reprice_groups(s: Search, flight: Flight) -> float:
    """Unseats groups whose trip fails, and returns the loss of those who may now do better elsewhere."""
    recoverable = 0.0
    prefetch_groups(flight)
    for group in flight.groups:
        if group.seen_at == s.journal.move:
            continue
        group.seen_at = s.journal.move
        unit_cost = unit_cost_of(s, group)
        if unit_cost >= IMPOSSIBLE:
            unseat(s, group, group.count, 1)
        elif unit_cost != group.unit_cost:
            rise = (unit_cost - group.unit_cost) * group.count
            if rise > s.tuning.rethink_above or unit_cost > group.terms.lost_cost:
                s.rethink.append(group)
                recoverable += rise
            set_group(s, group, group.count, unit_cost)
    return recoverable


@kernel
def shed_overbooking(s: Search, flight: Flight) -> None:
    """Unseat the cheapest passengers of each cabin that has more of them than seats."""
    for cabin in range(3):
        while flight.room[cabin] < 0:
            group = cheapest_to_drop(s, flight, cabin, NO_BOOKING)
            unseat(s, group, min(group.count, -flight.room[cabin]), 1)


@kernel
def _follow_flights(s: Search) -> float:
    recoverable = 0.0
    for was in s.journal.flights:
        if was.flight.tail is NO_TAIL or has_other_times(was):
            recoverable += _reprice_groups(s, was.flight)
    for was in s.journal.flights:
        shed_overbooking(s, was.flight)
    if s.prices.minds_own_trips:
        review_changed_flights(s)
    return recoverable


@kernel
def settle_passengers(s: Search, limit: float) -> bool:
    """Reseats the passengers of the changed flights, and returns whether the move is within the limit.

    It gives up early if one of several estimates, each slower to compute than the last, is above the limit.
    """
    if s.prices.flights.positioning > 0:
        for was in s.journal.flights:
            if was.flight.tail is NO_TAIL:
                reprice_positioning(s, was.flight)
    guess, hope = change_so_far(s) + _guess_loss(s), 0.0
    for was in s.journal.flights:
        if _opens_seats(s, was):
            s.opened.append(was.flight)
            hope += min(was.flight.origin.cost_leaving, was.flight.destination.cost_coming)
    if guess > limit + hope:
        return False
    publish(s)
    hope = 0.0
    for flight in s.opened:
        hope += collect_offers(s, flight)
    if guess > limit + hope:
        return False
    hope += _follow_flights(s)
    if len(s.opened) > 0:
        hope += s.waiting_cost
    if not reseat_waiting(s, limit + hope, True):
        return False
    for group in s.rethink:
        if group.count > 0:
            improve_group(s, group, 0.0, 0)
    take_offers(s)
    return reseat_waiting(s, limit, False)
