"""The frame of every large step, which keeps its time and has its best plan checked."""

import logging
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from random import Random
from typing import Concatenate, ParamSpec

from solver.methods.large_steps.step import StepResult, StepTask
from solver.methods.large_steps.working_plan import WorkingPlan
from solver.model.plan import Plan
from solver.problem.money import HALF_CENT
from solver.rules import check_plan, objective
from solver.stopping.budget import Budget, OutOfTime

P = ParamSpec("P")

logger = logging.getLogger(__name__)

_HANDOVER = 2.0
"""Writing out a working plan and checking it take about this many times as long as building it."""


class StepRun:
    """One run of a large step, with its working plan, its random numbers and the time that it may use."""

    def __init__(self, task: StepTask) -> None:
        """Raise ``OutOfTime`` if building and checking the plan would leave no time for a search."""
        began, budget = time.monotonic(), task.budget.share(1 / (1 + _HANDOVER))
        self.task, self.rng = task, Random(task.seed)
        self.working = WorkingPlan(task.situation, task.options, task.demand, task.plan, budget)
        reserve = _HANDOVER * (time.monotonic() - began)
        self.budget = replace(task.budget, deadline=task.budget.deadline - reserve)
        self.iterations = 0
        self._best, self._last_gain = 0.0, 0

    @property
    def is_timed(self) -> bool:
        """Whether the step runs by the clock, and not under a work limit."""
        return self.task.iterations is None

    def at_most(self, seconds: float, budget: Budget | None = None) -> Budget:
        """Limit a budget, by default the step's, to these seconds. Under a work limit it stays as it is."""
        budget = budget or self.budget
        return budget.at_most(seconds) if self.is_timed else budget

    def rounds(self, patience: int, budget: Budget | None = None) -> Iterator[int]:
        """Count iterations until the limit is reached, or ``patience`` in a row have gained nothing."""
        for number in count():
            is_stuck = self.iterations - self._last_gain >= patience
            if is_stuck or number == self.task.iterations or (budget or self.budget).is_spent():
                return
            self.iterations += 1
            yield number

    def keep_if_best(self) -> bool:
        """Commit the working plan if it is the cheapest so far, and tell whether it is."""
        if self.working.cost > self._best - HALF_CENT:
            return False
        self._best, self._last_gain = self.working.cost, self.iterations
        self.working.commit()
        return True

    def result(self, bound: float | None = None, note: str = "") -> StepResult:
        """Return the best plan if the checker accepts it. ``bound`` is relative to the task's plan."""
        self.working.undo()
        plan, before = self.task.plan, None
        if self._best < 0 or bound is not None:
            before = self._objective(plan)
        gain = 0.0
        if self._best < 0 and before is not None:
            found = self.working.plan()
            after = self._objective(found)
            if after is not None and after < before:
                plan, gain = found, before - after
        # The bound holds only if the checker confirms the gain that the working plan has counted.
        agrees = abs(gain + self._best) < 1.0
        lower = round(before + bound, 2) if agrees and before is not None and bound is not None else None
        figures = {"iterations": self.iterations, "gain": round(gain, 2)}
        return StepResult(plan, lower, note if lower is not None else "", figures)

    def _objective(self, plan: Plan) -> float | None:
        report = check_plan(self.task.situation, plan)
        if not report.valid:
            logger.warning("A large step's plan was refused by the checker: %s", report.violations[0].message)
            return None
        return objective(self.task.situation, plan, report, self.task.options)


def large_step(
    work: Callable[Concatenate[StepRun, P], StepResult],
) -> Callable[Concatenate[StepTask, P], StepResult]:
    """Make ``work`` a function of a task, which returns the task's own plan if there is no time to start."""

    def step(task: StepTask, /, *args: P.args, **kwargs: P.kwargs) -> StepResult:
        try:
            run = StepRun(task)
        except OutOfTime:
            return StepResult(task.plan)
        return work(run, *args, **kwargs)

    return step
