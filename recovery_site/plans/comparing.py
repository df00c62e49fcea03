"""Two versions side by side."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from django.db.models import QuerySet

from recovery_site.plans import tables
from recovery_site.plans.cost_report import titles_of, weighted_components
from recovery_site.plans.judgement import objective_parts, options_of, total_of
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.scenarios.snapshots import Snapshot, same_trouble, snapshot_prices, upgraded
from solver.analysis import (
    CrewLegRow,
    CrewRow,
    CutRow,
    FlightDifference,
    FlightRow,
    VisitRow,
    differing_flights,
)
from solver.model import Options

COUNTS = {
    "flights_completed": "Flights completed",
    "punctuality": "Punctual at 15 minutes, in percent",
    "longest_delay": "Longest delay, in minutes",
    "passengers_over_3_hours": "Passengers over 3 hours late",
    "passengers_overnight": "Passengers late overnight",
    "passengers_not_carried": "Passengers not carried",
    "flights_cancelled": "Flights cancelled",
    "flights_created": "Flights created",
    "flights_swapped": "Flights swapped",
    "flights_delayed": "Flights delayed",
    "imposed_cancellations": "Flights cancelled by the disruption",
    "imposed_delays": "Flights delayed by the disruption",
    "passengers_late": "Passengers late",
    "passengers_rebooked": "Passengers rebooked",
    "passengers_stranded": "Passengers stranded",
    "passengers_not_travelling": "Passengers not travelling",
}
"""The summary's counts, with their titles. All are against the timetable and the bookings."""

_FURTHER_COUNTS: tuple[tuple[str, str, str, Any, Callable[[Any], int]], ...] = (
    ("cruise", "flights_sped_up", "Flights sped up", CutRow, lambda cut: 1),
    ("cruise", "minutes_gained", "Minutes gained", CutRow, lambda cut: cut.minutes),
    ("maintenance", "visits", "Movable visits", VisitRow, lambda visit: 1),
    ("crew", "crews_changed", "Crews changed", CrewRow, lambda crew: crew.status == "changed"),
    ("crew", "reserves_called", "Reserves called out", CrewRow, lambda crew: crew.status == "called out"),
    ("crew", "deadheads", "Deadheads", CrewLegRow, lambda leg: leg.is_deadhead),
)
"""For each further count: the data that it needs, its name, its title, its rows and what a row adds."""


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
    """False when the two differ in disruptions, data, window, clock, weights, prices or rules."""
    objective: Figure | None
    """Both plans' values by the later plan's objective, or None if only their costs can be compared."""

    @property
    def verdict(self) -> Figure:
        """The figure that decides which plan is better: the objective, or else the total cost."""
        return self.objective or self.total


def comparable_with(plan: Plan) -> QuerySet[Plan]:
    """Returns the other plans for the same airline, in any of its scenarios."""
    plans = Plan.objects.filter(scenario__instance_id=plan.scenario.instance_id).exclude(id=plan.id)
    return plans.select_related("scenario").order_by("scenario__created", "-number")


def usual_counterpart(plan: Plan, others: Sequence[Plan]) -> Plan | None:
    """Returns the plan to compare with by default, from the same scenario if possible.

    It prefers the plan that this one came from, then the chosen plan, then the nearest in number.
    """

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
        [
            Figure(name, title, costs[0].get(name, 0.0), costs[1].get(name, 0.0))
            for name, title in titles_of(before, after).items()
        ],
        [Figure(name, title, counts[0][name], counts[1][name]) for name, title in COUNTS.items()]
        + list(_further_counts(before, after)),
        differing_flights(tables.load(before, FlightRow), tables.load(after, FlightRow)),
        same_trouble(before.snapshot, after.snapshot),
        _objectives(before, after),
    )


def objective_of(plan: Plan, snapshot: Snapshot, options: Options) -> float:
    """Returns a valid plan's objective under a snapshot and options that need not be its own."""
    is_own = same_trouble(plan.snapshot, snapshot) and options.prices == snapshot_prices(snapshot)
    if is_own and options.profile == "operations":
        return tables.judged(plan).objective or 0.0
    return total_of(objective_parts(situation_of(plan.scenario, snapshot), solution_of(plan), options))


def _objectives(before: Plan, after: Plan) -> Figure | None:
    """Returns both plans' objectives under the prices of ``after``, or None if only their costs compare."""
    repriced = {**upgraded(before.snapshot), "prices": upgraded(after.snapshot)["prices"]}
    if not (before.valid and after.valid and same_trouble(repriced, after.snapshot)):
        return None
    if tables.judged(before).by_cost_alone and tables.judged(after).by_cost_alone:
        return None
    options = options_of(after.snapshot)
    figures = objective_of(before, repriced, options), objective_of(after, after.snapshot, options)
    return Figure("objective", "Objective", *figures)


def _further_counts(before: Plan, after: Plan) -> Iterator[Figure]:
    for kind, name, title, row_type, adds in _FURTHER_COUNTS:
        if kind in before.data_kinds + after.data_kinds:
            yield Figure(
                name, title, *(sum(map(adds, tables.load(plan, row_type))) for plan in (before, after))
            )
