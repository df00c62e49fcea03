"""Reads and edits an aircraft's route. A stop is the time on the ground before the flight at a place."""

from solver.methods.oscillation.kernels.accounts import arrival, enter_flight, touch, withdraw_flight
from solver.methods.oscillation.kernels.lists import copy_into, place_in
from solver.methods.oscillation.kernels.state import (
    NO_FLIGHT,
    NO_TAIL,
    UNTIMED,
    Airport,
    Flight,
    Pair,
    Search,
    Tail,
)
from solver.methods.oscillation.kernels.timing import ripple
from solver.native import kernel, resize


@kernel
def pair_of(origin: Airport, destination: Airport) -> Pair:
    return origin.pairs[destination.index]


@kernel
def family_of(tail: Tail) -> int:
    return tail.stand_indexes[0]


@kernel
def place_of(flight: Flight) -> int:
    return place_in(flight.tail.route, flight)


@kernel
def stop_ready(s: Search, tail: Tail, place: int) -> int:
    """Returns when the aircraft is ready to leave the stop before this place."""
    if place == 0:
        return s.window_start
    return max(s.window_start, arrival(tail.route[place - 1]) + tail.turn_round)


@kernel
def stop_until(s: Search, tail: Tail, place: int) -> int:
    """Returns when the aircraft leaves the stop before this place, or the end of the window."""
    return tail.route[place].departure if place < len(tail.route) else s.window_end


@kernel
def next_frozen(tail: Tail, start: int, most: int) -> int:
    """Returns the place of the next frozen flight, or the end of the ``most`` places that it looks at."""
    stop, last = start, min(len(tail.route), start + most)
    while stop < last and not tail.route[stop].frozen:
        stop += 1
    return stop


@kernel
def edit(s: Search, tail: Tail) -> None:
    """Records a route in the journal. Call this before changing or retiming the route."""
    if tail.edited_at != s.journal.move:
        tail.edited_at = s.journal.move
        tail.end_before = tail.end
        tail.fault_before = tail.fault
        copy_into(tail.route_before, tail.route)
        s.journal.tails.append(tail)


@kernel
def ask(s: Search, flight: Flight, departure: int) -> None:
    """Sets the wanted departure. The next ``ripple`` of the route comes as close to it as it can."""
    if flight.frozen:
        return
    touch(s, flight)
    flight.hold = max(departure, flight.not_before)
    flight.earliest = UNTIMED
    if flight.tail is NO_TAIL:
        flight.departure = flight.hold


@kernel
def cancel(s: Search, flight: Flight) -> bool:
    """Cancels a flight, or returns False if it must be flown. The caller takes it out of its route."""
    if flight.frozen or (flight.special and flight.details.must_fly):
        return False
    touch(s, flight)
    withdraw_flight(s, flight)
    flight.tail = NO_TAIL
    enter_flight(s, flight)
    return True


@kernel
def create_flight(s: Search, origin: Airport, destination: Airport, departure: int) -> Flight:
    """Returns a new flight from the pool, with no aircraft yet, or null if none can be created."""
    pair = pair_of(origin, destination)
    if pair.minutes == 0 or pair.barred or len(s.spare_flights) == 0:
        return NO_FLIGHT
    flight = s.spare_flights.pop()
    s.journal.new_flights.append(flight)
    flight.origin = origin
    flight.destination = destination
    flight.duration = pair.minutes
    flight.leg_type = pair.leg_type
    ask(s, flight, departure)
    return flight


@kernel
def splice(s: Search, tail: Tail, start: int, stop: int, segment: list[Flight]) -> bool:
    """Puts a segment in the places from ``start`` to before ``stop``, without cancelling what was there."""
    edit(s, tail)
    route = tail.route
    size, shift = len(route), len(segment) - (stop - start)
    resize(route, max(size, size + shift))
    for step in range(size - stop):
        place = size - 1 - step if shift > 0 else stop + step
        route[place + shift] = route[place]
    resize(route, size + shift)
    for place in range(len(segment)):
        if segment[place] is NO_FLIGHT:
            return False
        route[start + place] = segment[place]
    return True


@kernel
def replace_flights(s: Search, tail: Tail, start: int, stop: int) -> bool:
    """Cancels the flights in these places, and flies ``s.segment`` instead."""
    for place in range(start, stop):
        if not cancel(s, tail.route[place]):
            return False
    return splice(s, tail, start, stop, s.segment) and ripple(s, tail, start)
