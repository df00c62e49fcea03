"""Dual smoothing for column generation, after Wentges.

The duals of a degenerate master swing widely from one LP to the next. Pricing at a mixture of them and the
best prices so far finds columns that stay useful, so fewer iterations are needed.
"""

from collections.abc import Callable, Iterable
from math import inf
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.mip.column_generation import C, Column, R

Prices: TypeAlias = NDArray[np.float64]
"""A dual price for each row of a master, in the order of the rows."""


class Smoothing:
    """The stability centre, and pricing at mixtures of it with a master's duals."""

    def __init__(self) -> None:
        self.centre: Prices = np.zeros(0)
        self.estimate = -inf
        """The Lagrangian value at the centre. It is a lower bound only if the pricing there was exact."""

    def record(self, prices: Prices, lagrangian: float) -> None:
        """Move the centre to these prices if their Lagrangian value is the highest so far."""
        if lagrangian > self.estimate:
            self.centre, self.estimate = prices, lagrangian

    def padded_centre(self, rows: int) -> Prices:
        """Return the centre for a master with this many rows. Rows that were added since are priced at 0."""
        return np.pad(self.centre, (0, rows - len(self.centre)))

    def price(
        self,
        duals: Prices,
        attempts: Iterable[tuple[float, Callable[[Prices], list[Column[R, C]]]]],
        improves: Callable[[Column[R, C]], bool],
        least_attempts: int = 1,
    ) -> list[Column[R, C]]:
        """Make one attempt after another until one finds columns that improve the LP, and return those.

        An attempt is a weight of the centre in the mixture, from 0 to 1, and a function that finds the
        cheapest columns at given prices. Only an attempt of weight 0 can prove that the LP is solved.
        """
        columns: list[Column[R, C]] = []
        for done, (weight, cheapest_at) in enumerate(attempts, 1):
            mixture = weight * self.padded_centre(len(duals)) + (1 - weight) * duals
            columns += filter(improves, cheapest_at(mixture))
            if columns and done >= least_attempts:
                break
        return columns
