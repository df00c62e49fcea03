"""The solver's call for each kind of run. Only a worker loads the solver."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import solver
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.runs.attempts import Attempt
from recovery_site.runs.checkpoints import saved_result, worth
from recovery_site.runs.models import Run
from recovery_site.timestamps import read_flight_id
from solver.control.edits import apply_edits, edit_from_dict
from solver.model.clock import as_datetime
from solver.model.result import Result
from solver.model.situation import Situation

_LEAST_SECONDS_AGAIN = 5.0


def solve_as_asked(attempt: Attempt, should_stop: Callable[[], bool]) -> list[Result]:
    """From the run's checkpoint if it has one, and then never to a worse end. Empty if stopped at once."""
    run = attempt.run
    situation = situation_of(run.scenario, run.snapshot)
    saved = saved_result(run, situation)
    if should_stop():
        return [saved] if saved else []
    spent = _seconds_spent(run) if saved else 0.0
    attempt.start_clock_at(spent)
    given: dict[str, Any] = {
        "on_progress": attempt.note_progress,
        "should_stop": should_stop,
        "pins": situation.pins,
        "parent": situation.parent,
        "now": None if situation.now is None else as_datetime(situation.now),
    }
    if run.question is not None:
        from solver.control.what_if import what_if_not

        flight, change = read_flight_id(run.question["flight"]), run.question["change"]
        return [what_if_not(situation.instance, run.options(), _start(run), flight, change, **given)]
    given["on_plan"] = attempt.note_plan
    if saved:
        return _solve_again(run, situation, saved, given | {"started": time.monotonic() - spent})
    return _solve(run, situation, given | {"start": _start(run) if run.based_on else None})


def _solve(run: Run, situation: Situation, given: dict[str, Any]) -> list[Result]:
    if run.kind == Run.Kind.ALTERNATIVES:
        from solver.control.alternatives import alternatives

        return alternatives(situation.instance, run.options(), **given)
    return [solver.solve(situation.instance, run.options(), **given)]


def _solve_again(run: Run, situation: Situation, saved: Result, given: dict[str, Any]) -> list[Result]:
    to_beat = worth(saved, situation)

    def note_if_better(plan: solver.Plan, report: solver.Report) -> None:
        if worth(replace(saved, plan=plan, report=report), situation) < to_beat:
            given["on_plan"](plan, report)

    results = _solve(run, situation, given | {"start": saved.plan, "on_plan": note_if_better})
    found = results[0]
    if found.plan is not None and (run.offers_candidates or worth(found, situation) <= to_beat):
        return results
    return [replace(saved, stages=found.stages, stopped=found.stopped)]


def _seconds_spent(run: Run) -> float:
    """Alternatives get all their time again, since only the first of them is saved on the way."""
    if run.offers_candidates:
        return 0.0
    return max(0.0, min(run.seconds, run.time_limit - _LEAST_SECONDS_AGAIN))


def _start(run: Run) -> solver.Plan:
    plan = run.based_on
    if plan is None:
        raise ValueError("the plan that this run starts from has been deleted")
    if not run.edits:
        return solution_of(plan)
    edits = [edit_from_dict(edit) for edit in run.edits]
    return apply_edits(situation_of(plan.scenario, plan.snapshot), solution_of(plan), edits).plan
