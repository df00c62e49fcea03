"""Column generation over the recovery networks of some aircraft, and then a whole plan.

Long routes make the master very degenerate, and its duals leap about. So pricing uses a mixture of them
and the best prices so far (Wentges's smoothing), and these start from a few subgradient steps.
"""

from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.budget import Budget
from solver.generation import Column, Priced
from solver.maintenance.master import Name, RouteMaster, Row, Unmet
from solver.maintenance.pricer import pricers_for
from solver.maintenance.pricing import UNREACHABLE
from solver.maintenance.routes import FORBIDDEN, Route
from solver.maintenance.scope import Scope

Prices: TypeAlias = NDArray[np.float64]
"""In the order of the master's rows."""

_SMOOTHING = 0.8
_SUBGRADIENT_STEPS = 100
_DEFLECTION = 0.3
_TOLERANCE = 1e-5
_SHARE_FOR_THE_BOUND = 0.6
_DIVE_ITERATIONS = 25


class Solution(NamedTuple):
    routes: list[Route]
    """An aircraft for which none was found is left out."""
    objective: float
    bound: float
    """No plan in these networks costs less. It is the LP's value if ``converged``."""
    converged: bool
    iterations: int
    columns: int

    @property
    def gap(self) -> float:
        return max(0.0, self.objective - self.bound) / max(1.0, abs(self.objective))

    @property
    def is_allowed(self) -> bool:
        return self.objective < FORBIDDEN / 2


