"""A plan's tables and charts, in the forms that a notebook takes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from solver.analysis.airports import HourRow
from solver.analysis.charges import ChargeRow
from solver.analysis.crew import DutyRow
from solver.analysis.cruise import CutRow
from solver.analysis.figures import Figure, cost_curve_figure, gantt_figure
from solver.analysis.flights import FlightRow, flight_rows
from solver.analysis.maintenance import VisitRow
from solver.analysis.tables import tabulate
from solver.analysis.trips import TripRow
from solver.model.clock import DAY, as_datetime
from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.model.result import Result
from solver.model.situation import Situation

if TYPE_CHECKING:
    from plotly import graph_objects

_TABLES: dict[str, tuple[type, tuple[str, ...]]] = {
    "flights": (FlightRow, ("delay",)),
    "passengers": (TripRow, ()),
    "charges": (ChargeRow, ()),
    "airport_hours": (HourRow, ()),
    "cuts": (CutRow, ()),
    "visits": (VisitRow, ()),
    "duties": (DutyRow, ()),
}
"""Each table's type of row, with the properties that become further columns."""
_TIMES = frozenset(
    ["departure", "arrival", "scheduled_departure", "scheduled_arrival", "start", "end", "latest_end"]
)
_OF_THE_LAST_PLAN = frozenset(
    ["previous_departure", "previous_arrival", "previous_aircraft", "since_last_plan"]
)


def tables(instance: Instance, plan: Plan) -> dict[str, list[dict[str, Any]]]:
    """Returns a plan's tables by name, each as records that ``pandas.DataFrame`` takes.

    The tables are ``flights``, ``passengers``, ``charges``, ``airport_hours``, ``cuts``, ``visits`` and
    ``duties``. Times are ``datetime`` objects, in UTC on an airline's own day. Delays are minutes.

    Args:
        instance: The day that the plan is for.
        plan: Any plan, valid or not.
    """
    rows = tabulate(_situation(instance), plan)
    return {
        name: [_record(instance, row, further) for row in rows[kind]]
        for name, (kind, further) in _TABLES.items()
    }


def _record(instance: Instance, row: Any, further: Sequence[str]) -> dict[str, Any]:
    record = {name: getattr(row, name) for name in (*row._fields, *further) if name not in _OF_THE_LAST_PLAN}
    for name in _TIMES.intersection(record):
        if record[name] is not None:
            record[name] = instance.naming.as_datetime(record[name])
    if record.get("day") is not None:
        key = FlightKey(record["number"], record["day"])
        scheduled = instance.schedule.get(key)
        record["number"] = instance.naming.designator(key) if instance.airline else key.number
        record["day"] = as_datetime((instance.naming.date(scheduled) if scheduled else key.day) * DAY).date()
    return record


def gantt(instance: Instance, plan: Plan, aircraft: Sequence[str] | None = None) -> "graph_objects.Figure":
    """Returns a plan's Gantt chart as a Plotly figure.

    Args:
        instance: The day that the plan is for.
        plan: Any plan, valid or not.
        aircraft: The aircraft to show. By default, those whose flights differ from the timetable, or all.
    """
    flights = flight_rows(_situation(instance), plan)
    if aircraft is None:
        changed = {tail for flight in flights if flight.differs for tail in flight.tails}
        aircraft = [name for name in instance.fleet if name in changed or not changed]
    return _plotted(gantt_figure(flights, aircraft, instance.naming))


def cost_curve(result: Result) -> "graph_objects.Figure":
    """Returns the official cost of a run's best plan against time, as a Plotly figure.

    Args:
        result: What ``solve`` returned.
    """
    return _plotted(cost_curve_figure(result.curve, sum(stage.seconds for stage in result.stages)))


def _situation(instance: Instance) -> Situation:
    return Situation(instance, instance.settings.rules)


def _plotted(figure: Figure) -> "graph_objects.Figure":
    # Plotly is slow to import, and only a notebook needs it in Python.
    from plotly import graph_objects

    return graph_objects.Figure(figure)
