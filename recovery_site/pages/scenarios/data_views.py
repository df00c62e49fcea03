"""The pages on which a scenario's cruise, maintenance and crew data is uploaded and edited."""

from collections.abc import Callable, Sequence
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST

from recovery_site.access import own_scenario
from recovery_site.core.http import SignedInRequest, page_of
from recovery_site.instances.data import DATA_KINDS, kind_for, texts_of
from recovery_site.pages.scenarios.data_forms import DutyRulesForm, LineForm, RuleSetForm, TextForm
from recovery_site.pages.scenarios.data_tables import AIRLINE_TABLES, TABLES
from recovery_site.scenario_editing import data
from recovery_site.scenarios.models import Scenario
from solver.formats import InputError, Problem

_ROWS_A_PAGE = 25
_WARNINGS_SHOWN = 5


class _Editor:
    """One request about one kind of a scenario's data."""

    def __init__(self, request: SignedInRequest, scenario_id: str, kind: str) -> None:
        self.request, self.scenario, self.kind = request, own_scenario(request.user, scenario_id), kind
        if kind not in DATA_KINDS:
            raise Http404
        airline = self.scenario.airline()
        self.texts, self.about = texts_of(airline, kind), kind_for(airline, kind)
        self.tables = (AIRLINE_TABLES if airline.airline else TABLES)[kind]
        self.table = self.tables.get(request.GET.get("table", "")) or next(iter(self.tables.values()))
        self.refusals: list[str] = []

    def attempt(self, change: Callable[[], Sequence[Problem] | None]) -> bool:
        try:
            warnings = change() or ()
        except InputError as error:
            self.refusals = [*map(str, error.problems), *(f"Warning: {each}" for each in error.warnings)]
        except ValidationError as error:
            self.refusals = error.messages
        else:
            messages.success(self.request, "The data is saved. Plans that exist stay as they are.")
            for warning in warnings[:_WARNINGS_SHOWN]:
                messages.warning(self.request, str(warning))
            if len(warnings) > _WARNINGS_SHOWN:
                messages.warning(self.request, f"There are {len(warnings)} warnings in all.")
        return not self.refusals

    def go_back(self) -> HttpResponse:
        query = self.request.GET.copy()
        query.pop("edit", None)
        return redirect(reverse("scenarios:data", args=[self.scenario.pk, self.kind], query=query))

    def show_table(self, form: LineForm | None = None) -> HttpResponse:
        lines, asked = self.table.lines(self.texts), self.request.GET
        edited = next((line for line in lines if line.text == asked.get("edit")), None)
        words = asked.get("q", "").casefold().split()
        found = [line for line in lines if all(word in line.text.casefold() for word in words)]
        page = page_of(self.request, found, _ROWS_A_PAGE)
        return self.show("data", table=self.table, page=page, form=form or LineForm(self.table, edited))

    def show(self, template: str, **context: Any) -> HttpResponse:
        states = data.states_of(self.scenario)
        context |= {
            "scenario": self.scenario,
            "states": states.values(),
            "state": states[self.kind],
            "about": self.about,
            "tables": self.tables,
            "instance_has_it": getattr(self.scenario.instance.without_bookings(), self.kind) is not None,
            "refusals": self.refusals,
        }
        if self.kind == "crew":
            context |= self._duty_forms()
        return render(self.request, f"scenarios/{template}.html", context)

    def _duty_forms(self) -> dict[str, Any]:
        """Returns the forms for duty rules.

        On an airline's own day, synthetic crews default to 14 CFR 117.
        """
        choices = data.duty_choices(self.scenario)
        usual = "far117" if self.scenario.airline().airline else "paper"
        initial = {"duty_rules": choices.duty_rules if choices else usual}
        return {
            "rules_form": choices and DutyRulesForm(initial=choices._asdict()),
            "synthetic_form": RuleSetForm(initial=initial, auto_id="synthetic_%s"),
        }


@require_http_methods(["GET", "HEAD", "POST"])
def table(request: SignedInRequest, scenario_id: str, data_kind: str) -> HttpResponse:
    """Shows a table of data. A POST adds, changes or removes one row."""
    editor = _Editor(request, scenario_id, data_kind)
    if request.method != "POST":
        return editor.show_table()

    def change(old: str, new: str) -> bool:
        return editor.attempt(
            lambda: data.change_files(editor.scenario, editor.table.changed(editor.texts, old, new))
        )

    if removed := request.POST.get("remove"):
        return editor.go_back() if change(removed, "") else editor.show_table()
    form = LineForm(editor.table, data=request.POST)
    if form.is_valid() and change(form.cleaned_data["old"], form.line()):
        return editor.go_back()
    return editor.show_table(form)


@require_http_methods(["GET", "HEAD", "POST"])
def text(request: SignedInRequest, scenario_id: str, data_kind: str) -> HttpResponse:
    editor = _Editor(request, scenario_id, data_kind)
    form = TextForm(editor.about, editor.texts, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return editor.show("data_text", form=form)
    version = form.cleaned_data["version"]
    if editor.attempt(lambda: data.edit_texts(editor.scenario, data_kind, form.texts(), version)):
        return editor.go_back()
    is_outdated = version and version != data.version_of(editor.texts)
    return editor.show("data_text", form=form, is_outdated=is_outdated)


@require_POST
def replace(request: SignedInRequest, scenario_id: str, data_kind: str) -> HttpResponse:
    """Replaces the data with what a ``source`` gives or with uploaded files, or changes the duty rules."""
    editor, source = _Editor(request, scenario_id, data_kind), request.POST.get("source", "")
    if source in data.SOURCES:
        chosen = RuleSetForm(request.POST)
        duty_rules = chosen.cleaned_data["duty_rules"] if chosen.is_valid() else None
        is_done = editor.attempt(lambda: data.take_from(editor.scenario, data_kind, source, duty_rules))
    elif source == "rules":
        is_done = editor.attempt(lambda: _set_duty_rules(editor.scenario, DutyRulesForm(request.POST)))
    else:
        is_done = editor.attempt(lambda: data.upload_data(editor.scenario, request.FILES.getlist("file")))
    return editor.go_back() if is_done else editor.show_table()


def _set_duty_rules(scenario: Scenario, form: DutyRulesForm) -> list[Problem]:
    if not form.is_valid():
        raise ValidationError([f"{form[name].label}: {errors[0]}" for name, errors in form.errors.items()])
    return data.set_duty_rules(scenario, **form.cleaned_data)
