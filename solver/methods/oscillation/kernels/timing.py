"""Times the flights of a route: each leaves as soon as its hold and its aircraft allow."""

from solver.methods.oscillation.kernels.accounts import (
    arrival,
    enter_flight,
    park,
    touch,
    withdraw_flight,
)
from solver.methods.oscillation.kernels.bindings import fit_to_tail, last_departure
from solver.methods.oscillation.kernels.capacity import minutes_unchanged, movement_price
from solver.methods.oscillation.kernels.maintenance import MISSED, maintenance_fault
from solver.methods.oscillation.kernels.partition_bounds import is_within_part, keeps_crossings
from solver.methods.oscillation.kernels.state import (
    IMPOSSIBLE,
    NEVER,
    NO_AIRPORT,
    NO_TAIL,
    UNTIMED,
    Flight,
    Search,
    Tail,
)
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.timing import ground_minutes
from solver.native import kernel
from solver.problem.ground_periods import barred_departures, first_clear

kernel(ground_minutes)
kernel(barred_departures)
kernel(first_clear)


@kernel
def ground_time(tail: Tail, previous: Flight, flight: Flight) -> int:
    """Return the minutes that the aircraft needs on the ground between these two flights."""
    return ground_minutes(tail, previous.number, flight.previous_leg)


@kernel
def clear_departure(tail: Tail, flight: Flight, departure: int) -> int:
    """Return the first departure from this one on that avoids the aircraft's visits and outages."""
    if len(tail.ground_periods) == 0:
        return departure
    return first_clear(tail.ground_periods, flight.duration, flight.day, departure)


@kernel
def tail_ready(tail: Tail, place: int) -> int:
    """Return when the aircraft is ready for the flight at this place in its route."""
    flight = tail.route[place]
    if place == 0:
        # The official checker crashes on a route that opens with a second leg.
        return NEVER if flight.previous_leg != 0 else UNTIMED
    previous = tail.route[place - 1]
    return arrival(previous) + ground_time(tail, previous, flight)


@kernel
def earliest_departure(tail: Tail, place: int) -> int:
    """Return the first minute at which the flight at this place could leave, slots aside."""
    flight = tail.route[place]
    return clear_departure(tail, flight, max(flight.hold, tail_ready(tail, place)))


@kernel
def _seek_slots(s: Search, tail: Tail, place: int, earliest: int) -> int:
    """Return the departure with the best balance of slot penalties and waiting."""
    flight = tail.route[place]
    harmless_until = NEVER  # A later departure delays the next flight too.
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
        score += movement_price(s, flight.origin, departure, DEPARTURES)
        score += movement_price(s, flight.destination, landing, ARRIVALS)
        if score < best_score:
            best, best_score = departure, score
        departure += min(
            minutes_unchanged(flight.origin, departure, DEPARTURES),
            minutes_unchanged(flight.destination, landing, ARRIVALS),
        )
        departure = clear_departure(tail, flight, departure)
    return best


@kernel
def _choose_departure(s: Search, tail: Tail, place: int, earliest: int) -> int:
    flight, style = tail.route[place], s.style
    has_time = flight.tail is not NO_TAIL and flight.earliest != UNTIMED
    may_stay = has_time and (flight.earliest == earliest or not style.pulls_forward)
    if may_stay and earliest <= flight.departure == clear_departure(tail, flight, flight.departure):
        return flight.departure
    if style.seeks_slots and not (style.insists and flight is style.asked):
        return _seek_slots(s, tail, place, earliest)
    return earliest


@kernel
def time_flight(s: Search, tail: Tail, place: int) -> bool:
    """Give the flight at this place its aircraft and a departure. Return whether it can be flown."""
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
    return not s.partition.up or is_within_part(s, flight)


@kernel
def close_route(s: Search, tail: Tail) -> bool:
    """Price the route's end position and fixed visit. Return False if it misses a visit that it kept."""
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
    """Time an edited route from the first place that changed. Return whether the route is allowed."""
    place = first_place
    while place < len(tail.route):
        if not time_flight(s, tail, place):
            return False
        place += 1
    return keeps_crossings(s, tail) and close_route(s, tail)
