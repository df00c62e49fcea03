"""Column generation over the recovery networks of some aircraft, and then an integer solution.

The method is from Bierlaire, Eggenberg and Salani, "Column generation methods for disrupted airline
schedules". Where exact pricing is slow, heuristic pricing runs until it finds nothing more, as in the paper.
Exact pricing then proves the bound.
"""

from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

from solver.methods.maintenance.lagrangian import TOLERANCE, Lagrangian
from solver.methods.maintenance.master import Name, RouteMaster, Row
from solver.methods.maintenance.routes import Route
from solver.methods.maintenance.scope import Scope
from solver.mip.column_generation import Priced
from solver.mip.diving import Decision, bounds_of, dive
from solver.stopping.budget import Budget


class Solution(NamedTuple):
    """The best routes found for a scope, with their cost and a lower bound."""

    routes: list[Route]
    """The routes. An aircraft for which none was found is left out."""
    objective: float
    bound: float
    """The Lagrangian bound: at most the LP's value, and within half of ``Settings.gap`` if it was solved."""
    iterations: int
    columns: int
    is_allowed: bool
    """Whether the routes do nothing that a valid plan may not do."""

    @property
    def gap(self) -> float:
        """How far the objective is above the bound, as a share of the objective."""
        return max(0.0, self.objective - self.bound) / max(1.0, abs(self.objective))


class Generation:
    """One solve of a scope: column generation, then a dive and a MIP if a gap remains."""

    def __init__(self, scope: Scope, budget: Budget) -> None:
        self._budget, self._settings = budget, scope.settings
        self._master = master = RouteMaster(scope)
        self._pricing = Lagrangian(scope, master)
        self._best = [scope.fleet.routes[name] for name in scope.offered if name not in scope.fleet.broken]
        master.add(map(master.column, self._best))
        self._best_cost = master.cost_of(self._best)

    def solve(self) -> Solution:
        """Return routes that cost no more than those that the aircraft have now."""
        budget, master, pricing, settings = self._budget, self._master, self._pricing, self._settings
        pricing.warm_up(self._best_cost, budget.share(settings.subgradient_share))
        master.generate(self._price, budget.share(settings.heuristic_share), settings.most_iterations)
        if settings.wants_bound and pricing.roughly and not budget.is_spent():
            share = budget.share(settings.bound_share)
            pricing.restart(roughly=False)
            master.generate(self._price, share, settings.most_iterations)
        relaxed = master.value
        if not self._is_within(settings.gap / 2, relaxed):
            cutoff = self._best_cost - TOLERANCE
            if dive(self._solve_under, self._next_decisions, cutoff) < inf:
                self._consider(master.values)
        if not self._is_within(settings.gap, relaxed) and not budget.is_spent():
            self._solve_integer()
        bound = min(pricing.bound, relaxed, self._best_cost)
        return Solution(
            self._best,
            self._best_cost,
            bound,
            master.iterations,
            len(master.columns),
            master.allows(self._best),
        )

    def _price(self) -> Priced[Row, Name]:
        if not self._master.fractional():
            self._consider(self._master.values)
        return self._pricing.price()

    def _is_within(self, gap: float, relaxed: float) -> bool:
        slack = gap * abs(self._best_cost) + TOLERANCE
        return relaxed <= self._best_cost + TOLERANCE and self._best_cost - relaxed <= slack

    def _consider(self, values: Mapping[Name, float]) -> None:
        routes = [name for name in values if isinstance(name, Route)]
        if (cost := self._master.cost_of(routes)) < self._best_cost - TOLERANCE:
            self._best, self._best_cost = routes, cost

    def _solve_under(self, decisions: Sequence[Decision[Name]], _enough: float) -> float:
        """Fix the routes that the dive has chosen, and generate columns for the other aircraft."""
        master, settings = self._master, self._settings
        if decisions:
            master.restrict(bounds_of(decisions))
            fixed = [name for name, is_up, _ in decisions if is_up and isinstance(name, Route)]
            self._pricing.restart(settings.starts_roughly, fixed)
            master.generate(
                self._price, self._budget, min(settings.dive_iterations, settings.most_iterations)
            )
        return master.relax(self._budget)

    def _next_decisions(self) -> list[Decision[Name]]:
        routes = {name: value for name, value in self._master.fractional().items() if isinstance(name, Route)}
        return [Decision(max(routes, key=routes.__getitem__))] if routes else []

    def _solve_integer(self) -> None:
        if found := self._master.best_integer(self._budget.share(self._settings.mip_share), self._best):
            self._consider(found.values)
