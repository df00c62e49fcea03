"""The paper's method on one scope: the root LP by column-and-row generation, then dives to integers."""

from collections.abc import Iterator, Sequence
from itertools import count, islice
from math import inf
from random import Random
from typing import NamedTuple

from solver.methods.crew.branching import Diver
from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.model import Model, Variant
from solver.methods.crew.relaxation import Generator
from solver.methods.crew.rows import Name
from solver.methods.crew.scope import Scope
from solver.methods.crew.settings import CrewSettings
from solver.methods.crew.solution import rewritten
from solver.methods.crew.warm_start import warm_start
from solver.mip.column_generation import IntegerSolution
from solver.mip.diving import Decision
from solver.model.crew import Duty
from solver.stopping.budget import Budget

_LEAST_GAIN = 1e-3
"""A dive must beat the best solution by this much."""


class Answer(NamedTuple):
    """The best plan for one scope, with its bound and the size of the master that found it."""

    crew_plan: CrewPlan
    """The new plan, with its passengers not yet moved, or the old one if nothing is better."""
    objective: float
    bound: float | None
    """A lower bound on the objective of every plan within the scope."""
    iterations: int
    rows: int
    columns: int


def solve_scope(
    crew_plan: CrewPlan,
    scope: Scope,
    variant: Variant,
    settings: CrewSettings,
    budget: Budget,
    random: Random,
) -> Answer | None:
    """Solves the model on one scope. Returns None if no integer plan was found in time."""
    model = Model(crew_plan, scope, variant)
    model.fill_master()
    best = _present_solution(model, budget)
    generator = Generator(model, settings)
    diver, present = Diver(generator, model.offset, settings, random), best
    guide = warm_start(model, generator, settings, budget, random)
    if guide:
        best = diver.dive(budget, best.cost - _LEAST_GAIN, guide) or best
    generator.root(budget.share(settings.root_share))
    bound = generator.bound + model.offset if generator.bound > -inf else None
    for given, noise in islice(_dives(guide, settings.most_noise), settings.most_dives):
        if budget.is_spent() or (best.values and gap(best.cost + model.offset, bound) <= settings.gap):
            break
        best = diver.dive(budget, best.cost - _LEAST_GAIN, given, noise) or best
    if not best.values:
        return None
    found = rewritten(model, best.values)
    # Even the plan that came in is written anew if its duties lack the reports or extensions that they need.
    is_same = best is present and _timed(found) == _timed(crew_plan)
    return Answer(
        crew_plan if is_same else found,
        best.cost + model.offset,
        bound,
        model.master.iterations,
        len(model.master.rows),
        len(model.master.columns),
    )


def _timed(crew_plan: CrewPlan) -> set[tuple[Duty, int | None]]:
    return {(duty, duty.report) for duty in crew_plan.duties}


def _dives(
    guide: Sequence[Decision[Name]], most_noise: float
) -> Iterator[tuple[Sequence[Decision[Name]], float]]:
    """Yields each dive's guide and noise. Later dives have less of the guide and more noise."""
    if guide:
        yield [decision for decision in guide if decision.name.kind == "cancel"], 0.0
    for turn in count():
        yield (), min(most_noise, turn * most_noise / 3)


def _present_solution(model: Model, budget: Budget) -> IntegerSolution[Name]:
    """Returns the present plan as the solution to beat. It has no values if it is not feasible."""
    master, sizes = model.master, model.duties.sizes
    counts = {c.name: 1 if c.name.kind == "route" else sizes[c.name.owner] for c in model.present}
    crew_slacks = {name: (0.0, 0.0) for name in master.columns if name.kind == "crew slack"}
    master.restrict({name: (count, count) for name, count in counts.items()} | crew_slacks)
    value = master.relax(budget)
    master.restrict({})
    if value == inf or any(name.kind == "artificial" for name in master.values):
        return IntegerSolution({}, inf)
    return IntegerSolution(master.values, value)


def trimmed(crew_plan: CrewPlan, scope: Scope) -> CrewPlan:
    """Returns the plan in which the scope's crews keep only legal legs. Flights may lose their crews."""
    model = Model(crew_plan, scope, Variant())
    sizes = model.duties.sizes
    return rewritten(model, {column.name: sizes[column.name.owner] for column in model.present})


def gap(objective: float, bound: float | None) -> float:
    """Returns how far the objective is above the bound, as a share of the bound."""
    return inf if bound is None else max(0.0, objective - bound) / max(abs(bound), 1.0)
