"""The read-only pages that say why a plan does what it does, and who must do what."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from recovery_site.api.plans.filters import ActionQuery, ReasonQuery, read_query
from recovery_site.core.http import page_of
from recovery_site.pages.plans.pages import show
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.plans import tables
from recovery_site.plans.queries import find_actions, find_decisions, find_reasons, find_rebookings
from solver.analysis import FlightRow, flights_by_id
from solver.control import PASSENGERS, Action, Rebooking


@require_safe
def reasons(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    rows, query = tables.reasons(viewer.plan), read_query(ReasonQuery, request.GET)
    page, changes = page_of(request, find_reasons(viewer.plan, **query)), sorted({row.change for row in rows})
    return show(request, viewer, "reasons", query=query, page=page, changes=changes)


@require_safe
def decisions(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    lists = _lists(request, viewer)
    page = page_of(request, lists["decisions"], 50)
    return show(request, viewer, "decisions", page=page, is_open=len(page) == 1, **lists)


@require_safe
def actions(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    lists = _lists(request, viewer)
    return show(request, viewer, "actions", page=page_of(request, lists["actions"], 100), **lists)


@require_safe
def rebookings(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    lists = _lists(request, viewer)
    page = page_of(request, lists["rebookings"], 100)
    return show(request, viewer, "rebookings", tab="actions", page=page, **lists)


@require_safe
def action_sheet(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    """Shows all actions and rebookings for printing, with a table for each desk."""
    lists = _lists(request, viewer)
    by_desk = sorted(lists["actions"], key=lambda action: action.desk)
    has_rebookings = lists["rebookings"] and lists["query"]["desk"] in ("", PASSENGERS)
    sheets = {"by_desk": by_desk, "prints_rebookings": has_rebookings}
    return show(request, viewer, "action_sheet", tab="actions", **sheets, **lists)


def _lists(request: HttpRequest, viewer: Viewer) -> dict[str, Any]:
    query = read_query(ActionQuery, request.GET)
    all_actions, all_rebookings = tables.load(viewer.plan, Action), tables.load(viewer.plan, Rebooking)
    airports = {row.airport for row in all_actions} | {row.airport for row in all_rebookings}
    return {
        "query": query,
        "decisions": find_decisions(viewer.plan, **query),
        "actions": find_actions(viewer.plan, **query),
        "rebookings": find_rebookings(viewer.plan, q=query["q"], airport=query["airport"]),
        "flights": flights_by_id(tables.load(viewer.plan, FlightRow)),
        "desks": sorted({row.desk for row in all_actions}),
        "codes": sorted(airports - {""}),
    }
