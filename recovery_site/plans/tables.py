"""The rows behind a plan's views: derived when it is saved, so that no page parses an instance."""

import json
import zlib
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from django.http import Http404

from recovery_site.plans.models import FORMAT_VERSION, Plan, PlanTable
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Snapshot, build_instance
from solver import analysis, formats
from solver.model.plan import Plan as Solution
from solver.model.situation import Situation

REVISION = 1
"""Raise it when rows change in meaning but not in fields. Stored rows are then derived again."""

Row = TypeVar("Row", bound=tuple[Any, ...])


def load(plan: Plan, row_type: type[Row]) -> list[Row]:
    stored = plan.tables.filter(name=row_type.__name__, layout=_layout(row_type)).first()
    if stored is None:
        stored = next(table for table in rebuild(plan) if table.name == row_type.__name__)
    columns = json.loads(zlib.decompress(stored.content))
    return list(map(row_type, *columns)) if columns else []


def summary(plan: Plan) -> analysis.Summary:
    return load(plan, analysis.Summary)[0]


def manifest(plan: Plan, flight_id: str) -> analysis.Manifest:
    flights = analysis.flights_by_id(load(plan, analysis.FlightRow))
    if flight_id not in flights:
        raise Http404("This plan has no such flight.")
    trips, fleet = load(plan, analysis.TripRow), load(plan, analysis.AircraftRow)
    return analysis.manifest(flights[flight_id], flights, trips, fleet)


def situation_of(scenario: Scenario, snapshot: Snapshot) -> Situation:
    return Situation(build_instance(scenario.instance, snapshot), snapshot["rules"])


def derive(plan: Plan, situation: Situation, solution: Solution) -> list[PlanTable]:
    """Unsaved, since deriving is slow and must not hold the database's write lock."""
    return [
        PlanTable(plan=plan, name=row_type.__name__, layout=_layout(row_type), content=_compress(rows))
        for row_type, rows in analysis.tabulate(situation, solution).items()
    ]


def rebuild(plan: Plan) -> list[PlanTable]:
    solution = formats.parse_plan(solution_files(plan))
    return PlanTable.objects.bulk_create(
        derive(plan, situation_of(plan.scenario, plan.snapshot), solution),
        update_conflicts=True,
        unique_fields=["plan", "name"],
        update_fields=["layout", "content"],
    )


def solution_files(plan: Plan) -> Mapping[str, bytes]:
    if plan.format_version != FORMAT_VERSION:
        raise ValueError(f"This plan was stored in format {plan.format_version}, by a newer Skymend.")
    return {file.name: zlib.decompress(file.content) for file in plan.files.order_by("id")}


def _layout(row_type: Any) -> str:
    return f"{REVISION}-{zlib.crc32(' '.join(row_type._fields).encode()):x}"


def _compress(rows: Sequence[tuple[Any, ...]]) -> bytes:
    """By column, which is smaller and loads faster than by row."""
    return zlib.compress(json.dumps(list(zip(*rows, strict=True)), separators=(",", ":")).encode())
