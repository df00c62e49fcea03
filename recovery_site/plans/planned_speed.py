"""What flying faster gains in a plan, and what the same scenario costs at planned speed."""

from collections.abc import Sequence
from typing import NamedTuple

from recovery_site.plans.models import Plan
from solver.analysis.cruise import CutRow


class SpeedSummary(NamedTuple):
    flights: int
    minutes: int
    fuel: float
    planned_speed_cost: float | None
    """Of the best plan that the same run found first, with no new cut. None if there is no such plan."""
    cost_with_speed: float | None
    """Like the former, from before any crews were found."""
    saving: float | None


def summarise_speed(plan: Plan, cuts: Sequence[CutRow]) -> SpeedSummary:
    """A run with crews plans its aircraft more than once, and the last time counts."""
    stages = [stage for stage in plan.report.get("stages", ()) if stage["name"] == "cruise"]
    figures = stages[-1].get("figures", {}) if stages else {}
    planned, saving = figures.get("planned_speed_cost"), figures.get("saving")
    return SpeedSummary(
        flights=len(cuts),
        minutes=sum(cut.minutes for cut in cuts),
        fuel=plan.report["cost"].get("fuel", 0.0),
        planned_speed_cost=planned,
        cost_with_speed=None if planned is None or saving is None else round(planned - saving, 2),
        saving=saving,
    )
