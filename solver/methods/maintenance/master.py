"""The set-partitioning master: a route for each aircraft, each flight flown or cancelled, final states.

Equations 1 to 6 of the paper, with airport slots and hangar bays besides. Few of those ever bind, so
each gets its row only once a solution has overused it.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import inf
from typing import NamedTuple, TypeAlias

from solver.methods.maintenance.routes import Route, Service
from solver.methods.maintenance.scope import Bay, Scope
from solver.mip.column_generation import Column, IntegerSolution, Master
from solver.problem.end_positions import PositionTarget
from solver.problem.slots import SlotQuota
from solver.stopping.budget import Budget


class Changes(NamedTuple):
    """The row of a pin on the number of changed flights."""

    most: int


Row: TypeAlias = str | Service | PositionTarget | Changes | SlotQuota | Bay
"""The name of a row. A string is the name of an aircraft."""


class Unmet(NamedTuple):
    """The column that pays for a row instead: a cancellation, a missing aircraft, or what is forbidden."""

    row: Row


Name: TypeAlias = Route | Unmet
_PRIMAL_SIMPLEX = 4
"""The value of the HiGHS option ``simplex_strategy`` that chooses the primal simplex."""


class RouteMaster(Master[Row, Name]):
    """The master problem over the routes of one scope."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(self._limits_of, simplex_strategy=_PRIMAL_SIMPLEX, presolve="off")
        self._scope, self._fleet = scope, scope.fleet
        left = scope.changes_left()
        self.changes = None if left is None else Changes(left)
        self.shared: list[SlotQuota | Bay] = []
        """The slots and bays that have rows."""
        self._needs: list[Row] = [*scope.services, *scope.wanted, *scope.offered]
        self.require(self._needs)
        self.add(self._unmet_columns())

    def _limits_of(self, row: Row) -> tuple[float, float]:
        match row:
            case PositionTarget():
                return self._scope.wanted[row], inf
            case Changes(most):
                return -inf, most
            case SlotQuota() | Bay():
                return -inf, self._scope.room(row)
        return 1, 1

    def column(self, route: Route) -> Column[Row, Name]:
        """Return the route's column, without adding it to the master."""
        if known := self.columns.get(route):
            return known
        rows: dict[Row, float] = {route.aircraft: 1}
        rows |= {service: 1 for service, _ in route.legs}
        rows |= {state: 1 for state in self._fleet.states_of(route) if state in self._scope.wanted}
        if self.changes and (changes := route.changes):
            rows[self.changes] = changes
        return Column(route, self._fleet.route_cost(route), rows | self._use(route, self.shared))

    def relax(self, budget: Budget) -> float:
        """Solve the LP, adding a row for each slot or bay that it overuses until it overuses none."""
        while (value := super().relax(budget)) < inf and self._add_overused(self.values):
            pass
        return value

    def best_integer(self, budget: Budget, start: Iterable[Route]) -> IntegerSolution[Name] | None:
        """Solve the MIP over the present columns from these routes, which is the paper's last step."""
        settings, values = self._scope.settings, self.completed(start)
        options = {"mip_rel_gap": settings.gap / 2, "mip_max_nodes": settings.most_nodes}
        while (found := self.solve_integer(budget, values, **options)) and self._add_overused(found.values):
            pass
        return found

    def completed(self, routes: Iterable[Route]) -> dict[Name, float]:
        """Return the value of every column in the solution that flies these routes."""
        values: dict[Name, float] = dict.fromkeys(routes, 1.0)
        used: Counter[Row] = Counter()
        for name in values:
            used.update(self.columns[name].rows)
        for row in self._needs:
            if (short := self.limits(row)[0] - used[row]) > 0:
                values[Unmet(row)] = short
                used[self.changes or row] += isinstance(row, Service) and not row.is_new
        if self.changes and used[self.changes] > self.changes.most:
            values[Unmet(self.changes)] = used[self.changes] - self.changes.most
        return values

    def cost_of(self, routes: Iterable[Route]) -> float:
        """Return the master's objective for these routes, with all that they leave unmet."""
        return sum(self.columns[name].cost * value for name, value in self.completed(routes).items())

    def allows(self, routes: Iterable[Route]) -> bool:
        """Says whether these routes need no column at the forbidden price."""
        used = (name for name, value in self.completed(routes).items() if value)
        return all(self.columns[name].cost < self._fleet.costs.forbidden for name in used)

    def _unmet_columns(self) -> Iterable[Column[Row, Name]]:
        for service in self._scope.services:
            counted = [self.changes] if self.changes and not service.is_new else []
            yield Column(Unmet(service), service.cancel_cost, dict.fromkeys([service, *counted], 1))
        for state in self._scope.wanted:
            yield Column(Unmet(state), self._fleet.shortage_cost(state), {state: 1})
        for name in self._scope.offered:
            yield Column(Unmet(name), self._fleet.costs.forbidden, {name: 1})
        if self.changes:
            yield Column(Unmet(self.changes), self._fleet.costs.forbidden, {self.changes: -1})

    def _use(self, route: Route, limits: Iterable[SlotQuota | Bay]) -> dict[Row, float]:
        slots: Counter[SlotQuota] | None = None
        use: dict[Row, float] = {}
        for limit in limits:
            if isinstance(limit, Bay):
                amount = sum(map(limit.holds, route.visits))
            else:
                slots = slots or Counter(self._scope.slots_of(route))
                amount = slots[limit]
            if amount:
                use[limit] = amount
        return use

    def _add_overused(self, values: Mapping[Name, float]) -> bool:
        shares = {name: value for name, value in values.items() if isinstance(name, Route)}
        new = [limit for limit in self._scope.overused(shares) if limit not in self.rows]
        if not new:
            return False
        entries: dict[Row, dict[Name, float]] = {limit: {} for limit in new}
        for name in self.columns:
            if isinstance(name, Route):
                for limit, amount in self._use(name, new).items():
                    entries[limit][name] = amount
        self.add_late_rows(entries)
        self.shared += new
        return True
