"""The solver's call for each kind of run. Only a worker loads the solver."""

from collections.abc import Callable
from typing import Any

import solver
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.runs.models import Run
from recovery_site.timestamps import read_flight_id
from solver.control.edits import apply_edits, edit_from_dict
from solver.model.clock import as_datetime
from solver.model.result import Progress, Result


def solve_as_asked(
    run: Run, on_progress: Callable[[Progress], None], should_stop: Callable[[], bool]
) -> list[Result]:
    situation = situation_of(run.scenario, run.snapshot)
    instance, options = situation.instance, run.options()
    given: dict[str, Any] = {
        "on_progress": on_progress,
        "should_stop": should_stop,
        "pins": situation.pins,
        "parent": situation.parent,
        "now": None if situation.now is None else as_datetime(situation.now),
    }
    if run.kind == Run.Kind.ALTERNATIVES:
        from solver.control.alternatives import alternatives

        return alternatives(instance, options, **given)
    if run.question is not None:
        from solver.control.what_if import what_if_not

        flight, change = read_flight_id(run.question["flight"]), run.question["change"]
        return [what_if_not(instance, options, _start(run), flight, change, **given)]
    return [solver.solve(instance, options, start=_start(run) if run.based_on else None, **given)]


def _start(run: Run) -> solver.Plan:
    plan = run.based_on
    if plan is None:
        raise ValueError("the plan that this run starts from has been deleted")
    if not run.edits:
        return solution_of(plan)
    edits = [edit_from_dict(edit) for edit in run.edits]
    return apply_edits(situation_of(plan.scenario, plan.snapshot), solution_of(plan), edits).plan
