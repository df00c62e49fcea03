"""The cost report: the official components under their weights, and the parts of the objective."""

from collections.abc import Sequence
from dataclasses import asdict
from math import fsum
from typing import NamedTuple

from recovery_site.plans import tables
from recovery_site.plans.judgement import total_of
from recovery_site.plans.models import Plan
from recovery_site.scenarios.snapshots import snapshot_prices
from solver.analysis import ChargeRow
from solver.model import Prices, Weights
from solver.rules import Changes, Part, change_prices, component_weight, rounded_to_total, weighted_lines

TITLES = {
    "passenger_delay": "Passenger delay",
    "outbound_cancellation": "Outbound trips cancelled",
    "inbound_cancellation": "Inbound trips cancelled, or stranded",
    "downgrading": "Downgrading",
    "cancellation_legal": "Refunds and compensation",
    "delay_legal": "Meals and hotels",
    "operating_decrease": "Saved on cancelled flights",
    "operating_increase": "Created flights",
    "operating_swap": "Aircraft swaps",
    "position_penalty": "Aircraft out of position",
    "fuel": "Extra fuel",
    "maintenance": "Movable maintenance",
    "crew": "Crews",
}

LARGEST = 10
"""How many of a component's charges the report itself lists."""

_PRICED = {"cancelled": "cancel", "created": "create", "swapped": "swap", "retimed": "retime"}


class Component(NamedTuple):
    name: str
    title: str
    amount: float
    weight: float
    weighted: float
    charge_count: int
    largest: Sequence[ChargeRow]

    @property
    def size(self) -> float:
        return abs(self.weighted)

    @property
    def others(self) -> float:
        return self.amount - fsum(round(charge.amount, 2) for charge in self.largest)

    @property
    def other_count(self) -> int:
        return self.charge_count - len(self.largest)


class PricedChange(NamedTuple):
    kind: str
    flights: int
    price: float
    amount: float


class CostReport(NamedTuple):
    components: list[Component]
    total: float
    changes: list[PricedChange]
    change_prices: float
    parts: list[Part]
    """The parts of the scenario's objective, the official cost first. An invalid plan has none."""
    prices: Prices

    @property
    def objective(self) -> float | None:
        return total_of(self.parts) if self.parts else None

    @property
    def priced_parts(self) -> list[tuple[Part, float | None]]:
        """Each part of the objective with its mean price per unit, or with None if it has no quantity."""
        return [(part, part.amount / part.quantity if part.quantity else None) for part in self.parts]

    @property
    def total_with_changes(self) -> float:
        return round(self.total + self.change_prices, 2)

    @property
    def largest_size(self) -> float:
        return max(component.size for component in self.components)


def titles_of(*plans: Plan) -> dict[str, str]:
    """Returns the titles of the cost components that any of the plans has.

    Fuel, maintenance and crews are components only where the plan has their data.
    """
    return {
        name: title for name, title in TITLES.items() if any(name in plan.report["cost"] for plan in plans)
    }


def build(plan: Plan) -> CostReport:
    rows, prices = tables.load(plan, ChargeRow), snapshot_prices(plan.snapshot)
    each = {kind: asdict(prices)[name] for kind, name in _PRICED.items()}
    all_changes = round(change_prices(Changes(**plan.changes), prices), 2)
    amounts = rounded_to_total(
        {kind: plan.changes[kind] * price for kind, price in each.items()}, all_changes
    )
    return CostReport(
        [
            _component(plan, name, weighted, [row for row in rows if row.component == name])
            for name, weighted in weighted_components(plan).items()
        ],
        plan.cost,
        [PricedChange(kind, plan.changes[kind], price, amounts[kind]) for kind, price in each.items()],
        all_changes,
        tables.load(plan, Part),
        prices,
    )


def charges(plan: Plan, component: str) -> list[ChargeRow]:
    """Returns the charges behind one cost component, the largest first."""
    return [row for row in tables.load(plan, ChargeRow) if row.component == component]


def weighted_components(plan: Plan) -> dict[str, float]:
    """Returns what each component adds to the total cost, in the order of the report."""
    cost = {name: plan.report["cost"][name] for name in (*titles_of(plan), "total")}
    return weighted_lines(cost, Weights(**plan.snapshot["weights"]))


def _component(plan: Plan, name: str, weighted: float, rows: Sequence[ChargeRow]) -> Component:
    amount, weight = plan.report["cost"][name], component_weight(name, Weights(**plan.snapshot["weights"]))
    return Component(name, TITLES[name], amount, weight, weighted, len(rows), rows[:LARGEST])
