"""Each journey's cheapest trip at the master's seat prices: a shortest path, by one scan through time.

A label is a way to be on a flight. Its state holds all that bears on the rest of the trip: the legs
taken, whether one was intercontinental, and whether a round trip has left its turning point.
"""

from __future__ import annotations

from typing import Annotated

from solver.native import Inline, Row, entry, kernel, lowest_bit, new_item
from solver.problem.passenger_terms import (
    HOTEL_AFTER,
    INTERCONTINENTAL,
    LONGEST_DELAY,
    LONGEST_INTERCONTINENTAL_DELAY,
)

LEGS_EACH_WAY = 3
NONE = -1
_LEGS, _LONG_HAUL, _TURNED = 3, 4, 8  # the bits of a state
_STATES = 16
_PER_LEG = 1e-9  # of two trips at one price, the shorter


class Service(Row):
    """A flight that passengers can board."""

    origin: int
    destination: int
    arrival: int
    leg_type: int
    seat_prices: Annotated[list[float], 3]
    scanned_in: int
    first_label: int
    last_label: int


class Event(Row):
    """A departure, or the moment when a flight's passengers can board another."""

    time: int
    service: int
    airport: int
    is_departure: bool


class Traveller(Row):
    origin: int
    destination: int
    turn: int
    turn_ready: int
    first_event: int
    due: int
    meal_after: int
    cabin: int
    limited: bool
    delay_rate: float
    booked_seats: list[int]
    price: float
    """On entry, what a trip must beat; on exit, what the cheapest one costs."""


class Label(Row):
    cost: float
    previous: int
    seat: int
    """Three times the service, plus the cabin."""
    state: int


class Gate(Row):
    """The cheapest label in each state that is ready at an airport."""

    scanned_in: int
    states: int
    labels: Annotated[list[int], _STATES]


class Found(Row):
    traveller: int
    size: int
    seats: Annotated[list[int], 2 * LEGS_EACH_WAY]
    """Last leg first."""


class Network(Row):
    scan: int
    meal: float
    hotel: float
    downgrades: Annotated[list[float], 36]
    services: list[Inline[Service]]
    events: list[Inline[Event]]
    gates: list[Inline[Gate]]
    travellers: list[Inline[Traveller]]
    labels: list[Inline[Label]]
    best_label: int
    found: list[Inline[Found]]


@kernel
def _delay_cost(network: Network, traveller: Traveller, time: int) -> float:
    delay = max(0, time - traveller.due)
    return (
        delay * traveller.delay_rate
        + (delay > traveller.meal_after) * network.meal
        + (delay > HOTEL_AFTER) * network.hotel
    )


@kernel
def _cheapest_seat(network: Network, traveller: Traveller, index: int) -> tuple[float, int]:
    """Of equal seats, the one nearest to the booked cabin."""
    service = network.services[index]
    best, best_seat = service.seat_prices[traveller.cabin], 3 * index + traveller.cabin
    for step in range(1, 3):
        cabin = (traveller.cabin - step) % 3
        fee = network.downgrades[(traveller.cabin * 3 + cabin) * 4 + service.leg_type]
        for seat in traveller.booked_seats:
            if seat == 3 * index + cabin:
                fee = 0.0
        if fee + service.seat_prices[cabin] < best:
            best, best_seat = fee + service.seat_prices[cabin], 3 * index + cabin
    return best + _PER_LEG, best_seat


@kernel
def _state_on_board(traveller: Traveller, state: int, service: Service, time: int) -> int:
    if service.origin == traveller.turn:
        if state & _TURNED or time < traveller.turn_ready:
            return NONE
        state = state & _LONG_HAUL | _TURNED
    if state & _LEGS == LEGS_EACH_WAY:
        return NONE
    return (state + 1) | (_LONG_HAUL if service.leg_type == INTERCONTINENTAL else 0)


@kernel
def _add_label(network: Network, cost: float, previous: int, seat: int, state: int) -> int:
    label = new_item(network.labels)
    label.cost = cost
    label.previous = previous
    label.seat = seat
    label.state = state
    return len(network.labels) - 1


@kernel
def _arrive(network: Network, traveller: Traveller, service: Service, index: int) -> None:
    label = network.labels[index]
    longest = LONGEST_INTERCONTINENTAL_DELAY if label.state & _LONG_HAUL else LONGEST_DELAY
    if label.state & _TURNED and (service.arrival - traveller.due <= longest or not traveller.limited):
        traveller.price = label.cost + _delay_cost(network, traveller, service.arrival)
        network.best_label = index


@kernel
def _board(network: Network, traveller: Traveller, event: Event) -> None:
    service, gate = network.services[event.service], network.gates[event.airport]
    price, seat = _cheapest_seat(network, traveller, event.service)
    delay = _delay_cost(network, traveller, service.arrival)
    service.scanned_in = network.scan
    service.first_label = len(network.labels)
    states = gate.states
    while states != 0:
        previous = gate.labels[lowest_bit(states)]
        states &= states - 1
        cost = network.labels[previous].cost + price
        state = _state_on_board(traveller, network.labels[previous].state, service, event.time)
        if state != NONE and cost + delay < traveller.price:
            label = _add_label(network, cost, previous, seat, state)
            if service.destination == traveller.destination:
                _arrive(network, traveller, service, label)
    service.last_label = len(network.labels)


@kernel
def _wait_at(network: Network, airport: int, label: int) -> None:
    gate, state = network.gates[airport], network.labels[label].state
    if gate.scanned_in != network.scan:
        gate.scanned_in = network.scan
        gate.states = 0
    if not gate.states >> state & 1 or network.labels[label].cost < network.labels[gate.labels[state]].cost:
        gate.states |= 1 << state
        gate.labels[state] = label


@kernel
def _scan(network: Network, traveller: Traveller) -> None:
    network.scan += 1
    network.labels.clear()
    network.best_label = NONE
    _wait_at(
        network,
        traveller.origin,
        _add_label(network, 0.0, NONE, NONE, _TURNED if traveller.turn == NONE else 0),
    )
    for place in range(traveller.first_event, len(network.events)):
        event = network.events[place]
        if place % 16 == 0 and _delay_cost(network, traveller, event.time) >= traveller.price:
            return
        if event.is_departure:
            if network.gates[event.airport].scanned_in == network.scan:
                _board(network, traveller, event)
        elif network.services[event.service].scanned_in == network.scan:
            service = network.services[event.service]
            for label in range(service.first_label, service.last_label):
                if network.labels[label].state != _TURNED | LEGS_EACH_WAY:
                    _wait_at(network, event.airport, label)


@entry
def price_trips(network: Network, first: int, last: int) -> None:
    """Adds to ``found`` the cheapest trip of each of these travellers, where it beats their price."""
    for index in range(first, last):
        if network.travellers[index].price <= 0:
            continue
        _scan(network, network.travellers[index])
        if network.best_label != NONE:
            found, label = new_item(network.found), network.labels[network.best_label]
            found.traveller = index
            found.size = 0
            while label.previous != NONE:
                found.seats[found.size] = label.seat
                found.size += 1
                label = network.labels[label.previous]
