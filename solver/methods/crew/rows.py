"""The master's rows, numbered before any exists, so that prices for all of them fit in one vector."""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.mip import column_generation as generation

Prices: TypeAlias = NDArray[np.float64]
"""The dual prices, indexed by row."""


class Name(NamedTuple):
    """The name that identifies a column."""

    kind: str
    """One of copy, cancel, route, duty, position, crew slack, no crew and artificial."""
    owner: int
    """The node, the open flight, the aircraft or the team; for the last four kinds, the row."""
    parts: tuple[int, ...] = ()
    """A path's steps, or for a cancellation each node and its number of passengers in turn."""


Column: TypeAlias = generation.Column[int, Name]


class Rows:
    """The bounds of the rows. Each method that adds rows returns their numbers."""

    def __init__(self) -> None:
        self.lower: list[float] = []
        self.upper: list[float] = []
        self.targets: list[float] = []
        """The bound of each row that can be binding."""

    def __len__(self) -> int:
        return len(self.targets)

    def limits(self, row: int) -> tuple[float, float]:
        return self.lower[row], self.upper[row]

    def exactly(self, targets: ArrayLike) -> range:
        return self._add(targets, None, None)

    def at_most(self, targets: ArrayLike) -> range:
        return self._add(targets, -inf, None)

    def at_least(self, targets: ArrayLike) -> range:
        return self._add(targets, None, inf)

    def _add(self, targets: ArrayLike, lower: float | None, upper: float | None) -> range:
        first, values = len(self), np.asarray(targets, dtype=np.float64).tolist()
        self.targets += values
        self.lower += values if lower is None else [lower] * len(values)
        self.upper += values if upper is None else [upper] * len(values)
        return range(first, len(self))


def of(prices: Prices, rows: range) -> Prices:
    """Returns the prices of these rows, as a view of the array."""
    return prices[rows.start : rows.stop]


def worth(rows: Mapping[int, float], prices: list[float]) -> float:
    """Returns what a column earns at these prices."""
    return sum([prices[row] * amount for row, amount in rows.items()])


def slack(kind: str, row: int, cost: float, amount: float = 1.0) -> Column:
    """Returns a continuous column with a single entry, which lets a row be missed at a cost."""
    return generation.Column(Name(kind, row), cost, {row: amount}, is_integer=False)
