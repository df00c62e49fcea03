"""A scenario as a whole: making, copying, renaming, deleting and downloading one, and its damage."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from recovery_site.access import own_instance, own_scenario
from recovery_site.core.http import SignedInRequest, page_of
from recovery_site.pages.instances.forms import NameForm
from recovery_site.pages.instances.views import rename_as_posted
from recovery_site.pages.scenarios.corrections import asks_before_correcting
from recovery_site.pages.scenarios.forms import is_confirmed
from recovery_site.plans.crew_hours import crew_hours
from recovery_site.plans.damage import preview
from recovery_site.scenario_editing import clock, editing
from recovery_site.scenario_editing.downloads import scenario_archive


class _CopyForm(forms.Form):
    """The id of a request to copy. Each page has its own, so sending its form twice makes one copy."""

    request_id = forms.UUIDField(required=False)


@require_POST
def create(request: SignedInRequest, instance_id: str) -> HttpResponse:
    instance, form = own_instance(request.user, instance_id), NameForm(request.POST)
    if form.is_valid():
        return redirect(editing.create_scenario(instance, form.cleaned_data["name"]))
    messages.error(request, NameForm.REFUSAL)
    return redirect(instance)


@require_POST
def copy(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    form = _CopyForm(request.POST)
    request_id = form.cleaned_data["request_id"] if form.is_valid() else None
    scenario = editing.copy_scenario(own_scenario(request.user, scenario_id), request_id=request_id)
    messages.success(request, "This is the copy. Changes here leave the original as it is.")
    return redirect(scenario)


@require_POST
def rename(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    return rename_as_posted(request, own_scenario(request.user, scenario_id))


@require_POST
def delete(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    scenario.delete()
    messages.success(request, f"Deleted “{scenario}”, with its plans.")
    return redirect(scenario.instance)


@require_safe
def download(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    return scenario_archive(own_scenario(request.user, scenario_id))


@require_POST
@asks_before_correcting
def reset_clock(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    clock.reset_clock(scenario, is_confirmed(request.POST))
    messages.success(
        request, "The clock is back at the start of the window. Changes count from the timetable."
    )
    return redirect(scenario)


@require_safe
def damage(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    """Shows the figures alone for the card beside the editor, or else one of the lists behind them."""
    scenario = own_scenario(request.user, scenario_id)
    snapshot = scenario.snapshot()
    found, crews = preview(scenario, snapshot), crew_hours(scenario, snapshot)
    lists: dict[str, Sequence[Any]] = {"flights": found.flights, "connections": found.connections}
    if crews:
        lists |= {"crews": crews.out_of_hours, "latest": crews.latest_departures}
    shown = asked if (asked := request.GET.get("list", "")) in lists else "flights"
    context = {
        "scenario": scenario,
        "damage": found,
        "crews": crews,
        "shown": shown,
        "of_connections": shown == "connections",
        "page": page_of(request, lists[shown]),
    }
    template = "_damage" if "brief" in request.GET else "damage"
    return render(request, f"scenarios/{template}.html", context)
