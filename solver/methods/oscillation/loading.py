"""Loads a plan into a search, from records of indexes that Python provides."""

from solver.methods.oscillation.crews.records import clear_crews, load_crews
from solver.methods.oscillation.kernels.accounts import (
    change_count,
    enter_flight,
    park,
    set_duration,
    stop_airport,
)
from solver.methods.oscillation.kernels.departures import show
from solver.methods.oscillation.kernels.fares import trip_cost
from solver.methods.oscillation.kernels.groups import add_waiting, seat
from solver.methods.oscillation.kernels.journal import accept_move, begin_move
from solver.methods.oscillation.kernels.own_trips import finish_move, reprice_positioning, review_group
from solver.methods.oscillation.kernels.partitioning import set_up_partition
from solver.methods.oscillation.kernels.reseating import reseat_waiting
from solver.methods.oscillation.kernels.routes import ask, pair_of
from solver.methods.oscillation.kernels.state import (
    IMPOSSIBLE,
    NO_AIRPORT,
    NO_FLIGHT,
    NO_SLOT,
    NO_TAIL,
    Airport,
    Booking,
    Flight,
    FlightRecord,
    GroupRecord,
    Search,
    Trip,
)
from solver.methods.oscillation.kernels.summaries import summarise_flight
from solver.methods.oscillation.kernels.timing import close_route, earliest_departure, time_flight
from solver.methods.oscillation.visits.records import load_visits
from solver.native import entry, kernel


@kernel
def _clear_flight(flight: Flight) -> None:
    if flight.tail is not NO_TAIL:
        pair_of(flight.origin, flight.destination).departures.clear()
    flight.frozen, flight.foreign = flight.details.fixed, False
    if not flight.frozen:
        flight.tail = NO_TAIL
    flight.duration = flight.details.first_duration
    flight.groups.clear()
    flight.details.moved.clear()
    flight.details.is_positioning = False
    for cabin in range(3):
        flight.room[cabin] = 0


@kernel
def _clear_airport(s: Search, airport: Airport) -> None:
    """Empty the airport's lists and slots. The slots keep their weights."""
    for word in range(len(airport.serves)):
        airport.serves[word] = airport.served_by[word] = 0
    airport.unhappy_leaving.clear()
    airport.unhappy_coming.clear()
    airport.cost_leaving = airport.cost_coming = 0.0
    for hour in airport.slots:
        slot = hour
        while slot is not NO_SLOT:
            slot.room = slot.whole_room
            if slot.weight > 0:
                s.weighted_slots.append(slot)
            slot = slot.next_part


@kernel
def _clear_passengers(s: Search) -> None:
    for unhappy_booking in s.unhappy:
        pair_of(unhappy_booking.origin, unhappy_booking.destination).unhappy.clear()
    s.unhappy.clear()
    for booking in s.bookings:
        booking.groups.clear()
        booking.cost = 0.0
    s.group_store.clear()
    s.spare_groups.clear()


@kernel
def _clear(s: Search) -> None:
    clear_crews(s)
    for flight in s.flights:
        _clear_flight(flight)
    for tail in s.tails:
        tail.route.clear()
        tail.crossings.clear()
        tail.fault = 0
        tail.visit.minutes_left = tail.visit.whole_minutes
        park(s, tail, NO_AIRPORT)
    s.weighted_slots.clear()
    for airport in s.airports:
        _clear_airport(s, airport)
    _clear_passengers(s)
    s.now.cost = 0.0
    s.now.excess = s.now.faults = s.now.gaps = s.now.changes = s.targets.moves_left = 0
    s.partition.up = s.style.seeks_slots = False
    s.targets.focus = NO_FLIGHT


@kernel
def _load_flight(s: Search, record: FlightRecord) -> None:
    """Adds a flight to the end of its tail's route, as late as it must be, unless it cannot be flown."""
    flight, tail = s.flights[record.flight], s.tails[record.tail]
    place = len(tail.route)
    if flight.frozen:
        tail.route.append(flight)
        if flight.duration != record.duration:
            set_duration(s, flight, record.duration)
        return
    flight.origin, flight.destination = s.airports[record.origin], s.airports[record.destination]
    flight.duration = record.duration
    if flight.created:
        flight.leg_type = pair_of(flight.origin, flight.destination).leg_type
    if stop_airport(tail, place) is not flight.origin:
        return
    tail.route.append(flight)
    ask(s, flight, record.departure)
    if time_flight(s, tail, place):
        flight.hold = record.hold
        flight.earliest = earliest_departure(tail, place)
    else:
        tail.route.pop()


