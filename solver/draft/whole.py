"""Whole aircraft, and then whole passengers, for an assignment."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from math import inf

from solver.budget import Budget
from solver.draft.assignment import Assignment, Name, Variable
from solver.draft.draft import HALF_CENT
from solver.draft.services import Service
from solver.generation import Column, Master

_REBOOKING_NUDGE = 1e-3
"""For each leg of a trip that a party is not on, so that nobody is moved for nothing."""
_SEARCH: dict[str, bool | int | float | str] = {
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1.0,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
}


def solve_whole(
    model: Assignment, search: Budget, budget: Budget, most_nodes: int, must_gain: bool = True
) -> dict[Name, float] | None:
    """The best values found within ``search``. Seating whole passengers may take the rest of ``budget``."""
    master = Master[Name, Name](lambda row: _limits(model, row))
    master.add(_linked(model))
    search.check()
    start = model.start | {("flown", service): 1.0 for service in model.released}
    found = master.make_whole(search, start, mip_max_nodes=most_nodes, **_SEARCH)
    if found is None or (must_gain and found.cost > model.held_cost - HALF_CENT):
        return None
    seating = Master[Name, Name](model.limits)
    seating.add(_with_aircraft_decided(model, found.values))
    seated = seating.make_whole(budget, mip_rel_gap=0.0, mip_abs_gap=_REBOOKING_NUDGE, mip_max_nodes=50)
    return seated and seated.values


def _limits(model: Assignment, row: Name) -> tuple[float, float]:
    if row[0] == "link":
        return -inf, 0.0
    return (0.0, 0.0) if row[0] == "flown" else model.limits(row)


def _linked(model: Assignment) -> Iterator[Variable]:
    """The columns, with passengers in fractions, and each party held to the share of a service that flies.

    On seats alone, a tenth of an aircraft would carry a whole party, and the LP would say little.
    """
    links: defaultdict[Service, dict[Name, float]] = defaultdict(dict)
    for name, column in model.columns.items():
        rows = dict(column.rows)
        if name[0] == "trip":
            _, party, path = name
            for service, _ in path:
                if service in model.most_seats:
                    rows["link", party, service] = 1.0
                    links[service]["link", party, service] = -party.count
        rows |= {("flown", service): 1.0 for service in model.services_of.get(name, ())}
        yield Column(name, column.cost, rows, column.upper, name in model.services_of)
    for service in model.most_seats:
        yield Column(("flown", service), 0.0, {("flown", service): -1.0, **links[service]}, 1.0)


def _with_aircraft_decided(model: Assignment, values: Mapping[Name, float]) -> Iterable[Variable]:
    held = {("trip", party, parcel.path) for party in model.parties for parcel in party.parcels}
    for name, column in model.columns.items():
        if name[0] == "trip" and name not in held:
            yield column._replace(cost=column.cost + _REBOOKING_NUDGE * len(name[2]))
        elif name not in model.services_of or values.get(name, 0.0) > 0.5:
            yield column
