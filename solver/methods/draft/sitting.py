"""One large step from its task to its answer: the draft, the time, and the checker's last word."""

import logging
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from random import Random

from solver.methods.draft.draft import Draft
from solver.methods.step import Step, Task
from solver.model.plan import Plan
from solver.problem.money import HALF_CENT
from solver.rules import check_plan, objective
from solver.stopping.budget import Budget, OutOfTime

logger = logging.getLogger(__name__)

_HANDOVER = 2.0
"""Writing a draft out and checking it takes about so many times as long as making it."""


class Sitting:
    def __init__(self, task: Task) -> None:
        """Raises ``OutOfTime`` as soon as no time would be left between making the draft and checking it."""
        began, budget = time.monotonic(), task.budget.share(1 / (1 + _HANDOVER))
        self.task, self.rng = task, Random(task.seed)
        self.draft = Draft(task.situation, task.options, task.demand, task.plan, budget)
        reserve = _HANDOVER * (time.monotonic() - began)
        self.budget = replace(task.budget, deadline=task.budget.deadline - reserve)
        self.iterations = 0
        self._best, self._last_gain = 0.0, 0

    @property
    def by_the_clock(self) -> bool:
        return self.task.iterations is None

    def at_most(self, seconds: float) -> Budget:
        """Under a work limit, only the deadline binds."""
        return self.budget.at_most(seconds) if self.by_the_clock else self.budget

    def rounds(self, patience: int, budget: Budget | None = None) -> Iterator[int]:
        """Until the time or the iterations are spent, or so many in a row have gained nothing."""
        for number in count():
            is_stuck = self.iterations - self._last_gain >= patience
            if is_stuck or number == self.task.iterations or (budget or self.budget).is_spent():
                return
            self.iterations += 1
            yield number

    def keep_if_best(self) -> bool:
        """Makes a cheaper draft the one that ``Draft.undo`` goes back to."""
        if self.draft.cost > self._best - HALF_CENT:
            return False
        self._best, self._last_gain = self.draft.cost, self.iterations
        self.draft.commit()
        return True

    def step(self, bound: float | None = None, note: str = "", **figures: float) -> Step:
        """With the best plan kept. ``bound`` is on the scale of the draft's cost."""
        self.draft.undo()
        plan, before = self.task.plan, None
        if self._best < 0 or bound is not None:
            before = self._objective(plan)
        gain = 0.0
        if self._best < 0 and before is not None:
            found = self.draft.plan()
            after = self._objective(found)
            if after is not None and after < before:
                plan, gain = found, before - after
        # A bound is about the draft, so it stands only if the checker's cost is the draft's.
        agrees = abs(gain + self._best) < 1.0
        floor = round(before + bound, 2) if agrees and before is not None and bound is not None else None
        figures |= {"iterations": self.iterations, "gain": round(gain, 2)}
        return Step(plan, floor, note if floor is not None else "", figures)

    def _objective(self, plan: Plan) -> float | None:
        report = check_plan(self.task.situation, plan)
        if not report.valid:
            logger.warning("A large step's plan was refused by the checker: %s", report.violations[0].message)
            return None
        return objective(self.task.situation, plan, report, self.task.options)


def large_step(work: Callable[[Sitting], Step]) -> Callable[[Task], Step]:
    """Gives ``work`` a sitting for each task. With no time for one, the task's plan comes back."""

    def step(task: Task) -> Step:
        try:
            sitting = Sitting(task)
        except OutOfTime:
            return Step(task.plan)
        return work(sitting)

    return step
