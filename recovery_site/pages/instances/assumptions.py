"""The pages that list what was assumed about an airline's day, and on which any of it is corrected."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from recovery_site.access import own_instance
from recovery_site.core.http import SignedInRequest, page_of
from recovery_site.instances.day_tables import DAY_TABLES, DayTable, rows_of, with_rows
from recovery_site.instances.models import Instance
from recovery_site.pages.instances.forms import DaySettingsForm
from recovery_site.pages.instances.views import frame
from recovery_site.scenario_editing.corrected_days import replace_day
from solver.formats import Imported, InputError, assumed_value, corrected, setting_values

_ROWS_A_PAGE = 25
_SECTIONS = {"assumed": "Assumed values", "settings": "Currency, rights and types"} | {
    name: table.title for name, table in DAY_TABLES.items()
}


@require_http_methods(["GET", "HEAD", "POST"])
def assumptions(request: SignedInRequest, instance_id: UUID) -> HttpResponse:
    instance = own_instance(request.user, instance_id)
    if not instance.is_airline:
        return redirect(instance)
    section = request.GET.get("section", "")
    section = section if section in _SECTIONS else "assumed"
    if section in DAY_TABLES:
        context, correction = _table(request, instance, section)
    else:
        context, correction = (_settings if section == "settings" else _assumed)(request, instance)
    if request.method == "POST" and not (context.get("form") and context["form"].errors):
        try:
            return _save(request, instance, correction)
        except InputError as error:
            context["refusals"] = list(map(str, error.problems))
        except ValidationError as error:
            context["refusals"] = error.messages
    context |= frame(instance, "assumptions") | {"section": section, "sections": _SECTIONS}
    return render(request, "instances/assumptions.html", context)


Correction = Callable[[], Imported] | None
"""A function that reads the day again with what was posted, or None if nothing was changed."""


def _save(request: SignedInRequest, instance: Instance, correction: Correction) -> HttpResponse:
    if correction is None:
        messages.info(request, "Nothing was changed.")
    else:
        day = correction()
        new_warnings = [each for each in day.warnings if str(each.message) not in str(instance.warnings)]
        instance, notes = replace_day(instance, day)
        messages.success(request, "The day is corrected.")
        for note in (*notes, *map(str, new_warnings[:3])):
            messages.warning(request, note)
    return redirect(reverse("instances:assumptions", args=[instance.pk], query=request.GET))


def _assumed(request: SignedInRequest, instance: Instance) -> tuple[dict[str, Any], Correction]:
    day, words = instance.parsed(), request.GET.get("q", "").casefold().split()
    assert day.airline is not None
    found = [
        each for each in day.airline.assumptions if all(word in " ".join(each).casefold() for word in words)
    ]
    page, rows, changes = page_of(request, found, _ROWS_A_PAGE), [], {}
    for assumption in page:
        name, value = f"{assumption.topic}:{assumption.subject}", assumed_value(day, assumption)
        typed = request.POST.get(name, value)
        rows.append((assumption, name, typed if value is not None else None))
        if value is not None and typed is not None and typed.strip() != value:
            changes[assumption.topic, assumption.subject] = typed.strip()
    return {"page": page, "assumed": rows}, (lambda: corrected(day, changes)) if changes else None


def _settings(request: SignedInRequest, instance: Instance) -> tuple[dict[str, Any], Correction]:
    day = instance.parsed()
    form = DaySettingsForm(request.POST if request.method == "POST" else None, initial=setting_values(day))
    changes = {(name, ""): form.cleaned_data[name] for name in form.changed_data} if form.is_valid() else {}
    families = sorted({aircraft.family for aircraft in day.fleet.values()})
    return {"form": form, "families": families}, (lambda: corrected(day, changes)) if changes else None


def _table(request: SignedInRequest, instance: Instance, name: str) -> tuple[dict[str, Any], Correction]:
    table, words = DAY_TABLES[name], request.GET.get("q", "").casefold().split()
    found = [
        row
        for row in rows_of(instance, table)
        if all(word in " ".join(row.values()).casefold() for word in words)
    ]
    page, lines, changes = page_of(request, found, _ROWS_A_PAGE), [], []
    for row in page:
        cells = _cells(request, table, table.key_of(row), row)
        lines.append((table.key_of(row), cells))
        if changed := {column: typed for column, _, typed in cells if typed.strip() != row.get(column, "")}:
            changes.append({key: row[key] for key in table.keys} | changed)
    added, new_key = _cells(request, table, "", {}), request.POST.get("new", "").strip()
    if table.new_row and (new_key or any(typed.strip() for *_, typed in added)):
        changes.append(
            {table.keys[0]: new_key} | {column: typed for column, _, typed in added if typed.strip()}
        )
    context = {"page": page, "day_table": table, "lines": lines, "added": added, "new_key": new_key}
    return context, (lambda: with_rows(instance, {name: changes})) if changes else None


def _cells(
    request: SignedInRequest, table: DayTable, key: str, row: dict[str, str]
) -> list[tuple[str, str, str]]:
    """Returns each cell's column, the name of its box, and the text that was posted or else stored."""
    boxes = ((column, f"{column}:{key}") for column in table.labels)
    return [(column, box, request.POST.get(box, row.get(column, ""))) for column, box in boxes]
