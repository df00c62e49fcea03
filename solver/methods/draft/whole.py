"""Whole aircraft, and then whole passengers, for an assignment."""

from collections.abc import Iterator, Mapping, Sequence
from heapq import nsmallest
from math import inf

from solver.methods.draft.assignment import Assignment, Name, Variable
from solver.methods.draft.linked import LinkedMaster
from solver.mip.column_generation import IntegerSolution, Master
from solver.mip.diving import Decision, bounds_of, dive
from solver.mip.linear_model import PLAIN_BRANCHING
from solver.problem.money import HALF_CENT
from solver.stopping.budget import Budget

_REBOOKING_NUDGE = 1e-3
"""For each leg of a trip that a commodity is not on, so that nobody is moved for nothing."""
_LEAST_GAP, _GAP_SHARE = 50.0, 0.5
"""What a dive may leave open, in money and as a share of the most that the LP promises."""
_LOYALTY = 0.25
"""A dive's preference for what the plan has."""
_BRANCHED_ON = 150
_SEATING_NODES = 50
_MIP_OPTIONS = {"mip_rel_gap": 0.0, "mip_abs_gap": 1.0, **PLAIN_BRANCHING}


def solve_whole(
    master: LinkedMaster, search: Budget, budget: Budget, most_nodes: int, must_gain: bool = True
) -> dict[Name, float] | None:
    """The best values found within ``search``. Seating whole passengers may take the rest of ``budget``.

    The LP is nearly whole as a rule, so a dive comes first, and branching only where that leaves a gap.
    """
    model = master.model
    search.check()
    start = model.start | {("flown", service): 1.0 for service in model.released}
    held = IntegerSolution(start, model.held_cost - HALF_CENT) if must_gain else IntegerSolution({}, inf)
    floor = master.relax(search)
    if floor >= held.cost:
        return None
    promising = _promising(master)
    best = _dive(master, held, search) or held
    if (
        best.cost - floor > max(_LEAST_GAP, _GAP_SHARE * abs(model.held_cost - floor))
        and not search.is_spent()
    ):
        kept = promising.union(start, best.values)
        narrow = Master[Name, Name](master.limits)
        narrow.add(c for c in master.columns.values() if c.name in kept or c.name not in model.services_of)
        found = narrow.solve_integer(search, best.values, mip_max_nodes=most_nodes, **_MIP_OPTIONS)
        best = found if found and found.cost < best.cost - HALF_CENT else best
    return None if best is held else _seated(master, best.values, budget)


def _promising(master: Master[Name, Name]) -> set[Name]:
    """Return the columns of the LP's solution, and the aircraft's columns of the lowest reduced costs."""
    integer = (column for column in master.columns.values() if column.is_integer)
    cheapest = nsmallest(
        _BRANCHED_ON, integer, key=lambda column: column.reduced_cost(master.duals.__getitem__)
    )
    return {*master.values, *(column.name for column in cheapest)}


def _dive(
    master: Master[Name, Name], held: IntegerSolution[Name], budget: Budget
) -> IntegerSolution[Name] | None:
    """From a solved LP, round up one flight or aircraft at a time, or down if up cannot beat ``held``."""

    def solve(decisions: Sequence[Decision[Name]], _enough: float) -> float:
        master.restrict(bounds_of(decisions))
        return master.relax(budget) if decisions else master.value

    def choose() -> list[Decision[Name]]:
        scores = {
            name: value + _LOYALTY * (name in held.values) for name, value in master.fractional().items()
        }
        return [Decision(max(scores, key=lambda name: (name[0] == "flown", scores[name])))] if scores else []

    cost = dive(solve, choose, held.cost, lambda _: held.cost)
    return IntegerSolution(master.values, cost) if cost < inf else None


def _seated(master: LinkedMaster, values: Mapping[Name, float], budget: Budget) -> dict[Name, float] | None:
    seating = Master[Name, Name](master.limits)
    seating.add(_with_aircraft_decided(master.model, values))
    if seating.relax(budget) < inf and not seating.fractional():
        return seating.values
    seated = seating.solve_integer(budget, None, mip_max_nodes=_SEATING_NODES, **_MIP_OPTIONS)
    return seated.values if seated else None


def _with_aircraft_decided(model: Assignment, values: Mapping[Name, float]) -> Iterator[Variable]:
    held = {("trip", commodity, group.path) for commodity in model.commodities for group in commodity.groups}
    for name, column in model.columns.items():
        if name[0] == "trip":
            if all(values.get(("flown", s), 0.0) > 0.5 for s, _ in name[2] if s in model.most_seats):
                yield column._replace(cost=column.cost + _REBOOKING_NUDGE * len(name[2]) * (name not in held))
        elif name not in model.services_of:
            yield column
        elif values.get(name, 0.0) > 0.5:
            yield column._replace(rows={**column.rows, ("decided", name): 1.0})
