"""The restricted master problem and the column generation loop that every method uses."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from math import inf
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from solver.mip.highs import INTEGER_TOLERANCE, Entries, Outcome, Program
from solver.stopping.budget import Budget

R = TypeVar("R", bound=Hashable)
C = TypeVar("C", bound=Hashable)


class Column(NamedTuple, Generic[R, C]):
    """A variable that is zero or more, with its cost and its coefficient in each row that it appears in."""

    name: C
    cost: float
    rows: Mapping[R, float]
    upper: float = inf
    is_integer: bool = True

    def reduced_cost(self, dual_of: Callable[[R], float]) -> float:
        """Return the cost less what the column earns in its rows at these duals."""
        return self.cost - sum([dual_of(row) * amount for row, amount in self.rows.items()])


class Priced(NamedTuple, Generic[R, C]):
    """The result of one pricing. Column generation ends when it holds no new column."""

    columns: list[Column[R, C]]
    bound: float = -inf
    """A lower bound on the LP over all possible columns, if the pricing proves one."""


class Relaxation(NamedTuple):
    """The result of column generation."""

    value: float
    """The optimum of the last LP. It is infinite if that LP was infeasible or ran out of time."""
    bound: float
    """The best lower bound that any pricing proved, or minus infinity."""


class IntegerSolution(NamedTuple, Generic[C]):
    """The positive values of a solution in which every integer column is an integer, and their cost."""

    values: dict[C, float]
    cost: float


class Master(Generic[R, C]):
    """A restricted master problem, whose rows and columns are known by names that the method chooses.

    ``limits`` gives a row's lower and upper limit. A row is added with the first column that appears in it.
    Keyword arguments are HiGHS options for the LP.
    """

    def __init__(
        self, limits: Callable[[R], tuple[float, float]], **options: bool | int | float | str
    ) -> None:
        self.limits = limits
        self.rows: dict[R, int] = {}
        """The index of each row, which is also its place in ``duals``."""
        self.columns: dict[C, Column[R, C]] = {}
        self.value = inf
        """The optimum of the last LP that was solved. The next two attributes belong to the same LP."""
        self.values: dict[C, float] = {}
        """The values of the columns that are above zero."""
        self.duals: dict[R, float] = {}
        self.iterations = 0
        """The number of pricings so far."""
        self._program = Program(**options)
        self._places: dict[C, int] = {}
        self._restricted: list[C] = []

    def require(self, rows: Iterable[R]) -> None:
        """Add rows that must hold even if no column appears in them."""
        self._add_rows([row for row in dict.fromkeys(rows) if row not in self.rows])

    def add(self, columns: Iterable[Column[R, C]]) -> int:
        """Add the columns that are new, and return their number."""
        new = {column.name: column for column in columns if column.name not in self.columns}
        if new:
            self.require([row for column in new.values() for row in column.rows])
            self._places |= zip(new, self._add_to(self._program, list(new.values())), strict=True)
            self.columns |= new
        return len(new)

    def add_late_rows(self, entries: Mapping[R, Mapping[C, float]]) -> None:
        """Add rows, each with the coefficients of the columns that are already in the master."""
        by_column: defaultdict[C, dict[R, float]] = defaultdict(dict)
        for row, amounts in entries.items():
            for name, amount in amounts.items():
                by_column[name][row] = amount
        for name, rows in by_column.items():
            self.columns[name] = self.columns[name]._replace(rows={**self.columns[name].rows, **rows})
        self._add_rows(list(entries), Entries.of(list(entries.values()), self._places))

    def restrict(self, bounds: Mapping[C, tuple[float, float]]) -> None:
        """Give these columns a lower and an upper bound, in place of those of the previous call."""
        self._set_bounds(dict.fromkeys(self._restricted, (0.0, inf)))
        self._set_bounds(bounds)
        self._restricted = list(bounds)

    def retire(self, names: list[C]) -> None:
        """Hold these columns at zero from now on."""
        self.columns |= {name: self.columns[name]._replace(upper=0.0) for name in names}
        self._set_bounds(dict.fromkeys(names, (0.0, 0.0)))

    def relax(self, budget: Budget) -> float:
        """Solve the LP and return its optimum, or infinity if it is infeasible or runs out of time."""
        if self._program.solve(budget.seconds_left, budget.should_stop) is not Outcome.OPTIMAL:
            return inf
        self.value, self.values = self._program.objective, self._above_zero(self._program)
        self.duals = dict(zip(self.rows, self._program.duals().tolist(), strict=True))
        return self.value

    def generate(
        self, price: Callable[[], Priced[R, C]], budget: Budget, most_iterations: int | None = None
    ) -> Relaxation:
        """Solve the LP and call ``price`` in turn, until no column is new or the LP meets its bound."""
        value, bound, first = inf, -inf, self.iterations
        while self.iterations - first != most_iterations and not budget.is_spent():
            if (value := self.relax(budget)) == inf:
                break
            self.iterations += 1
            priced = price()
            bound = max(bound, priced.bound)
            if value - bound <= INTEGER_TOLERANCE or not self.add(priced.columns):
                break
        return Relaxation(value, bound)

    def fractional(self) -> dict[C, float]:
        """Return the integer columns that have a fractional value in the last LP."""
        return {
            name: value
            for name, value in self.values.items()
            if self.columns[name].is_integer and is_fractional(value)
        }

    def solve_integer(
        self, budget: Budget, start: Mapping[C, float] | None = None, **options: bool | int | float | str
    ) -> IntegerSolution[C] | None:
        """Solve the MIP over the present columns, ignoring ``restrict``, and leave the LP as it is.

        ``start`` is a solution to begin from. Keyword arguments are HiGHS options.
        """
        program, columns = Program(**options), list(self.columns.values())
        if self.rows:
            lower, upper = zip(*map(self.limits, self.rows), strict=True)
            program.add_rows(lower, upper)
        self._add_to(program, columns)
        program.make_integer([place for place, column in enumerate(columns) if column.is_integer])
        if start is not None:
            program.start_from([start.get(name, 0.0) for name in self.columns])
        program.solve(budget.seconds_left, budget.should_stop)
        return IntegerSolution(self._above_zero(program), program.objective) if program.has_solution else None

    def _add_rows(self, rows: list[R], entries: Entries | None = None) -> None:
        if rows:
            lower, upper = zip(*map(self.limits, rows), strict=True)
            self.rows |= zip(rows, self._program.add_rows(lower, upper, entries), strict=True)

    def _add_to(self, program: Program, columns: list[Column[R, C]]) -> range:
        entries = Entries.of([c.rows for c in columns], self.rows)
        return program.add_columns([c.cost for c in columns], entries, upper=[c.upper for c in columns])

    def _set_bounds(self, bounds: Mapping[C, tuple[float, float]]) -> None:
        if bounds:
            lower, upper = zip(*bounds.values(), strict=True)
            within_own = np.minimum(upper, [self.columns[name].upper for name in bounds])
            self._program.set_bounds([self._places[name] for name in bounds], lower, within_own)

    def _above_zero(self, program: Program) -> dict[C, float]:
        values, names = program.values(), list(self.columns)
        places = np.flatnonzero(values > INTEGER_TOLERANCE)
        return dict(zip([names[place] for place in places.tolist()], values[places].tolist(), strict=True))


def is_fractional(value: float) -> bool:
    """Tell whether a value is further from an integer than HiGHS tolerates."""
    return abs(value - round(value)) > INTEGER_TOLERANCE
