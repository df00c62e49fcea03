"""What passengers see of the flights: departure lists and free seats."""

from solver.methods.oscillation.kernels.lists import close_gap, open_gap
from solver.methods.oscillation.kernels.routes import pair_of
from solver.methods.oscillation.kernels.state import NO_TAIL, Flight, FlightChange, Search, Tail
from solver.native import kernel


@kernel
def set_bit(bits: list[int], place: int, on: bool) -> None:
    mask = 1 << (place & 63)
    bits[place >> 6] = bits[place >> 6] | mask if on else bits[place >> 6] & ~mask


@kernel
def _mark_served(flight: Flight, served: bool) -> None:
    set_bit(flight.origin.serves, flight.destination.index, served)
    set_bit(flight.destination.served_by, flight.origin.index, served)


@kernel
def show(flight: Flight, tail: Tail, time: int, duration: int) -> None:
    """Adds a flight to its departure list, and the aircraft's seats to its free seats."""
    if tail is NO_TAIL:
        return
    for cabin in range(3):
        flight.room[cabin] += tail.seats[cabin]
    departures = pair_of(flight.origin, flight.destination).departures
    place = len(departures)
    while place > 0 and departures[place - 1].time > time:
        place -= 1
    departure = open_gap(departures, place)
    departure.time = time
    departure.arrival = time + duration
    departure.flight = flight
    if len(departures) == 1:
        _mark_served(flight, True)


@kernel
def _hide(flight: Flight, tail: Tail) -> None:
    if tail is NO_TAIL:
        return
    for cabin in range(3):
        flight.room[cabin] -= tail.seats[cabin]
    unlist(flight)


@kernel
def unlist(flight: Flight) -> None:
    """Takes a flight off its departure list."""
    departures = pair_of(flight.origin, flight.destination).departures
    place = 0
    while departures[place].flight is not flight:
        place += 1
    close_gap(departures, place)
    if len(departures) == 0:
        _mark_served(flight, False)


@kernel
def has_other_times(was: FlightChange) -> bool:
    return was.departure != was.flight.departure or was.duration != was.flight.duration


@kernel
def _passengers_notice(was: FlightChange) -> bool:
    flight = was.flight
    if was.tail is NO_TAIL or flight.tail is NO_TAIL:
        return was.tail is not flight.tail
    return has_other_times(was) or was.tail.stand_indexes[2] != flight.tail.stand_indexes[2]


@kernel
def publish(s: Search) -> None:
    """Updates the departure lists and free seats. This is done late, as most moves are rejected before."""
    for was in s.journal.flights:
        if _passengers_notice(was):
            _hide(was.flight, was.tail)
            show(was.flight, was.flight.tail, was.flight.departure, was.flight.duration)
    s.journal.published = True


@kernel
def unpublish(s: Search) -> None:
    """Undoes ``publish``."""
    for was in s.journal.flights:
        if _passengers_notice(was):
            _hide(was.flight, was.flight.tail)
            show(was.flight, was.tail, was.departure, was.duration)
