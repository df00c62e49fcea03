"""A plan as files to take away."""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from rest_framework.serializers import Serializer

from recovery_site.api.plans import operations_serializers, serializers
from recovery_site.api.plans.spreadsheets import Sheet, sheet_of, write_csv, write_workbook
from recovery_site.instances import display
from recovery_site.plans import cost_report, tables
from recovery_site.plans.explanations import DecisionRow
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import files_to_hand_out, numbered_files, solution_files
from recovery_site.scenarios.files import instance_files
from recovery_site.scenarios.snapshots import build_instance
from recovery_site.scenarios.stored_pins import PIN_FILE, read_pins
from solver import formats
from solver.analysis import ChargeRow, CrewLegRow, CrewRow, CutRow, DutyRow, FlightRow, TripRow, VisitRow
from solver.control import Action, Rebooking
from solver.formats import render_pins
from solver.rules import Part

_WARNING = "INVALID PLAN: must not be flown"
_CSV = "text/csv; charset=utf-8"
_NOT_OFFICIAL = "This plan speeds flights up, so it is not an official one: the official checker refuses it."
_FURTHER_SHEETS: dict[str, tuple[str, type[Serializer], type]] = {
    "Sped up": ("cruise", operations_serializers.CutRowSerializer, CutRow),
    "Visits": ("maintenance", operations_serializers.VisitRowSerializer, VisitRow),
    "Crews": ("crew", operations_serializers.CrewRowSerializer, CrewRow),
    "Duties": ("crew", operations_serializers.DutyRowSerializer, DutyRow),
    "Crew legs": ("crew", operations_serializers.CrewLegRowSerializer, CrewLegRow),
}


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
    report = json.dumps(_report(plan), indent=2).encode()
    files = {**files_to_hand_out(plan.scenario, plan.snapshot, solution_files(plan)), "report.json": report}
    if not plan.valid:
        lines = [_WARNING, *(violation["message"] for violation in plan.report["violations"])]
        files["INVALID.txt"] = "\n".join(lines).encode()
    if plan.flies_faster and not plan.scenario.instance.is_airline:
        files["NOT_OFFICIAL.txt"] = _NOT_OFFICIAL.encode()
    return formats.pack(files)


def _report(plan: Plan) -> dict[str, Any]:
    """Returns the stored report with the summary and the decisions, as the API gives them."""
    summary = serializers.PlanSummarySerializer(tables.summary(plan)).data
    decisions = serializers.DecisionSerializer(
        serializers.with_actions(tables.decisions(plan)), many=True
    ).data
    return {"summary": summary, **plan.report, "decisions": decisions}


def _parent(plan: Plan) -> bytes:
    files = numbered_files(plan.scenario, plan.snapshot.get("parent"))
    if not files:
        raise Http404("No plan was being flown when this one was made.")
    return formats.pack(files_to_hand_out(plan.scenario, plan.snapshot, files))


def _scenario(plan: Plan) -> bytes:
    return formats.pack(instance_files(build_instance(plan.scenario.instance, plan.snapshot)))


def _flights(plan: Plan) -> Sheet:
    return _sheet(plan, serializers.FlightRowSerializer, FlightRow)


def _bookings(plan: Plan) -> Sheet:
    return _sheet(plan, serializers.TripRowSerializer, TripRow)


def _reasons(plan: Plan) -> Sheet:
    return _marked(plan, sheet_of(serializers.ReasonRowSerializer, tables.reasons(plan)))


def _actions(plan: Plan) -> Sheet:
    return _sheet(plan, serializers.ActionRowSerializer, Action)


def _rebookings(plan: Plan) -> Sheet:
    return _sheet(plan, serializers.RebookingRowSerializer, Rebooking)


def _sheet(plan: Plan, columns: type[Serializer], row_type: Any) -> Sheet:
    return _marked(plan, sheet_of(columns, tables.load(plan, row_type)))


def _marked(plan: Plan, sheet: Sheet) -> Sheet:
    """Adds a warning to each row of an invalid plan, since rows get copied without the file's name."""
    headings, *rows = sheet
    if plan.valid:
        return [headings, *rows]
    return [[*headings, "warning"], *([*row, _WARNING] for row in rows)]


def _workbook(plan: Plan) -> bytes:
    sheets = {
        "Summary": _summary(plan),
        "Cost": sheet_of(serializers.CostComponentSerializer, cost_report.build(plan).components),
        "Flights": _flights(plan),
        "Bookings": _bookings(plan),
        "Charges": _sheet(plan, serializers.ChargeRowSerializer, ChargeRow),
        "Objective": _sheet(plan, serializers.ObjectivePartSerializer, Part),
        "Decisions": _sheet(plan, serializers.DecisionRowSerializer, DecisionRow),
        "Reasons": _reasons(plan),
        "Actions": _actions(plan),
        "Rebookings": _rebookings(plan),
    }
    for title, (kind, serializer, row_type) in _FURTHER_SHEETS.items():
        if kind in plan.data_kinds:
            sheets[title] = _sheet(plan, serializer, row_type)
    if not plan.valid:
        columns = ["rule", "report", "message"]
        found = [[violation[name] for name in columns] for violation in plan.report["violations"]]
        sheets["Violations"] = [columns, *found]
    return write_workbook(sheets, str(plan) if plan.valid else f"{_WARNING}. {plan}")


def _summary(plan: Plan) -> Iterator[Sequence[Any]]:
    yield "plan", plan.number
    yield "name", plan.name
    yield "note", plan.note
    yield "valid", "yes" if plan.valid else "NO: see the sheet Violations"
    yield "total_cost", plan.cost
    if currency := display.current().currency:
        yield "currency", currency
    if plan.flies_faster and not plan.scenario.instance.is_airline:
        yield "official", _NOT_OFFICIAL
    saving = tables.saving(plan)
    yield "saving", "none, since it cannot be flown" if saving.amount is None else saving.amount
    if plan.valid and not saving.damage_valid:
        yield "damage_valid", "no: doing nothing breaks rules, so the saving is only a guide"
    yield from zip(*sheet_of(serializers.PlanSummarySerializer, [tables.summary(plan)]), strict=True)


FILES: dict[str, tuple[str, Callable[[Plan], bytes]]] = {
    "solution.zip": ("application/zip", _solution),
    "scenario.zip": ("application/zip", _scenario),
    "parent.zip": ("application/zip", _parent),
    PIN_FILE: (
        "text/plain; charset=utf-8",
        lambda plan: render_pins(read_pins(plan.snapshot.get("pins", ())), display.current().airline),
    ),
    "flights.csv": (_CSV, lambda plan: write_csv(_flights(plan))),
    "bookings.csv": (_CSV, lambda plan: write_csv(_bookings(plan))),
    "reasons.csv": (_CSV, lambda plan: write_csv(_reasons(plan))),
    "actions.csv": (_CSV, lambda plan: write_csv(_actions(plan))),
    "rebookings.csv": (_CSV, lambda plan: write_csv(_rebookings(plan))),
    "workbook.xlsx": ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", _workbook),
}
