"""What flying more, less or on other aircraft costs."""

from collections.abc import Iterator

from solver.model.flights import Flight
from solver.rules.context import CheckContext
from solver.rules.cost import Charge
from solver.rules.cruise import is_cut


def operating_charges(context: CheckContext) -> Iterator[Charge]:
    yield from _cancellation_credits(context)
    yield from _created_flights(context)
    yield from _swaps(context)


def _cancellation_credits(context: CheckContext) -> Iterator[Charge]:
    """Yields a credit for each cancelled line, and for each imposed cancellation that has no line."""
    instance = context.instance
    cancelled = [
        line for line in context.plan.flights if line.aircraft is None and line.key in instance.rotations
    ]
    written = {line.key for line in cancelled}
    delays = {entry.flight: entry.delay for entry in instance.disruptions.flights}
    cancelled += [
        instance.schedule[key] for key, delay in delays.items() if delay is None and key not in written
    ]
    for flight in cancelled:
        if amount := _flying_cost(context, flight, instance.rotations[flight.key]):
            yield Charge("operating_decrease", amount, flight.key)


def _created_flights(context: CheckContext) -> Iterator[Charge]:
    for flight in context.created:
        if amount := _flying_cost(context, flight, flight.aircraft):
            yield Charge("operating_increase", amount, flight.key)


def _swaps(context: CheckContext) -> Iterator[Charge]:
    for flight in context.plan.flights:
        scheduled = context.instance.rotations.get(flight.key)
        if scheduled is None or flight.aircraft in (scheduled, None):
            continue
        paid = (
            context.instance.schedule[flight.key] if is_cut(context, flight) else flight
        )  # speed earns no hour
        if amount := _flying_cost(context, paid, flight.aircraft) - _flying_cost(context, paid, scheduled):
            yield Charge("operating_swap", amount, flight.key)


def _flying_cost(context: CheckContext, flight: Flight, name: str | None) -> float:
    """Returns the cost of flying with the named aircraft. Officially it is zero for an unknown one."""
    aircraft = context.instance.fleet.get(name or "")
    return context.instance.charged_hours(flight.duration) * aircraft.hourly_cost if aircraft else 0.0
