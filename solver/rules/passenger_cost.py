"""What delayed, downgraded and cancelled passengers cost, in goodwill and by law."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Literal, NamedTuple

from solver.model.flights import CABINS, INBOUND, LEG_TYPES, FlightKey, Leg
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.context import CheckContext, Journey
from solver.rules.cost import Charge

_CABIN_RANK = {cabin: rank for rank, cabin in enumerate(CABINS)}
_TYPE_RANK: dict[str | None, int] = {leg_type: rank for rank, leg_type in enumerate(LEG_TYPES)}


class Outcome(NamedTuple):
    """How a trip ends, as the cost sees it."""

    status: Literal["arrives", "stranded", "cancelled"]
    delay: int = 0
    """Minutes after the booked arrival, for a trip that arrives."""


_ON_TIME, _STRANDED, _CANCELLED = Outcome("arrives"), Outcome("stranded"), Outcome("cancelled")


_FareClass = tuple[str, str]
"""A booking's best cabin and highest type of leg, which are the key of the cost tables."""


def trip_outcomes(instance: Instance, plan: Plan) -> list[Outcome]:
    """Returns the outcome of each of ``plan.trips``. A line of an unknown booking counts as cancelled."""
    context = CheckContext(Situation(instance), plan)
    outcomes = [_ON_TIME if trip.booking in instance.bookings else _CANCELLED for trip in plan.trips]
    for journey in context.journeys:
        outcomes[journey.place] = _outcome(context, journey)
    return outcomes


def passenger_delays(context: CheckContext) -> Iterator[tuple[int, int | None]]:
    """Yields the passengers of each disturbed trip, with their minutes of delay, or None if not carried."""
    for journey in context.journeys:
        status, delay = _outcome(context, journey)
        yield journey.trip.count, delay if status == "arrives" else None


def passenger_charges(context: CheckContext) -> Iterator[Charge]:
    fare_class_of = cache(partial(_fare_class, context.instance))  # Many bookings share their legs.
    follows_line_order = context.instance.airline is None
    # Officially, a stranded line makes the cancelled lines after it inbound, until a line arrives.
    after_stranded, next_place = False, 0
    for journey in context.journeys:
        place, trip, booking, _ = journey
        if place != next_place:  # the trips in between are undisturbed, so they arrive
            after_stranded = False
        next_place = place + 1
        status, delay = _outcome(context, journey)
        if status != "cancelled":
            after_stranded = follows_line_order and status == "stranded"
        if status != "arrives":
            inbound = after_stranded or status == "stranded" or trip.kind == INBOUND
            yield from _cancellation(context, journey, fare_class_of(booking.legs), inbound)
            continue
        if delay:
            yield from _delay(context, journey, fare_class_of(booking.legs), delay)
        if trip.legs != booking.legs and (cabin := _best_cabin(booking.legs)) != CABINS[-1]:
            yield from _downgrades(context, journey, cabin)


def _outcome(context: CheckContext, journey: Journey) -> Outcome:
    if not journey.trip.legs:
        return _CANCELLED
    key, booked = journey.trip.legs[-1].flight, context.instance.schedule[journey.booking.legs[-1].flight]
    route = context.first_of_number.get(key.number)
    if route is None or route.destination != booked.destination:
        return _STRANDED
    last = context.lines.get(key)
    if key in context.repeated:
        last = max(context.repeated[key], key=lambda line: line.arrival)
    if last is None or last.arrival <= booked.arrival:
        return _ON_TIME
    return Outcome("arrives", last.arrival - booked.arrival)


def _best_cabin(legs: tuple[Leg, ...]) -> str:
    best = CABINS[-1]
    for _, cabin in legs:
        if _CABIN_RANK[cabin] < _CABIN_RANK[best]:
            best = cabin
    return best


def _fare_class(instance: Instance, booked: tuple[Leg, ...]) -> _FareClass:
    leg_type = 0
    for leg in booked:
        line = instance.timetable[leg.flight.number]
        leg_type = max(leg_type, _TYPE_RANK.get(instance.leg_type(line.origin, line.destination), 0))
    return _best_cabin(booked), LEG_TYPES[leg_type]


def _cancellation(
    context: CheckContext, journey: Journey, fare_class: _FareClass, inbound: bool
) -> Iterator[Charge]:
    costs, entitlement = context.instance.costs, context.situation.entitlements.of(journey.booking)
    yield _charge("cancellation_legal", journey.trip.price + entitlement.cancellation, journey)
    if inbound:
        yield _charge("inbound_cancellation", costs.inbound_cancellation[fare_class], journey)
    else:
        yield _charge("outbound_cancellation", costs.outbound_cancellation[fare_class], journey)


def _delay(context: CheckContext, journey: Journey, fare_class: _FareClass, delay: int) -> Iterator[Charge]:
    yield _charge("passenger_delay", delay * context.instance.costs.delay_per_minute[fare_class], journey)
    steps = context.situation.entitlements.of(journey.booking).delay_steps
    if owed := sum(step.amount for step in steps if delay > step.after):
        yield _charge("delay_legal", owed, journey)


def _downgrades(context: CheckContext, journey: Journey, cabin: str) -> Iterator[Charge]:
    """Yields the downgrading fees. Officially, only the first leg with each flight number counts."""
    booked = {leg.flight.number: leg for leg in reversed(journey.booking.legs)}
    taken = {leg.flight.number: leg for leg in reversed(journey.trip.legs)}
    for number, leg in taken.items():
        route = context.first_of_number.get(number)
        if route is None or booked.get(number) == leg or _CABIN_RANK.get(leg.cabin, 0) <= _CABIN_RANK[cabin]:
            continue
        leg_type = context.instance.leg_type(route.origin, route.destination)
        if price := context.instance.costs.downgrading.get((cabin, leg.cabin, leg_type or "")):
            yield _charge("downgrading", price, journey, leg.flight)


def _charge(component: str, per_head: float, journey: Journey, flight: FlightKey | None = None) -> Charge:
    return Charge(component, per_head * journey.trip.count, flight, journey.place, journey.trip.booking)
