"""Column-and-row generation: columns on the copies at hand for as long as that pays, then on all copies."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf

import numpy as np

from solver.methods.crew.branching import Decision, Restriction
from solver.methods.crew.duties import ALL_LABELS
from solver.methods.crew.effort import Effort
from solver.methods.crew.model import Freedom, Model, Search
from solver.methods.crew.rows import Column, Name, Prices, worth
from solver.mip.column_generation import Priced
from solver.stopping.budget import Budget

_FEW_LABELS = 3
_SMOOTHING = 0.8
"""The weight of the best prices so far against the LP's, which swing widely as the master is degenerate."""
_WIDEN_EVERY = 4
"""Iterations from one search for rows to the next."""
_PATIENCE = 5
"""In a dive."""
_TOP_ITERATIONS, _ITERATIONS = 30, 3
"""At the top of a dive, and after each decision."""
_LEAST_GAIN = 1e-4


class Generator:
    def __init__(self, model: Model, effort: Effort) -> None:
        self._model, self._master, self._effort = model, model.master, effort
        self._freedom: Freedom = model.unrestricted()
        self.iterations = 0
        self.bound = -inf
        """The best Lagrangian bound at the root."""
        self._centre, self._estimate = np.zeros(len(model.network.rows)), -inf
        """The prices with the highest Lagrangian value, which without an exact search is no bound."""
        self._root_centre, self._enough = self._centre, -inf
        self._values: list[float] = []
        self._root_value = inf
        self._is_root = True

    @property
    def values(self) -> Mapping[Name, float]:
        return self._master.values

    def centre_on(self, prices: Prices) -> None:
        """Starts from these prices. Their bound takes a search with all labels."""
        search = Search(True, ALL_LABELS if self._effort.is_thorough else _FEW_LABELS)
        pricing = self._model.price(prices, self._model.unrestricted(), search)
        self.bound = pricing.lagrangian if pricing.is_exact else -inf
        self._root_centre, self._estimate = prices, pricing.lagrangian

    def root(self, budget: Budget) -> float:
        """The LP's value once it is close to its bound, or has stalled."""
        self._restrict(())
        self._is_root, self._centre = True, self._root_centre
        self._root_value = self._settle(budget, self._effort.most_iterations)
        self._root_centre = self._centre
        return self._root_value

    def solve(self, decisions: Sequence[Decision], budget: Budget, enough: float = -inf) -> float:
        self._restrict(decisions)
        self._is_root, self._enough = False, enough
        if not decisions and self._root_value < inf:
            self._enough = self._root_value + self._effort.slack
        return self._settle(budget, _TOP_ITERATIONS if enough == -inf else _ITERATIONS)

    def _restrict(self, decisions: Sequence[Decision]) -> None:
        restriction = Restriction(self._model, decisions)
        self._freedom = restriction.freedom
        self._master.release()
        self._master.fix(restriction.bounds(self._master.choices))

    def _settle(self, budget: Budget, most_iterations: int | None) -> float:
        while not budget.is_spent():
            self._values = []
            self.iterations += self._master.generate(self._price, budget, 0.0, most_iterations).iterations
            is_rough = self._is_root and self._effort.root_gap > 0
            if self._master.value == inf or is_rough or not self._model.stand_ins.raise_prices():
                return self._master.value
        return inf

    def _price(self, _: Mapping[int, float]) -> Priced[int, Name]:
        model, duals = self._model, self._model.prices()
        self._values.append(self._master.value)
        if self._has_settled():
            return Priced([], None)
        listed = duals.tolist()
        for smoothing, search in self._attempts():
            prices = smoothing * self._centre + (1 - smoothing) * duals
            pricing = model.price(prices, self._freedom, search)
            if not self._is_root:
                self._centre = prices
            elif search.every_copy and pricing.lagrangian > self._estimate:
                self._centre, self._estimate = prices, pricing.lagrangian
            if self._is_root and search.every_copy and pricing.is_exact:
                self.bound = max(self.bound, pricing.lagrangian)
            if columns := [column for column in pricing.columns if self._pays(column, listed)]:
                return Priced(model.with_copies(columns), None)
        return Priced([], None)

    def _has_settled(self) -> bool:
        value, gap = self._values[-1], self._effort.root_gap
        if gap == 0:
            return False
        margin = max(gap * abs(value + self._model.offset), self._effort.slack)
        if value < (self._estimate + margin if self._is_root else self._enough):
            return True
        patience = self._effort.patience if self._is_root else _PATIENCE
        return len(self._values) > patience and self._values[-1 - patience] - value < margin / 4

    def _attempts(self) -> Iterator[tuple[float, Search]]:
        """Each with its smoothing. The quickest comes first."""
        if (
            len(self._values) % _WIDEN_EVERY
            and not (self._model.copies.is_generated & self._model.in_use).all()
        ):
            yield _SMOOTHING, Search(False, _FEW_LABELS)
        yield _SMOOTHING, Search(True, _FEW_LABELS)
        yield 0.0, Search(True, ALL_LABELS if self._is_root and self._effort.is_thorough else _FEW_LABELS)

    def _pays(self, column: Column, duals: list[float]) -> bool:
        is_new = column.name not in self._master.columns
        return is_new and column.cost - worth(column.rows, duals) < -_LEAST_GAIN
