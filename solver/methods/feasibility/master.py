"""The MIP that picks one route for each aircraft in a conflict, and the LP that prices quotas."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from solver.methods.feasibility.assignment import RouteAssignment
from solver.methods.feasibility.moves import Route, quotas_of
from solver.methods.feasibility.settings import SETTINGS
from solver.methods.feasibility.tail import Tail
from solver.mip.highs import INFINITY, Entries, Outcome, Program
from solver.problem.slots import Quota
from solver.stopping.budget import Budget, OutOfTime

Pool: TypeAlias = dict[Tail, dict[Route, None]]
"""The routes known for each aircraft, as ordered sets. Each keeps that aircraft's own rules."""

Choice: TypeAlias = dict[Tail, Route]
"""One route for each of some aircraft."""


TOLERANCE = 1e-6


class Duals(NamedTuple):
    """The result of the LP, with the dual value of each aircraft's row and each quota's row."""

    shortfall: float
    """How many aircraft, in fractions, the known routes leave without a route."""
    tails: dict[Tail, float]
    quotas: dict[Quota, float]
    """The prices of the quotas, where they are above zero."""


class _Partitioning:
    """A model with a row for each aircraft and quota, and a column for each route and for having none."""

    def __init__(self, pool: Pool) -> None:
        self.tails = list(pool)
        self.routes = [(tail, route) for tail, routes in pool.items() for route in routes]
        self.quotas = list(dict.fromkeys(quota for _, route in self.routes for quota in quotas_of(route)))
        self.program = Program(mip_rel_gap=SETTINGS.mip_gap)

    def build(self, room: list[int], route_costs: list[float], costs_without: list[float]) -> range:
        """Add the rows and the columns, and return the quotas' rows."""
        tail_rows = dict(zip(self.tails, self.program.add_rows(1, np.ones(len(self.tails))), strict=True))
        rows = self.program.add_rows(-INFINITY, np.array(room))
        quota_rows = dict(zip(self.quotas, rows, strict=True))
        columns: list[dict[int, float]] = [
            {tail_rows[tail]: 1, **Counter(quota_rows[quota] for quota in quotas_of(route))}
            for tail, route in self.routes
        ]
        columns += [{row: 1} for row in tail_rows.values()]
        self.program.add_columns(route_costs + costs_without, Entries.of(columns))
        return rows


def choose_routes(
    assignment: RouteAssignment, pool: Pool, start: Choice, may_wait: Mapping[Tail, float], budget: Budget
) -> Choice:
    """Route as many of the pool's aircraft as possible, at the least cost. They must hold no moves.

    What other aircraft hold can be bought for the harm that this does. An aircraft in ``may_wait`` can be
    left to the greedy repair, at the cost given. ``start`` is a choice that fits, and may be partial.
    """
    model = _Partitioning(pool)
    costs = {(tail, route): assignment.network.route_cost(tail, route) for tail, route in model.routes}
    cheapest = {tail: min((costs[tail, route] for route in pool[tail]), default=0.0) for tail in pool}
    route_costs = [cost - cheapest[tail] for (tail, _), cost in costs.items()]
    harms = [assignment.least_harm(quota) for quota in model.quotas]
    held = np.array([len(quota.holders) for quota in model.quotas])
    above_all = 1 + sum(route_costs) + float(np.dot(harms, held))
    waiting = {tail: cost - cheapest[tail] for tail, cost in may_wait.items()}
    above_all += sum(map(abs, waiting.values()))
    free = [quota.free for quota in model.quotas]
    rows = model.build(free, route_costs, [waiting.get(tail, above_all) for tail in pool])
    program = model.program
    program.make_integer(range(program.column_count))
    program.add_columns(harms, Entries.of([{row: -1} for row in rows]), upper=held)

    used = Counter(quota for route in start.values() for quota in quotas_of(route))
    bought = [max(0, used[quota] - room) for quota, room in zip(model.quotas, free, strict=True)]
    chosen = [start.get(tail) == route for tail, route in model.routes]
    program.start_from([*chosen, *(tail not in start for tail in pool), *bought])
    program.solve(budget.seconds_left, budget.should_stop)
    if not program.has_solution:
        return start
    return dict(column for column, value in zip(model.routes, program.values(), strict=False) if value > 0.5)


def price_quotas(pool: Pool, budget: Budget) -> Duals:
    """Solve the LP that only asks for a route each, with every other aircraft's flights cancelled."""
    model = _Partitioning(pool)
    rows = model.build([quota.room for quota in model.quotas], [0.0] * len(model.routes), [1.0] * len(pool))
    if model.program.solve(budget.seconds_left, budget.should_stop) is not Outcome.OPTIMAL:
        raise OutOfTime
    duals = model.program.duals().tolist()
    prices = {
        quota: -duals[row] for quota, row in zip(model.quotas, rows, strict=True) if -duals[row] > TOLERANCE
    }
    return Duals(model.program.objective, dict(zip(pool, duals, strict=False)), prices)
