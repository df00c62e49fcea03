"""Rules that hold each trip against its booking."""

from collections.abc import Iterator

from solver.model.clock import HOUR
from solver.model.flights import OUTBOUND, Flight
from solver.rules.context import CheckContext
from solver.rules.findings import Finding, Force, Official, breach
from solver.rules.wording import counted, party

MAX_DELAY_HOURS = 18
MAX_INTERCONTINENTAL_DELAY_HOURS = 36
_HALF_A_CENT = 0.005


def passenger_counts(context: CheckContext) -> Iterator[Finding]:
    """Checks that every booked passenger is in the plan exactly once."""
    placed = dict.fromkeys(context.instance.bookings, 0)
    for trip in context.plan.trips:
        if trip.booking in placed:
            placed[trip.booking] += trip.count
        else:
            yield breach("unknown_itinerary", None, f"{party(trip)} is in the plan, but was never booked.")
        if trip.count < 0:
            yield breach(
                "negative_count", None, f"Booking {trip.booking} has a line of {trip.count} passengers."
            )
    for number, booking in context.instance.bookings.items():
        if placed[number] != booking.count:
            message = (
                f"Booking {number} has {counted(booking.count, 'passenger')}, "
                f"but the plan accounts for {placed[number]}."
            )
            yield breach("passenger_count", Official.REBOOKING, message)


def prices_kept(context: CheckContext) -> Iterator[Finding]:
    bookings = context.instance.bookings
    for trip in context.plan.trips:
        booking = bookings.get(trip.booking)
        if booking is not None and not abs(trip.price - booking.price) < _HALF_A_CENT:
            message = f"{party(trip)} paid {booking.price:.2f} a head, but the plan says {trip.price:.2f}."
            yield breach("price_changed", None, message)


def directions_kept(context: CheckContext) -> Iterator[Finding]:
    for _, trip, booking, _ in context.journeys:
        if trip.kind != booking.kind:
            direction = "outbound" if booking.kind == OUTBOUND else "inbound"
            message = f"{party(trip)} is {direction} ({booking.kind}), but the plan says {trip.kind}."
            if trip.legs:
                yield breach("trip_direction", Official.REBOOKING, message)
            else:
                yield breach("direction_changed", None, message)


def trip_starts(context: CheckContext) -> Iterator[Finding]:
    """Checks that passengers leave from the airport that they booked, and no earlier than booked."""
    naming = context.naming
    schedule = context.instance.schedule
    for _, trip, booking, flights in context.journeys:
        if not trip.legs:
            continue
        if not flights or flights[0].key != trip.legs[0].flight:
            message = f"{party(trip)} cannot set out without flight {naming.flight(trip.legs[0].flight)}."
            yield breach("trip_origin", Official.REBOOKING, message, flights=[trip.legs[0].flight])
            continue
        booked, first = schedule[booking.legs[0].flight], flights[0]
        if first.origin != booked.origin:
            message = (
                f"{party(trip)} starts at {booked.origin}, but the plan has it leave from {first.origin}."
            )
            yield breach("trip_origin", Official.REBOOKING, message, flights=[first.key])
        if first.departure < booked.departure and not context.is_as_flown(first):
            message = (
                f"{party(trip)} is booked to leave at {naming.departure(booked)}, "
                f"but flight {naming.flight(first.key)} leaves at {naming.departure(first)}."
            )
            yield breach("trip_leaves_early", Official.REBOOKING, message, flights=[first.key])


def nobody_newly_stranded(context: CheckContext) -> Iterator[Finding]:
    """Checks that passengers who have not set out reach their destination, or do not travel at all."""
    for _, trip, booking, flights in context.journeys_ahead:
        destination, last = context.instance.schedule[booking.legs[-1].flight].destination, flights[-1]
        if last.destination != destination or last.key != trip.legs[-1].flight:
            fault = f"is left at {last.destination} on the way to {destination}"
        elif trip.cancelled:
            fault = "is both flown and cancelled"
        else:
            continue
        message = f"{party(trip)} {fault}, although it had not set out when the recovery window opened."
        yield breach(
            "stranded", Official.REBOOKING, message, flights=[last.key], force=_force(context, flights[0])
        )


def longest_delays(context: CheckContext) -> Iterator[Finding]:
    """Checks that no outbound passenger who has not set out is delayed beyond the longest delay."""
    instance = context.instance
    for _, trip, booking, flights in context.journeys_ahead:
        delay = flights[-1].arrival - instance.schedule[booking.legs[-1].flight].arrival
        if trip.kind != OUTBOUND or delay <= MAX_DELAY_HOURS * HOUR:
            continue
        far = any(instance.leg_type(flight.origin, flight.destination) == "I" for flight in flights)
        hours = MAX_INTERCONTINENTAL_DELAY_HOURS if far else MAX_DELAY_HOURS
        if delay > hours * HOUR:
            message = (
                f"{party(trip)} arrives {delay // HOUR} h {delay % HOUR:02} min late, "
                f"but this outbound trip may be {hours} hours late at most."
            )
            yield breach(
                "longest_delay",
                Official.REBOOKING,
                message,
                flights=[flights[-1].key],
                force=_force(context, flights[0]),
            )


def _force(context: CheckContext, first: Flight) -> Force:
    """Returns a finding's force. The official checker takes all who leave within the window to be at home."""
    return context.quirk_force if context.situation.has_left(first.key) else Force.BINDING
