"""Pricing for a whole master: each aircraft's cheapest route, the bound that they give, and good prices.

Long routes make the master very degenerate, and its duals swing widely. So routes are priced at a mixture of
them and the best prices so far (Wentges's smoothing), and these start from some subgradient steps.
"""

from collections.abc import Callable, Iterator, Sequence
from math import inf

import numpy as np

from solver.methods.maintenance.graph import UNREACHABLE
from solver.methods.maintenance.master import Name, RouteMaster, Row, Unmet
from solver.methods.maintenance.pricer import pricers_for
from solver.methods.maintenance.routes import Route
from solver.methods.maintenance.scope import Scope
from solver.mip.column_generation import Column, Priced
from solver.mip.smoothing import Prices, Smoothing
from solver.stopping.budget import Budget

TOLERANCE = 1e-5
"""A difference in cost below this counts as none."""


class Lagrangian:
    """The pricing of all aircraft of a master, with smoothed duals and a Lagrangian bound."""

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
        self._smoothing = Smoothing()
        self._fixed: Sequence[Route] = ()
        self.roughly = scope.settings.starts_roughly
        self.bound = -inf
        """A lower bound on the cost of every plan in the networks."""

    def restart(self, roughly: bool, fixed: Sequence[Route] = ()) -> None:
        """Go on from the same prices, with heuristic or exact pricing and with these routes fixed."""
        self.roughly, self._fixed, self._smoothing.estimate = roughly, fixed, -inf
        self._master.add(self._price_at(self._smoothing.padded_centre(len(self._master.rows))))

    def warm_up(self, target: float, budget: Budget) -> None:
        """Take subgradient steps towards the cost of a known plan, and add their routes to the master."""
        settings, smoothing = self._scope.settings, self._smoothing
        for start in (self._ceilings, np.minimum(self._ceilings, 0.0)):
            columns = self._price_at(start)
            self._master.add(columns)
        direction, step_size, stalled = self._slope(columns), settings.first_step_size, 0
        for _ in range(settings.subgradient_steps if target < self._scope.fleet.costs.forbidden else 0):
            before, norm = smoothing.estimate, float(direction @ direction)
            if budget.is_spent() or not norm or self._is_near(target):
                return
            prices = smoothing.centre + step_size * (target - before) / norm * direction
            columns = self._price_at(np.clip(prices, self._floors, self._ceilings))
            self._master.add(columns)
            direction += settings.deflection * (self._slope(columns) - direction)
            stalled = 0 if smoothing.estimate > before else stalled + 1
            step_size *= 1.1 if not stalled else 0.66 if stalled % 3 == 0 else 1

    def price(self) -> Priced[Row, Name]:
        """Return routes that would lower the master's last LP, or none if it is close enough to its bound."""
        duals = self._master.duals
        columns = self._smoothing.price(
            np.array(list(duals.values())),
            self._attempts(),
            lambda column: column.reduced_cost(duals.__getitem__) < -TOLERANCE,
            self._scope.settings.pricings_per_lp,
        )
        return Priced(columns)

    def _attempts(self) -> Iterator[tuple[float, Callable[[Prices], list[Column[Row, Name]]]]]:
        """Yield the pricing with a smoothing weight that falls to zero."""
        weight = self._scope.settings.smoothing
        while not self._is_near(self._master.value):
            yield weight, self._price_at
            if weight == 0:
                return
            weight = max(0.0, 2 * weight - 1)

    def _is_near(self, cost: float) -> bool:
        return cost - self._smoothing.estimate <= self._scope.settings.gap / 2 * abs(cost) + TOLERANCE

    def _row_limits(self) -> Prices:
        master = self._master
        if len(self._limits) != len(master.rows):
            limits = [upper if lower == -inf else lower for lower, upper in map(master.limits, master.rows)]
            self._limits = np.array(limits, dtype=float)
        return self._limits

    def _slope(self, columns: Sequence[Column[Row, Name]]) -> Prices:
        """Return the subgradient: how far each row is from being met, or 0 where its price is at a limit."""
        rows, slope = self._master.rows, self._row_limits().copy()
        for column in columns:
            slope[[rows[row] for row in column.rows]] -= 1
        centre = self._smoothing.centre
        slope[np.where(slope > 0, centre >= self._ceilings, centre <= self._floors)] = 0
        return slope

    def _price_at(self, prices: Prices) -> list[Column[Row, Name]]:
        master, rows = self._master, self._master.rows
        prices = prices.copy()
        prices[[rows[name] for name in self._scope.offered]] = 0
        estimate, earnings, listed = float(prices @ self._row_limits()), prices.copy(), prices.tolist()
        for fixed in self._fixed:
            estimate += master.columns[fixed].reduced_cost(lambda row: listed[rows[row]])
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
                    most = self._scope.fleet.costs.forbidden
                    estimate, bound = estimate + min(price, most), bound + min(floor, most)
                    columns += [master.column(route)] if route else []
        self._smoothing.record(prices, estimate)
        if not self._fixed:
            self.bound = max(self.bound, bound)
        return columns
