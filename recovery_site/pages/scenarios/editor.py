"""The scenario's page, and the requests that it makes while somebody edits."""

from uuid import uuid4

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import capfirst
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from recovery_site.access import own_scenario, runs_of
from recovery_site.core.http import SignedInRequest, page_of, show_refusal
from recovery_site.desk.news import edits_as_news
from recovery_site.instances import lookup
from recovery_site.pages.runs.forms import RunForm
from recovery_site.pages.scenarios.corrections import asks_before_correcting
from recovery_site.pages.scenarios.forms import Outcome, VerbForm, is_confirmed
from recovery_site.pages.scenarios.verbs import ENTRY_FORMS, VERB_FORMS, offered
from recovery_site.pins.keeping import pins_of
from recovery_site.scenario_editing import editing
from recovery_site.scenario_editing.data import states_of
from recovery_site.scenario_editing.past import PastWouldChange
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.overlaps import remarks_on, warnings_in
from recovery_site.scenarios.wording import describe

_DISRUPTIONS_A_PAGE = 15
_RECENT_RUNS = 5
_SUGGESTIONS = 8


@require_http_methods(["GET", "HEAD", "POST"])
@asks_before_correcting
def detail(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    verb = _chosen_verb(request)
    form = VERB_FORMS[verb](scenario, request.POST if request.method == "POST" else None)
    if "plan" in request.GET:
        form.initial["plan"] = request.GET["plan"]
    if form.is_valid():
        try:
            with edits_as_news(scenario):
                _announce(request, form.apply())
            return redirect(f"{scenario.get_absolute_url()}?verb={form.next_verb or verb}")
        except PastWouldChange:
            raise
        except ValidationError as refusal:
            show_refusal(form, refusal)
    return _render_page(request, scenario, verb, form)


@require_safe
def check(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    """Shows what a half-typed entry would mean, or what is wrong with it. Empty fields are not errors yet."""
    scenario = own_scenario(request.user, scenario_id)
    form = ENTRY_FORMS.get(_chosen_verb(request), ENTRY_FORMS["delay"])(scenario, request.GET)
    review = None
    if form.is_valid():
        try:
            review = editing.review_entry(scenario, form.entry(), form.may_raise)
        except ValidationError as refusal:
            show_refusal(form, refusal)
    faults = [field for field in form if field.errors and not form.has_error(field.name, "required")]
    context = {"scenario": scenario, "review": review, "faults": faults}
    return render(request, "scenarios/_check.html", context)


@require_safe
def suggest(request: SignedInRequest, scenario_id: str, field: str) -> HttpResponse:
    airline, text = own_scenario(request.user, scenario_id).airline(), request.GET.get(field, "")
    if field == "flight":
        found = [
            (lookup.flight_label(flight), "")
            for flight in lookup.search_flights(airline, text)[:_SUGGESTIONS]
        ]
    elif field == "aircraft":
        found = [
            (one.name, f"{one.model}, from {one.start_airport}")
            for one in lookup.search_aircraft(airline, text)
        ]
    elif field == "crew":
        found = [
            (one.name, f"{one.family}, based at {one.base}") for one in lookup.search_crews(airline, text)
        ]
    else:
        found = [(airport.code, "") for airport in lookup.search_airports(airline, text)]
    return render(request, "scenarios/_suggestions.html", {"field": field, "found": found[:_SUGGESTIONS]})


@require_POST
@asks_before_correcting
def remove(request: SignedInRequest, scenario_id: str, disruption_id: int) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    if disruption := scenario.disruptions.filter(pk=disruption_id).first():
        with edits_as_news(scenario):
            clash = editing.remove_disruptions(scenario, disruption_id, is_confirmed(request.POST))
        messages.success(request, f"Removed: {describe(scenario.airline(), disruption.entry)}.")
        if clash:
            messages.warning(request, f"This removal causes a problem: {clash}.")
    else:
        messages.info(request, "That disruption has already been removed.")
    return redirect(f"{scenario.get_absolute_url()}?{request.GET.urlencode()}")


@require_POST
@asks_before_correcting
def remove_all(request: SignedInRequest, scenario_id: str) -> HttpResponse:
    scenario = own_scenario(request.user, scenario_id)
    with edits_as_news(scenario):
        editing.remove_disruptions(scenario, correct_past=is_confirmed(request.POST))
    messages.success(request, "Removed every disruption.")
    return redirect(scenario)


def _chosen_verb(request: SignedInRequest) -> str:
    verb = request.GET.get("verb", "")
    return verb if verb in VERB_FORMS else "delay"


def _announce(request: SignedInRequest, outcome: Outcome) -> None:
    messages.success(request, outcome.confirmation)
    for warning in outcome.warnings:
        messages.warning(request, warning)
    if outcome.why_switched:
        why = capfirst(outcome.why_switched)
        messages.warning(request, f"Switched to plain rules, so entries are taken as written. {why}.")


def _render_page(request: SignedInRequest, scenario: Scenario, verb: str, form: VerbForm) -> HttpResponse:
    airline = scenario.airline()
    rows = list(scenario.disruptions.all())
    page, remarks = page_of(request, rows[::-1], _DISRUPTIONS_A_PAGE), remarks_on(scenario, rows)
    runs = runs_of(request.user).filter(scenario=scenario).defer("snapshot")[:_RECENT_RUNS]
    has_plans = scenario.plans.exists()
    context = {
        "scenario": scenario,
        "verb": verb,
        "verbs": offered(scenario, has_plans),
        "form": form,
        "is_entry": verb in ENTRY_FORMS,
        "page": page,
        "disruptions": [(row.pk, describe(airline, row.entry), remarks.get(row.pk)) for row in page],
        "warnings": warnings_in(airline, rows, remarks),
        "request_id": uuid4(),
        "run_form": RunForm(auto_id="run_%s"),
        "runs": runs,
        "is_solving": any(run.is_active for run in runs),
        "has_plans": has_plans,
        "data_states": states_of(scenario).values(),
        "pins": pins_of(scenario)[::-1],
    }
    return render(request, "scenarios/detail.html", context)
