"""What only the members of a plan's workspace can do: compare, label, choose, share, upload, delete."""

from copy import copy
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from recovery_site.access import may_change, own_plan, own_scenario, shares_of
from recovery_site.core.http import page_of
from recovery_site.pages.plans.forms import LabelForm, ShareForm
from recovery_site.pages.plans.pages import details_with, show
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.plans import comparing, tables
from recovery_site.plans.labels import label_plan
from recovery_site.plans.saving import upload_plan
from recovery_site.runs.plan_deletion import PlanInUseError, delete_plan
from solver.formats import InputError


@require_safe
def compare(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    others = list(comparing.comparable_with(viewer.plan).defer("report", "snapshot"))
    if wanted := request.GET.get("with"):
        other = next((plan for plan in others if str(plan.id) == wanted), None)
        if other is None:
            raise Http404
    else:
        other = comparing.usual_counterpart(viewer.plan, others)
    if other is None:
        return show(request, viewer, "compare")
    comparison = comparing.compare(own_plan(request.user, other.id), viewer.plan)
    page = page_of(request, comparison.flights)
    elsewhere = "" if other.scenario_id == viewer.plan.scenario_id else f" of {other.scenario.name}"
    counterpart: dict[str, Any] = {"other": other, "other_label": f"Plan {other.number}{elsewhere}"}
    counterpart |= {"summary": tables.summary(viewer.plan), "other_summary": tables.summary(other)}
    return show(request, viewer, "compare", others=others, comparison=comparison, page=page, **counterpart)


@require_POST
def label(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = LabelForm(request.POST, instance=copy(viewer.plan))
    if not form.is_valid():
        return details_with(request, viewer, form)
    label_plan(viewer.plan, **form.cleaned_data)
    messages.success(request, "The name and note are saved.")
    return redirect(viewer.url("details"))


@require_POST
def choose(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    answer = request.POST.get("chosen")
    if not viewer.plan.valid and answer not in ("no", "anyway"):
        return show(request, viewer, "choose_invalid")
    label_plan(viewer.plan, chosen=answer != "no")
    return redirect(viewer.plan)


@require_POST
def delete(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    try:
        delete_plan(viewer.plan)
    except PlanInUseError as refusal:
        messages.error(request, str(refusal))
        return redirect(viewer.url("details"))
    messages.success(request, f"Plan {viewer.plan.number} is deleted.")
    return redirect(viewer.plan.scenario)


@require_http_methods(["GET", "HEAD", "POST"])
def shares(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    form = ShareForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        viewer.plan.shares.create(expires=form.expires(), follows=form.cleaned_data["follows"])
        return redirect(viewer.url("shares"))
    following = shares_of(request.user).filter(plan__scenario=viewer.plan.scenario, follows=True)
    listed = viewer.plan.shares.all() | following if may_change(request.user, viewer.plan) else ()
    links = [(share, request.build_absolute_uri(share.get_absolute_url())) for share in listed]
    return show(request, viewer, "shares", form=form, links=links)


@require_POST
def revoke(request: HttpRequest, share_id: UUID) -> HttpResponse:
    share = get_object_or_404(shares_of(request.user), id=share_id)
    share.delete()
    messages.success(request, "The link is revoked. It no longer opens this plan.")
    return redirect("plans:shares", share.plan_id)


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest, scenario_id: UUID) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    problems = []
    if request.method == "POST":
        try:
            plan = upload_plan(scenario, request.FILES.getlist("file"))
        except InputError as error:
            problems = list(error.problems)
        else:
            return redirect(plan if plan.valid else Viewer(plan).url("violations"))
    return render(request, "plans/upload.html", {"scenario": scenario, "problems": problems})
