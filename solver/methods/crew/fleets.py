"""The paper's model on a whole airline, one family of aircraft after another."""

from random import Random
from typing import NamedTuple

from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.method import Answer, gap, solve_scope
from solver.methods.crew.model import Variant
from solver.methods.crew.scope import changeable, whole_fleet
from solver.methods.crew.settings import THOROUGH
from solver.model.clock import Moment
from solver.stopping.budget import Budget

LARGEST_FLEET = 300
"""The most flights open to change in a family that is solved whole. Larger ones use windows."""


class Outcome(NamedTuple):
    """The plan after every family has been solved, with the answer for each."""

    crew_plan: CrewPlan
    answers: list[Answer]

    @property
    def objective(self) -> float:
        return sum(answer.objective for answer in self.answers)

    @property
    def bound(self) -> float | None:
        bounds = [answer.bound for answer in self.answers if answer.bound is not None]
        return sum(bounds) if len(bounds) == len(self.answers) else None

    @property
    def figures(self) -> dict[str, float]:
        figures = {"objective": round(self.objective, 2)}
        if self.bound is not None:
            figures |= {"model_bound": round(self.bound, 2), "gap": round(gap(self.objective, self.bound), 4)}
        for name in ("iterations", "rows", "columns"):
            figures[name] = sum(getattr(answer, name) for answer in self.answers)
        return figures


def fleet_sizes(crew_plan: CrewPlan) -> dict[str, int]:
    """Returns the number of flights that may change in each family that has any, the smallest first."""
    sizes = {family: len(changeable(crew_plan, family)) for family in crew_plan.problem.roster.data.rules}
    return {family: size for family, size in sorted(sizes.items(), key=lambda item: item[1]) if size}


def solve_fleets(
    crew_plan: CrewPlan, variant: Variant, budget: Budget, until: Moment | None = None
) -> Outcome | None:
    """Solves each family in turn. Returns None if one gets no plan in its time."""
    crew_plan, sizes = crew_plan.before_rebooking(), fleet_sizes(crew_plan)
    random, answers = Random(crew_plan.problem.options.seed), []
    for family in list(sizes):
        share = sizes[family] / sum(sizes.values())
        del sizes[family]
        scope = whole_fleet(crew_plan, family, until)
        answer = solve_scope(crew_plan, scope, variant, THOROUGH, budget.share(share), random)
        if answer is None:
            return None
        crew_plan = answer.crew_plan
        answers.append(answer)
    return Outcome(crew_plan.reseated(), answers)
