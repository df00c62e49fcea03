"""Evaluates a plan by its scenario's objective, which the operations profile minimises."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from recovery_site.scenarios.snapshots import Snapshot, snapshot_prices
from solver.control import beyond_longest_delay
from solver.model import Options, Plan, Situation
from solver.rules import Objective, Part, Report, check_plan, rounded_to_total


class Judgement(NamedTuple):
    objective: float | None
    """The plan's objective, or None for an invalid plan."""
    damage_objective: float
    """The same figure for the day on which nobody acts."""
    by_cost_alone: bool
    """Whether the challenge profile made the plan, which minimised the official cost and nothing else."""
    beyond_longest_delay: list[str]
    """A sentence for each flight that exceeds the scenario's longest delay."""

    @property
    def saving(self) -> float | None:
        return None if self.objective is None else round(self.damage_objective - self.objective, 2)


def options_of(snapshot: Snapshot) -> Options:
    """Returns the options whose objective is the scenario's."""
    return Options(rules=snapshot["rules"], prices=snapshot_prices(snapshot))


def objective_parts(
    situation: Situation, solution: Plan, options: Options, report: Report | None = None
) -> list[Part]:
    """Returns the objective's parts in whole cents, adding up to the rounded total.

    The plan is checked here unless its ``report`` is given.
    """
    found = Objective(situation, solution, report or check_plan(situation, solution), options)
    (official, *others), total = found.parts, round(found.total, 2)
    cents = rounded_to_total({part.name: part.amount for part in others}, round(total - official.amount, 2))
    return [official, *(part._replace(amount=cents[part.name]) for part in others)]


def total_of(parts: Sequence[Part]) -> float:
    return round(sum(part.amount for part in parts), 2)


def tabulate(
    situation: Situation, solution: Plan, snapshot: Snapshot, report: dict[str, Any], damage_objective: float
) -> dict[type, Sequence[Any]]:
    """Returns the rows to store for a plan with this snapshot and this stored report."""
    options, by_cost_alone = options_of(snapshot), report.get("options", {}).get("profile") == "challenge"
    if not report["valid"]:
        return {Part: [], Judgement: [Judgement(None, damage_objective, by_cost_alone, [])]}
    parts = objective_parts(situation, solution, options)
    beyond = [] if by_cost_alone else beyond_longest_delay(situation, solution, options)
    return {Part: parts, Judgement: [Judgement(total_of(parts), damage_objective, by_cost_alone, beyond)]}
