"""A run's best plan so far, stored so that another worker can go on from it."""

from recovery_site.runs.models import Checkpoint, Run
from solver import formats
from solver.model import Plan, Result, Situation
from solver.rules import check_plan, objective


def prepare_checkpoint(run: Run, plan: Plan) -> Checkpoint:
    """Returns an unsaved checkpoint that holds the plan."""
    return Checkpoint(run=run, archive=formats.pack(formats.render_plan(plan)))


def saved_result(run: Run, situation: Situation) -> Result | None:
    """Returns the checkpoint as the result of a stopped run, or None if it is missing or no longer valid."""
    checkpoint = Checkpoint.objects.filter(run=run).first()
    if checkpoint is None:
        return None
    plan = formats.parse_plan(formats.unpack(str(checkpoint), bytes(checkpoint.archive)))
    report = check_plan(situation, plan)
    if not report.valid:
        return None
    return Result(
        plan=plan,
        report=report,
        conflict=None,
        options=run.options(),
        stages=(),
        first_valid_seconds=run.curve[0][0] if run.curve else None,
        stopped=True,
    )


def worth(result: Result, situation: Situation) -> float:
    """Returns the objective that the run minimises, or infinity for a result with no plan."""
    if result.plan is None or result.report is None:
        return float("inf")
    return objective(situation, result.plan, result.report, result.options)


def hand_on(failed: Run, heir: Run) -> None:
    """Gives a failed run's checkpoint to the run that repeats it, if their snapshots are the same."""
    if failed.status == Run.Status.FAILED and failed.snapshot == heir.snapshot:
        Checkpoint.objects.filter(run=failed).update(run=heir)
