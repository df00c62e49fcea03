"""The short restricted master problem: an upper limit has no row until some column would use it up."""

from collections import defaultdict
from collections.abc import Iterable
from math import inf

from solver.methods.crew.rows import Column, Name, Rows
from solver.mip.column_generation import Master

_PRIMAL_OR_DUAL = 0
"""HiGHS then takes the primal simplex after new columns, and the dual after a branching decision."""


class ShortMaster(Master[int, Name]):
    """A master that holds back each row until a column could violate it, if ``withholding`` is set."""

    def __init__(self, rows: Rows, withholding: bool) -> None:
        super().__init__(rows.limits, presolve="off", simplex_strategy=_PRIMAL_OR_DUAL)
        self.choices: list[Name] = []
        """The columns of the copies and of the cancellations."""
        self._is_idle = [withholding and rows.limits(row) == (-inf, 0.0) for row in range(len(rows))]
        """Whether each row holds by itself, because no column has a positive entry in it."""
        self._withheld: defaultdict[int, dict[Name, float]] = defaultdict(dict)

    def add(self, columns: Iterable[Column]) -> int:
        new = [column for column in columns if column.name not in self.columns]
        woken = {
            row: None for c in new for row, amount in c.rows.items() if amount > 0 and self._is_idle[row]
        }
        for row in woken:
            self._is_idle[row] = False
        self.add_late_rows({row: self._withheld.pop(row, {}) for row in woken})
        self.choices += [column.name for column in new if column.name.kind in ("copy", "cancel")]
        return super().add(map(self._without_idle_rows, new))

    def _without_idle_rows(self, column: Column) -> Column:
        rows = {}
        for row, amount in column.rows.items():
            if self._is_idle[row]:
                self._withheld[row][column.name] = amount
            else:
                rows[row] = amount
        return column._replace(rows=rows)
