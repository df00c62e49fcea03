"""The integer solve of an assignment model, which decides the aircraft first and then the passengers."""

from collections.abc import Iterator, Mapping, Sequence
from heapq import nsmallest
from math import inf

from solver.methods.large_steps.assignment import AssignmentModel, Name, Variable
from solver.methods.large_steps.linked import LinkedMaster
from solver.mip.column_generation import IntegerSolution, Master
from solver.mip.diving import Decision, bounds_of, dive
from solver.mip.linear_model import PLAIN_BRANCHING
from solver.problem.money import HALF_CENT
from solver.stopping.budget import Budget


def solve_integer(
    master: LinkedMaster, search: Budget, budget: Budget, most_nodes: int
) -> dict[Name, float] | None:
    """Return the values of a solution that is cheaper than the working plan, or None.

    The LP is usually nearly integer, so a dive comes first, and branch and bound only if that leaves a gap.
    Both keep to ``search``. Seating the passengers may then take the rest of ``budget``.
    """
    model = master.model
    search.check()
    start = model.start | {("flown", service): 1.0 for service in model.released}
    incumbent = IntegerSolution(start, model.current_cost - HALF_CENT)
    relaxed = master.relax(search)
    if relaxed >= incumbent.cost:
        return None
    promising = _promising(master)
    best = _dive(master, incumbent, search) or incumbent
    if best.cost - relaxed > _accepted_gap(model, relaxed) and not search.is_spent():
        kept = promising.union(start, best.values)
        narrow = Master[Name, Name](master.limits)
        narrow.add(c for c in master.columns.values() if c.name in kept or c.name not in model.services_of)
        found = narrow.solve_integer(search, best.values, **_mip_options(model, most_nodes))
        best = found if found and found.cost < best.cost - HALF_CENT else best
    return None if best is incumbent else _seated(master, best.values, budget)


def _accepted_gap(model: AssignmentModel, relaxed: float) -> float:
    """Return how far above the LP a dive may end without branch and bound being tried."""
    settings, cost = model.settings, model.current_cost
    negligible = min(settings.negligible_gap * model.money_unit, settings.negligible_share * abs(cost))
    return max(negligible, settings.accepted_gap_share * abs(cost - relaxed))


def _mip_options(model: AssignmentModel, most_nodes: int) -> dict[str, bool | int | float | str]:
    gap = model.settings.mip_gap * model.money_unit
    return {"mip_rel_gap": 0.0, "mip_abs_gap": gap, "mip_max_nodes": most_nodes, **PLAIN_BRANCHING}


def _promising(master: LinkedMaster) -> set[Name]:
    """Return the columns of the LP's solution, and the aircraft's columns of the lowest reduced costs."""
    integer = (column for column in master.columns.values() if column.is_integer)
    cheapest = nsmallest(
        master.model.settings.branching_columns,
        integer,
        key=lambda column: column.reduced_cost(master.duals.__getitem__),
    )
    return {*master.values, *(column.name for column in cheapest)}


def _dive(
    master: LinkedMaster, incumbent: IntegerSolution[Name], budget: Budget
) -> IntegerSolution[Name] | None:
    """Round up one flight or aircraft at a time, or down if up cannot beat the incumbent."""

    def solve(decisions: Sequence[Decision[Name]], _enough: float) -> float:
        master.restrict(bounds_of(decisions))
        return master.relax(budget) if decisions else master.value

    def choose() -> list[Decision[Name]]:
        bias = master.model.settings.dive_bias
        scores = {
            name: value + bias * (name in incumbent.values) for name, value in master.fractional().items()
        }
        return [Decision(max(scores, key=lambda name: (name[0] == "flown", scores[name])))] if scores else []

    cost = dive(solve, choose, incumbent.cost, lambda _: incumbent.cost)
    return IntegerSolution(master.values, cost) if cost < inf else None


def _seated(master: LinkedMaster, values: Mapping[Name, float], budget: Budget) -> dict[Name, float] | None:
    seating = Master[Name, Name](master.limits)
    seating.add(_with_aircraft_decided(master.model, values))
    if seating.relax(budget) < inf and not seating.fractional():
        return seating.values
    seated = seating.solve_integer(
        budget, None, **_mip_options(master.model, master.model.settings.seating_nodes)
    )
    return seated.values if seated else None


def _with_aircraft_decided(model: AssignmentModel, values: Mapping[Name, float]) -> Iterator[Variable]:
    tie_break = model.settings.rebooking_tie_break * model.money_unit
    present = {
        ("trip", commodity, group.path) for commodity in model.commodities for group in commodity.groups
    }
    for name, column in model.columns.items():
        if name[0] == "trip":
            if all(values.get(("flown", s), 0.0) > 0.5 for s, _ in name[2] if s in model.most_seats):
                yield column._replace(cost=column.cost + tie_break * len(name[2]) * (name not in present))
        elif name not in model.services_of:
            yield column
        elif values.get(name, 0.0) > 0.5:
            yield column._replace(rows={**column.rows, ("decided", name): 1.0})
