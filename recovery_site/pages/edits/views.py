"""The page on which a plan is edited, and its buttons."""

from collections import Counter
from collections.abc import Callable

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from recovery_site.core.http import show_refusal
from recovery_site.edits import drafting
from recovery_site.edits.consequences import Consequences, consequences
from recovery_site.edits.kinds import KINDS
from recovery_site.pages.edits.forms import EditForm, UndoForm
from recovery_site.pages.plans import controls
from recovery_site.pages.plans.pages import frame, gantt_context
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.plans import tables
from recovery_site.plans.models import Plan
from recovery_site.runs.models import Run
from recovery_site.runs.queueing import pin_and_mend
from recovery_site.scenarios.snapshots import same_trouble
from solver.analysis import AircraftRow, FlightRow, flights_by_id


@require_http_methods(["GET", "HEAD", "POST"])
def draft(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    kind = request.GET["kind"] if request.GET.get("kind") in KINDS else next(iter(KINDS))
    form = EditForm(viewer.plan, kind, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            drafting.add_edit(viewer.plan, form.edit())
            return redirect(f"{_draft_url(viewer)}?kind={kind}")
        except ValidationError as refusal:
            show_refusal(form, refusal)
    return _render_page(request, viewer, form)


@require_safe
def flight(request: HttpRequest, viewer: Viewer, flight_id: str) -> HttpResponse:
    """Shows the panel of a flight with the unsaved edits applied."""
    try:
        row = tables.pick_flight(flights_by_id(consequences(viewer.plan).flights), flight_id)
    except ValidationError:  # The plan cannot be edited, and its Edit tab says why.
        row = tables.flight(viewer.plan, flight_id)
    context = {**frame(viewer, "edit"), "flight": row, **controls.edit_controls(viewer, row)}
    return render(request, "edits/_flight.html", context)


@require_POST
def undo(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = UndoForm(request.POST)
    try:
        if form.is_valid() and (undone := drafting.undo_edit(viewer.plan, form.cleaned_data["edit"])):
            messages.success(request, f"Undone: {undone}")
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
    return redirect(_draft_url(viewer))


@require_POST
def discard(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    drafting.discard_edits(viewer.plan)
    return redirect(_draft_url(viewer))


@require_POST
def save(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _conclude(request, viewer, drafting.save_edits)


@require_POST
def mend(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _conclude(request, viewer, pin_and_mend)


def _conclude(request: HttpRequest, viewer: Viewer, finish: Callable[[Plan], Plan | Run]) -> HttpResponse:
    try:
        return redirect(finish(viewer.plan))
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect(_draft_url(viewer))


def _draft_url(viewer: Viewer) -> str:
    return reverse("edits:draft", args=[viewer.plan.id])


def _render_page(request: HttpRequest, viewer: Viewer, form: EditForm) -> HttpResponse:
    plan, judged_by = viewer.plan, drafting.snapshot_for_edits(viewer.plan)
    context = {
        **frame(viewer, "edit"),
        "form": form,
        "kinds": KINDS,
        "kind": KINDS[form.kind],
        "is_outdated": not same_trouble(judged_by, plan.scenario.snapshot()),
        "has_moved_on": not same_trouble(judged_by, plan.snapshot),
    }
    try:
        outcome = consequences(plan)
    except ValidationError as refusal:
        return render(request, "edits/draft.html", context | {"refusal": " ".join(refusal.messages)})
    address = f"{_draft_url(viewer)}flights/"
    drawn = gantt_context(request, viewer, outcome.flights, _fleet(plan, outcome), address, _touched(outcome))
    shown = {"outcome": outcome, "flights": flights_by_id(outcome.flights)}
    return render(request, "edits/draft.html", context | drawn | shown)


def _fleet(plan: Plan, outcome: Consequences) -> list[AircraftRow]:
    changed = Counter(
        tail for row in outcome.flights if row.differs for tail in {row.aircraft, row.scheduled_aircraft}
    )
    return [row._replace(changed=changed[row.name]) for row in tables.load(plan, AircraftRow)]


def _touched(outcome: Consequences) -> list[FlightRow]:
    return [row for difference in outcome.differences for row in (difference.before, difference.after) if row]
