"""Deleting a version, for the pages and the API alike."""

from django.db import transaction

from recovery_site.plans.models import DeletedPlan, Plan
from recovery_site.plans.solutions import numbered_files
from recovery_site.runs.models import Run
from recovery_site.scenarios.models import Scenario
from solver import formats


class PlanInUseError(Exception):
    """The plan cannot be deleted yet. The message says what to do first."""


@transaction.atomic
def delete_plan(plan: Plan) -> None:
    """Deletes a plan with its unsaved edits and its own share links. Later versions and runs stay whole."""
    # Saving a version takes the same lock, so that it never takes this plan's number.
    scenario = Scenario.objects.select_for_update().filter(id=plan.scenario_id).first()
    if scenario is None or not scenario.plans.filter(id=plan.id).exists():
        return
    if refusal := why_in_use(scenario, plan):
        raise PlanInUseError(refusal)
    _keep_for_runs(scenario, plan.number)
    # A plan may hold the only copy of the files of the plan that it follows.
    if (parent := plan.snapshot.get("parent")) and not scenario.plans.filter(number=parent).exists():
        _keep_for_runs(scenario, parent)
    if successor := scenario.plans.exclude(id=plan.id).filter(chosen=True).first() or scenario.parent:
        plan.shares.filter(follows=True).update(plan=successor)
    scenario.plans.filter(id=plan.id).delete()


def why_in_use(scenario: Scenario, plan: Plan) -> str | None:
    if scenario.parent_id == plan.id:
        return (
            f"Plan {plan.number} is being flown, so it cannot be deleted. "
            "Move the day on with another plan, or clear the clock, first."
        )
    if scenario.runs.filter(based_on=plan, status__in=Run.ACTIVE).exists():
        return f"A run is working from plan {plan.number}. Stop it, or wait for it to end, first."
    return None


def _keep_for_runs(scenario: Scenario, number: int) -> None:
    """Records a deleted plan's number, with its files if a run began while it was being flown."""
    is_needed = scenario.runs.filter(snapshot__parent=number).exists()
    archive = formats.pack(numbered_files(scenario, number)) if is_needed else None
    DeletedPlan.objects.update_or_create(scenario=scenario, number=number, defaults={"archive": archive})
