"""What delayed, downgraded and cancelled passengers cost, in goodwill and by law."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Literal, NamedTuple

from solver.model.flights import CABINS, INBOUND, LEG_TYPES, FlightKey, Leg
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.rights import Entitlement, band_of
from solver.model.situation import Situation
from solver.rules.cost import Charge
from solver.rules.review import Journey, Review

_CABIN_RANK = {cabin: rank for rank, cabin in enumerate(CABINS)}
_TYPE_RANK: dict[str | None, int] = {leg_type: rank for rank, leg_type in enumerate(LEG_TYPES)}


class Outcome(NamedTuple):
    """How a trip ends, as the cost sees it."""

    status: Literal["arrives", "stranded", "cancelled"]
    delay: int = 0
    """Minutes after the booked arrival, for a trip that arrives."""


_ON_TIME, _STRANDED, _CANCELLED = Outcome("arrives"), Outcome("stranded"), Outcome("cancelled")


class _Tariff(NamedTuple):
    """What a booking's passengers are owed, whichever trip they get."""

    fare_class: tuple[str, str]
    """The best cabin and the highest type of any booked leg: the key of the cost tables."""
    entitlement: Entitlement


def trip_outcomes(instance: Instance, plan: Plan) -> list[Outcome]:
    """One for each of ``plan.trips``. A line of an unknown booking counts as cancelled."""
    review = Review(Situation(instance), plan)
    outcomes = [_ON_TIME if trip.booking in instance.bookings else _CANCELLED for trip in plan.trips]
    for journey in review.journeys:
        outcomes[journey.place] = _outcome(review, journey)
    return outcomes


def passenger_charges(review: Review) -> Iterator[Charge]:
    tariff_of = cache(partial(_tariff, review.instance))  # many bookings share their legs
    # Officially, a stranded line makes the cancelled lines after it inbound, until a line arrives.
    after_stranded, next_place = False, 0
    for journey in review.journeys:
        place, trip, booking, _ = journey
        if place != next_place:  # the trips in between are undisturbed, so they arrive
            after_stranded = False
        next_place = place + 1
        status, delay = _outcome(review, journey)
        if status != "cancelled":
            after_stranded = status == "stranded"
        if status != "arrives":
            inbound = after_stranded or trip.kind == INBOUND
            yield from _cancellation(review, journey, tariff_of(booking.legs), inbound)
            continue
        if delay:
            yield from _delay(review, journey, tariff_of(booking.legs), delay)
        if trip.legs != booking.legs and (cabin := _best_cabin(booking.legs)) != CABINS[-1]:
            yield from _downgrades(review, journey, cabin)


def _outcome(review: Review, journey: Journey) -> Outcome:
    if not journey.trip.legs:
        return _CANCELLED
    key, booked = journey.trip.legs[-1].flight, review.instance.schedule[journey.booking.legs[-1].flight]
    route = review.first_of_number.get(key.number)
    if route is None or route.destination != booked.destination:
        return _STRANDED
    last = review.lines.get(key)
    if key in review.repeated:
        last = max(review.repeated[key], key=lambda line: line.arrival)
    if last is None or last.arrival <= booked.arrival:
        return _ON_TIME
    return Outcome("arrives", last.arrival - booked.arrival)


def _best_cabin(legs: tuple[Leg, ...]) -> str:
    best = CABINS[-1]
    for _, cabin in legs:
        if _CABIN_RANK[cabin] < _CABIN_RANK[best]:
            best = cabin
    return best


def _tariff(instance: Instance, booked: tuple[Leg, ...]) -> _Tariff:
    leg_type, length = 0, 0
    for leg in booked:
        line = instance.timetable[leg.flight.number]
        leg_type = max(leg_type, _TYPE_RANK.get(instance.leg_type(line.origin, line.destination), 0))
        length += line.arrival - line.departure
    fare_class = _best_cabin(booked), LEG_TYPES[leg_type]
    return _Tariff(fare_class, instance.costs.rights[band_of(instance.costs.rights, length)])


def _cancellation(review: Review, journey: Journey, tariff: _Tariff, inbound: bool) -> Iterator[Charge]:
    costs = review.instance.costs
    yield _charge("cancellation_legal", journey.trip.price + tariff.entitlement.cancellation, journey)
    if inbound:
        yield _charge("inbound_cancellation", costs.inbound_cancellation[tariff.fare_class], journey)
    else:
        yield _charge("outbound_cancellation", costs.outbound_cancellation[tariff.fare_class], journey)


def _delay(review: Review, journey: Journey, tariff: _Tariff, delay: int) -> Iterator[Charge]:
    yield _charge(
        "passenger_delay", delay * review.instance.costs.delay_per_minute[tariff.fare_class], journey
    )
    if owed := sum(step.amount for step in tariff.entitlement.delay_steps if delay > step.after):
        yield _charge("delay_legal", owed, journey)


def _downgrades(review: Review, journey: Journey, cabin: str) -> Iterator[Charge]:
    """Officially, only the first leg with each flight number counts, in the trip and in the booking."""
    booked = {leg.flight.number: leg for leg in reversed(journey.booking.legs)}
    taken = {leg.flight.number: leg for leg in reversed(journey.trip.legs)}
    for number, leg in taken.items():
        route = review.first_of_number.get(number)
        if route is None or booked.get(number) == leg or _CABIN_RANK.get(leg.cabin, 0) <= _CABIN_RANK[cabin]:
            continue
        leg_type = review.instance.leg_type(route.origin, route.destination)
        if price := review.instance.costs.downgrading.get((cabin, leg.cabin, leg_type or "")):
            yield _charge("downgrading", price, journey, leg.flight)


def _charge(component: str, per_head: float, journey: Journey, flight: FlightKey | None = None) -> Charge:
    return Charge(component, per_head * journey.trip.count, flight, journey.place, journey.trip.booking)
