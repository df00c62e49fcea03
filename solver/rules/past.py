"""Rules that leave alone what passengers have done: before the recovery window, and up to the clock."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from solver.model.flights import Leg
from solver.model.instance import Booking
from solver.model.naming import Naming
from solver.model.plan import Trip
from solver.rules.context import CheckContext
from solver.rules.findings import Finding, Force, Official, breach
from solver.rules.wording import counted, party


def flown_legs_kept(context: CheckContext) -> Iterator[Finding]:
    yield from _legs_before_the_window(context)
    if context.situation.clock > context.instance.window.start:
        yield from _legs_before_the_clock(context)


def _legs_before_the_clock(context: CheckContext) -> Iterator[Finding]:
    """Checks that each booking has as many passengers on each sequence of past legs as had boarded it."""
    naming = context.naming
    situation = context.situation
    gone = {key for key, flight in context.flown.items() if flight.departure < situation.clock}
    surplus: defaultdict[int, Counter[tuple[Leg, ...]]] = defaultdict(Counter)
    for trip in context.plan.trips:
        if boarded := tuple([leg for leg in trip.legs if leg.flight in gone]):
            surplus[trip.booking][boarded] += trip.count
    for number, parties in situation.parties.items():
        for count, flown, _ in parties:
            if flown:
                surplus[number][flown] -= count
    for number, ways in surplus.items():
        for legs, count in ways.items():
            if count:
                seats = ", ".join(f"{naming.flight(leg.flight)} in cabin {leg.cabin}" for leg in legs)
                side = "more" if count > 0 else "fewer"
                message = (
                    f"Booking {number} has {counted(abs(count), f'{side} passenger')} "
                    f"on flight {seats} than had boarded by {naming.time(situation.clock)}."
                )
                yield breach("past_trip_changed", None, message, flights=[leg.flight for leg in legs])


def _legs_before_the_window(context: CheckContext) -> Iterator[Finding]:
    for _, trip, booking, _ in context.journeys:
        if trip.legs == booking.legs:
            continue
        official = _official_flown_part(context, booking)
        binding = context.situation.flown_part(booking) if context.is_plain else official
        for leg in max(official, binding, key=len):
            if leg not in trip.legs:
                force = Force.BINDING if leg in binding else Force.WAIVED
                yield _flown_leg_breach(context.naming, trip, leg, leg in official, force)


def _flown_leg_breach(naming: Naming, trip: Trip, flown: Leg, is_official: bool, force: Force) -> Finding:
    """Returns the finding for a past leg. The official checker accepts any leg with the same number."""
    report = None
    if any(leg.flight == flown.flight for leg in trip.legs):
        rule, fault = "cabin_changed_in_the_past", f"in cabin {flown.cabin}, but the plan changes the cabin"
    elif any(leg.flight.number == flown.flight.number for leg in trip.legs):
        rule, fault = "flown_leg_redated", "but the plan moves it to another date"
    else:
        rule, fault = "flown_leg_dropped", "but the plan leaves that leg out"
        report = Official.ITINERARY if is_official else None
    message = f"{party(trip)} has already boarded flight {naming.flight(flown.flight)}, {fault}."
    return breach(rule, report, message, flights=[flown.flight], force=force)


def no_boarding_in_the_past(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    start = context.instance.window.start
    for _, trip, booking, flights in context.journeys:
        if not flights or flights[0].departure >= start:
            continue
        part = (
            context.situation.flown_part(booking)
            if context.is_plain
            else _official_flown_part(context, booking)
        )
        boarded = [leg.flight for leg in part]
        for flight in flights:
            if flight.departure < start and flight.key not in boarded:
                message = (
                    f"{party(trip)} is put on flight {naming.flight(flight.key)}, which left without it at "
                    f"{naming.departure(flight)}, before the recovery window."
                )
                yield breach("boards_in_the_past", None, message, flights=[flight.key])


def _official_flown_part(context: CheckContext, booking: Booking) -> tuple[Leg, ...]:
    """Returns the legs boarded before the window, which the official checker reads from the plan itself."""
    start, ready = context.instance.window.start, None
    for place, leg in enumerate(booking.legs):
        flight = context.flown.get(leg.flight)
        if flight is None or flight.departure >= start or (ready is not None and flight.departure < ready):
            return booking.legs[:place]
        ready = flight.arrival + context.instance.connections[flight.destination]
    return booking.legs
