"""The running cost of the aircraft side: flights, slots and end positions."""

from solver.methods.kernel_prices import aircraft_price, cancellation_price, departure_price
from solver.methods.oscillation.kernels.state import NO_AIRPORT, NO_TAIL, Airport, Flight, Search, Slot, Tail
from solver.model.capacity import ARRIVALS, DEPARTURES
from solver.model.clock import HOUR
from solver.native import kernel, new_item


@kernel
def arrival(flight: Flight) -> int:
    return flight.departure + flight.duration


@kernel
def stop_airport(tail: Tail, place: int) -> Airport:
    return tail.route[place - 1].destination if place > 0 else tail.start


@kernel
def is_movable(flight: Flight) -> bool:
    return flight.tail is not NO_TAIL and not flight.frozen


@kernel
def change_so_far(s: Search) -> float:
    """What this move has added to the cost and the penalties."""
    before = s.journal.before
    return s.now.cost - before.cost + s.now.penalty - before.penalty


@kernel
def touch(s: Search, flight: Flight) -> None:
    """Journals a flight. Call it before changing one."""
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
def operating_cost(flight: Flight) -> float:
    """The official one, against the timetable."""
    rate = 0.0 if flight.tail is NO_TAIL else flight.tail.rate
    if flight.special:
        return (rate - flight.details.paid_rate) * ((flight.details.block + HOUR - 1) // HOUR)
    if not flight.created:
        rate -= flight.home.rate
    return rate * ((flight.duration + HOUR - 1) // HOUR)


@kernel
def fuel_cost(flight: Flight) -> float:
    details = flight.details
    cut = details.block - flight.duration if flight.special and flight.tail is not NO_TAIL else 0
    if cut <= 0 or details.cruise == 0:
        return 0.0
    speed = details.cruise / (details.cruise - cut)
    return details.fuel_cost * (speed**flight.tail.fuel_exponent - 1)


@kernel
def is_extra(flight: Flight) -> bool:
    """Whether flying it at all is a change."""
    return flight.created or (flight.special and flight.details.was_cancelled)


@kernel
def change_count(flight: Flight, tail: Tail, departure: int) -> int:
    if is_extra(flight):
        return int(tail is not NO_TAIL)
    return 1 if tail is NO_TAIL else int(tail is not flight.home) + int(departure != flight.planned)


@kernel
def flight_cost(s: Search, flight: Flight) -> float:
    prices, is_new, operating = s.prices.flights, is_extra(flight), operating_cost(flight)
    if flight.tail is NO_TAIL:
        return cancellation_price(prices, is_new, -operating)
    cost = aircraft_price(prices, is_new, flight.tail is not flight.home, operating) + fuel_cost(flight)
    if flight.created:
        return cost + prices.extra_flight
    delay = flight.departure - (flight.details.due if flight.special else flight.planned)
    return cost + departure_price(prices, not is_new and flight.departure != flight.planned, delay)


@kernel
def slot_at(s: Search, airport: Airport, time: int, direction: int) -> Slot:
    slot = airport.slots[time // HOUR * 2 + direction]
    return s.closed_slot if slot.closed_from <= time % HOUR < slot.closed_until else slot


@kernel
def slot_of(s: Search, flight: Flight, direction: int) -> Slot:
    if direction == DEPARTURES:
        return slot_at(s, flight.origin, flight.departure, DEPARTURES)
    return slot_at(s, flight.destination, arrival(flight), ARRIVALS)


@kernel
def slot_price(s: Search, slot: Slot) -> float:
    """The penalty for one more movement."""
    return 0.0 if slot.room > 0 else s.base_weight + slot.weight


@kernel
def enter_flight(s: Search, flight: Flight) -> None:
    """Adds a flight's cost and takes its two slots."""
    s.now.cost += flight_cost(s, flight)
    if flight.tail is not NO_TAIL:
        for direction in range(2):
            slot = slot_of(s, flight, direction)
            s.now.penalty += slot_price(s, slot)
            s.now.excess += slot.room <= 0
            slot.room -= 1


@kernel
def withdraw_flight(s: Search, flight: Flight) -> None:
    s.now.cost -= flight_cost(s, flight)
    if flight.tail is not NO_TAIL:
        for direction in range(2):
            slot = slot_of(s, flight, direction)
            slot.room += 1
            s.now.excess -= slot.room <= 0
            s.now.penalty -= slot_price(s, slot)


@kernel
def set_duration(s: Search, flight: Flight, duration: int) -> bool:
    """False if it would then land after the window."""
    if flight.tail is not NO_TAIL and flight.departure + duration > s.window_end:
        return False
    touch(s, flight)
    withdraw_flight(s, flight)
    flight.duration = duration
    enter_flight(s, flight)
    return True


@kernel
def park(s: Search, tail: Tail, airport: Airport) -> None:
    """Changes where a tail ends the window.

    Matching wanted aircraft by layout, then model, then family comes to a reward at each of the
    three levels, for as many aircraft as are wanted there.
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
