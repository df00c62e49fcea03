"""The solver's entry point, which runs a method and checks every plan that is kept."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime
from math import inf
from typing import ParamSpec, TypeVar

from solver.engine.compiling import prepare
from solver.engine.cruise import report_saving, reports_saving
from solver.engine.fallback import hold_cut_back, hold_fallback
from solver.engine.fallback_timing import FallbackTiming
from solver.engine.run import Run
from solver.engine.settings import RUN
from solver.engine.stages import recover
from solver.model.delay_limit import delay_limit
from solver.model.instance import Instance, require_data
from solver.model.options import Options
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.result import FALLBACK, Conflict, Progress, Result
from solver.model.situation import Situation
from solver.rules import Report
from solver.rules.context import CheckContext
from solver.rules.delay_limit import longest_flight_delays
from solver.rules.round_trips import newly_broken_round_trips

_Arguments = ParamSpec("_Arguments")
_Answer = TypeVar("_Answer")


class _CallersError(BaseException):
    """Carries a callback's exception out of the run, so that it is not taken for a stage's failure."""

    def __init__(self, error: Exception) -> None:
        self.error = error


def solve(
    instance: Instance,
    options: Options | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    *,
    started: float | None = None,
    pins: Iterable[Pin] = (),
    parent: Plan | None = None,
    now: datetime | None = None,
    start: Plan | None = None,
    on_plan: Callable[[Plan, Report], None] | None = None,
) -> Result:
    """Makes a recovery plan.

    A stage that fails is named in ``Result.caveats``, and the best plan stands. An exception of a callback,
    and Ctrl-C, end the run and are raised unchanged.

    Args:
        instance: The day to recover, with its disruptions.
        options: The profile, the method and the limits. With None, the defaults apply.
        on_progress: It is called with the progress several times a second, on the caller's thread.
        should_stop: It is called as often, on the same thread. Once it is true, the best plan so far is
            returned.
        started: The ``time.monotonic()`` from which the time limit counts, if that is before this call. The
            one compile of an installation does not count.
        pins: The controller's decisions, which the plan must keep.
        parent: The plan that is being flown. Changes are counted against it.
        now: The present time. Flights that have left by then stay as they were flown.
        start: A plan to search from. It need not be valid.
        on_plan: It is called with each checked plan that is the best so far, and its report.
    """
    options = options or Options()
    if instance.airline:
        options = replace(options, rules="plain")
    require_data(instance, options)
    clock = None if now is None else instance.naming.moment(now)
    situation = Situation(instance, options.rules, tuple(pins), parent, clock, delay_limit(options))
    start = _keeping_stays(situation, options, start) if start else situation.parent
    run = Run(situation, options, _shielded(on_progress), _shielded(should_stop), started, start)
    run.on_plan = _shielded(on_plan)
    try:
        result = run.result(_load_kernels(run) or _recover_within_limit(run))
        return replace(result, beyond_longest_delay=_beyond_limit(situation, result.plan))
    except _CallersError as shield:
        error = shield.error
    raise error


def _recover_within_limit(run: Run) -> Conflict | None:
    """Lifts the limit on delays only if no plan is found: for the aircraft in conflict, then for all."""
    situation, limit = run.situation, run.situation.delay_limit
    if limit is None:
        return _recover(run)
    run.share_for_a_first_plan = RUN.share_within_delay_limit
    conflict = _recover(run)
    if conflict and conflict.aircraft and conflict.proved and not (run.has_plan or run.is_stopped()):
        run.share_for_a_first_plan = RUN.share_with_exemptions
        run.situation = replace(situation, delay_limit=replace(limit, exempt=frozenset(conflict.aircraft)))
        conflict = _recover(run)
    run.share_for_a_first_plan = 1.0
    if run.has_plan or run.is_stopped():
        return conflict
    run.situation = replace(situation, delay_limit=None)
    return _recover(run)


def _beyond_limit(situation: Situation, plan: Plan | None) -> tuple[str, ...]:
    found = longest_flight_delays(CheckContext(situation, plan)) if plan else ()
    return tuple(finding.violation.message for finding in found)


def _recover(run: Run) -> Conflict | None:
    """Holds a fallback, runs the search, and searches again from the fallback if that is still the best."""
    if reports_saving(run):
        run.handovers_at_the_end = 4
    fallback = FallbackTiming(run)
    conflict = recover(run)
    if run.unfinished and not run.has_plan:
        hold_cut_back(run, run.unfinished.plan)
    fallback.catch_up()
    if run.take_up_fallback() and _may_search_again(run):
        again = run.part(run.situation, inf, run.plan)
        again.on_plan = run.pass_on
        recover(again)
    if run.has_plan and reports_saving(run):
        report_saving(run)
    return conflict


def _may_search_again(run: Run) -> bool:
    """Returns whether another search could gain. The model of cruise speed cannot start from a plan."""
    is_spent = run.budget(FALLBACK).is_spent()
    return not (is_spent or run.is_beyond_improvement or run.options.method == "cruise")


def _keeping_stays(situation: Situation, options: Options, start: Plan) -> Plan:
    """Returns the plan without, in ``operations``, the trips that skip the stay of a round trip."""
    if options.profile != "operations":
        return start
    broken = {trip for trip, _ in newly_broken_round_trips(situation, start)}
    return (
        replace(start, trips=tuple(trip for trip in start.trips if trip not in broken)) if broken else start
    )


def _shielded(callback: Callable[_Arguments, _Answer] | None) -> Callable[_Arguments, _Answer] | None:
    if callback is None:
        return None

    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Answer:
        try:
            return callback(*arguments, **keywords)
        except Exception as error:
            raise _CallersError(error) from None

    return call


def _load_kernels(run: Run) -> Conflict | None:
    """Loads the kernels. If they must be compiled, a fallback is made first and the wait is not counted."""
    waiting_since = None

    def keep_waiting() -> bool:
        nonlocal waiting_since
        if waiting_since is None:
            hold_fallback(run)
            waiting_since = time.monotonic()
        return run.keep_going("compiling")

    is_ready = prepare(run.situation.instance, keep_waiting)
    if waiting_since is not None:
        run.discount(time.monotonic() - waiting_since)
    if is_ready:
        return None
    return Conflict(False, "The run was stopped while the search was being compiled, before any plan.")
