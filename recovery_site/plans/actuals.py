"""A plan beside what the airline really did, for a day that came from on-time data."""

from django.core.exceptions import ValidationError

from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import solution_of
from recovery_site.scenarios.snapshots import build_instance, snapshot_clock
from solver.analysis import Comparison, compare_with_actuals


def has_actuals(plan: Plan) -> bool:
    return bool(plan.scenario.instance.summary.get("has_actuals"))


def beside_actuals(plan: Plan) -> Comparison:
    """Returns the comparison from the plan's clock on. A day with no such data raises ``ValidationError``."""
    if not has_actuals(plan):
        raise ValidationError("Only a day from a BTS on-time file says what the airline really did.")
    day = build_instance(plan.scenario.instance, plan.snapshot)
    return compare_with_actuals(day, solution_of(plan), snapshot_clock(plan.snapshot))
