"""The rule that a plan keeps its pins. Those on speed, visits and crews are with the rules on these."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import astuple

from solver.model import pins
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.naming import Naming
from solver.model.pins import Pin
from solver.rules.changes import change_kinds, count_changes, is_new
from solver.rules.context import CheckContext, airports
from solver.rules.findings import Finding, breach
from solver.rules.pin_wording import describe_pin
from solver.rules.wording import counted

__all__ = ["booking_pins", "describe_pin", "flight_pins"]

_Fault = tuple[str, FlightKey | None]
"""What the plan does instead, and with which flight."""


def flight_pins(context: CheckContext) -> Iterator[Finding]:
    for pin in dict.fromkeys(context.situation.pins):
        for fault, key in (*_on_one_flight(context, pin), *_on_many_flights(context, pin)):
            yield _pin_breach(context, pin, fault, key)


def booking_pins(context: CheckContext) -> Iterator[Finding]:
    protected = {pin.booking: pin for pin in context.situation.pins if isinstance(pin, pins.ProtectBooking)}
    if not protected:
        return
    taken: defaultdict[int, Counter[tuple[Leg, ...]]] = defaultdict(Counter)
    for trip in context.plan.trips:
        if trip.booking in protected:
            taken[trip.booking][trip.legs] += trip.count
    for number, pin in protected.items():
        had: Counter[tuple[Leg, ...]] = Counter()
        for party in context.situation.parties.get(number, ()):
            if party.ahead:  # the others have arrived, or have no seats to lose
                had[party.flown + party.ahead] += party.count
        if moved := (had - taken[number]).total():
            yield _pin_breach(context, pin, f"the plan moves {counted(moved, 'passenger')} off them", None)


def _on_one_flight(context: CheckContext, pin: Pin) -> Iterator[_Fault]:
    match pin:
        case pins.KeepAircraft(key, aircraft):
            is_kept = key in context.flown and context.flown[key].aircraft == aircraft
        case pins.KeepTime(key, departure):
            is_kept = key in context.flown and context.flown[key].departure == departure
        case pins.NeverCancel(key):
            is_kept = key in context.flown
        case pins.Cancel(key):
            is_kept = key not in context.flown
        case pins.AddFlight(line):
            key = line.key
            is_kept = context.flown.get(key) == line
        case _:
            return
    if not is_kept:
        yield f"in the plan it {_operation(context.naming, context.flown.get(key))}", key


def _on_many_flights(context: CheckContext, pin: Pin) -> Iterator[_Fault]:
    naming = context.naming
    situation = context.situation
    match pin:
        case pins.KeepRoute(aircraft):
            yield from _route_changes(context, aircraft)
        case pins.NoCreatedFlights() | pins.NoCreatedBetween():
            for flight in context.created:
                is_barred = isinstance(pin, pins.NoCreatedFlights) or airports(flight) == astuple(pin)
                if is_barred and is_new(situation, flight) and pins.AddFlight(flight) not in situation.pins:
                    yield f"the plan creates flight {naming.leg(flight)}", flight.key
        case pins.NoSwaps():
            for flight in context.operated:
                if "swapped" in change_kinds(situation, flight):
                    yield f"flight {naming.leg(flight)} is moved to {flight.aircraft}", flight.key
        case pins.LongestDelay(minutes):
            for flight in context.operated:
                if is_new(situation, flight):
                    continue
                delay = flight.departure - situation.statuses[flight.key].reference.departure
                if delay > minutes:
                    yield f"flight {naming.leg(flight)} is delayed by {delay}", flight.key
        case pins.MostChanges(most):
            if (made := sum(astuple(count_changes(context)))) > most:
                yield f"it makes {made}", None


def _route_changes(context: CheckContext, aircraft: str) -> Iterator[_Fault]:
    naming = context.naming
    statuses = context.situation.statuses
    had = {key: None for key, status in statuses.items() if status.reference.aircraft == aircraft}
    has = {flight.key: flight for flight in context.routes.get(aircraft, ())}
    for key in had:
        if key not in has:
            yield f"flight {naming.flight(key)} {_operation(naming, context.flown.get(key))}", key
    for key, flight in has.items():
        if key not in had or is_new(context.situation, flight):
            yield f"it is given flight {naming.leg(flight)}", key


def _operation(naming: Naming, flight: Flight | None) -> str:
    if flight is None:
        return "is not flown"
    return f"leaves {flight.origin} at {naming.departure(flight)} on {flight.aircraft}"


def _pin_breach(context: CheckContext, pin: Pin, fault: str, key: FlightKey | None) -> Finding:
    message = f'A pin says "{describe_pin(pin, context.naming).removesuffix(".")}", but {fault}.'
    flight = context.flown.get(key) if key else None
    return breach(
        "pin", None, message, flights=[key] if key else [], aircraft=[flight.aircraft] if flight else []
    )
