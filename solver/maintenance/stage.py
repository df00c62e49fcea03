"""Movable maintenance in a run."""

from solver.model.result import Conflict
from solver.run import Recovery, Run


def prepare() -> None:
    """Compiles or loads this method's kernels."""


def recover(run: Run, rest: Recovery) -> Conflict | None:
    return rest(run)