class Generation:
    def __init__(self, scope: Scope, budget: Budget) -> None:
        self._scope, self._budget, self._settings = scope, budget, scope.settings
        self.master = master = RouteMaster(scope)
        self.pricers = pricers_for(scope)
        self._places = [np.array([master.rows[s] for s in each.services], dtype=int) for each in self.pricers]
        self._paid = len(scope.services) + len(scope.wanted)
        """So many rows come first, and have a column that pays for them."""
        self._ceilings = np.array(
            [master.columns[Unmet(row)].cost for row in list(master.rows)[: self._paid]]
        )
        self._fixed: dict[str, Route] = {}
        self._centre: Prices = np.zeros(0)
        self._bound = -inf
        board = scope.board
        self._best = [board.routes[name] for name in scope.offered if name not in board.broken]
        master.add(map(master.column, self._best))
        self._best_cost = master.cost_of(self._best)

    def solve(self) -> Solution:
        master, settings = self.master, self._settings
        budget = self._budget.share(_SHARE_FOR_THE_BOUND)
        self._warm_up(budget)
        root = master.generate(self._price, budget, settings.gap / 4, settings.most_iterations)
        bound = min(self._bound, master.value)
        if root.value is not None and not self._is_close(bound):
            self._dive()
        if not self._is_close(bound) and not self._budget.is_spent():
            self._branch()
        return Solution(
            self._best, self._best_cost, bound, root.converged, root.iterations, len(master.columns)
        )

    def _is_close(self, bound: float) -> bool:
        return self._best_cost - bound <= self._settings.gap * abs(self._best_cost) + _TOLERANCE

    def _consider(self, routes: list[Route]) -> None:
        if (cost := self.master.cost_of(routes)) < self._best_cost - _TOLERANCE:
            self._best, self._best_cost = routes, cost

    def _warm_up(self, budget: Budget) -> None:
        master = self.master
        prices = np.zeros(len(master.rows))
        prices[: self._paid] = self._ceilings
        for start in (prices, np.minimum(prices, 0.0)):
            columns = self._price_at(start)
            master.add(columns)
        direction, pace, stalled = self._slope(columns), 0.3, 0
        for _ in range(_SUBGRADIENT_STEPS):
            before, norm = self._bound, float(direction @ direction)
            if budget.is_spent() or not norm or self._best_cost >= FORBIDDEN or self._is_close(before):
                return
            prices = self._centre + pace * (self._best_cost - before) / norm * direction
            prices[: self._paid] = np.minimum(prices[: self._paid], self._ceilings)
            flights = len(self._scope.services)
            prices[flights : self._paid] = np.maximum(prices[flights : self._paid], 0)
            columns = self._price_at(prices)
            master.add(columns)
            direction += _DEFLECTION * (self._slope(columns) - direction)
            stalled = 0 if self._bound > before else stalled + 1
            pace *= 1.1 if not stalled else 0.66 if stalled % 3 == 0 else 1

    def _slope(self, columns: Sequence[Column[Row, Name]]) -> Prices:
        rows, slope = self.master.rows, np.zeros(len(self.master.rows))
        slope[: self._paid] = self._limits()[: self._paid]
        for column in columns:
            slope[[rows[row] for row in column.rows]] -= 1
        slope[self._paid :] = 0
        slope[: self._paid][(self._centre[: self._paid] >= self._ceilings) & (slope[: self._paid] > 0)] = 0
        flights = len(self._scope.services)
        ends = slice(flights, self._paid)
        slope[ends][(self._centre[ends] <= 0) & (slope[ends] < 0)] = 0
        return slope

    def _limits(self) -> Prices:
        limits = map(self.master.limits_of, self.master.rows)
        return np.array([upper if lower == -inf else lower for lower, upper in limits])

    def _price(self, duals: Mapping[Row, float]) -> Priced[Row, Name]:
        master, own = self.master, np.array(list(duals.values()))
        if not master.fractional():
            self._consider([name for name in master.values if isinstance(name, Route)])
        weight = _SMOOTHING
        while True:
            centre = np.pad(self._centre, (0, len(own) - len(self._centre)))
            columns = [
                column
                for column in self._price_at(weight * centre + (1 - weight) * own)
                if column.cost - sum(duals[row] * n for row, n in column.rows.items()) < -_TOLERANCE
            ]
            shortfall = max(0.0, master.value - self._bound)
            if columns or weight == 0 or shortfall <= self._settings.gap / 4 * abs(master.value):
                return Priced(columns, shortfall)
            weight = max(0.0, 2 * weight - 1)

    def _price_at(self, prices: Prices) -> list[Column[Row, Name]]:
        """Each aircraft's cheapest route. The Lagrangian bound that they give is kept if it is the best."""
        master, rows = self.master, self.master.rows
        prices = prices.copy()
        prices[[rows[name] for name in self._scope.offered]] = 0
        bound, earnings, listed = float(prices @ self._limits()), prices.copy(), prices.tolist()
        for route in self._fixed.values():
            column = master.columns[route]
            bound += column.cost - sum(listed[rows[row]] * n for row, n in column.rows.items())
            earnings[[rows[service] for service, _ in route.legs]] = -UNREACHABLE
        states = {state: listed[rows[state]] for state in self._scope.wanted}
        tolls = {limit: -price for limit in master.shared if (price := listed[rows[limit]])}
        change = -listed[rows[master.changes]] if master.changes else 0.0
        columns = []
        for pricer, places in zip(self.pricers, self._places, strict=True):
            free = [which for which, plane in enumerate(pricer.planes) if plane.name not in self._fixed]
            if free:
                pricer.set_prices(earnings[places], states, tolls, change)
            for route, floor in map(pricer.cheapest, free):
                bound += min(floor, FORBIDDEN)
                columns += [master.column(route)] if route else []
        if bound > self._bound:
            self._centre, self._bound = prices, bound
        return columns

    def _dive(self) -> None:
        """Fixes the routes that the LP uses most, and prices the others again, until it is whole."""
        master = self.master
        while master.relax(self._budget) is not None and master.value < self._best_cost - _TOLERANCE:
            shares = {name: share for name, share in master.values.items() if isinstance(name, Route)}
            parts = [name for name in master.fractional() if isinstance(name, Route)]
            if not parts:
                self._consider(list(shares))
                break
            chosen = [max(parts, key=shares.__getitem__)]
            self._fixed |= {route.aircraft: route for route in chosen}
            master.fix(dict.fromkeys(chosen, (1.0, 1.0)))
            self._bound = -inf
            master.generate(self._price, self._budget, self._settings.gap / 2, _DIVE_ITERATIONS)
        self._fixed = {}
        master.release()

    def _branch(self) -> None:
        if whole := self.master.best_whole(self._budget, self._best, self._settings.gap):
            self._consider([name for name in whole.values if isinstance(name, Route)])