@kernel
def _load_routes(s: Search) -> None:
    begin_move(s)
    for index in range(s.scheduled):
        if not s.flights[index].frozen:
            enter_flight(s, s.flights[index])
    for record in s.flight_records:
        _load_flight(s, record)
    for tail in s.tails:
        close_route(s, tail)
    for flight in s.flights:
        summarise_flight(s, flight)
        if flight.departure >= s.window_start:
            show(flight, flight.tail, flight.departure, flight.duration)
        if not flight.frozen:
            s.now.changes += change_count(flight, flight.tail, flight.departure)
    accept_move(s)


@kernel
def _share_out_pool(s: Search) -> None:
    """Lists this thread's share of the pool, so that no two threads create a flight in the same row."""
    s.spare_flights.clear()
    for index in range(len(s.flights) - 1, s.scheduled - 1, -1):
        if s.flights[index].tail is NO_TAIL and index % s.partition.threads == s.partition.thread:
            s.spare_flights.append(s.flights[index])


@kernel
def _unseated(booking: Booking) -> int:
    count = booking.count
    for group in booking.groups:
        count -= group.count
    return count


@kernel
def _seat_those_who_fit(s: Search, booking: Booking, count: int, trip: Trip) -> None:
    count, airport = min(count, _unseated(booking)), booking.origin
    for place in range(trip.size):
        flight = trip.legs[place]
        misses_turn = place > 0 and place == trip.turn_place and airport is not booking.turn
        if flight.origin is not airport or misses_turn:
            return
        count, airport = min(count, flight.room[trip.cabins[place]]), flight.destination
    arrives = trip.size == 0 or airport is booking.destination
    if count > 0 and arrives and trip_cost(s, booking.terms, trip) < IMPOSSIBLE:
        seat(s, booking, count, trip)


@kernel
def _load_group(s: Search, record: GroupRecord) -> None:
    trip = s.query.best
    trip.size = record.size
    trip.turn_place = record.turn_place
    for place in range(record.size):
        trip.legs[place] = s.flights[record.legs[place]]
        trip.cabins[place] = record.cabins[place]
    _seat_those_who_fit(s, s.bookings[record.booking], record.count, trip)


@kernel
def _load_passengers(s: Search) -> None:
    begin_move(s)
    for booking in s.bookings:
        if booking.protected and booking.booked.size > 0:
            _seat_those_who_fit(s, booking, booking.count, booking.booked)
    for record in s.group_records:
        _load_group(s, record)
    for booking in s.bookings:
        if booking.booked.size > 0 and _unseated(booking) > 0:
            _seat_those_who_fit(s, booking, booking.count, booking.booked)
    accept_move(s)


@kernel
def _seat_the_rest(s: Search) -> None:
    """Seats the passengers who have no trip yet.

    They may eject others if they must travel or the plan came with trips, as after a join of plans, which
    leaves few of them out. Doing so for all passengers would take too long.
    """
    bumps = 1 if len(s.group_records) > 0 else 0
    begin_move(s)
    for booking in s.bookings:
        if _unseated(booking) > 0:
            booking_bumps = 1 if booking.must_travel else bumps
            add_waiting(s, booking, _unseated(booking), 0.0, 0.0, booking_bumps)
            reseat_waiting(s, IMPOSSIBLE, False)
    accept_move(s)


@kernel
def _review_all(s: Search) -> None:
    """Reviews every moved group, and prices the flights that are empty."""
    begin_move(s)
    for booking in s.bookings:
        for place in range(len(booking.groups) if s.prices.minds_own_trips else 0):
            review_group(s, booking.groups[place])
    finish_move(s, IMPOSSIBLE)
    for flight in s.flights:
        reprice_positioning(s, flight)
    accept_move(s)


@entry
def load_records(s: Search) -> None:
    """Replaces the state. Passengers with no valid record keep their booking, or are reseated."""
    _clear(s)
    _load_routes(s)
    _share_out_pool(s)
    if s.has_gaps_to_mind:
        begin_move(s)
        load_visits(s)
        load_crews(s)
    _load_passengers(s)
    _seat_the_rest(s)
    _review_all(s)
    if s.partition.threads > 1:
        set_up_partition(s)
