"""The input and the result of a large step, which is a stage that improves a valid plan."""

from dataclasses import dataclass, field

from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.stopping.budget import Budget


@dataclass(frozen=True, slots=True)
class StepTask:
    """The problem, the plan to improve and the limits of one large step."""

    situation: Situation
    options: Options
    demand: Demand
    plan: Plan
    """The best valid plan so far."""
    other_plans: tuple[Plan, ...]
    """Other valid plans that the search has found."""
    budget: Budget
    seed: int
    iterations: int | None = None
    """The iterations to make under a work limit. Only the deadline may then depend on the clock."""


@dataclass(frozen=True, slots=True)
class StepResult:
    """The plan that a large step returns, with the figures for the run's report."""

    plan: Plan
    """The task's own plan, unless a cheaper one was found."""
    bound: float | None = None
    """A lower bound on the objective, within the restricted problem that ``note`` describes."""
    note: str = ""
    figures: dict[str, float] = field(default_factory=dict)
