"""Rules that a trip can be travelled: real flights, connections and seats."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from solver.model.flights import CABINS, Flight, Leg
from solver.rules.context import CheckContext
from solver.rules.crew import deadheads
from solver.rules.findings import Finding, Force, Official, breach
from solver.rules.wording import CABIN_NAMES, counted, party


def trip_lines(context: CheckContext) -> Iterator[Finding]:
    """Checks that a line has legs, or says ``cancelled``, or both in that order."""
    for trip in context.plan.trips:
        if trip.legs_after_cancelled:
            message = f"{party(trip)} has a flight after the word 'cancelled'."
            yield breach("leg_after_cancelled", Official.ITINERARY, message)
        elif not trip.legs and not trip.cancelled:
            yield breach(
                "empty_trip", Official.ITINERARY, f"{party(trip)} has no flight and is not cancelled."
            )


def connections(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    flown = context.flown
    for trip in context.plan.trips:
        if len(trip.legs) < 2:
            continue
        for (first, _), (second, _) in pairwise(trip.legs):
            before, after = flown.get(first), flown.get(second)
            if before is None or after is None:
                continue
            if before.destination != after.origin:
                message = (
                    f"{party(trip)} lands at {before.destination}, "
                    f"but goes on with flight {naming.leg(after)}."
                )
                yield breach("connection_place", Official.ITINERARY, message, flights=[first, second])
            elif (wait := after.departure - before.arrival) < (
                needed := context.instance.connections[after.origin]
            ):
                message = (
                    f"{party(trip)} has {counted(wait, 'minute')} at {after.origin} "
                    f"between flights {naming.flight(first)} and {naming.flight(second)}, but needs {needed}."
                )
                yield breach("connection_time", Official.ITINERARY, message, flights=[first, second])


def seats(context: CheckContext) -> Iterator[Finding]:
    """Checks that every leg is on a flight that is flown, in a cabin that exists and has room."""
    loads: defaultdict[Leg, int] = defaultdict(int, deadheads(context))
    for trip in context.plan.trips:
        for leg in trip.legs:
            loads[leg] += trip.count
    faulty = {}
    for leg, load in loads.items():
        flight = context.flown.get(leg.flight)
        if flight is None or leg.cabin not in CABINS:
            faulty[leg] = flight
        elif (room := _room(context, flight, leg.cabin)) is not None and load > room:
            yield _overbooked(context, flight, leg.cabin, load, room)
    if faulty:
        yield from _legs_without_seat(context, faulty)


def _room(context: CheckContext, flight: Flight, cabin: str) -> int | None:
    """Returns the seats in the cabin, or None for a shuttle, which takes everybody."""
    aircraft = context.instance.fleet[flight.aircraft or ""]
    return None if aircraft.is_shuttle else aircraft.seats[CABINS.index(cabin)]


def _overbooked(context: CheckContext, flight: Flight, cabin: str, load: int, room: int) -> Finding:
    naming = context.naming
    message = (
        f"Flight {naming.leg(flight)} has {counted(load, 'passenger')} in {CABIN_NAMES[cabin]} class, "
        f"but {flight.aircraft} has {counted(room, 'seat')} there."
    )
    # A passenger who is wrongly put on a departed flight is reported by a separate rule.
    has_left = flight.departure < context.situation.clock
    force = context.force_on([flight.key]) if has_left else Force.BINDING
    return breach(
        "seats", Official.SEATS, message, flights=[flight.key], aircraft=[flight.aircraft], force=force
    )


def _legs_without_seat(context: CheckContext, faulty: dict[Leg, Flight | None]) -> Iterator[Finding]:
    naming = context.naming
    for trip in context.plan.trips:
        for leg in trip.legs:
            if leg not in faulty:
                continue
            if faulty[leg] is None:
                message = f"{party(trip)} is on flight {naming.flight(leg.flight)}, which is not flown."
                yield breach("leg_not_flown", Official.ITINERARY, message, flights=[leg.flight])
            else:
                message = (
                    f"{party(trip)} is in cabin '{leg.cabin}' of flight {naming.flight(leg.flight)}, "
                    "which has F, B and E."
                )
                yield breach("unknown_cabin", None, message, flights=[leg.flight])
