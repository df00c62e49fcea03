"""The one way to run the solver: three stages, and the checker's word on every plan that is kept."""

import os
import time
from collections.abc import Callable

from solver.columns.seats import load_pricing
from solver.columns.stage import RESTRICTION, seat_passengers
from solver.demand import Demand
from solver.feasibility import find_routes
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.result import Conflict, Progress, Result
from solver.native.compiler import watching_compiler
from solver.oscillation.problem import Problem
from solver.oscillation.searcher import load_search
from solver.oscillation.stage import Oscillation
from solver.run import Run

_COLUMNS_SHARE = 0.06
"""Of the time limit."""


class _StoppedCompiling(BaseException):
    """Not an ``Exception``, which Numba would take for a typing error and carry on."""


def solve(
    instance: Instance,
    options: Options | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    *,
    started: float | None = None,
) -> Result:
    """Makes a recovery plan.

    Parameters
    ----------
    on_progress, should_stop
        Called several times a second, on the caller's thread. Once ``should_stop`` is true, the
        best plan so far is returned.
    started
        The ``time.monotonic()`` from which the time limit counts, if that is before this call.
        The one compile of an installation does not count.
    """
    run = Run(instance, options or Options(), on_progress, should_stop, started)
    conflict = _load_kernels(run) or _run_stages(run)
    return run.result(conflict)


def prepare() -> None:
    """Compiles the search if this installation has not done so yet, and loads it."""
    load_search()
    load_pricing()


def _load_kernels(run: Run) -> Conflict | None:
    began, compiled = time.monotonic(), False

    def on_compile() -> None:
        nonlocal compiled
        compiled = True
        if not run.keep_going("compiling"):
            raise _StoppedCompiling

    try:
        with watching_compiler(on_compile):
            prepare()
    except _StoppedCompiling:
        return Conflict(False, "The run was stopped while the search was being compiled, before any plan.")
    finally:
        if compiled:
            run.discount(time.monotonic() - began)
    return None


def _run_stages(run: Run) -> Conflict | None:
    run.keep_going("feasibility")
    routing = find_routes(run.situation, run.options, run.deadline, run.is_stopped)
    if isinstance(routing, Conflict):
        run.end_stage("feasibility")
        return routing
    demand = Demand(run.situation, run.options.profile)
    problem = Problem(run.situation, run.options, demand, routing.flights)
    oscillation = Oscillation(problem)
    conflict = run.begin_with(lambda: problem.plan(oscillation.best))
    run.end_stage("feasibility", note=routing.note)
    if conflict is None and not run.is_beyond_improvement:
        _oscillate(run, problem, oscillation)
        _generate_columns(run, demand)
    return conflict


def _oscillate(run: Run, problem: Problem, oscillation: Oscillation) -> None:
    first, first_cost = oscillation.best, run.report.cost.total
    deadline = run.deadline - _COLUMNS_SHARE * run.options.time_limit - 2 * run.handover_seconds

    def keep_going() -> bool:
        return run.keep_going(
            "oscillation", first_cost + oscillation.best.official_cost - first.official_cost
        )

    if time.monotonic() >= deadline or not keep_going():
        return
    oscillation.run(deadline, run.options.threads or _cores(), keep_going)
    if oscillation.best is not first:
        run.offer(problem.plan(oscillation.best))
    run.end_stage("oscillation")


def _generate_columns(run: Run, demand: Demand) -> None:
    deadline = run.deadline - 2 * run.handover_seconds
    if time.monotonic() >= deadline - run.handover_seconds or not run.keep_going("columns"):
        return
    plan, cost = run.plan, run.report.cost.total
    seating = seat_passengers(run.situation, demand, plan, deadline, lambda: not run.keep_going("columns"))
    if seating.plan is not plan:
        run.offer(seating.plan)
    bound = None if seating.most_to_save is None else round(cost - seating.most_to_save, 2)
    run.end_stage("columns", bound, RESTRICTION)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
