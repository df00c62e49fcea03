"""A plan's way out of a search, as records of indexes that Python can hold."""

from solver.methods.oscillation.kernels.accounts import (
    arrival,
    change_count,
    flight_cost,
    fuel_cost,
    operating_cost,
)
from solver.methods.oscillation.kernels.fences import is_own_parcel
from solver.methods.oscillation.kernels.state import NO_TAIL, Flight, Parcel, Search
from solver.model.clock import HOUR
from solver.model.objective_terms import NOT_CARRIED_COUNTS_AS
from solver.native import entry, kernel, new_item


@kernel
def _save_flight(s: Search, flight: Flight, tail: int) -> None:
    record = new_item(s.flight_records)
    record.flight = flight.particulars.index
    record.tail = tail
    record.origin = flight.origin.index
    record.destination = flight.destination.index
    record.hold = flight.hold
    record.departure = flight.departure
    record.duration = flight.duration


@kernel
def _save_parcel(s: Search, parcel: Parcel, booking: int) -> None:
    record, trip = new_item(s.parcel_records), parcel.trip
    record.booking = booking
    record.count = parcel.count
    record.size = trip.size
    record.turn_place = trip.turn_place
    for place in range(trip.size):
        record.legs[place] = trip.legs[place].particulars.index
        record.cabins[place] = trip.cabins[place]


@kernel
def _unofficial_cost(s: Search, parcel: Parcel) -> float:
    """Returns the part of a passenger's cost that the official cost lacks, but for the price of a bump."""
    trip, prices = parcel.trip, s.tariff.flights
    minutes = (
        max(0, arrival(trip.legs[trip.size - 1]) - parcel.terms.due)
        if trip.size > 0
        else NOT_CARRIED_COUNTS_AS
    )
    return prices.passenger_delay * minutes / HOUR + prices.rebook * parcel.is_moved


@kernel
def _sum_up(s: Search) -> None:
    s.saved_changes = 0
    for flight in s.flights:
        s.surcharge += s.tariff.flights.positioning * flight.particulars.is_positioning
        if not flight.particulars.fixed and not (flight.created and flight.tail is NO_TAIL):
            s.surcharge += flight_cost(s, flight) - operating_cost(flight) - fuel_cost(flight)
            s.saved_changes += change_count(flight, flight.tail, flight.departure)


@entry
def save_records(s: Search, own_part: bool) -> None:
    """Of the whole state, or of what is within the thread's fence."""
    s.flight_records.clear()
    s.parcel_records.clear()
    for index in range(len(s.tails)):
        for flight in s.tails[index].route:
            if not (own_part and flight.foreign):
                _save_flight(s, flight, index)
    s.saved_unhappy, s.surcharge = 0, 0.0
    for booking in s.bookings:
        for parcel in booking.parcels:
            if parcel.unit_cost > 0:
                s.saved_unhappy += 1
                s.surcharge += parcel.count * _unofficial_cost(s, parcel)
            if not own_part or is_own_parcel(s, parcel):
                _save_parcel(s, parcel, booking.index)
    _sum_up(s)
