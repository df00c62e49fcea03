"""Algorithm 1 of Mansi et al., after its assignment MIP has recombined the plans met so far."""

from contextlib import suppress

from solver.methods.draft.sitting import Sitting, large_step
from solver.methods.mansi.phases import Phases
from solver.methods.mansi.recombination import Recombination
from solver.methods.step import Step
from solver.stopping.budget import Budget, OutOfTime

_SHARE_FOR_RECOMBINING = 0.3
_CRITICAL_AFTER = 4
"""Oscillations in a row with no gain, which mark a local optimum."""
_DEPTH = 2
"""Oscillations beyond it, each with a deletion by force, before the search goes back to its best."""
_PATIENCE = 60


@large_step
def improve(sitting: Sitting) -> Step:
    """An iteration is one constructive and one destructive phase."""
    _recombine(sitting, sitting.at_most(_SHARE_FOR_RECOMBINING * sitting.budget.seconds_left))
    with suppress(OutOfTime):
        _oscillate(sitting)
    return sitting.step()


def _recombine(sitting: Sitting, budget: Budget) -> None:
    with suppress(OutOfTime):
        if others := [plan for plan in sitting.task.met if plan is not sitting.task.plan]:
            Recombination(sitting, others).sweep(budget)
    sitting.draft.undo()


def _oscillate(sitting: Sitting) -> None:
    sitting.budget.check()
    phases, fruitless = Phases(sitting), 0
    for _ in sitting.rounds(_PATIENCE):
        phases.construct()
        fruitless = 0 if sitting.keep_if_best() else fruitless + 1
        if fruitless == _CRITICAL_AFTER + _DEPTH:
            sitting.draft.undo()
            fruitless = 0
        phases.destroy(by_force=fruitless >= _CRITICAL_AFTER)
        if sitting.keep_if_best():
            fruitless = 0
