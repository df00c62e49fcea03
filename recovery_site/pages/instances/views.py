from collections.abc import Callable, Sequence
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from recovery_site.access import instances_of, own_instance, uploads_of
from recovery_site.core.http import SignedInRequest, page_of
from recovery_site.instances import importing, lookup, uploads
from recovery_site.instances.models import Instance, Upload
from recovery_site.pages.instances.forms import AnswerForm, NameForm, UploadForm
from recovery_site.scenario_editing.demo import import_demo, import_real_demo
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import entries_of
from recovery_site.scenarios.wording import describe
from solver.formats import InputError, Question

_SEARCHES: dict[str, Callable[..., Sequence[Any]]] = {
    "flights": lookup.search_flights,
    "fleet": lookup.search_aircraft,
    "airports": lookup.search_airports,
}
TABLES = (*_SEARCHES, "disruptions")


@require_http_methods(["GET", "HEAD", "POST"])
def home(request: SignedInRequest) -> HttpResponse:
    if "upload" in request.POST:
        return _answer(request)
    form = UploadForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return _home(request, form)
    try:
        upload = uploads.receive(request.user, request.FILES.getlist("file"), form.cleaned_data["name"])
        if uploads.is_own_day(upload):
            uploads.keep(upload)
            return redirect("instances:mapping", upload.pk)
        return redirect(importing.import_received(upload))
    except Question as question:
        uploads.keep(upload)
        return _ask(request, upload, question, {})
    except InputError as error:
        return _home(request, form, error)


def _answer(request: SignedInRequest) -> HttpResponse:
    form = AnswerForm(request.POST)
    waiting = uploads_of(request.user)
    upload = waiting.filter(pk=form.cleaned_data["upload"]).first() if form.is_valid() else None
    if upload is None:
        messages.error(request, "That upload is no longer waiting. If it is not listed here, send it again.")
        return redirect("instances:home")
    answers = {field: form.cleaned_data[field] for field in ("folder", "dates")}
    try:
        instance = importing.import_received(upload, **answers)
    except Question as question:
        return _ask(request, upload, question, answers)
    except InputError as error:
        # The upload stays, for the Back button and another answer.
        return _home(request, UploadForm(), error)
    upload.delete()
    return redirect(instance)


def _ask(request: SignedInRequest, upload: Upload, question: Question, given: dict[str, Any]) -> HttpResponse:
    answers = [(field, answer) for field, answer in given.items() if answer and field != question.argument]
    context = {
        "upload": upload,
        "question": question,
        "answers": answers,
        "choices": question.choices.items(),
    }
    return render(request, "instances/question.html", context)


def _home(request: SignedInRequest, form: UploadForm, refusal: InputError | None = None) -> HttpResponse:
    instances = instances_of(request.user).defer("warnings")
    page = page_of(request, instances.annotate(scenario_count=Count("scenarios")).order_by("-created"))
    faults = {"problems": refusal.problems, "warnings": refusal.warnings} if refusal else {}
    return render(request, "instances/home.html", {"form": form, "page": page, **faults})


@require_POST
def demo(request: SignedInRequest) -> HttpResponse:
    if "real" in request.POST:
        scenario = import_real_demo(request.user)
        messages.info(request, "This is a real day, with its snowstorm. Press Solve to recover it.")
        return redirect(scenario)
    scenario = import_demo(request.user, with_data="augmented" in request.POST)
    messages.info(
        request,
        "This is a synthetic airline with a bad day. Press Solve to recover it, or add trouble first.",
    )
    return redirect(scenario)


def frame(instance: Instance, tab: str = "") -> dict[str, Any]:
    """Returns the context that every page of an instance needs."""
    tabs = ("gantt", *TABLES, *(["assumptions"] if instance.is_airline else []))
    return {"instance": instance, "tables": tabs, "table": tab}


@require_safe
def detail(request: SignedInRequest, instance_id: str) -> HttpResponse:
    instance = own_instance(request.user, instance_id)
    scenarios = instance.scenarios.annotate(plan_count=Count("plans")).order_by("created")
    context = frame(instance) | {"scenarios": scenarios, "page": page_of(request, instance.warnings)}
    return render(request, "instances/detail.html", context)


@require_safe
def table(request: SignedInRequest, instance_id: str, name: str) -> HttpResponse:
    instance = own_instance(request.user, instance_id)
    airline, text = instance.without_bookings(), request.GET.get("q", "")
    rows: Sequence[Any]
    if name == "disruptions":
        rows = [describe(airline, entry) for entry in entries_of(airline.disruptions)]
    else:
        rows = _SEARCHES[name](airline, text)
    context = frame(instance, name) | {"q": text, "page": page_of(request, rows)}
    return render(request, f"instances/{name}.html", context)


@require_POST
def rename(request: SignedInRequest, instance_id: str) -> HttpResponse:
    return rename_as_posted(request, own_instance(request.user, instance_id))


def rename_as_posted(request: SignedInRequest, named: Instance | Scenario) -> HttpResponse:
    form = NameForm(request.POST)
    if form.is_valid():
        named.name = form.cleaned_data["name"]
        named.save(update_fields=["name"])
    else:
        messages.error(request, NameForm.REFUSAL)
    return redirect(named)


@require_POST
def delete(request: SignedInRequest, instance_id: str) -> HttpResponse:
    instance = own_instance(request.user, instance_id)
    instance.delete()
    messages.success(request, f"Deleted “{instance}”, with its scenarios and plans.")
    return redirect("instances:home")
