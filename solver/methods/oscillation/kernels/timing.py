"""When flights leave: each as soon as its hold, its tail and the tail's breaks allow."""

from solver.methods.oscillation.kernels.accounts import (
    arrival,
    enter_flight,
    park,
    slot_at,
    slot_price,
    touch,
    withdraw_flight,
)
from solver.methods.oscillation.kernels.bindings import fit_to_tail, keeps_stints, last_departure
from solver.methods.oscillation.kernels.fences import is_within_part, keeps_crossings
from solver.methods.oscillation.kernels.maintenance import MISSED, date_column, maintenance_fault
from solver.methods.oscillation.kernels.state import (
    IMPOSSIBLE,
    NEVER,
    NO_AIRPORT,
    NO_TAIL,
    UNTIMED,
    Airport,
    Flight,
    Search,
    Tail,
)
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import DAY, HOUR
from solver.native import kernel


@kernel
def ground_time(tail: Tail, previous: Flight, flight: Flight) -> int:
    if flight.previous_leg == 0:
        return tail.turn_round
    # The official test grants the transit time after any flight; only the first leg earns it.
    return tail.transit if previous.number == flight.previous_leg else max(tail.transit, tail.turn_round)


@kernel
def clear_of_breaks(tail: Tail, flight: Flight, departure: int) -> int:
    """The first departure from this one on that avoids the tail's visit and outages."""
    tried = UNTIMED
    while tried != departure:
        tried = departure
        for period in tail.breaks:
            if departure < period.end and departure + flight.duration > period.start:
                departure = period.end
            if not period.by_date:
                continue
            if departure < period.end and date_column(flight, departure) == period.end // DAY:
                departure = period.end
            barred_all_day = date_column(flight, departure) == period.start // DAY
            if barred_all_day and departure + flight.duration > period.start:
                if not flight.created:
                    return NEVER
                departure = (departure // DAY + 1) * DAY
    return departure


@kernel
def tail_ready(tail: Tail, place: int) -> int:
    """When the tail can take the flight at this place."""
    flight = tail.route[place]
    if place == 0:
        # The official checker crashes on a route that opens with a second leg.
        return NEVER if flight.previous_leg != 0 else UNTIMED
    previous = tail.route[place - 1]
    return arrival(previous) + ground_time(tail, previous, flight)


@kernel
def earliest_departure(tail: Tail, place: int) -> int:
    flight = tail.route[place]
    return clear_of_breaks(tail, flight, max(flight.hold, tail_ready(tail, place)))


@kernel
def _until_next_slot(airport: Airport, time: int, direction: int) -> int:
    slot, minute = airport.slots[time // HOUR * 2 + direction], time % HOUR
    return (slot.closed_until if minute < slot.closed_until else HOUR) - minute


@kernel
def _seek_slots(s: Search, tail: Tail, place: int, earliest: int) -> int:
    """The departure with the best balance of slot penalties and waiting."""
    flight = tail.route[place]
    harmless_until = NEVER  # any later, and it delays the next flight too
    if place + 1 < len(tail.route):
        following = tail.route[place + 1]
        harmless_until = max(
            earliest, max(following.departure, following.hold) - tail.turn_round - flight.duration
        )
    best, best_score, departure = earliest, IMPOSSIBLE, earliest
    while departure <= last_departure(s, flight):
        score = s.style.minute_cost * (departure - earliest + 2 * max(0, departure - harmless_until))
        if score >= best_score:
            break
        landing = departure + flight.duration
        score += slot_price(s, slot_at(s, flight.origin, departure, DEPARTURES))
        score += slot_price(s, slot_at(s, flight.destination, landing, ARRIVALS))
        if score < best_score:
            best, best_score = departure, score
        departure += min(
            _until_next_slot(flight.origin, departure, DEPARTURES),
            _until_next_slot(flight.destination, landing, ARRIVALS),
        )
        departure = clear_of_breaks(tail, flight, departure)
    return best


@kernel
def _choose_departure(s: Search, tail: Tail, place: int, earliest: int) -> int:
    flight, style = tail.route[place], s.style
    has_time = flight.tail is not NO_TAIL and flight.earliest != UNTIMED
    may_stay = has_time and (flight.earliest == earliest or not style.pulls_forward)
    if may_stay and earliest <= flight.departure == clear_of_breaks(tail, flight, flight.departure):
        return flight.departure
    if style.seeks_slots and not (style.insists and flight is style.asked):
        return _seek_slots(s, tail, place, earliest)
    return earliest


@kernel
def time_flight(s: Search, tail: Tail, place: int) -> bool:
    """Gives the flight at this place to the tail, with a departure. False if it cannot be flown."""
    flight = tail.route[place]
    if flight.frozen:
        return flight.tail is tail and tail_ready(tail, place) <= flight.departure
    if flight.tail is not tail and not fit_to_tail(s, flight, tail):
        return False
    earliest = earliest_departure(tail, place)
    if flight.tail is tail and flight.earliest == earliest:
        return True
    if flight.duration > tail.range or earliest > last_departure(s, flight):
        return False
    touch(s, flight)
    withdraw_flight(s, flight)
    flight.departure = _choose_departure(s, tail, place, earliest)
    flight.tail = tail
    flight.earliest = earliest
    enter_flight(s, flight)
    return not s.fence.up or is_within_part(s, flight)


@kernel
def close_route(s: Search, tail: Tail) -> bool:
    """Prices a route's end position and visit. False if it loses a visit: once met, one is hard."""
    end = tail.start
    if len(tail.route) > 0:
        last = tail.route[len(tail.route) - 1]
        end = last.destination if arrival(last) <= s.window_end else NO_AIRPORT
    park(s, tail, end)
    was, fault = tail.fault, maintenance_fault(tail)
    tail.fault = fault
    s.now.faults += fault - was
    s.now.penalty += (fault - was) * tail.fault_weight / MISSED
    return was > 0 or fault == 0


@kernel
def ripple(s: Search, tail: Tail, first_place: int) -> bool:
    """Times an edited route from the first place that changed."""
    place = first_place
    while place < len(tail.route):
        if not time_flight(s, tail, place):
            return False
        place += 1
    return keeps_crossings(s, tail) and keeps_stints(tail) and close_route(s, tail)
