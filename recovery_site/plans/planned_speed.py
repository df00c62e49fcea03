"""What flying faster gains in a plan, against the same day at planned speed."""

from collections.abc import Sequence
from typing import NamedTuple

from recovery_site.plans import tables
from recovery_site.plans.models import Plan
from solver.analysis import CutRow


class SpeedSummary(NamedTuple):
    flights: int
    minutes: int
    fuel: float
    planned_speed_cost: float | None
    """Like the next two, it is None without cruise data, and where no fair comparison can be made."""
    cost_with_speed: float | None
    saving: float | None


def summarise_speed(plan: Plan, cuts: Sequence[CutRow]) -> SpeedSummary:
    totals = len(cuts), sum(cut.minutes for cut in cuts), plan.report["cost"].get("fuel", 0.0)
    planned = _cost_at_planned_speed(plan) if "cruise" in plan.data_kinds else None
    if planned is None:
        return SpeedSummary(*totals, None, None, None)
    return SpeedSummary(*totals, planned, plan.cost, round(planned - plan.cost, 2))


def _cost_at_planned_speed(plan: Plan) -> float | None:
    """Returns the lower cost of this plan slowed down and of its run's plan at planned speed.

    Either alone would overstate the gain: the first is not optimised, and the second had less time.
    """
    slowed = tables.load(plan, tables.SlowedDown)[0].cost
    if slowed is None:
        return None
    stages = [stage for stage in plan.report.get("stages", ()) if stage["name"] == "cruise"]
    saving = stages[-1].get("figures", {}).get("saving") if stages else None
    # The run's own two costs are from before any crews were planned, so only their difference carries over.
    return slowed if saving is None else min(slowed, round(plan.cost + saving, 2))
