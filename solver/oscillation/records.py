"""A plan's way into an empty search and out again, as records of indexes that Python can hold."""

from solver.native import entry, kernel, new_item
from solver.oscillation.kernels.accounts import enter_flight, flight_cost, operating_cost
from solver.oscillation.kernels.departures import show
from solver.oscillation.kernels.fares import trip_cost
from solver.oscillation.kernels.journal import accept_move, begin_move
from solver.oscillation.kernels.parcels import add_waiting, seat
from solver.oscillation.kernels.reseating import reseat_waiting
from solver.oscillation.kernels.routes import ask, create_flight, stop_airport
from solver.oscillation.kernels.state import (
    IMPOSSIBLE,
    NO_FLIGHT,
    NO_TAIL,
    Booking,
    Flight,
    FlightRecord,
    ParcelRecord,
    Search,
)
from solver.oscillation.kernels.summaries import summarise_flight
from solver.oscillation.kernels.timing import close_route, earliest_departure, time_flight

CREATED = -1


@kernel
def _load_flight(s: Search, record: FlightRecord) -> Flight:
    """Adds a flight to the end of its tail's route, as late as it must be, unless it cannot be flown."""
    tail = s.tails[record.tail]
    place, origin = len(tail.route), s.airports[record.origin]
    if record.flight == CREATED:
        flight = create_flight(s, origin, s.airports[record.destination], record.departure)
    else:
        flight = s.flights[record.flight]
    if flight is NO_FLIGHT or (stop_airport(tail, place) is not origin and not flight.frozen):
        return NO_FLIGHT
    tail.route.append(flight)
    if not flight.frozen:
        ask(s, flight, record.departure)
        if not time_flight(s, tail, place):
            tail.route.pop()
            return NO_FLIGHT
        flight.hold = record.hold
        flight.earliest = earliest_departure(tail, place)
    return flight


@kernel
def _load_routes(s: Search) -> None:
    """Leaves in ``s.other_segment`` the flight that each record became."""
    begin_move(s)
    for index in range(s.scheduled):
        if not s.flights[index].frozen:
            enter_flight(s, s.flights[index])
    for record in s.flight_records:
        s.other_segment.append(_load_flight(s, record))
    for tail in s.tails:
        close_route(s, tail)
    for flight in s.flights:
        summarise_flight(flight)
        if flight.departure >= s.window_start:
            show(flight, flight.tail, flight.departure)
    accept_move(s)


@kernel
def _load_parcel(s: Search, record: ParcelRecord) -> None:
    trip = s.query.best
    trip.size = record.size
    trip.turn_place = record.turn_place
    for place in range(record.size):
        leg = record.legs[place]
        trip.legs[place] = s.flights[leg] if leg < s.scheduled else s.other_segment[leg - s.scheduled]
        trip.cabins[place] = record.cabins[place]
    seat(s, s.bookings[record.booking], record.count, trip)


@kernel
def _unseated(booking: Booking) -> int:
    count = booking.count
    for parcel in booking.parcels:
        count -= parcel.count
    return count


@kernel
def _seat_as_booked(s: Search, booking: Booking) -> None:
    trip, count = booking.booked, _unseated(booking)
    if trip.size == 0 or trip_cost(s, booking.terms, trip) >= IMPOSSIBLE:
        return
    for place in range(trip.size):
        count = min(count, trip.legs[place].room[trip.cabins[place]])
    if count > 0:
        seat(s, booking, count, trip)


@entry
def load_records(s: Search) -> None:
    """Passengers with no record keep their booking if they can, or are reseated in the bookings' order."""
    _load_routes(s)
    begin_move(s)
    for record in s.parcel_records:
        _load_parcel(s, record)
    for booking in s.bookings:
        _seat_as_booked(s, booking)
    for booking in s.bookings:
        if _unseated(booking) > 0:
            add_waiting(s, booking, _unseated(booking), 0.0, 0.0, 0)
            reseat_waiting(s, IMPOSSIBLE, False)
    accept_move(s)


@kernel
def _save_flights(s: Search) -> None:
    """Notes in each flight's stamp, as a negative number that no move has, how a leg is to name it."""
    s.flight_records.clear()
    for index in range(s.scheduled):
        s.flights[index].touched_at = -1 - index
    for tail_index in range(len(s.tails)):
        for flight in s.tails[tail_index].route:
            record = new_item(s.flight_records)
            record.flight = CREATED if flight.created else -1 - flight.touched_at
            record.tail = tail_index
            record.origin = flight.origin.index
            record.destination = flight.destination.index
            record.hold = flight.hold
            record.departure = flight.departure
            if flight.created:
                flight.touched_at = -s.scheduled - len(s.flight_records)


@kernel
def _save_parcels(s: Search) -> None:
    s.parcel_records.clear()
    for booking in s.bookings:
        for parcel in booking.parcels:
            record, trip = new_item(s.parcel_records), parcel.trip
            record.booking = booking.index
            record.count = parcel.count
            record.size = trip.size
            record.turn_place = trip.turn_place
            for place in range(trip.size):
                record.legs[place] = -1 - trip.legs[place].touched_at
                record.cabins[place] = trip.cabins[place]


@entry
def save_records(s: Search) -> float:
    """Answers with how much the profile's cost lies above the official one."""
    _save_flights(s)
    _save_parcels(s)
    surcharge = 0.0
    for flight in s.flights:
        if not flight.frozen and not (flight.created and flight.tail is NO_TAIL):
            surcharge += flight_cost(s, flight) - operating_cost(flight)
    return surcharge
