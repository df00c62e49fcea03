"""Chooses the targets of moves. A batch stays near one flight, whose data is then in the CPU cache."""

from solver.methods.oscillation.kernels.accounts import change_count, is_movable, stop_airport
from solver.methods.oscillation.kernels.capacity import slot_of
from solver.methods.oscillation.kernels.chance import below, between, chance
from solver.methods.oscillation.kernels.partition_bounds import meets_part
from solver.methods.oscillation.kernels.routes import family_of, place_of, stop_ready, stop_until
from solver.methods.oscillation.kernels.state import (
    ANY_FAMILY,
    NO_BOOKING,
    NO_FLIGHT,
    NO_STOP,
    NO_TAIL,
    Airport,
    Booking,
    Flight,
    Group,
    Search,
    Stop,
    Tail,
)
from solver.native import kernel, new_item

_TOLERANCES = (0, 0, 15, 30, 60, 120, 240, 480)


@kernel
def _list_stop(s: Search, tail: Tail, place: int) -> None:
    airport = stop_airport(tail, place)
    if s.partition.up and not meets_part(s, stop_ready(s, tail, place), stop_until(s, tail, place)):
        return
    stop = new_item(airport.stops)
    stop.tail = tail
    stop.place = place
    stop.ready = stop_ready(s, tail, place)
    stop.until = stop_until(s, tail, place)
    airport.stands[family_of(tail)].stops.append(stop)


@kernel
def _list_flight(s: Search, flight: Flight) -> None:
    targets = s.targets
    targets.movable.append(flight)
    if change_count(flight, flight.tail, flight.departure) > 0:
        targets.changed.append(flight)
    for direction in range(2):
        slot = slot_of(flight, direction)
        if slot.listed_at != targets.version:
            slot.listed_at = targets.version
            slot.users.clear()
        slot.users.append(flight)
        if slot.room < 0 or flight.tail.fault > 0:
            targets.in_conflict.append(flight)
        if slot.room < 0 and slot.weight == 0:
            slot.weight = s.tuning.slot_growth * s.base_weight
            s.weighted_slots.append(slot)


@kernel
def _clear_targets(s: Search) -> None:
    for airport in s.airports:
        for stop in airport.stops:
            airport.stands[family_of(stop.tail)].stops.clear()
        airport.stops.clear()
    s.targets.movable.clear()
    s.targets.in_conflict.clear()
    s.targets.changed.clear()
    s.targets.cancelled.clear()
    s.targets.faulty.clear()


@kernel
def rebuild_targets(s: Search) -> None:
    """Rebuilds the lists of flights, stops and aircraft from which moves draw their targets."""
    _clear_targets(s)
    targets = s.targets
    targets.version += 1
    targets.moves_left = 200 + int(s.scheduled * s.tuning.moves_between_lists)
    for tail in s.tails:
        if tail.fault > 0:
            targets.faulty.append(tail)
        for place in range(tail.first_free, len(tail.route) + 1):
            _list_stop(s, tail, place)
            if place < len(tail.route) and not tail.route[place].frozen:
                _list_flight(s, tail.route[place])
    for index in range(s.scheduled):
        if s.flights[index].tail is NO_TAIL and not s.flights[index].frozen:
            targets.cancelled.append(s.flights[index])


@kernel
def any_flight(s: Search, flights: list[Flight]) -> Flight:
    return flights[below(s, len(flights))]


@kernel
def any_group(s: Search, groups: list[Group]) -> Group:
    return groups[below(s, len(groups))]


@kernel
def pick_booking(s: Search) -> Booking:
    """Draws two unhappy bookings, mostly at the focus's quieter airport, and returns the dearer."""
    unhappy, focus = s.unhappy, s.targets.focus
    if focus is not NO_FLIGHT and chance(s, s.tuning.stay_near):
        airport = (
            focus.origin if len(focus.origin.stops) < len(focus.destination.stops) else focus.destination
        )
        unhappy = airport.unhappy_leaving if chance(s, 0.5) else airport.unhappy_coming
    if len(unhappy) == 0:
        return NO_BOOKING
    one, other = unhappy[below(s, len(unhappy))], unhappy[below(s, len(unhappy))]
    return (one if one.unit_cost * one.count > other.unit_cost * other.count else other).terms.booking


@kernel
def _draw_focus(s: Search) -> Flight:
    targets, tuning = s.targets, s.tuning
    if chance(s, min(tuning.aim_at_conflicts, 0.02 * len(targets.in_conflict))):
        return any_flight(s, targets.in_conflict)
    if len(targets.changed) > 0 and chance(s, tuning.aim_at_changes):
        return any_flight(s, targets.changed)
    if len(s.unhappy) > 0 and chance(s, tuning.aim_at_unhappy):
        booking = pick_booking(s)
        trip = any_group(s, booking.groups).trip
        if trip.size == 0:
            trip = booking.booked
        if trip.size > 0:
            return trip.legs[below(s, trip.size)]
    if len(targets.movable) == 0 or not chance(s, tuning.aim_anywhere):
        return NO_FLIGHT
    return any_flight(s, targets.movable)


@kernel
def move_focus(s: Search) -> None:
    """Draws the flight near which the next batch of moves is made."""
    s.targets.focus = NO_FLIGHT
    for _ in range(50):
        flight = _draw_focus(s)
        if flight is not NO_FLIGHT and is_movable(flight):
            s.targets.focus = flight
            return


@kernel
def pick_flight(s: Search) -> Flight:
    """Returns the flight in focus or a neighbour on its route, or null if that flight cannot move."""
    flight = s.targets.focus
    if flight is NO_FLIGHT or not is_movable(flight):
        return NO_FLIGHT
    if chance(s, 0.6):
        tail, place = flight.tail, place_of(flight)
        flight = tail.route[between(s, max(tail.first_free, place - 2), min(len(tail.route) - 1, place + 2))]
    return NO_FLIGHT if flight.frozen else flight


@kernel
def draw_tolerance(s: Search) -> int:
    """Draws how many minutes of overlap a move accepts. Later flights are delayed to absorb them."""
    return _TOLERANCES[below(s, len(_TOLERANCES))]


@kernel
def find_stop(
    s: Search, airport: Airport, family: int, ready_by: int, free_until: int, other_than: Tail
) -> Stop:
    """Returns a random stop that covers this period at the airport, or null if a few draws find none."""
    stops = airport.stops if family == ANY_FAMILY else airport.stands[family].stops
    for _ in range(min(60, 2 * len(stops))):
        stop = stops[below(s, len(stops))]
        fits = stop.ready <= ready_by and stop.until >= free_until and stop.tail is not other_than
        if fits and stop.place <= len(stop.tail.route) and stop_airport(stop.tail, stop.place) is airport:
            return stop
    return NO_STOP
