"""The solver's call for each kind of run. Only a worker loads the solver."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import solver
from recovery_site.core.timestamps import read_flight_id
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.runs.attempts import Attempt
from recovery_site.runs.checkpoints import saved_result, worth
from recovery_site.runs.models import Run
from recovery_site.scenarios.moving_on import moved_on
from recovery_site.scenarios.stored_pins import read_pins
from solver.control import Edited, apply_edits, edit_from_dict, exchange_pins
from solver.live import pins_that_can_hold
from solver.model import Pin, Result, Situation, as_datetime

_LEAST_SECONDS_AGAIN = 5.0
"""The least time that a resumed run gets, unless its whole time limit is shorter."""
_SHARE_FOR_THE_EXCHANGE = 0.4
"""The share of a run's time limit for finding a first plan with the further pins that it tries to keep."""


def solve_as_asked(attempt: Attempt, should_stop: Callable[[], bool]) -> list[Result]:
    """Solves a run, and returns its results.

    A run with a checkpoint resumes from it, and never ends worse. A run that is stopped before it starts
    returns only its checkpoint, if it has one.
    """
    run, began = attempt.run, time.monotonic()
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
        from solver.control import what_if_not

        flight, change = read_flight_id(run.question["flight"]), run.question["change"]
        plan = _based_on(run)
        given["made_for"] = situation_of(run.scenario, plan.snapshot)
        return [what_if_not(situation.instance, run.options(), solution_of(plan), flight, change, **given)]
    given["on_plan"] = attempt.note_plan
    if saved:
        return _solve_again(run, situation, saved, given | {"started": time.monotonic() - spent})
    if run.kind == Run.Kind.PROPOSAL:
        return [_propose(run, situation, given | {"started": began})]
    if run.kind == Run.Kind.MEND:
        return [_mend(run, situation, given)]
    return _solve(run, situation, given)


def _solve(run: Run, situation: Situation, given: dict[str, Any]) -> list[Result]:
    if run.kind == Run.Kind.ALTERNATIVES:
        from solver.control import find_alternatives

        return find_alternatives(situation.instance, run.options(), **given)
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
    """Returns the seconds that a resumed run has used.

    Alternatives get all their time again, since only the first of them has a checkpoint.
    """
    if run.offers_candidates:
        return 0.0
    return max(0.0, min(run.seconds, run.time_limit - _LEAST_SECONDS_AGAIN))


def _based_on(run: Run) -> Plan:
    if run.based_on is None:
        raise ValueError("the plan that this run starts from has been deleted")
    return run.based_on


def _mend(run: Run, situation: Situation, given: dict[str, Any]) -> Result:
    """Mends the edits. It keeps the rest of an exchange of routes if a plan for that is found soon."""
    plan, edited = solution_of(_based_on(run)), _edited(run)
    given = given | {"start": edited.plan if edited else plan, "started": time.monotonic()}
    wished = [
        pin
        for pin in (exchange_pins(plan, edited) if edited else ())
        if pin.flight in situation.statuses and pin not in situation.pins
    ]
    if wished and (result := _solve_with(run, situation, wished, given)).plan is not None:
        return result
    return solver.solve(situation.instance, run.options(), **given)


def _propose(run: Run, situation: Situation, given: dict[str, Any]) -> Result:
    """Solves for a proposal.

    It keeps the desk's rejections, acceptances and edits if a plan for them is found soon.
    """
    given = given | {"start": solution_of(run.based_on) if run.based_on else None}
    wished = pins_that_can_hold(situation, read_pins(run.pinned.get("wished", ())))
    if wished and (result := _solve_with(run, situation, wished, given)).plan is not None:
        return result
    return solver.solve(situation.instance, run.options(), **given)


def _solve_with(run: Run, situation: Situation, more: Sequence[Pin], given: dict[str, Any]) -> Result:
    """Solves with further pins, and gives up early if it finds no plan with them."""
    deadline = given["started"] + _SHARE_FOR_THE_EXCHANGE * run.time_limit
    has_plan = False

    def note_plan(plan: solver.Plan, report: solver.Report) -> None:
        nonlocal has_plan
        has_plan = True
        given["on_plan"](plan, report)

    def should_stop() -> bool:
        return given["should_stop"]() or (not has_plan and time.monotonic() > deadline)

    given = given | {"pins": (*situation.pins, *more)}
    watched: dict[str, Any] = given | {"on_plan": note_plan, "should_stop": should_stop}
    result = solver.solve(situation.instance, run.options(), **watched)
    if result.plan is None or not result.stopped or given["should_stop"]():
        return result
    # The first plan came just after the deadline, so the search on it has still to be made.
    given["start"] = result.plan
    return solver.solve(situation.instance, run.options(), **given)


def _edited(run: Run) -> Edited | None:
    """Returns the edited plan, or None if the run is being repeated after an edited flight has left."""
    plan = _based_on(run)
    situation = situation_of(run.scenario, moved_on(plan.snapshot, run.snapshot))
    try:
        return apply_edits(situation, solution_of(plan), [edit_from_dict(edit) for edit in run.edits])
    except ValueError:
        return None
