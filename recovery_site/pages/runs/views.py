import re
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from recovery_site.access import own_run, own_scenario, runs_of
from recovery_site.core.http import SignedInRequest, page_of, show_refusal
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.pages.runs.forms import RunForm
from recovery_site.runs import candidates, queueing
from recovery_site.runs.conflicts import blamed_pins, pins_set_aside
from recovery_site.runs.models import Candidate, Run
from solver.analysis import cost_curve_figure

_STAGES = {
    "": "Starting",
    "compiling": "Preparing the solver",
    "feasibility": "Finding a first valid plan",
    "oscillation": "Improving aircraft and passengers together",
    "mansi": "Improving the routes and the itineraries in turn",
    "rebuilding": "Rebuilding parts of the plan",
    "integrated": "Optimising flights and passengers in one model",
    "columns": "Rebooking passengers",
    "cruise": "Choosing cruise speeds",
    "maintenance": "Placing maintenance visits",
    "crew": "Recovering the crews",
    "checking": "Checking the plan",
    "saving": "Waiting to save the plan: the database is locked, full or out of reach",
}


@require_safe
def index(request: SignedInRequest) -> HttpResponse:
    runs = runs_of(request.user).select_related("scenario__instance")
    page = page_of(request, runs.defer("snapshot", "scenario__instance__warnings"))
    return render(request, "runs/index.html", {"page": page, "active": any(run.is_active for run in page)})


@require_POST
def start(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    form = RunForm(request.POST)
    if form.is_valid():
        try:
            return redirect(queueing.start_run(scenario, once=True, **form.cleaned_data))
        except ValidationError as refusal:
            show_refusal(form, refusal)
    return render(request, "runs/start.html", {"scenario": scenario, "run_form": form})


@require_safe
def detail(request: SignedInRequest, run_id: str) -> HttpResponse:
    return _render_run(request, "runs/detail.html", run_id)


@require_safe
def progress(request: SignedInRequest, run_id: str) -> HttpResponse:
    """Shows the part of the run's page that is fetched again every second."""
    return _render_run(request, "runs/_progress.html", run_id)


@require_POST
def stop(request: SignedInRequest, run_id: str) -> HttpResponse:
    run = own_run(request.user, run_id)
    queueing.stop_run(run)
    return redirect(run)


@require_POST
def again_under_plain(request: SignedInRequest, run_id: str) -> HttpResponse:
    return _queue_again(request, own_run(request.user, run_id), queueing.run_again_under_plain)


@require_POST
def again(request: SignedInRequest, run_id: str) -> HttpResponse:
    return _queue_again(request, own_run(request.user, run_id), queueing.run_again)


@require_POST
def what_if(request: HttpRequest, viewer: Viewer, flight_id: str) -> HttpResponse:
    try:
        return redirect(queueing.ask_what_if(viewer.plan, flight_id, request.POST.get("change", "")))
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect(viewer.url("reasons"))


@require_safe
def candidate(request: SignedInRequest, run_id: str, number: int) -> HttpResponse:
    offered = get_object_or_404(own_run(request.user, run_id).candidates, number=number)
    context = {"run": offered.run, "candidate": offered, "scenario": offered.run.scenario}
    return render(request, "runs/candidate.html", context | _differences(request, offered))


@require_POST
def keep(request: SignedInRequest, run_id: str, number: int) -> HttpResponse:
    offered = get_object_or_404(own_run(request.user, run_id).candidates, number=number)
    return redirect(candidates.keep_candidate(offered))


def _queue_again(request: HttpRequest, run: Run, queue: Callable[[Run], Run]) -> HttpResponse:
    try:
        return redirect(queue(run))
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect(run)


def _render_run(request: SignedInRequest, template: str, run_id: str) -> HttpResponse:
    run = own_run(request.user, run_id)
    # The searches for candidates have different objectives, so their costs do not form one curve.
    points = [] if run.offers_candidates else run.objective_curve or run.cost_curve
    curve = cost_curve_figure(points, run.seconds, run.time_limit if run.is_active else 0) if points else None
    context = {
        "run": run,
        "stage": _STAGES.get(run.stage, run.stage),
        "curve": curve,
        "error_sentences": re.split(r"(?<=\.)\s+(?=[A-Z])", run.error),
        "blamed": blamed_pins(run),
    }
    return render(request, template, context | _offers(request, run))


def _offers(request: HttpRequest, run: Run) -> dict[str, Any]:
    offered = candidates.candidates_of(run)
    if run.question is not None and offered:
        return {"candidate": offered[0], **_differences(request, offered[0])}
    points = [
        {"name": str(each), "changes": each.change_count, "cost": candidates.before_changes(each)}
        for each in offered
    ]
    totals = [each.report.get("objective", {}).get("total") for each in offered]
    best = min(totals) if run.profile == "operations" and totals and all(totals) else None
    return {"candidates": offered, "points": points, "best_objective": best}


def _differences(request: HttpRequest, offered: Candidate) -> dict[str, Any]:
    page = page_of(request, candidates.differences(offered))
    return {
        "verdict": candidates.against_questioned(offered),
        "page": page,
        "set_aside": pins_set_aside(offered.run),
    }
