"""Column generation over the recovery networks of some aircraft, and then a whole plan.

Bierlaire, Eggenberg and Salani, "Column generation methods for disrupted airline schedules". Where exact
pricing is slow it is rough, as there, until it finds nothing more, and then exact for the sake of the bound.
"""

from collections.abc import Mapping
from typing import NamedTuple

from solver.methods.maintenance.lagrangian import TOLERANCE, Lagrangian
from solver.methods.maintenance.master import Name, RouteMaster, Row
from solver.methods.maintenance.routes import FORBIDDEN, Route
from solver.methods.maintenance.scope import Scope
from solver.mip.column_generation import Priced
from solver.stopping.budget import Budget

_SHARE_FOR_WARMING_UP, _SHARE_FOR_ROUGH_PRICING, _SHARE_FOR_THE_BOUND = 0.2, 0.6, 0.4
"""Each of the time that is left by then."""
_SHARE_FOR_BRANCHING = 0.3
_DIVE_ITERATIONS = 25


class Solution(NamedTuple):
    routes: list[Route]
    """An aircraft for which none was found is left out."""
    objective: float
    bound: float
    """The Lagrangian bound: at most the LP's value, and within half of ``Settings.gap`` if it was solved."""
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
        self._budget, self._settings = budget, scope.settings
        self._master = master = RouteMaster(scope)
        self._pricing = Lagrangian(scope, master)
        self._best = [scope.board.routes[name] for name in scope.offered if name not in scope.board.broken]
        master.add(map(master.column, self._best))
        self._best_cost = master.cost_of(self._best)
        self._iterations = 0

    def solve(self) -> Solution:
        """The result is never worse than the routes that the aircraft have."""
        budget, pricing, most = self._budget, self._pricing, self._settings.most_iterations
        pricing.warm_up(self._best_cost, budget.share(_SHARE_FOR_WARMING_UP))
        self._generate(budget.share(_SHARE_FOR_ROUGH_PRICING), most)
        if self._settings.wants_bound and pricing.roughly and not budget.is_spent():
            share = budget.share(_SHARE_FOR_THE_BOUND)
            pricing.restart(roughly=False)
            self._generate(share, most)
        relaxed = self._master.value
        if not self._is_within(self._settings.gap / 2, relaxed):
            self._dive()
        if not self._is_within(self._settings.gap, relaxed) and not budget.is_spent():
            self._branch()
        bound = min(pricing.bound, relaxed, self._best_cost)
        return Solution(self._best, self._best_cost, bound, self._iterations, len(self._master.columns))

    def _generate(self, budget: Budget, most_iterations: int) -> None:
        self._iterations += self._master.generate(self._price, budget, 0.0, most_iterations).iterations

    def _price(self, duals: Mapping[Row, float]) -> Priced[Row, Name]:
        if not self._master.fractional():
            self._consider(self._master.values)
        return self._pricing.price(duals)

    def _is_within(self, gap: float, relaxed: float) -> bool:
        slack = gap * abs(self._best_cost) + TOLERANCE
        return relaxed <= self._best_cost + TOLERANCE and self._best_cost - relaxed <= slack

    def _consider(self, values: Mapping[Name, float]) -> None:
        routes = [name for name in values if isinstance(name, Route)]
        if (cost := self._master.cost_of(routes)) < self._best_cost - TOLERANCE:
            self._best, self._best_cost = routes, cost

    def _dive(self) -> None:
        """Settles the route that the LP is nearest to using whole, and prices the others again, in turn."""
        master, fixed = self._master, []
        while master.relax(self._budget) is not None and master.value < self._best_cost - TOLERANCE:
            parts = {name: share for name, share in master.fractional().items() if isinstance(name, Route)}
            if not parts:
                self._consider(master.values)
                break
            fixed.append(max(parts, key=parts.__getitem__))
            master.fix({fixed[-1]: (1.0, 1.0)})
            self._pricing.restart(self._settings.starts_roughly, fixed=fixed)
            self._generate(self._budget, min(_DIVE_ITERATIONS, self._settings.most_iterations))
        master.release()

    def _branch(self) -> None:
        if whole := self._master.best_whole(
            self._budget.share(_SHARE_FOR_BRANCHING), self._best, self._settings.gap / 2
        ):
            self._consider(whole.values)
