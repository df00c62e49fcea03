"""Two versions side by side."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from recovery_site.plans import tables
from recovery_site.plans.cost_report import TITLES, weighted_components
from recovery_site.plans.models import Plan
from recovery_site.scenarios.snapshots import same_trouble
from solver.analysis import FlightDifference, FlightRow, differing_flights

COUNTS = {
    "flights_cancelled": "Flights cancelled",
    "flights_created": "Flights created",
    "flights_swapped": "Flights swapped",
    "flights_delayed": "Flights delayed",
    "passengers_late": "Passengers late",
    "passengers_rebooked": "Passengers rebooked",
    "passengers_stranded": "Passengers stranded",
    "passengers_not_travelling": "Passengers not travelling",
}
"""The summary's counts, with their titles."""


class Figure(NamedTuple):
    name: str
    title: str
    before: float
    after: float

    @property
    def difference(self) -> float:
        return round(self.after - self.before, 2)

    @property
    def size(self) -> float:
        return abs(self.difference)


class Comparison(NamedTuple):
    total: Figure
    components: list[Figure]
    counts: list[Figure]
    flights: list[FlightDifference]
    same_inputs: bool
    """False when the two were made for different disruptions, window, clock, weights, prices or rules."""


def comparable_with(plan: Plan) -> QuerySet[Plan]:
    """The other plans for the same airline, in any of its scenarios."""
    plans = Plan.objects.filter(scenario__instance_id=plan.scenario.instance_id).exclude(id=plan.id)
    return plans.select_related("scenario").order_by("scenario__created", "-number")


def usual_counterpart(plan: Plan, others: Sequence[Plan]) -> Plan | None:
    """In the same scenario if possible: the plan that it came from, else the chosen, else the nearest."""

    def remoteness(other: Plan) -> tuple[bool, bool, bool, int, int]:
        elsewhere = other.scenario_id != plan.scenario_id
        unrelated = other.id != (plan.based_on_id or plan.parent_id)
        return elsewhere, unrelated, not other.chosen, abs(other.number - plan.number), other.number

    return min(others, key=remoteness, default=None)


def compare(before: Plan, after: Plan) -> Comparison:
    costs = weighted_components(before), weighted_components(after)
    counts = tables.summary(before)._asdict(), tables.summary(after)._asdict()
    return Comparison(
        Figure("total", "Total cost", before.cost, after.cost),
        [Figure(name, title, costs[0][name], costs[1][name]) for name, title in TITLES.items()],
        [Figure(name, title, counts[0][name], counts[1][name]) for name, title in COUNTS.items()],
        differing_flights(tables.load(before, FlightRow), tables.load(after, FlightRow)),
        same_trouble(before.snapshot, after.snapshot),
    )
