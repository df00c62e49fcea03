"""The running cost of the aircraft side: flights and end positions."""

from solver.methods.kernel_prices import aircraft_price, cancellation_price, departure_price
from solver.methods.oscillation.kernels.capacity import release_slots, take_slots
from solver.methods.oscillation.kernels.state import (
    ANY_FAMILY,
    NO_AIRPORT,
    NO_TAIL,
    Airport,
    Flight,
    Search,
    Tail,
)
from solver.model.clock import HOUR
from solver.native import kernel, new_item


@kernel
def arrival(flight: Flight) -> int:
    return flight.departure + flight.duration


@kernel
def stop_airport(tail: Tail, place: int) -> Airport:
    """Returns where the aircraft is before the flight at this place in its route."""
    return tail.route[place - 1].destination if place > 0 else tail.start


@kernel
def is_movable(flight: Flight) -> bool:
    return flight.tail is not NO_TAIL and not flight.frozen


@kernel
def change_so_far(s: Search) -> float:
    """Return what this move has added to the cost and the penalties."""
    before = s.journal.before
    return s.now.cost - before.cost + s.now.penalty - before.penalty


@kernel
def touch(s: Search, flight: Flight) -> None:
    """Record the flight in the journal. Call this before changing a flight."""
    if flight.touched_at != s.journal.move:
        flight.touched_at = s.journal.move
        change = new_item(s.journal.flights)
        change.flight = flight
        change.tail = flight.tail
        change.hold = flight.hold
        change.earliest = flight.earliest
        change.departure = flight.departure
        change.duration = flight.duration


@kernel
def _charged_hours(s: Search, minutes: int) -> float:
    return float((minutes + HOUR - 1) // HOUR) if s.prices.rounds_hours_up else minutes / HOUR


@kernel
def operating_cost(s: Search, flight: Flight) -> float:
    """Return the flight's official operating cost, less that of the timetable."""
    rate = 0.0 if flight.tail is NO_TAIL else flight.tail.rate
    if flight.special:
        return (rate - flight.details.paid_rate) * _charged_hours(s, flight.details.block)
    if not flight.created:
        rate -= flight.home.rate
    return rate * _charged_hours(s, flight.duration)


@kernel
def fuel_cost(flight: Flight) -> float:
    """Returns the cost of the extra fuel for flying faster than planned."""
    details = flight.details
    cut = details.block - flight.duration if flight.special and flight.tail is not NO_TAIL else 0
    if cut <= 0 or details.cruise == 0:
        return 0.0
    speed = details.cruise / (details.cruise - cut)
    return details.fuel_cost * (speed**flight.tail.fuel_exponent - 1)


@kernel
def is_extra(flight: Flight) -> bool:
    """Return whether flying the flight at all counts as a change."""
    return flight.created or (flight.special and flight.details.was_cancelled)


@kernel
def is_other_family(tail: Tail, flight: Flight) -> bool:
    """Return whether the timetable gives the flight to another family than this aircraft's."""
    return flight.details.family != ANY_FAMILY and flight.details.family != tail.stand_indexes[0]


@kernel
def change_count(flight: Flight, tail: Tail, departure: int) -> int:
    """Returns how many changes the flight counts for with this aircraft and departure."""
    if is_extra(flight):
        return int(tail is not NO_TAIL)
    return 1 if tail is NO_TAIL else int(tail is not flight.home) + int(departure != flight.planned)


@kernel
def flight_cost(s: Search, flight: Flight) -> float:
    """Returns the flight's operating cost, extra fuel and prices of changes, without its passengers."""
    prices, is_new, operating = s.prices.flights, is_extra(flight), operating_cost(s, flight)
    if flight.tail is NO_TAIL:
        return cancellation_price(prices, is_new, -operating)
    cost = aircraft_price(prices, is_new, flight.tail is not flight.home, operating) + fuel_cost(flight)
    if flight.created:
        return cost + prices.extra_flight
    if s.changes_types and is_other_family(flight.tail, flight):
        cost += prices.type_change
    delay = flight.departure - (flight.details.due if flight.special else flight.planned)
    return cost + departure_price(prices, not is_new and flight.departure != flight.planned, delay)


@kernel
def enter_flight(s: Search, flight: Flight) -> None:
    """Add the flight's cost and take its slots."""
    s.now.cost += flight_cost(s, flight)
    if flight.tail is not NO_TAIL:
        take_slots(s, flight)


@kernel
def withdraw_flight(s: Search, flight: Flight) -> None:
    """Take off the flight's cost and free its slots."""
    s.now.cost -= flight_cost(s, flight)
    if flight.tail is not NO_TAIL:
        release_slots(s, flight)


@kernel
def set_duration(s: Search, flight: Flight, duration: int) -> bool:
    """Change the flight's duration. Return False if it would then land after the window."""
    if flight.tail is not NO_TAIL and flight.departure + duration > s.window_end:
        return False
    touch(s, flight)
    withdraw_flight(s, flight)
    flight.duration = duration
    enter_flight(s, flight)
    return True


@kernel
def park(s: Search, tail: Tail, airport: Airport) -> None:
    """Changes the airport where an aircraft ends the window, and updates the cost.

    Matching the wanted aircraft by seat layout, then model, then family is the same as giving a reward at
    each of the three levels, for as many aircraft as are wanted there.
    """
    if airport is tail.end:
        return
    for group in tail.stand_indexes:
        if tail.end is not NO_AIRPORT:
            left = tail.end.stands[group]
            left.missing += 1
            if left.missing > 0:
                s.now.cost += s.prices.stand_rewards[group]
        if airport is not NO_AIRPORT:
            joined = airport.stands[group]
            if joined.missing > 0:
                s.now.cost -= s.prices.stand_rewards[group]
            joined.missing -= 1
    tail.end = airport
