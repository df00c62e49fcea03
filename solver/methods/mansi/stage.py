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
        phases.destroy()
        fruitless = 0 if run.keep_if_best() else fruitless + 1
        for _ in range(min(fruitless, settings.most_crossings)):
            _cross_the_local_optimum(run, phases, settings)


def _cross_the_local_optimum(run: StepRun, phases: Phases, settings: MansiSettings) -> None:
    """Delete circuits by force and construct again. Return to the best plan if that does not beat it."""
    if deleted := phases.destroy_by_force():
        for _ in range(settings.depth):
            before = run.working.cost
            phases.construct(deleted)
            if run.keep_if_best() or run.working.cost == before:
                break
    run.working.undo()
