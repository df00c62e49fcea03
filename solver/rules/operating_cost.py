"""What flying more, less or on other aircraft costs."""

from collections.abc import Iterator

from solver.model.flights import Flight
from solver.rules.cost import Charge
from solver.rules.cruise import is_cut
from solver.rules.review import Review


def operating_charges(review: Review) -> Iterator[Charge]:
    yield from _cancellation_credits(review)
    yield from _created_flights(review)
    yield from _swaps(review)


def _cancellation_credits(review: Review) -> Iterator[Charge]:
    """Each cancelled line earns one, and so does a flight that the disruption cancels, line or no line."""
    instance = review.instance
    cancelled = [
        line for line in review.plan.flights if line.aircraft is None and line.key in instance.rotations
    ]
    written = {line.key for line in cancelled}
    delays = {entry.flight: entry.delay for entry in instance.disruptions.flights}
    cancelled += [
        instance.schedule[key] for key, delay in delays.items() if delay is None and key not in written
    ]
    for flight in cancelled:
        if amount := _flying_cost(review, flight, instance.rotations[flight.key]):
            yield Charge("operating_decrease", amount, flight.key)


def _created_flights(review: Review) -> Iterator[Charge]:
    for flight in review.created:
        if amount := _flying_cost(review, flight, flight.aircraft):
            yield Charge("operating_increase", amount, flight.key)


def _swaps(review: Review) -> Iterator[Charge]:
    for flight in review.plan.flights:
        scheduled = review.instance.rotations.get(flight.key)
        if scheduled is None or flight.aircraft in (scheduled, None):
            continue
        paid = (
            review.instance.schedule[flight.key] if is_cut(review, flight) else flight
        )  # speed earns no hour
        if amount := _flying_cost(review, paid, flight.aircraft) - _flying_cost(review, paid, scheduled):
            yield Charge("operating_swap", amount, flight.key)


def _flying_cost(review: Review, flight: Flight, name: str | None) -> float:
    """Officially, an aircraft that does not exist flies for nothing."""
    aircraft = review.instance.fleet.get(name or "")
    return review.instance.charged_hours(flight.duration) * aircraft.hourly_cost if aircraft else 0.0
