"""A plan's way out of a search, as records of indexes that Python can hold."""

from solver.methods.oscillation.kernels.accounts import change_count, flight_cost, fuel_cost, operating_cost
from solver.methods.oscillation.kernels.fences import is_own_parcel
from solver.methods.oscillation.kernels.state import NO_TAIL, Flight, Parcel, Search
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
def _sum_up(s: Search) -> None:
    s.surcharge, s.saved_changes = 0.0, 0
    for flight in s.flights:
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
    s.saved_unhappy = 0
    for booking in s.bookings:
        for parcel in booking.parcels:
            s.saved_unhappy += parcel.unit_cost > 0
            if not own_part or is_own_parcel(s, parcel):
                _save_parcel(s, parcel, booking.index)
    _sum_up(s)
