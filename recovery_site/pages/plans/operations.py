"""The read-only pages of a plan's speed, maintenance and crews."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from recovery_site.api.plans.filters import CrewQuery, read_query
from recovery_site.core.http import page_of
from recovery_site.instances import display
from recovery_site.pages.plans import controls, crew_gantt, wording
from recovery_site.pages.plans.gantt import ROWS_A_PAGE
from recovery_site.pages.plans.pages import show
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.plans import tables
from recovery_site.plans.planned_speed import summarise_speed
from recovery_site.plans.queries import search_in
from solver.analysis import AllowanceRow, BayRow, CrewChange, CrewLegRow, CrewRow, CutRow, DutyRow, VisitRow
from solver.model import FlightKey, KeepDuties, KeepSpeed, KeepVisit, PlannedVisit


@require_safe
def speed(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    cuts, pins = tables.load(viewer.plan, CutRow), controls.pin_ids(viewer)
    page = page_of(request, cuts)
    return show(
        request,
        viewer,
        "speed",
        speed=summarise_speed(viewer.plan, cuts),
        page=page,
        rows=[(cut, pins.get(KeepSpeed(FlightKey(cut.number, cut.day)))) for cut in page],
        chart=[
            {"number": wording.designator(cut.number), "minutes": cut.minutes, "fuel": cut.fuel}
            for cut in cuts
        ],
    )


@require_safe
def maintenance(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    visits, pins = tables.load(viewer.plan, VisitRow), controls.pin_ids(viewer)
    allowances, bays = tables.load(viewer.plan, AllowanceRow), tables.load(viewer.plan, BayRow)
    limited = dict.fromkeys(row.aircraft for row in allowances)
    wanted = (request.GET.get("aircraft"), *(visit.aircraft for visit in visits), *limited)
    aircraft = next((name for name in wanted if name in limited), None)
    corners, page = [row for row in allowances if row.aircraft == aircraft], page_of(request, visits, 25)
    summary = tables.summary(viewer.plan)
    axis = display.current().axis(summary.window_start, summary.window_end)
    own_visits = [visit for visit in visits if visit.aircraft == aircraft]
    return show(
        request,
        viewer,
        "maintenance",
        page=page,
        rows=[(visit, pins.get(KeepVisit(PlannedVisit(*visit[:4])))) for visit in page],
        fleet=list(limited),
        aircraft=aircraft,
        corners=corners,
        allowance_chart={"corners": _as_dicts(corners), "visits": _as_dicts(own_visits), "axis": axis},
        bay_chart={"periods": _as_dicts(bays), "axis": axis},
        bays=_as_dicts(bays),
        station_count=len({row.airport for row in bays}),
    )


@require_safe
def crews(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    plan, query, pins = viewer.plan, read_query(CrewQuery, request.GET), controls.pin_ids(viewer)
    everybody, legs = tables.load(plan, CrewRow), tables.load(plan, CrewLegRow)
    found = crew_gantt.crews_to_show(everybody, legs, search_in(plan, query["q"]), query["changed"])
    page = page_of(request, found, ROWS_A_PAGE)
    duties, changes = _by_crew(tables.load(plan, DutyRow)), _by_crew(tables.load(plan, CrewChange))
    rows = [
        (crew, duties.get(crew.name), changes.get(crew.name), pins.get(KeepDuties(crew.name)))
        for crew in page
    ]
    chart = crew_gantt.chart(viewer, list(page), legs)
    return show(request, viewer, "crews", query=query, page=page, rows=rows, chart=chart)


def _as_dicts(rows: Sequence[Any]) -> list[dict[str, Any]]:
    return [row._asdict() for row in rows]


def _by_crew(rows: Sequence[Any]) -> dict[str, list[Any]]:
    grouped: dict[str, list[Any]] = {}
    for row in rows:
        grouped.setdefault(row.crew, []).append(row)
    return grouped
