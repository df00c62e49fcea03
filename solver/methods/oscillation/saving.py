"""Saves a plan from a search, as records of indexes that Python can read."""

from solver.methods.oscillation.crews.records import save_crews
from solver.methods.oscillation.kernels.accounts import (
    arrival,
    change_count,
    flight_cost,
    fuel_cost,
    operating_cost,
)
from solver.methods.oscillation.kernels.partition_bounds import is_own_group
from solver.methods.oscillation.kernels.state import NO_TAIL, Flight, Group, Search
from solver.methods.oscillation.visits.records import save_visits
from solver.model.clock import HOUR
from solver.model.objective_terms import NOT_CARRIED_COUNTS_AS
from solver.native import entry, kernel, new_item


@kernel
def _save_flight(s: Search, flight: Flight, tail: int) -> None:
    record = new_item(s.flight_records)
    record.flight = flight.details.index
    record.tail = tail
    record.origin = flight.origin.index
    record.destination = flight.destination.index
    record.hold = flight.hold
    record.departure = flight.departure
    record.duration = flight.duration


@kernel
def _save_group(s: Search, group: Group, booking: int) -> None:
    record, trip = new_item(s.group_records), group.trip
    record.booking = booking
    record.count = group.count
    record.size = trip.size
    record.turn_place = trip.turn_place
    for place in range(trip.size):
        record.legs[place] = trip.legs[place].details.index
        record.cabins[place] = trip.cabins[place]


@kernel
def _unofficial_cost(s: Search, group: Group) -> float:
    """Returns the part of a passenger's cost that the official cost lacks, but for the price of a bump."""
    trip, prices = group.trip, s.prices.flights
    minutes = (
        max(0, arrival(trip.legs[trip.size - 1]) - group.terms.due)
        if trip.size > 0
        else NOT_CARRIED_COUNTS_AS
    )
    return prices.passenger_delay * minutes / HOUR + prices.rebook * group.is_moved


@kernel
def _sum_up(s: Search) -> None:
    s.saved_changes = 0
    for flight in s.flights:
        s.surcharge += s.prices.flights.positioning * flight.details.is_positioning
        if not flight.details.fixed and not (flight.created and flight.tail is NO_TAIL):
            s.surcharge += flight_cost(s, flight) - operating_cost(s, flight) - fuel_cost(flight)
            s.saved_changes += change_count(flight, flight.tail, flight.departure)


@entry
def save_records(s: Search, own_part: bool) -> None:
    """Writes the records of the whole state or, with ``own_part``, of this thread's parts of the day."""
    s.flight_records.clear()
    s.group_records.clear()
    for index in range(len(s.tails)):
        for flight in s.tails[index].route:
            if not (own_part and flight.foreign):
                _save_flight(s, flight, index)
    s.saved_unhappy, s.surcharge = 0, 0.0
    for booking in s.bookings:
        for group in booking.groups:
            if group.unit_cost > 0:
                s.saved_unhappy += 1
                s.surcharge += group.count * _unofficial_cost(s, group)
            if not own_part or is_own_group(s, group):
                _save_group(s, group, booking.index)
    save_crews(s)
    save_visits(s)
    _sum_up(s)
