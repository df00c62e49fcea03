"""The kernel that finds each journey's cheapest trip at given seat prices, in one scan through time.

A label is one way to be on a flight. Its state holds everything that affects the rest of the trip: the number
of legs so far, whether one was intercontinental, and whether a round trip has left its turning point.
"""

from __future__ import annotations

from typing import Annotated

from solver.methods.kernel_prices import PassengerPrices, delay_price, downgrade_fee, longest_delay
from solver.native import Inline, Row, entry, kernel, lowest_bit, new_item
from solver.problem.passenger_prices import INTERCONTINENTAL

LEGS_EACH_WAY = 3
"""The most legs of a new trip, or of each half of a round trip."""
NONE = -1
_LEGS, _LONG_HAUL, _TURNED = 3, 4, 8
"""These masks pick out the three parts of a label's state."""
_STATES = 16
_PER_LEG = 1e-9
"""This is added for each leg, so that the shorter of two equally cheap trips wins."""


class FlightRow(Row):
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


class JourneyRow(Row):
    """A journey, with its airports as numbers and its times in minutes after the clock."""

    origin: int
    destination: int
    turn: int
    turn_ready: int
    first_event: int
    due: int
    band: int
    cabin: int
    limited: bool
    delay_rate: float
    bumped_after: int
    """Arriving later than this on another trip than their own pays ``TripNetwork.bump``."""
    booked_seats: list[int]
    price: float
    """The caller sets the price that a trip must beat, and the search lowers it to the best found."""


class Label(Row):
    """A partial trip, which consists of the label before it and one more seat."""

    cost: float
    previous: int
    seat: int
    """The seat's number, which is three times the index of the flight plus that of the cabin."""
    state: int


class AirportLabels(Row):
    """The cheapest label in each state that is ready to leave an airport."""

    scanned_in: int
    states: int
    labels: Annotated[list[int], _STATES]


class FoundTrip(Row):
    """The cheapest trip of one journey."""

    journey: int
    size: int
    seats: Annotated[list[int], 2 * LEGS_EACH_WAY]
    """The numbers of its seats, with the last leg first."""


class TripNetwork(Row):
    """The flights and journeys, and the working memory of the search."""

    scan: int
    prices: Inline[PassengerPrices]
    rebook: float
    bump: float
    services: list[Inline[FlightRow]]
    events: list[Inline[Event]]
    airports: list[Inline[AirportLabels]]
    journeys: list[Inline[JourneyRow]]
    labels: list[Inline[Label]]
    best_label: int
    found: list[Inline[FoundTrip]]


@kernel
def _arrival_cost(network: TripNetwork, journey: JourneyRow, time: int) -> float:
    moving = network.rebook + network.bump * (time > journey.bumped_after)
    return moving + delay_price(network.prices, journey.band, journey.delay_rate, time - journey.due)


@kernel
def _cheapest_seat(network: TripNetwork, journey: JourneyRow, index: int) -> tuple[float, int]:
    """Return the price and number of a flight's cheapest seat. Ties go to the booked cabin."""
    service = network.services[index]
    best, best_seat = service.seat_prices[journey.cabin], 3 * index + journey.cabin
    for step in range(1, 3):
        cabin = (journey.cabin - step) % 3
        fee = downgrade_fee(network.prices, journey.cabin, cabin, service.leg_type)
        for seat in journey.booked_seats:
            if seat == 3 * index + cabin:
                fee = 0.0
        if fee + service.seat_prices[cabin] < best:
            best, best_seat = fee + service.seat_prices[cabin], 3 * index + cabin
    return best + _PER_LEG, best_seat


@kernel
def _state_on_board(journey: JourneyRow, state: int, service: FlightRow, time: int) -> int:
    if service.origin == journey.turn:
        if state & _TURNED or time < journey.turn_ready:
            return NONE
        state = state & _LONG_HAUL | _TURNED
    if state & _LEGS == LEGS_EACH_WAY:
        return NONE
    return (state + 1) | (_LONG_HAUL if service.leg_type == INTERCONTINENTAL else 0)


@kernel
def _add_label(network: TripNetwork, cost: float, previous: int, seat: int, state: int) -> int:
    label = new_item(network.labels)
    label.cost = cost
    label.previous = previous
    label.seat = seat
    label.state = state
    return len(network.labels) - 1


@kernel
def _arrive(network: TripNetwork, journey: JourneyRow, service: FlightRow, index: int) -> None:
    label = network.labels[index]
    longest = longest_delay(label.state & _LONG_HAUL != 0)
    if label.state & _TURNED and (service.arrival - journey.due <= longest or not journey.limited):
        journey.price = label.cost + _arrival_cost(network, journey, service.arrival)
        network.best_label = index


@kernel
def _board(network: TripNetwork, journey: JourneyRow, event: Event) -> None:
    service, ready = network.services[event.service], network.airports[event.airport]
    price, seat = _cheapest_seat(network, journey, event.service)
    delay = _arrival_cost(network, journey, service.arrival)
    service.scanned_in = network.scan
    service.first_label = len(network.labels)
    states = ready.states
    while states != 0:
        previous = ready.labels[lowest_bit(states)]
        states &= states - 1
        cost = network.labels[previous].cost + price
        state = _state_on_board(journey, network.labels[previous].state, service, event.time)
        if state != NONE and cost + delay < journey.price:
            label = _add_label(network, cost, previous, seat, state)
            if service.destination == journey.destination:
                _arrive(network, journey, service, label)
    service.last_label = len(network.labels)


@kernel
def _wait_at(network: TripNetwork, airport: int, label: int) -> None:
    ready, state = network.airports[airport], network.labels[label].state
    if ready.scanned_in != network.scan:
        ready.scanned_in = network.scan
        ready.states = 0
    if not ready.states >> state & 1 or network.labels[label].cost < network.labels[ready.labels[state]].cost:
        ready.states |= 1 << state
        ready.labels[state] = label


@kernel
def _scan(network: TripNetwork, journey: JourneyRow) -> None:
    network.scan += 1
    network.labels.clear()
    network.best_label = NONE
    _wait_at(
        network,
        journey.origin,
        _add_label(network, 0.0, NONE, NONE, _TURNED if journey.turn == NONE else 0),
    )
    for place in range(journey.first_event, len(network.events)):
        event = network.events[place]
        if place % 16 == 0 and _arrival_cost(network, journey, event.time) >= journey.price:
            return
        if event.is_departure:
            if network.airports[event.airport].scanned_in == network.scan:
                _board(network, journey, event)
        elif network.services[event.service].scanned_in == network.scan:
            service = network.services[event.service]
            for label in range(service.first_label, service.last_label):
                if network.labels[label].state != _TURNED | LEGS_EACH_WAY:
                    _wait_at(network, event.airport, label)


@entry
def price_trips(network: TripNetwork, first: int, last: int) -> None:
    """Adds to ``found`` the cheapest trip of each of these journeys, where it beats their price."""
    for index in range(first, last):
        if network.journeys[index].price <= 0:
            continue
        _scan(network, network.journeys[index])
        if network.best_label != NONE:
            found, label = new_item(network.found), network.labels[network.best_label]
            found.journey = index
            found.size = 0
            while label.previous != NONE:
                found.seats[found.size] = label.seat
                found.size += 1
                label = network.labels[label.previous]
