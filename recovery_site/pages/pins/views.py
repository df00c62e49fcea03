"""The page of a scenario's pins, and the pin buttons on a plan's pages."""

from collections.abc import Sequence

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from recovery_site.access import own_scenario
from recovery_site.core.http import SignedInRequest, go_back, page_of, show_refusal
from recovery_site.pages.pins.forms import PinForm
from recovery_site.pages.plans.viewer import Viewer
from recovery_site.pages.runs.forms import RunForm
from recovery_site.pins import keeping
from recovery_site.pins.checks import enter_pins, upload_pins
from recovery_site.pins.kinds import KINDS, offered_kinds
from recovery_site.pins.on_flights import pin_flight
from recovery_site.plans import tables
from recovery_site.scenarios.models import Scenario
from solver.formats import InputError, Problem

_MOST_NAMED = 10


@require_http_methods(["GET", "HEAD", "POST"])
def index(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    form = PinForm(scenario, _chosen_kind(request), request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            added = enter_pins(scenario, [form.pin()])
            if not request.htmx:  # A button in a table shows its pin in place.
                _announce(request, added)
            return go_back(request, f"{_page_of_pins(scenario)}?kind={form.kind}")
        except ValidationError as refusal:
            if request.htmx:
                messages.error(request, " ".join(refusal.messages))
                return HttpResponseClientRefresh()
            show_refusal(form, refusal)
    return _render_page(request, scenario, form)


@require_POST
def upload(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    try:
        for file in request.FILES.getlist("file")[:1]:
            added = upload_pins(scenario, file)
            messages.success(request, f"Added the file's pins: {len(added)}.")
            _announce_replaced(request, [text for kept in added for text in kept.replaces])
    except InputError as error:
        return _render_page(request, scenario, PinForm(scenario, _chosen_kind(request)), error.problems)
    return redirect(_page_of_pins(scenario))


@require_safe
def download(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    return keeping.pin_file(own_scenario(request.user, scenario_id))


@require_POST
def remove(request: SignedInRequest, scenario_id: str, pin_id: int) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    keeping.remove_pins(scenario, pin_id)
    return go_back(request, _page_of_pins(scenario))


@require_POST
def remove_all(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    keeping.remove_pins(scenario)
    messages.success(request, "Removed every pin and limit.")
    return redirect(_page_of_pins(scenario))


@require_POST
def on_flight(request: HttpRequest, viewer: Viewer, flight_id: str) -> HttpResponse:
    flight = tables.flight(viewer.plan, flight_id)
    try:
        _announce(request, pin_flight(viewer.plan, flight, request.POST.get("kind", "")))
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
    return redirect(viewer.url("flight", flight_id))


def _chosen_kind(request: HttpRequest) -> str:
    kind = request.GET.get("kind", "")
    return kind if kind in KINDS else next(iter(KINDS))


def _page_of_pins(scenario: Scenario) -> str:
    return reverse("pins:index", args=[scenario.pk])


def _announce(request: HttpRequest, added: Sequence[keeping.KeptPin]) -> None:
    messages.success(request, f"Pinned: {' '.join(pin.description for pin in added)}")
    _announce_replaced(request, [text for kept in added for text in kept.replaces])


def _announce_replaced(request: HttpRequest, replaced: Sequence[str]) -> None:
    if distinct := list(dict.fromkeys(replaced)):
        more = f" And {len(distinct) - _MOST_NAMED} more." if len(distinct) > _MOST_NAMED else ""
        subject = "an earlier pin" if len(distinct) == 1 else "earlier pins"
        messages.warning(request, f"This replaces {subject}: {' '.join(distinct[:_MOST_NAMED])}{more}")


def _render_page(
    request: HttpRequest, scenario: Scenario, form: PinForm, problems: Sequence[Problem] = ()
) -> HttpResponse:
    context = {
        "scenario": scenario,
        "kinds": offered_kinds(scenario.airline()),
        "kind": KINDS[form.kind],
        "form": form,
        "page": page_of(request, keeping.pins_of(scenario)[::-1]),
        "problems": problems,
        "run_form": RunForm(auto_id="run_%s"),
    }
    return render(request, "pins/index.html", context)
