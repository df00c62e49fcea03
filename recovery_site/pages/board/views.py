"""The board's page, its updates, and the buttons beside its chart."""

import gzip
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from recovery_site import access
from recovery_site.core.http import SignedInRequest, show_refusal
from recovery_site.desk import deciding, live, news, state
from recovery_site.desk.models import LiveDay
from recovery_site.pages.board import updates
from recovery_site.pages.board.base import button, on_live_day
from recovery_site.pages.board.forms import ButtonForm, ClockForm, StartForm, cleaned
from recovery_site.pages.instances import views as instances
from recovery_site.pages.teams.forms import NoteForm
from recovery_site.teams.log import NOTE, record


def home(request: SignedInRequest) -> HttpResponse:
    """The board of the day that went live last, or the list of instances if no day is live."""
    if request.method == "GET" and not request.GET and (days := access.live_scenarios_of(request.user)):
        return redirect("board:page", days[0].pk)
    return instances.home(request)


@require_http_methods(["GET", "HEAD", "POST"])
def page(request: SignedInRequest, scenario_id: UUID) -> HttpResponse:
    """The board, or the form that makes the scenario's day live."""
    scenario = access.own_scenario(request.user, scenario_id)
    if live.live_day(scenario):
        context = {"scenario": scenario, "days": access.live_scenarios_of(request.user)}
        return render(request, "board/board.html", context)
    form = StartForm(scenario, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            live.go_live(scenario, form.cleaned_data["now"], form.cleaned_data["running"])
            return redirect("board:page", scenario.pk)
        except ValidationError as refusal:
            show_refusal(form, refusal)
    return render(request, "board/start.html", {"scenario": scenario, "form": form})


@never_cache
@require_safe
@on_live_day
def update(request: SignedInRequest, day: LiveDay) -> HttpResponse:
    """Answers with status 204 while the board's ``version`` is still the latest."""
    if state.version(day) == request.GET.get("version"):
        return HttpResponse(status=204)
    may_change = access.may_change(request.user, day.scenario)
    content = updates.update(day, request.GET.get("flights", ""), may_change)
    if content is None:
        return HttpResponse(status=204)
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return HttpResponse(content, "application/json", headers={"Content-Encoding": "gzip"})
    return HttpResponse(gzip.decompress(content), "application/json")


@require_POST
@on_live_day
def end(request: SignedInRequest, day: LiveDay) -> HttpResponse:
    scenario = day.scenario
    try:
        live.end_day(day)
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect("board:page", scenario.pk)
    messages.success(request, "The day is no longer live. Its plans and its log stay.")
    return redirect(scenario)


@require_POST
def fly(request: SignedInRequest, plan_id: UUID) -> HttpResponse:
    """Makes one of the scenario's plans the one that its live day flies."""
    plan = access.own_plan(request.user, plan_id)
    try:
        if day := live.live_day(plan.scenario):
            deciding.adopt(day, plan)
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect(plan)
    return redirect("board:page", plan.scenario_id)


@button
def clock(request: SignedInRequest, day: LiveDay) -> str:
    values = cleaned(ClockForm(day.present(), request.POST))
    live.set_clock(day, values["now"], values["running"])
    return "The clock is set."


@button
def propose(request: SignedInRequest, day: LiveDay) -> str:
    live.ask_again(day)
    return "A new proposal is on its way."


@button
def accept(request: SignedInRequest, day: LiveDay) -> str:
    values = cleaned(ButtonForm(request.POST, "proposal"))
    deciding.accept(day, values["proposal"], request.POST.getlist("key") or None)
    return "Accepted. What must be done is under Actions."


@button
def reject(request: SignedInRequest, day: LiveDay) -> str:
    values = cleaned(ButtonForm(request.POST, "proposal", "key"))
    deciding.reject(day, values["proposal"], values["key"])
    return "Rejected. The rest is being mended around that."


@button
def take_back(request: SignedInRequest, day: LiveDay) -> str:
    deciding.take_back(day, cleaned(ButtonForm(request.POST, "key"))["key"])
    return "That decision may be proposed again."


@button
def tick(request: SignedInRequest, day: LiveDay) -> str:
    values = cleaned(ButtonForm(request.POST, "action"))
    deciding.tick(day, values["action"], done=not values["undo"])
    return "The action is open again." if values["undo"] else "Ticked off."


@button
def tick_due(request: SignedInRequest, day: LiveDay) -> str:
    due = list(day.actions.filter(done=None, due__lte=day.present()).values_list("pk", flat=True))
    with transaction.atomic():
        for action in due:
            deciding.tick(day, action)
    return f"Ticked off: {len(due)}."


@button
def withdraw(request: SignedInRequest, day: LiveDay) -> str:
    values = cleaned(ButtonForm(request.POST, "news", "revision"))
    news.withdraw(day, values["news"], values["revision"])
    return "The news is withdrawn."


@button
def note(request: SignedInRequest, day: LiveDay) -> str:
    record(day.scenario, NOTE, cleaned(NoteForm(request.POST))["text"])
    return "The note is in the log."
