"""A plan as files to take away."""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from recovery_site.plans import cost_report, serializers, tables
from recovery_site.plans.models import Plan
from recovery_site.plans.spreadsheets import Sheet, sheet_of, write_csv, write_workbook
from recovery_site.scenarios.snapshots import build_instance
from solver import formats
from solver.analysis import ChargeRow, FlightRow, TripRow

SCENARIO = "scenario.zip"
"""The instance that the plan answers. It holds more than the plan, so no share link gives it."""


def respond(plan: Plan, file: str) -> HttpResponse:
    if file not in FILES:
        raise Http404
    content_type, write = FILES[file]
    disposition = content_disposition_header(True, _file_name(plan, file))
    return HttpResponse(write(plan), content_type, headers={"Content-Disposition": disposition})


def _file_name(plan: Plan, file: str) -> str:
    parts = [f"plan-{plan.number}", slugify(plan.name)[:60], "" if plan.valid else "INVALID", file]
    return "-".join(filter(None, parts))


def _solution(plan: Plan) -> bytes:
    report = json.dumps(plan.report, indent=2).encode()
    return formats.pack({**tables.solution_files(plan), "report.json": report})


def _scenario(plan: Plan) -> bytes:
    return formats.pack(formats.render_instance(build_instance(plan.scenario.instance, plan.snapshot)))


def _flights(plan: Plan) -> Sheet:
    return sheet_of(serializers.FlightRowSerializer, tables.load(plan, FlightRow))


def _bookings(plan: Plan) -> Sheet:
    return sheet_of(serializers.TripRowSerializer, tables.load(plan, TripRow))


def _workbook(plan: Plan) -> bytes:
    sheets = {
        "Summary": _summary(plan),
        "Cost": sheet_of(serializers.CostComponentSerializer, cost_report.build(plan).components),
        "Flights": _flights(plan),
        "Bookings": _bookings(plan),
        "Charges": sheet_of(serializers.ChargeRowSerializer, tables.load(plan, ChargeRow)),
    }
    if not plan.valid:
        columns = ["rule", "report", "message"]
        found = [[violation[name] for name in columns] for violation in plan.report["violations"]]
        sheets["Violations"] = [columns, *found]
    return write_workbook(sheets)


def _summary(plan: Plan) -> Iterator[Sequence[Any]]:
    yield "plan", plan.number
    yield "name", plan.name
    yield "note", plan.note
    yield "valid", "yes" if plan.valid else "NO: see the sheet Violations"
    yield "total_cost", plan.cost
    yield from zip(*sheet_of(serializers.PlanSummarySerializer, [tables.summary(plan)]), strict=True)


FILES: dict[str, tuple[str, Callable[[Plan], bytes]]] = {
    "solution.zip": ("application/zip", _solution),
    SCENARIO: ("application/zip", _scenario),
    "flights.csv": ("text/csv; charset=utf-8", lambda plan: write_csv(_flights(plan))),
    "bookings.csv": ("text/csv; charset=utf-8", lambda plan: write_csv(_bookings(plan))),
    "workbook.xlsx": ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", _workbook),
}
