"""The one way to run the solver: a method, and the checker's word on every plan that is kept."""

import time
from collections.abc import Callable, Iterable
from datetime import datetime

from solver.engine.layers import layers, recovery_for
from solver.engine.run import Run
from solver.methods.columns.seats import load_pricing
from solver.methods.oscillation.searcher import load_search
from solver.model.clock import moment_from
from solver.model.instance import Instance, require_data
from solver.model.options import Options
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.result import Conflict, Progress, Result
from solver.model.situation import Situation
from solver.native.compiler import watching_compiler
from solver.rules import Report


class _StoppedCompiling(BaseException):
    """Not an ``Exception``, which Numba would take for a typing error and carry on."""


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

    Parameters
    ----------
    on_progress, should_stop
        Called several times a second, on the caller's thread. Once ``should_stop`` is true, the
        best plan so far is returned.
    started
        The ``time.monotonic()`` from which the time limit counts, if that is before this call.
        The one compile of an installation does not count.
    parent, now
        The plan that is being flown, and the clock. What has left stays as that plan flew it, and
        changes are counted against it.
    start
        A plan to search from. It need not be valid.
    on_plan
        Called with each checked plan that is the best so far.
    """
    options = options or Options()
    require_data(instance, options)
    clock = None if now is None else moment_from(now)
    situation = Situation(instance, options.rules, tuple(pins), parent, clock)
    run = Run(situation, options, on_progress, should_stop, started, start or parent)
    run.on_plan = on_plan
    conflict = _load_kernels(run) or recovery_for(instance)(run)
    return run.result(conflict)


def prepare(instance: Instance | None = None) -> None:
    """Compiles the kernels, of every method or those for an instance, if need be, and loads them."""
    load_search()
    load_pricing()
    for layer in layers(instance):
        layer.prepare()


def _load_kernels(run: Run) -> Conflict | None:
    began, compiled = time.monotonic(), False

    def on_compile() -> None:
        nonlocal compiled
        compiled = True
        if not run.keep_going("compiling"):
            raise _StoppedCompiling

    try:
        with watching_compiler(on_compile):
            prepare(run.situation.instance)
    except _StoppedCompiling:
        return Conflict(False, "The run was stopped while the search was being compiled, before any plan.")
    finally:
        if compiled:
            run.discount(time.monotonic() - began)
    return None
