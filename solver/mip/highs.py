"""A wrapper of the HiGHS solver that runs quietly on one thread, checks every status and can be stopped."""

import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum
from itertools import chain
from math import ceil, log2
from types import FrameType
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

INFINITY = highspy.kHighsInf
INTEGER_TOLERANCE = 1e-6
"""A value this close to an integer counts as one. It is HiGHS's own tolerance in a MIP."""
_LARGEST_COST = 1e8
"""An objective with a larger coefficient is scaled down, because HiGHS's tolerances are absolute."""


class HighsError(RuntimeError):
    """HiGHS refused a call, or failed on a model."""


class Outcome(Enum):
    """How a solve ended."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    CUT_SHORT = "cut short"
    """A limit or the caller ended the solve. ``Program.has_solution`` tells whether it found anything."""


_OUTCOMES = {
    highspy.HighsModelStatus.kOptimal: Outcome.OPTIMAL,
    highspy.HighsModelStatus.kModelEmpty: Outcome.OPTIMAL,
    highspy.HighsModelStatus.kInfeasible: Outcome.INFEASIBLE,
    highspy.HighsModelStatus.kTimeLimit: Outcome.CUT_SHORT,
    highspy.HighsModelStatus.kInterrupt: Outcome.CUT_SHORT,
    highspy.HighsModelStatus.kIterationLimit: Outcome.CUT_SHORT,
    highspy.HighsModelStatus.kSolutionLimit: Outcome.CUT_SHORT,
    # Numerical trouble: as with a limit, nothing is settled.
    highspy.HighsModelStatus.kUnknown: Outcome.CUT_SHORT,
}


class Entries(NamedTuple):
    """The non-zero coefficients of some columns or rows, in compressed sparse form."""

    starts: ArrayLike
    """The place in ``indices`` and ``values`` at which each column begins, with no closing element."""
    indices: ArrayLike
    """No index may occur twice in a column."""
    values: ArrayLike

    @classmethod
    def of(
        cls, vectors: Sequence[Mapping[Any, float]], index_of: Mapping[Any, int] | None = None
    ) -> "Entries":
        """Compress the coefficients of each column, which are keyed by index or by a key of ``index_of``."""
        starts = np.cumsum([0, *map(len, vectors)])[:-1]
        keys = chain.from_iterable(vectors)
        values = chain.from_iterable([vector.values() for vector in vectors])
        return cls(starts, list(keys if index_of is None else map(index_of.__getitem__, keys)), list(values))


class Program:
    """A linear or mixed-integer minimisation. Adding to it keeps the basis, so re-solves are warm.

    Keyword arguments are HiGHS options. A bound may be one number for all, or an array.
    """

    def __init__(self, **options: bool | int | float | str) -> None:
        self._highs = highspy.Highs()
        self._has_integers = False
        self._largest_cost = _LARGEST_COST
        self.set_options(output_flag=False, threads=1, **options)

    def set_options(self, **options: bool | int | float | str) -> None:
        """Set HiGHS options by name."""
        for name, value in options.items():
            _check(self._highs.setOptionValue(name, value), f"the option {name}={value!r}")

    @property
    def row_count(self) -> int:
        return self._highs.getNumRow()

    @property
    def column_count(self) -> int:
        return self._highs.getNumCol()

    def add_rows(self, lower: ArrayLike, upper: ArrayLike, entries: Entries | None = None) -> range:
        """Add constraints, as many as the longer bound has elements, and return their indices."""
        lower, upper = (_floats(bound) for bound in np.broadcast_arrays(lower, upper))
        first, count = self.row_count, len(lower)
        _check(self._highs.addRows(count, lower, upper, *_compressed(entries, count)), "the rows")
        return range(first, first + count)

    def add_columns(
        self, costs: ArrayLike, entries: Entries, lower: ArrayLike = 0.0, upper: ArrayLike = INFINITY
    ) -> range:
        """Add a continuous variable for each cost, and return their indices."""
        costs = _floats(costs)
        self._scale_objective_for(costs)
        first, count = self.column_count, len(costs)
        lower, upper = _floats(lower, count), _floats(upper, count)
        _check(self._highs.addCols(count, costs, lower, upper, *_compressed(entries, count)), "the columns")
        return range(first, first + count)

    def _scale_objective_for(self, costs: NDArray[np.float64]) -> None:
        """Scale for large costs. HiGHS does so by a power of two, and results keep the caller's units."""
        largest = np.max(np.abs(costs), initial=0.0, where=np.isfinite(costs))
        if largest > self._largest_cost:
            self._largest_cost = largest
            self.set_options(user_objective_scale=-ceil(log2(largest / _LARGEST_COST)))

    def set_bounds(self, columns: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
        """Change the lower and upper bounds of these columns."""
        columns = _integers(columns)
        count = len(columns)
        status = self._highs.changeColsBounds(count, columns, _floats(lower, count), _floats(upper, count))
        _check(status, "the bounds")

    def make_integer(self, columns: ArrayLike) -> None:
        """Require these columns to take integer values."""
        columns = _integers(columns)
        kinds = np.full(len(columns), highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        _check(self._highs.changeColsIntegrality(len(columns), columns, kinds), "the integer columns")
        self._has_integers |= len(columns) > 0

    def start_from(self, values: ArrayLike) -> None:
        """Offer the next solve a solution, with a value for every column. Call it after the last edit."""
        values = _floats(values)
        _check(self._highs.setSolution(len(values), _integers(range(len(values))), values), "the start")

    def solve(self, seconds: float, should_stop: Callable[[], bool] | None = None) -> Outcome:
        """Solve for at most this long. A MIP may take a second or two to notice ``should_stop``."""
        highs = self._highs
        # The limit of an LP counts every earlier run of the object; that of a MIP counts this run alone.
        spent = 0.0 if self._has_integers else highs.getRunTime()
        self.set_options(time_limit=spent + max(seconds, 0.0))

        raised: list[BaseException] = []

        def poll(event: Any) -> None:
            # HiGHS would turn an exception into an error status, so it is kept until HiGHS has returned.
            try:
                # Set either way: HiGHS keeps the flag from one run to the next.
                event.interrupt(bool(raised) or (should_stop is not None and should_stop()))
            except BaseException as error:
                raised.append(error)
                event.interrupt(True)

        hooks = (
            [highs.cbMipInterrupt] if self._has_integers else [highs.cbSimplexInterrupt, highs.cbIpmInterrupt]
        )
        for hook in hooks:
            hook.subscribe(poll)
        try:
            with _own_scheduler(), _catching_ctrl_c(raised):
                outcome = highs.run()
        finally:
            for hook in hooks:
                hook.unsubscribe(poll)
        if raised:
            raise raised[0]
        _check(outcome, "the model")
        status = highs.getModelStatus()
        if status not in _OUTCOMES:
            raise HighsError(f"HiGHS ended with the status {highs.modelStatusToString(status)!r}")
        return _OUTCOMES[status]

    @property
    def has_solution(self) -> bool:
        """Whether the last solve found values that satisfy every constraint."""
        return self._highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible

    @property
    def objective(self) -> float:
        """The objective value of the last solution."""
        return self._highs.getInfo().objective_function_value

    @property
    def mip_bound(self) -> float:
        """The lower bound that the last solve of a MIP proved."""
        return self._highs.getInfo().mip_dual_bound

    def values(self) -> NDArray[np.float64]:
        """Return the value of every column. Each call makes a copy."""
        return np.asarray(self._highs.getSolution().col_value)

    def duals(self) -> NDArray[np.float64]:
        """Return an LP's dual value for every row. That of an upper limit is zero or negative."""
        return np.asarray(self._highs.getSolution().row_dual)


@contextmanager
def _own_scheduler() -> Iterator[None]:
    """Give a run its own pool of HiGHS workers.

    HiGHS keeps a pool for each calling thread, and fails a model that asks for another size. So the pool of
    the caller's earlier models is let go before a run, and this run's pool after it.
    """
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(True)


@contextmanager
def _catching_ctrl_c(raised: list[BaseException]) -> Iterator[None]:
    """Put Ctrl-C into ``raised``. Python would raise it inside highspy's callback, where it is lost."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield
        return

    def catch(number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as error:
            raised.append(error)

    signal.signal(signal.SIGINT, catch)
    try:
        yield
    finally:
        # The caller's handler may have put another in its place.
        if signal.getsignal(signal.SIGINT) is catch:
            signal.signal(signal.SIGINT, handler)


def _check(status: highspy.HighsStatus, what: str) -> None:
    """Raise ``HighsError`` for an error status, since HiGHS returns its errors and does not raise them."""
    if status == highspy.HighsStatus.kError:
        raise HighsError(f"HiGHS refused {what}")


def _floats(numbers: ArrayLike, count: int | None = None) -> NDArray[np.float64]:
    return np.ascontiguousarray(numbers if count is None else np.broadcast_to(numbers, count), np.float64)


def _integers(numbers: ArrayLike) -> NDArray[np.int32]:
    return np.ascontiguousarray(numbers, np.int32)


def _compressed(
    entries: Entries | None, count: int
) -> tuple[int, NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]:
    if entries is None:
        entries = Entries(np.zeros(count), (), ())
    starts, indices, values = _integers(entries.starts), _integers(entries.indices), _floats(entries.values)
    # HiGHS trusts these lengths, and would read past the end of an array.
    if len(starts) != count or len(indices) != len(values):
        raise ValueError("entries need one start for each row or column, and one value for each index")
    return len(values), starts, indices, values
