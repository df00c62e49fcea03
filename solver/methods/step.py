"""What a large step is given and what it hands back. Each improves a valid plan as a stage of its own."""

from dataclasses import dataclass, field

from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.stopping.budget import Budget


@dataclass(frozen=True, slots=True)
class Task:
    situation: Situation
    options: Options
    demand: Demand
    plan: Plan
    """The best valid plan so far."""
    met: tuple[Plan, ...]
    """Other valid plans that the search has been through."""
    budget: Budget
    seed: int
    iterations: int | None = None
    """Under a work limit: how many to make. The clock must then decide nothing, short of the deadline."""


@dataclass(frozen=True, slots=True)
class Step:
    plan: Plan
    """The task's own, unless one at least as cheap was found."""
    bound: float | None = None
    """A floor under the cost, within the restricted problem that ``note`` names."""
    note: str = ""
    figures: dict[str, float] = field(default_factory=dict)
