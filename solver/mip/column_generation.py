"""Column generation as the methods share it: a master that grows by name, its loop, and whole values."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from solver.mip.highs import WHOLE, Entries, Outcome, Program
from solver.stopping.budget import Budget

R = TypeVar("R", bound=Hashable)
C = TypeVar("C", bound=Hashable)


class Column(NamedTuple, Generic[R, C]):
    name: C
    cost: float
    rows: Mapping[R, float]
    upper: float = np.inf
    whole: bool = True


class Priced(NamedTuple, Generic[R, C]):
    columns: list[Column[R, C]]
    shortfall: float | None
    """The most that all columns outside the master could save, if the pricing was exact."""


class Relaxation(NamedTuple):
    value: float | None
    """Of the last LP that was solved."""
    bound: float | None
    """The best Lagrangian bound."""
    iterations: int


class Whole(NamedTuple, Generic[C]):
    values: dict[C, float]
    cost: float


class Master(Generic[R, C]):
    """A restricted master problem. A row comes into being with the first column that names it."""

    def __init__(
        self, limits: Callable[[R], tuple[float, float]], **options: bool | int | float | str
    ) -> None:
        self._limits = limits
        self._program = Program(**options)
        self.rows: dict[R, int] = {}
        self.columns: dict[C, Column[R, C]] = {}
        self.values: dict[C, float] = {}
        """Those above zero in the last LP."""
        self.duals: dict[R, float] = {}
        self._places: dict[C, int] = {}
        self._fixed: dict[C, tuple[float, float]] = {}

    def require(self, rows: Iterable[R]) -> None:
        """Adds rows that must hold even if no column names them."""
        if new := [row for row in dict.fromkeys(rows) if row not in self.rows]:
            lower, upper = zip(*map(self._limits, new), strict=True)
            self.rows |= zip(new, self._program.add_rows(lower, upper), strict=True)

    def add(self, columns: Iterable[Column[R, C]]) -> int:
        """Answers with how many were new."""
        new = {column.name: column for column in columns if column.name not in self.columns}
        if new:
            self.require(row for column in new.values() for row in column.rows)
            self._places |= zip(new, self._add_to(self._program, list(new.values())), strict=True)
            self.columns |= new
        return len(new)

    def add_late_rows(self, entries: Mapping[R, Mapping[C, float]]) -> None:
        """Adds rows in which columns that are already here have these entries."""
        if not entries:
            return
        for row, amounts in entries.items():
            for name, amount in amounts.items():
                column = self.columns[name]
                self.columns[name] = column._replace(rows={**column.rows, row: amount})
        vectors = [{self._places[name]: amount for name, amount in row.items()} for row in entries.values()]
        lower, upper = zip(*map(self._limits, entries), strict=True)
        self.rows |= zip(entries, self._program.add_rows(lower, upper, Entries.of(vectors)), strict=True)

    def fix(self, bounds: Mapping[C, tuple[float, float]]) -> None:
        """Sets these columns' lower and upper bounds, for branching."""
        if bounds:
            lower, upper = zip(*bounds.values(), strict=True)
            self._program.set_bounds([self._places[name] for name in bounds], lower, upper)
            self._fixed |= bounds

    def release(self) -> None:
        """Takes back everything that was fixed."""
        self.fix({name: (0.0, self.columns[name].upper) for name in self._fixed})
        self._fixed = {}

    def relax(self, budget: Budget) -> float | None:
        """The LP's value, or None if it has none or that takes too long."""
        if self._program.solve(budget.seconds_left, budget.should_stop) is not Outcome.OPTIMAL:
            return None
        self.values = self._above_zero(self._program)
        self.duals = dict(zip(self.rows, self._program.duals().tolist(), strict=True))
        return self._program.objective

    def generate(
        self,
        price: Callable[[Mapping[R, float]], Priced[R, C]],
        budget: Budget,
        gap: float = 0.0,
        most_iterations: int | None = None,
    ) -> Relaxation:
        """Solves and prices in turn, until no column is new or the LP is within ``gap`` of its bound."""
        value, bound, iterations = None, None, 0
        while iterations != most_iterations and not budget.is_spent():
            solved = self.relax(budget)
            if solved is None:
                break
            value, iterations = solved, iterations + 1
            columns, shortfall = price(self.duals)
            if shortfall is not None:
                bound = value - shortfall if bound is None else max(bound, value - shortfall)
            if (bound is not None and value - bound <= gap * abs(value) + WHOLE) or not self.add(columns):
                break
        return Relaxation(value, bound, iterations)

    def fractional(self) -> dict[C, float]:
        return {
            name: value
            for name, value in self.values.items()
            if self.columns[name].whole and abs(value - round(value)) > WHOLE
        }

    def make_whole(
        self, budget: Budget, start: Mapping[C, float] | None = None, **options: bool | int | float | str
    ) -> Whole[C] | None:
        """The MIP over the columns at hand, with nothing fixed. The LP is left as it is."""
        program, columns = Program(**options), list(self.columns.values())
        if self.rows:
            lower, upper = zip(*map(self._limits, self.rows), strict=True)
            program.add_rows(lower, upper)
        self._add_to(program, columns)
        program.make_integer([place for place, column in enumerate(columns) if column.whole])
        if start is not None:
            program.start_from([start.get(name, 0.0) for name in self.columns])
        program.solve(budget.seconds_left, budget.should_stop)
        return Whole(self._above_zero(program), program.objective) if program.has_solution else None

    def _add_to(self, program: Program, columns: list[Column[R, C]]) -> range:
        entries = Entries.of([{self.rows[row]: value for row, value in c.rows.items()} for c in columns])
        return program.add_columns([c.cost for c in columns], entries, upper=[c.upper for c in columns])

    def _above_zero(self, program: Program) -> dict[C, float]:
        values, names = program.values(), list(self.columns)
        return {names[place]: float(values[place]) for place in np.flatnonzero(values > WHOLE)}
