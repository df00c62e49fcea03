"""The paper's model on a whole airline, one family of aircraft after another."""

from random import Random
from typing import NamedTuple

from solver.methods.crew.draft import CrewPlan
from solver.methods.crew.method import Answer, gap, solve_scope
from solver.methods.crew.model import Variant
from solver.methods.crew.scope import changeable, whole_fleet
from solver.methods.crew.settings import THOROUGH
from solver.model.clock import Moment
from solver.stopping.budget import Budget

LARGEST_FLEET = 300
"""In flights open to change. A larger one is left to windows."""


class Outcome(NamedTuple):
    draft: CrewPlan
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


def fleet_sizes(draft: CrewPlan) -> dict[str, int]:
    sizes = {family: len(changeable(draft, family)) for family in draft.terms.roster.data.rules}
    return {family: size for family, size in sorted(sizes.items(), key=lambda item: item[1]) if size}


def solve_fleets(
    draft: CrewPlan, variant: Variant, budget: Budget, until: Moment | None = None
) -> Outcome | None:
    """None if a family gets no plan in its time."""
    draft, sizes = draft.before_rebooking(), fleet_sizes(draft)
    random, answers = Random(draft.terms.options.seed), []
    for family in list(sizes):
        share = sizes[family] / sum(sizes.values())
        del sizes[family]
        scope = whole_fleet(draft, family, until)
        answer = solve_scope(draft, scope, variant, THOROUGH, budget.share(share), random)
        if answer is None:
            return None
        draft = answer.draft
        answers.append(answer)
    return Outcome(draft.reseated(), answers)
