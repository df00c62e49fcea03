"""The page on which a user sees how their flight list is understood, corrects that, and imports it."""

from dataclasses import replace
from datetime import date
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods, require_safe

from recovery_site.access import instances_of, uploads_of
from recovery_site.core.http import SignedInRequest
from recovery_site.core.timestamps import write_day
from recovery_site.instances import own_days, uploads
from recovery_site.instances.models import Instance, Upload
from recovery_site.scenario_editing.editing import create_scenario
from recovery_site.scenario_editing.next_day import import_next_day
from solver import formats
from solver.formats import (
    DATE_ORDERS,
    REQUIRED_FIELDS,
    SCHEDULE_FIELDS,
    ImportChoices,
    InputError,
    Preview,
    Question,
)
from solver.model import day_from

_EARLIER_DAYS_OFFERED = 20
_MOST_DAYS_UNASKED = 7
"""A file with more dates than this is offered with only its first date selected."""
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class ChoicesForm(forms.Form):
    """The choices of how to read an upload. The template draws the boxes, which depend on the file."""

    name = forms.CharField(max_length=200, required=False)
    times = forms.ChoiceField(choices=[("local", "local"), ("utc", "utc")], required=False)
    dates = forms.ChoiceField(choices=[(order, order) for order in DATE_ORDERS], required=False)
    carrier = forms.CharField(max_length=20, required=False)
    first = forms.DateField(required=False)
    last = forms.DateField(required=False)
    folder = forms.CharField(required=False, strip=False)
    earlier = forms.UUIDField(required=False)

    def choices(self) -> ImportChoices:
        """Returns the choices. A value that makes no sense counts as not given."""
        self.is_valid()
        given = self.cleaned_data
        return ImportChoices(
            times=given.get("times") or None,
            dates=given.get("dates") or None,
            columns=self._prefixed("column-"),
            carrier=given.get("carrier", ""),
            first=_day(given.get("first")),
            last=_day(given.get("last")),
            zones={code: zone.strip() for code, zone in self._prefixed("zone-").items() if zone.strip()},
            folder=given.get("folder", ""),
        )

    def _prefixed(self, prefix: str) -> dict[str, str]:
        return {name.removeprefix(prefix): self.data[name] for name in self.data if name.startswith(prefix)}


@require_http_methods(["GET", "HEAD", "POST"])
def mapping(request: SignedInRequest, upload_id: UUID) -> HttpResponse:
    """Shows how an upload would be read on a GET, and imports it on a POST."""
    upload = uploads_of(request.user).filter(pk=upload_id).first()
    if upload is None:
        messages.error(request, "That upload is no longer waiting. If it is not listed here, send it again.")
        return redirect("instances:home")
    form = ChoicesForm(request.POST if request.method == "POST" else request.GET)
    choices = form.choices()
    days = list(
        instances_of(request.user).filter(summary__format="airline").defer("warnings")[:_EARLIER_DAYS_OFFERED]
    )
    earlier = next((day for day in days if day.pk == form.cleaned_data.get("earlier")), None)
    refusal = None
    if request.method == "POST":
        upload.name = form.cleaned_data.get("name", "")
        try:
            return _import(request, upload, choices, earlier)
        except InputError as error:
            refusal = error
    context = {"upload": upload, "days": days, "name": form.data.get("name", upload.name)}
    try:
        files = uploads.files_of(upload)
        seen, choices = _preview(files, choices, earlier)
        if "earlier" not in form.data or form.data.get("earlier-for", "") != choices.carrier:
            earlier = own_days.likeliest_earlier_day(days, seen, choices.carrier)
            seen, choices = _preview(files, form.choices(), earlier) if earlier else (seen, form.choices())
    except InputError as error:
        return render(request, "instances/mapping.html", context | _faults(error) | {"choices": choices})
    context |= _understood(seen, choices) | {"earlier": earlier, "problems": seen.problems}
    return render(request, "instances/mapping.html", context | _faults(seen.question) | _faults(refusal))


@require_safe
def template(request: SignedInRequest) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename="skymend-template.xlsx")
    return HttpResponse(formats.template_workbook(), _WORKBOOK, headers={"Content-Disposition": disposition})


def _import(
    request: SignedInRequest, upload: Upload, choices: ImportChoices, earlier: Instance | None
) -> HttpResponse:
    instance = import_next_day(upload, choices, earlier)
    with transaction.atomic():
        create_scenario(instance, "Recovery")
        upload.delete()
    messages.success(request, instance.summary["tally"])
    return redirect("instances:gantt", instance.pk)


def _preview(
    files: dict[str, bytes], choices: ImportChoices, earlier: Instance | None
) -> tuple[Preview, ImportChoices]:
    """Returns how the files are read, and with which choices. An invalid time zone is asked for again."""
    choices = own_days.with_memory(choices, earlier)
    try:
        return formats.preview(files, choices), choices
    except InputError:
        if not choices.zones:
            raise
        choices = replace(choices, zones={})
        return formats.preview(files, choices), choices


def _understood(seen: Preview, choices: ImportChoices) -> dict[str, Any]:
    days = sorted(seen.days)
    if len(days) > _MOST_DAYS_UNASKED and choices.first is None and choices.last is None:
        choices = replace(choices, first=days[0], last=days[0])
    columns = [
        (field, label, seen.columns.get(field, ""), field in REQUIRED_FIELDS)
        for field, label in SCHEDULE_FIELDS.items()
    ]
    return {
        "seen": seen,
        "first_date": "" if choices.first is None else write_day(choices.first),
        "date_orders": DATE_ORDERS,
        "choices": choices,
        "columns": columns if seen.kind == "list" else [],
        "carriers": sorted(seen.carriers.items()) if len(seen.carriers) > 1 else [],
        "dates": [(day, write_day(day), seen.days[day]) for day in days] if len(days) > 1 else [],
    }


def _faults(refusal: InputError | None) -> dict[str, Any]:
    """Returns a question to put to the user, or the errors and warnings to list."""
    if isinstance(refusal, Question):
        return {
            "question": refusal,
            "zone_names": formats.zone_names() if refusal.argument == "zones" else (),
        }
    if refusal is not None:
        return {"problems": refusal.problems, "warnings": refusal.warnings}
    return {}


def _day(given: date | None) -> int | None:
    return day_from(given) if given else None
