"""Pricing for a whole master: each aircraft's cheapest route, the bound that they give, and good prices.

Long routes make the master very degenerate, and its duals leap about. So routes are priced at a mixture
of them and the best prices so far (Wentges's smoothing), and these start from some subgradient steps.
"""

from collections.abc import Mapping, Sequence
from itertools import count
from math import inf
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solver.methods.maintenance.graph import UNREACHABLE
from solver.methods.maintenance.master import Name, RouteMaster, Row, Unmet
from solver.methods.maintenance.pricer import pricers_for
from solver.methods.maintenance.routes import FORBIDDEN, Route
from solver.methods.maintenance.scope import Scope
from solver.mip.column_generation import Column, Priced
from solver.stopping.budget import Budget

Prices: TypeAlias = NDArray[np.float64]
"""In the order of the master's rows."""

TOLERANCE = 1e-5
_SMOOTHING = 0.93
_PRICINGS_PER_LP = 2
_SUBGRADIENT_STEPS = 100
_DEFLECTION = 0.3
_FIRST_PACE = 0.3


class Lagrangian:
    def __init__(self, scope: Scope, master: RouteMaster) -> None:
        self._scope, self._master = scope, master
        self._pricers = pricers_for(scope)
        self._places = [
            np.array([master.rows[s] for s in each.services], dtype=int) for each in self._pricers
        ]
        self._ceilings = np.zeros(len(master.rows))
        self._floors = np.zeros(len(master.rows))
        paid: list[Row] = [*scope.services, *scope.wanted]
        for row in paid:
            self._ceilings[master.rows[row]] = master.columns[Unmet(row)].cost
        self._floors[: len(scope.services)] = -inf
        self._limits: Prices = np.zeros(0)
        self._centre: Prices = np.zeros(0)
        self._estimate = -inf
        """What the bound at the centre would be, if the routes found there are the cheapest."""
        self._fixed: Sequence[Route] = ()
        self.roughly = scope.settings.starts_roughly
        self.bound = -inf
        """Under the cost of every plan in the networks."""

    def restart(self, roughly: bool, fixed: Sequence[Route] = ()) -> None:
        """Goes on from the same prices, with another kind of pricing or with some routes settled."""
        self.roughly, self._fixed, self._estimate = roughly, fixed, -inf
        self._master.add(self._price_at(self._padded_centre()))

    def warm_up(self, target: float, budget: Budget) -> None:
        """Subgradient steps towards the cost of a known plan. Their routes go into the master."""
        for start in (self._ceilings, np.minimum(self._ceilings, 0.0)):
            columns = self._price_at(start)
            self._master.add(columns)
        direction, pace, stalled = self._slope(columns), _FIRST_PACE, 0
        for _ in range(_SUBGRADIENT_STEPS if target < FORBIDDEN else 0):
            before, norm = self._estimate, float(direction @ direction)
            if budget.is_spent() or not norm or self._is_near(target):
                return
            prices = self._centre + pace * (target - before) / norm * direction
            columns = self._price_at(np.clip(prices, self._floors, self._ceilings))
            self._master.add(columns)
            direction += _DEFLECTION * (self._slope(columns) - direction)
            stalled = 0 if self._estimate > before else stalled + 1
            pace *= 1.1 if not stalled else 0.66 if stalled % 3 == 0 else 1

    def price(self, duals: Mapping[Row, float]) -> Priced[Row, Name]:
        """Where the mixture finds nothing that the master wants, it moves towards the master's own duals."""
        own, weight = np.array(list(duals.values())), _SMOOTHING
        columns: list[Column[Row, Name]] = []
        for done in count(1):
            if self._is_near(self._master.value):
                break
            columns += [
                column
                for column in self._price_at(weight * self._padded_centre() + (1 - weight) * own)
                if column.cost - sum(duals[row] * uses for row, uses in column.rows.items()) < -TOLERANCE
            ]
            if weight == 0 or (columns and done >= _PRICINGS_PER_LP):
                break
            weight = max(0.0, 2 * weight - 1)
        return Priced(columns, None)

    def _is_near(self, cost: float) -> bool:
        return cost - self._estimate <= self._scope.settings.gap / 2 * abs(cost) + TOLERANCE

    def _padded_centre(self) -> Prices:
        return np.pad(self._centre, (0, len(self._master.rows) - len(self._centre)))

    def _row_limits(self) -> Prices:
        master = self._master
        if len(self._limits) != len(master.rows):
            limits = [
                upper if lower == -inf else lower for lower, upper in map(master.limits_of, master.rows)
            ]
            self._limits = np.array(limits, dtype=float)
        return self._limits

    def _slope(self, columns: Sequence[Column[Row, Name]]) -> Prices:
        """How far each row is from being met, where its price is free to follow."""
        rows, slope = self._master.rows, self._row_limits().copy()
        for column in columns:
            slope[[rows[row] for row in column.rows]] -= 1
        slope[np.where(slope > 0, self._centre >= self._ceilings, self._centre <= self._floors)] = 0
        return slope

    def _price_at(self, prices: Prices) -> list[Column[Row, Name]]:
        master, rows = self._master, self._master.rows
        prices = prices.copy()
        prices[[rows[name] for name in self._scope.offered]] = 0
        estimate, earnings, listed = float(prices @ self._row_limits()), prices.copy(), prices.tolist()
        for fixed in self._fixed:
            column = master.columns[fixed]
            estimate += column.cost - sum(listed[rows[row]] * uses for row, uses in column.rows.items())
            earnings[[rows[service] for service, _ in fixed.legs]] = -UNREACHABLE
        states = {state: listed[rows[state]] for state in self._scope.wanted}
        tolls = {limit: -price for limit in master.shared if (price := listed[rows[limit]])}
        change = -listed[rows[master.changes]] if master.changes else 0.0
        settled, bound, columns = {route.aircraft for route in self._fixed}, estimate, []
        for pricer, places in zip(self._pricers, self._places, strict=True):
            pricer.set_prices(earnings[places], states, tolls, change)
            for which, plane in enumerate(pricer.planes):
                if plane.name not in settled:
                    route, price, floor = pricer.cheapest(which, self.roughly)
                    estimate, bound = estimate + min(price, FORBIDDEN), bound + min(floor, FORBIDDEN)
                    columns += [master.column(route)] if route else []
        if estimate > self._estimate:
            self._centre, self._estimate = prices, estimate
        if not self._fixed:
            self.bound = max(self.bound, bound)
        return columns
