"""Whole aircraft, and then whole passengers, for an assignment."""

from collections.abc import Iterator, Mapping
from heapq import nsmallest
from math import inf

from solver.methods.draft.assignment import Assignment, Name, Variable
from solver.methods.draft.draft import HALF_CENT
from solver.methods.draft.linked import LinkedMaster
from solver.mip.column_generation import Master, Whole
from solver.stopping.budget import Budget

_REBOOKING_NUDGE = 1e-3
"""For each leg of a trip that a party is not on, so that nobody is moved for nothing."""
_LEAST_GAP, _GAP_SHARE = 50.0, 0.5
"""What a dive may leave open, in money and as a share of the most that the LP promises."""
_LOYALTY = 0.25
"""A dive's preference for what the plan has."""
_BRANCHED_ON = 150
_SEATING_NODES = 50
_SEARCH: dict[str, bool | int | float | str] = {
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1.0,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


def solve_whole(
    master: LinkedMaster, search: Budget, budget: Budget, most_nodes: int, must_gain: bool = True
) -> dict[Name, float] | None:
    """The best values found within ``search``. Seating whole passengers may take the rest of ``budget``.

    The LP is nearly whole as a rule, so a dive comes first, and branching only where that leaves a gap.
    """
    model = master.model
    search.check()
    start = model.start | {("flown", service): 1.0 for service in model.released}
    held = Whole(start, model.held_cost - HALF_CENT) if must_gain else Whole({}, inf)
    floor = master.relax(search)
    if floor is None or floor >= held.cost:
        return None
    promising = _promising(master)
    best = _dive(master, floor, held, search) or held
    if (
        best.cost - floor > max(_LEAST_GAP, _GAP_SHARE * abs(model.held_cost - floor))
        and not search.is_spent()
    ):
        kept = promising.union(start, best.values)
        narrow = Master[Name, Name](master.limits)
        narrow.add(c for c in master.columns.values() if c.name in kept or c.name not in model.services_of)
        found = narrow.make_whole(search, best.values, mip_max_nodes=most_nodes, **_SEARCH)
        best = found if found and found.cost < best.cost - HALF_CENT else best
    return None if best is held else _seated(master, best.values, budget)


def _promising(master: Master[Name, Name]) -> set[Name]:
    """The aircraft's columns in the LP's solution, and those of the lowest reduced costs."""

    def reduced_cost(column: Variable) -> float:
        return column.cost - sum(master.duals[row] * amount for row, amount in column.rows.items())

    whole = (column for column in master.columns.values() if column.whole)
    return {*master.values, *(column.name for column in nsmallest(_BRANCHED_ON, whole, key=reduced_cost))}


def _dive(master: Master[Name, Name], floor: float, held: Whole[Name], budget: Budget) -> Whole[Name] | None:
    """Rounds up one service or aircraft after another, or down if up cannot beat the plan."""
    value: float | None = floor
    while value is not None and value < held.cost:
        fractions = master.fractional()
        if not fractions:
            return Whole(master.values, value)
        name = max(fractions, key=lambda n: (n[0] == "flown", fractions[n] + _LOYALTY * (n in held.values)))
        master.fix({name: (1.0, 1.0)})
        value = master.relax(budget)
        if value is None or value >= held.cost:
            master.fix({name: (0.0, 0.0)})
            value = master.relax(budget)
    return None


def _seated(master: LinkedMaster, values: Mapping[Name, float], budget: Budget) -> dict[Name, float] | None:
    seating = Master[Name, Name](master.limits)
    seating.add(_with_aircraft_decided(master.model, values))
    if seating.relax(budget) is not None and not seating.fractional():
        return seating.values
    seated = seating.make_whole(budget, None, mip_max_nodes=_SEATING_NODES, **_SEARCH)
    return seated.values if seated else None


def _with_aircraft_decided(model: Assignment, values: Mapping[Name, float]) -> Iterator[Variable]:
    held = {("trip", party, parcel.path) for party in model.parties for parcel in party.parcels}
    for name, column in model.columns.items():
        if name[0] == "trip":
            if all(values.get(("flown", s), 0.0) > 0.5 for s, _ in name[2] if s in model.most_seats):
                yield column._replace(cost=column.cost + _REBOOKING_NUDGE * len(name[2]) * (name not in held))
        elif name not in model.services_of:
            yield column
        elif values.get(name, 0.0) > 0.5:
            yield column._replace(rows={**column.rows, ("decided", name): 1.0})
