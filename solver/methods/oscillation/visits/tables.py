"""The stations and counters of a situation as the search's tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.traffic import as_columns
from solver.methods.oscillation.visits import rows
from solver.model.instance import Aircraft
from solver.model.maintenance import Allowance, Station
from solver.native import Heap, Rows
from solver.problem.maintenance_intervals import checks_of, counters_of

_NO_STATION = Station("", 0, 0, (), 0, 0.0, 0)


def maintenance_columns(problem: Problem, aircraft: Aircraft) -> dict[str, Any]:
    """Return the fields of an aircraft's ``TailMaintenance``, by their paths from its ``Tail``."""
    situation, data, fixed = problem.situation, problem.situation.instance.maintenance, aircraft.maintenance
    counters = counters_of(situation, aircraft.name)
    has_limits = data is not None and aircraft.name in data.counters
    has_visits = any(
        visit.aircraft == aircraft.name for visit in (*problem.kept_visits, *problem.first.visits)
    )
    fields = {
        **{f"limit.{name}": getattr(counters.limit, name) for name in Allowance._fields},
        **{f"reserve.{name}": getattr(counters.reserve, name) for name in Allowance._fields},
        "is_watched": has_limits or has_visits or bool(checks_of(situation, aircraft.name)),
        "minutes_used": counters.minutes_used,
        "cycles_used": counters.cycles_used,
        "last_visit": problem.time(counters.last_visit) if has_limits else 0,
        "fixed.start": problem.time(fixed.start) if fixed else 0,
        "fixed.end": problem.time(fixed.end) if fixed else 0,
    }
    return {f"maintenance.{name}": value for name, value in fields.items()}


def link_visits(
    problem: Problem, families: Sequence[str | None], heap: Heap, root: Rows, tails: Rows
) -> None:
    """Build the stations and the aircraft's checks on a search's heap, and link them to its rows.

    ``families`` names the family that has each index, or has None for an index that is no family's.
    """
    instance = problem.situation.instance
    known = instance.maintenance.stations if instance.maintenance else {}
    stations = [known.get(code, _NO_STATION) for code in problem.airports]
    closures = [
        [each for each in instance.disruptions.station_closures if each.airport == code]
        for code in problem.airports
    ]
    periods = [{"start": problem.time(c.start), "end": problem.time(c.end)} for own in closures for c in own]
    columns = as_columns([_station(station, instance.costs.weights.operating) for station in stations])
    tables = heap.tables(
        {rows.Station: (len(stations), columns), rows.Period: (len(periods), as_columns(periods))}
    )
    table = tables[rows.Station].rows
    heap.lend(root["stations"], table)
    heap.lend(table["closures"], tables[rows.Period].rows, list(map(len, closures)))
    heap.lend(table["serves"], np.array([each.serves(name or "") for each in stations for name in families]))
    checks = [checks_of(problem.situation, aircraft.name) for aircraft in problem.fleet]
    times = np.array([problem.time(due) for own in checks for due in own], dtype=np.int32)
    heap.lend(tails["maintenance"]["checks"], times, list(map(len, checks)))


def _station(station: Station, weight: float) -> dict[str, float]:
    hours = station.closes - station.opens
    return {"opens": station.opens, "hours": hours, "cost": weight * station.cost} | {
        name: getattr(station, name) for name in ("minutes", "bays")
    }
