"""Column-and-row generation, which prices over the flight copies in the master before it tries all copies."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from math import inf

from solver.methods.crew.branching import Restriction
from solver.methods.crew.duties import ALL_LABELS
from solver.methods.crew.model import Freedom, Model
from solver.methods.crew.rows import Column, Name
from solver.methods.crew.settings import CrewSettings
from solver.mip.column_generation import Priced
from solver.mip.diving import Decision
from solver.mip.smoothing import Prices, Smoothing
from solver.stopping.budget import Budget

_LEAST_GAIN = 1e-4
"""A column enters the master only if its reduced cost is this far below zero."""


class Generator:
    """The solver of the model's LP, at the root and under the decisions of a dive."""

    def __init__(self, model: Model, settings: CrewSettings) -> None:
        self._model, self._master, self._settings = model, model.master, settings
        self._freedom: Freedom = model.unrestricted()
        self.bound = -inf
        """The best Lagrangian bound at the root."""
        self._smoothing = Smoothing()
        self._root_centre, self._root_value = self._smoothing.centre, inf
        self._root_labels = ALL_LABELS if settings.is_thorough else settings.few_labels
        self._history: list[float] = []
        self._is_root, self._enough = True, -inf

    @property
    def values(self) -> Mapping[Name, float]:
        """The positive values of the last LP."""
        return self._master.values

    def centre_on(self, prices: Prices) -> None:
        """Take these prices as the first stability centre of the root."""
        self._cheapest_at(prices, every_copy=True, most_labels=self._root_labels)
        self._root_centre = self._smoothing.centre = prices

    def root(self, budget: Budget) -> float:
        """Solve the unrestricted LP until it is close to its bound or stalls, and return its value."""
        self._is_root, self._smoothing.centre = True, self._root_centre
        self._root_value = self._generate((), budget, self._settings.root_iterations)
        return self._root_value

    def solve(self, decisions: Sequence[Decision[Name]], budget: Budget, enough: float = -inf) -> float:
        """Solve the LP under the decisions of a dive. Pricing stops once its value is below ``enough``."""
        settings, self._is_root, self._enough = self._settings, False, enough
        if not decisions and self._root_value < inf:
            self._enough = self._root_value + settings.negligible_gain
        most = settings.first_dive_iterations if enough == -inf else settings.dive_iterations
        return self._generate(decisions, budget, most)

    def _generate(self, decisions: Sequence[Decision[Name]], budget: Budget, most: int | None) -> float:
        restriction = Restriction(self._model, decisions)
        self._freedom = restriction.freedom
        self._master.restrict(restriction.bounds(self._master.choices))
        is_rough = self._is_root and self._settings.root_gap > 0
        while True:
            self._history = []
            value = self._master.generate(self._price, budget, most).value
            if value == inf or is_rough or not self._model.crew_slacks.raise_prices():
                return value

    def _price(self) -> Priced[int, Name]:
        self._history.append(self._master.value)
        if self._has_converged():
            return Priced([])
        duals = self._model.prices()
        dual_of = duals.tolist().__getitem__

        def improves(column: Column) -> bool:
            return column.name not in self._master.columns and column.reduced_cost(dual_of) < -_LEAST_GAIN

        return Priced(self._model.with_copies(self._smoothing.price(duals, self._attempts(), improves)))

    def _has_converged(self) -> bool:
        settings, value = self._settings, self._master.value
        if settings.root_gap == 0:
            return False
        margin = max(settings.root_gap * abs(value + self._model.offset), settings.negligible_gain)
        if value < (self._smoothing.estimate + margin if self._is_root else self._enough):
            return True
        patience = settings.root_patience if self._is_root else settings.dive_patience
        return len(self._history) > patience and self._history[-1 - patience] - value < margin / 4

    def _attempts(self) -> Iterator[tuple[float, Callable[[Prices], list[Column]]]]:
        """Yield each kind of pricing with its smoothing weight, the quickest first."""
        settings, model = self._settings, self._model
        heuristic = partial(self._cheapest_at, most_labels=settings.few_labels)
        if len(self._history) % settings.widen_every and not (model.copies.is_generated & model.in_use).all():
            yield settings.smoothing, partial(heuristic, every_copy=False)
        yield settings.smoothing, partial(heuristic, every_copy=True)
        labels = self._root_labels if self._is_root else settings.few_labels
        yield 0.0, partial(self._cheapest_at, every_copy=True, most_labels=labels)

    def _cheapest_at(self, prices: Prices, *, every_copy: bool, most_labels: int) -> list[Column]:
        pricing = self._model.price(prices, self._freedom, every_copy, most_labels)
        if not self._is_root:
            # Lagrangian values under different decisions cannot be compared, so the centre just follows.
            self._smoothing.centre = prices
        elif every_copy:
            self._smoothing.record(prices, pricing.lagrangian)
            if pricing.is_exact:
                self.bound = max(self.bound, pricing.lagrangian)
        return pricing.columns
