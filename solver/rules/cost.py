"""The official cost: ten components, each a sum of itemised charges; and the lines that further data adds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from math import fsum
from typing import NamedTuple

from solver.model.flights import FlightKey
from solver.model.instance import Instance, Weights


@dataclass(frozen=True, slots=True)
class Cost:
    """A plan's cost, to the cent. The components are unweighted and unsigned, as officially printed."""

    passenger_delay: float
    outbound_cancellation: float
    inbound_cancellation: float
    downgrading: float
    cancellation_legal: float
    delay_legal: float
    operating_decrease: float
    operating_increase: float
    operating_swap: float
    position_penalty: float
    total: float
    fuel: float | None = None
    """The cost of extra fuel. Like the next two, it counts as an operating cost, or is None without data."""
    maintenance: float | None = None
    crew: float | None = None

    def as_dict(self) -> dict[str, float]:
        lines = {name: getattr(self, name) for name in (*COMPONENTS, *EXTRA_COMPONENTS, "total")}
        return {name: amount for name, amount in lines.items() if amount is not None}


EXTRA_COMPONENTS = {"fuel": "cruise", "maintenance": "maintenance", "crew": "crew"}
"""The components that only some instances have, each with the field of ``Instance`` that it needs."""
COMPONENTS = tuple(field.name for field in fields(Cost) if field.name not in ("total", *EXTRA_COMPONENTS))
_PASSENGER_COMPONENTS = ("passenger_delay", "outbound_cancellation", "inbound_cancellation", "downgrading")


class Charge(NamedTuple):
    """One unweighted amount within a component, and what it is for."""

    component: str
    amount: float
    flight: FlightKey | None = None
    """The flight that an operating cost or a downgrade is for."""
    trip: int | None = None
    """An index into ``Plan.trips``."""
    booking: int | None = None
    airport: str | None = None
    model: str | None = None
    """The model of the aircraft that is wanted at the airport."""
    subject: str | None = None
    """The aircraft of a visit, or the crew of a duty."""


def component_weight(component: str, weights: Weights) -> float:
    """Returns what one unit of a component adds to the total. It is negative for the cancellation credit."""
    if component in _PASSENGER_COMPONENTS:
        return weights.passenger
    if component == "position_penalty":
        return weights.position
    return -weights.operating if component == "operating_decrease" else weights.operating


def summed(charges: Iterable[Charge], instance: Instance) -> Cost:
    """Adds the charges up into the components and the weighted total."""
    weights = instance.costs.weights
    extras = [component for component, data in EXTRA_COMPONENTS.items() if getattr(instance, data)]
    amounts: dict[str, list[float]] = {component: [] for component in (*COMPONENTS, *extras)}
    for charge in charges:
        amounts[charge.component].append(charge.amount)
    sums = {component: fsum(items) for component, items in amounts.items()}
    total = fsum(component_weight(component, weights) * amount for component, amount in sums.items())
    return Cost(**{component: _cents(amount) for component, amount in sums.items()}, total=_cents(total))


def weighted_lines(cost: Mapping[str, float], weights: Weights) -> dict[str, float]:
    """Returns what each component of ``Cost.as_dict()`` adds to the total, in cents that add up to it."""
    lines = {
        name: amount * component_weight(name, weights) for name, amount in cost.items() if name != "total"
    }
    return rounded_to_total(lines, cost["total"])


def rounded_to_total(amounts: Mapping[str, float], total: float) -> dict[str, float]:
    """Rounds each amount to the cent so that together they make ``total``, by the largest remainder method.

    An amount of zero stays zero.
    """
    cents = {name: round(amount * 100) for name, amount in amounts.items()}
    by_remainder = sorted(filter(amounts.get, amounts), key=lambda name: cents[name] - amounts[name] * 100)
    if by_remainder:
        each, extra = divmod(round(total * 100) - sum(cents.values()), len(by_remainder))
        for place, name in enumerate(by_remainder):
            cents[name] += each + (place < extra)
    return {name: amount / 100 for name, amount in cents.items()}


def _cents(amount: float) -> float:
    return round(amount, 2) + 0.0  # adding zero turns -0.0 into 0.0
