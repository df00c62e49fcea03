"""The one way to run the solver: three stages, and the checker's word on every plan that is kept."""

import time
from collections.abc import Callable

from solver.columns.seats import load_pricing
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.result import Conflict, Progress, Result
from solver.native.compiler import watching_compiler
from solver.oscillation.searcher import load_search
from solver.run import Run
from solver.stages import run_stages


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
    conflict = _load_kernels(run) or run_stages(run)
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
