"""The rule that a plan keeps its pins. Those on speed, visits and crews are with the rules on these."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import astuple

from solver.model import pins
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.naming import Naming
from solver.model.pins import Pin
from solver.rules.changes import change_kinds, count_changes, is_new
from solver.rules.findings import Finding, breach
from solver.rules.pin_wording import describe_pin
from solver.rules.review import Review, airports
from solver.rules.wording import counted

__all__ = ["booking_pins", "describe_pin", "flight_pins"]

_Fault = tuple[str, FlightKey | None]
"""What the plan does instead, and with which flight."""


def flight_pins(review: Review) -> Iterator[Finding]:
    for pin in dict.fromkeys(review.situation.pins):
        for fault, key in (*_on_one_flight(review, pin), *_on_many_flights(review, pin)):
            yield _pin_breach(review, pin, fault, key)


def booking_pins(review: Review) -> Iterator[Finding]:
    protected = {pin.booking: pin for pin in review.situation.pins if isinstance(pin, pins.ProtectBooking)}
    if not protected:
        return
    taken: defaultdict[int, Counter[tuple[Leg, ...]]] = defaultdict(Counter)
    for trip in review.plan.trips:
        if trip.booking in protected:
            taken[trip.booking][trip.legs] += trip.count
    for number, pin in protected.items():
        had: Counter[tuple[Leg, ...]] = Counter()
        for party in review.situation.parties.get(number, ()):
            if party.ahead:  # the others have arrived, or have no seats to lose
                had[party.flown + party.ahead] += party.count
        if moved := (had - taken[number]).total():
            yield _pin_breach(review, pin, f"the plan moves {counted(moved, 'passenger')} off them", None)


def _on_one_flight(review: Review, pin: Pin) -> Iterator[_Fault]:
    match pin:
        case pins.KeepAircraft(key, aircraft):
            is_kept = key in review.flown and review.flown[key].aircraft == aircraft
        case pins.KeepTime(key, departure):
            is_kept = key in review.flown and review.flown[key].departure == departure
        case pins.NeverCancel(key):
            is_kept = key in review.flown
        case pins.Cancel(key):
            is_kept = key not in review.flown
        case pins.AddFlight(line):
            key = line.key
            is_kept = review.flown.get(key) == line
        case _:
            return
    if not is_kept:
        yield f"in the plan it {_operation(review.naming, review.flown.get(key))}", key


def _on_many_flights(review: Review, pin: Pin) -> Iterator[_Fault]:
    naming = review.naming
    situation = review.situation
    match pin:
        case pins.KeepRoute(aircraft):
            yield from _route_changes(review, aircraft)
        case pins.NoCreatedFlights() | pins.NoCreatedBetween():
            for flight in review.created:
                is_barred = isinstance(pin, pins.NoCreatedFlights) or airports(flight) == astuple(pin)
                if is_barred and is_new(situation, flight) and pins.AddFlight(flight) not in situation.pins:
                    yield f"the plan creates flight {naming.leg(flight)}", flight.key
        case pins.NoSwaps():
            for flight in review.operated:
                if "swapped" in change_kinds(situation, flight):
                    yield f"flight {naming.leg(flight)} is moved to {flight.aircraft}", flight.key
        case pins.LongestDelay(minutes):
            for flight in review.operated:
                if is_new(situation, flight):
                    continue
                delay = flight.departure - situation.standings[flight.key].reference.departure
                if delay > minutes:
                    yield f"flight {naming.leg(flight)} is delayed by {delay}", flight.key
        case pins.MostChanges(most):
            if (made := sum(astuple(count_changes(review)))) > most:
                yield f"it makes {made}", None


def _route_changes(review: Review, aircraft: str) -> Iterator[_Fault]:
    naming = review.naming
    standings = review.situation.standings
    had = {key: None for key, standing in standings.items() if standing.reference.aircraft == aircraft}
    has = {flight.key: flight for flight in review.routes.get(aircraft, ())}
    for key in had:
        if key not in has:
            yield f"flight {naming.flight(key)} {_operation(naming, review.flown.get(key))}", key
    for key, flight in has.items():
        if key not in had or is_new(review.situation, flight):
            yield f"it is given flight {naming.leg(flight)}", key


def _operation(naming: Naming, flight: Flight | None) -> str:
    if flight is None:
        return "is not flown"
    return f"leaves {flight.origin} at {naming.departure(flight)} on {flight.aircraft}"


def _pin_breach(review: Review, pin: Pin, fault: str, key: FlightKey | None) -> Finding:
    message = f'A pin says "{describe_pin(pin, review.naming).removesuffix(".")}", but {fault}.'
    flight = review.flown.get(key) if key else None
    return breach(
        "pin", None, message, flights=[key] if key else [], aircraft=[flight.aircraft] if flight else []
    )
