"""The stage that recombines the plans found so far, and then runs Algorithm 1 of Mansi et al."""

from contextlib import suppress

from solver.methods.large_steps.step import StepResult
from solver.methods.large_steps.step_run import StepRun, large_step
from solver.methods.mansi.phases import Phases
from solver.methods.mansi.recombination import Recombination
from solver.methods.mansi.settings import MansiSettings
from solver.stopping.budget import OutOfTime

_DEFAULTS = MansiSettings()


@large_step
def improve(run: StepRun, settings: MansiSettings = _DEFAULTS) -> StepResult:
    """Improve the task's plan. One iteration is a constructive and a destructive phase."""
    _recombine(run, settings)
    with suppress(OutOfTime):
        _oscillate(run, settings)
    return run.result()


def _recombine(run: StepRun, settings: MansiSettings) -> None:
    budget = run.at_most(settings.recombination_share * run.budget.seconds_left)
    with suppress(OutOfTime):
        if others := [plan for plan in run.task.other_plans if plan is not run.task.plan]:
            Recombination(run, others, settings).sweep(budget)
    run.working.undo()


def _oscillate(run: StepRun, settings: MansiSettings) -> None:
    run.budget.check()
    phases, fruitless = Phases(run, settings), 0
    for _ in run.rounds(settings.patience):
        phases.construct()
        fruitless = 0 if run.keep_if_best() else fruitless + 1
        if fruitless == settings.local_optimum_after + settings.forced_deletions:
            run.working.undo()
            fruitless = 0
        phases.destroy(by_force=fruitless >= settings.local_optimum_after)
        if run.keep_if_best():
            fruitless = 0
