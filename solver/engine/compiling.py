"""Loads the kernels that a run needs, and compiles them on two cores if the cache lacks them.

This process compiles the moves of the search, which take longest. Meanwhile a second process compiles the
other kernels into the cache.
"""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from solver.engine.stages import paper_stages
from solver.methods.large_steps.trip_pricer import load_pricing
from solver.methods.oscillation.searcher import load_moves, load_snapshots
from solver.model.instance import Instance
from solver.native.compiler import watching_compiler

_POLL_SECONDS = 0.2
_PREPARING = threading.Lock()
"""Lets one thread compile at a time. Numba's own lock would block the others with no report of progress."""


class _GaveUp(BaseException):
    """Stops a compile. Numba would take an ordinary ``Exception`` for a typing error and carry on."""


def prepare(instance: Instance | None = None, keep_waiting: Callable[[], bool] = lambda: True) -> bool:
    """Makes the kernels ready to run, and says whether it has finished.

    Args:
        instance: The day whose kernels are wanted. With None, those of every method are.
        keep_waiting: It is called often during a compile, and never otherwise. If it is false, this gives up.
    """
    while not _PREPARING.acquire(timeout=_POLL_SECONDS):
        if not keep_waiting():
            return False
    try:
        names = [stage.name for stage in paper_stages(instance)]
        return _load([load_moves, *_other_loaders(names)], lambda: False) or _compile(names, keep_waiting)
    finally:
        _PREPARING.release()


def _other_loaders(stages: Sequence[str]) -> list[Callable[[], None]]:
    return [
        load_snapshots,
        load_pricing,
        *(each.prepare for each in paper_stages(None) if each.name in stages),
    ]


def _load(loaders: Sequence[Callable[[], None]], may_compile: Callable[[], bool]) -> bool:
    """Runs the loaders, unless ``may_compile`` refuses a function that the cache lacks."""

    def on_compile() -> None:
        if not may_compile():
            raise _GaveUp

    try:
        with watching_compiler(on_compile):
            for load in loaders:
                load()
    except _GaveUp:
        return False
    return True


def _compile(stages: Sequence[str], keep_waiting: Callable[[], bool]) -> bool:
    with _second_process(stages) as second:
        if not (keep_waiting() and _load([load_moves], keep_waiting)):
            return False
        while second.poll() is None:
            if not keep_waiting():
                return False
            time.sleep(_POLL_SECONDS)
    # If the second process has failed, or could not write to the cache, its work is done here.
    return _load(_other_loaders(stages), keep_waiting)


@contextmanager
def _second_process(stages: Sequence[str]) -> Iterator[subprocess.Popen[bytes]]:
    # It must import this very package, whatever the working folder holds.
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    command, quiet = [sys.executable, "-P", "-m", __name__, *stages], subprocess.DEVNULL
    environment = os.environ | {"PYTHONPATH": path}
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, env=environment) as process:
        try:
            yield process
        finally:
            process.kill()


if __name__ == "__main__":
    _load(_other_loaders(sys.argv[1:]), lambda: True)
