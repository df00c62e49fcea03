import re

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from recovery_site.http import SignedInRequest, page_of
from recovery_site.runs import queueing
from recovery_site.runs.forms import RunForm
from recovery_site.runs.models import Run
from recovery_site.scenarios.models import Scenario

_STAGES = {
    "": "Starting",
    "compiling": "Preparing the solver",
    "feasibility": "Finding a first valid plan",
    "oscillation": "Improving aircraft and passengers together",
    "columns": "Rebooking passengers",
    "checking": "Checking the plan",
}


@require_safe
def index(request: SignedInRequest) -> HttpResponse:
    runs = queueing.runs_of(request.user).select_related("scenario__instance")
    page = page_of(request, runs.defer("snapshot", "scenario__instance__warnings"))
    return render(request, "runs/index.html", {"page": page, "active": any(run.is_active for run in page)})


@require_POST
def start(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = get_object_or_404(Scenario, instance__owner=request.user, pk=scenario_id)
    form = RunForm(request.POST)
    if form.is_valid():
        return redirect(queueing.start_run(scenario, **form.cleaned_data))
    return render(request, "runs/start.html", {"scenario": scenario, "run_form": form})


@require_safe
def detail(request: SignedInRequest, run_id: str) -> HttpResponse:
    return _render_run(request, "runs/detail.html", run_id)


@require_safe
def progress(request: SignedInRequest, run_id: str) -> HttpResponse:
    """The part of the run's page that is fetched again every second."""
    return _render_run(request, "runs/_progress.html", run_id)


@require_POST
def stop(request: SignedInRequest, run_id: str) -> HttpResponse:
    run = _own_run(request, run_id)
    queueing.stop_run(run)
    return redirect(run)


@require_POST
def again_under_plain(request: SignedInRequest, run_id: str) -> HttpResponse:
    return redirect(queueing.run_again_under_plain(_own_run(request, run_id)))


def _own_run(request: SignedInRequest, run_id: str) -> Run:
    return get_object_or_404(queueing.runs_of(request.user).select_related("scenario__instance"), pk=run_id)


def _render_run(request: SignedInRequest, template: str, run_id: str) -> HttpResponse:
    run = _own_run(request, run_id)
    curve = {"points": run.curve, "seconds": run.seconds, "limit": run.time_limit if run.is_active else None}
    context = {
        "run": run,
        "stage": _STAGES.get(run.stage, run.stage),
        "curve": curve,
        "error_sentences": re.split(r"(?<=\.)\s+(?=[A-Z])", run.error),
    }
    return render(request, template, context)
