"""The panel beside the board's chart: a flight, an aircraft or an airport, with the form for its news."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods
from django_htmx.http import retarget, trigger_client_event

from recovery_site.core.http import SignedInRequest, show_refusal
from recovery_site.core.timestamps import read_flight_id
from recovery_site.desk import news
from recovery_site.desk.models import LiveDay
from recovery_site.desk.picture import picture_of
from recovery_site.desk.state import flight_rows
from recovery_site.instances import lookup
from recovery_site.pages.board import connections, news_form
from recovery_site.pages.board.base import on_live_day
from recovery_site.pages.board.news_form import NewsForm, Subject
from solver import analysis

_NEXT_FLIGHTS = 12
reads_and_writes = require_http_methods(["GET", "HEAD", "POST"])


def rows_now(day: LiveDay) -> list[dict[str, Any]]:
    """Returns the board's flights. A running clock lets them leave and arrive as they are expected to."""
    now = day.present()

    def status(row: dict[str, Any]) -> str:
        if row["status"] in ("planned", "airborne") and row["arrival"] <= now:
            return "arrived"
        return "airborne" if row["status"] == "planned" and row["departure"] < now else row["status"]

    picture_of(day)  # The rows may lag behind a picture that another request is making.
    return [
        row if status(row) == row["status"] else row | {"status": status(row)} for row in flight_rows(day)
    ]


def flight_row(day: LiveDay, flight_id: str) -> dict[str, Any]:
    """Returns one of the board's flights, or raises ``Http404``."""
    for row in rows_now(day):
        if row["id"] == flight_id:
            return row
    raise Http404("The day has no such flight.")


@reads_and_writes
@on_live_day
def flight(request: SignedInRequest, day: LiveDay, flight_id: str) -> HttpResponse:
    row, situation = flight_row(day, flight_id), picture_of(day).situation
    key, has_left = read_flight_id(flight_id), row["status"] in ("airborne", "arrived")
    first, then = news_form.BEFORE_LEAVING, news_form.AFTER_LEAVING
    kinds = list(dict.fromkeys(then + first if has_left else first + then))
    context = {
        "flight": row,
        "has_left": has_left,
        "scheduled_aircraft": situation.instance.rotations.get(key),
        "links": connections.links_of(situation, {each["id"]: each for each in flight_rows(day)}, key),
        "crews": connections.crews_on(situation, key),
        "passengers": connections.passengers_on(situation, key),
    }
    return _take_news(request, day, "flight", kinds, _flight_subject(row), context)


@reads_and_writes
@on_live_day
def aircraft(request: SignedInRequest, day: LiveDay) -> HttpResponse:
    situation, now = picture_of(day).situation, day.present()
    try:
        name = lookup.find_aircraft(situation.instance, request.GET.get("name", ""))
    except ValidationError as refusal:
        return _refused(request, refusal)
    outages = [outage for outage in situation.outages[name] if outage.end > now]
    subject = _aircraft_subject(day, name)
    context = {
        "aircraft": situation.instance.fleet[name],
        "airport": subject.origin,
        "outages": outages,
        "flights": _next(day, [row for row in rows_now(day) if row["aircraft"] == name]),
    }
    kinds = news_form.OF_AIRCRAFT[::-1] if outages else news_form.OF_AIRCRAFT[:1]
    return _take_news(request, day, "aircraft", kinds, subject, context)


@reads_and_writes
@on_live_day
def airport(request: SignedInRequest, day: LiveDay) -> HttpResponse:
    airline, now = picture_of(day).situation.instance, day.present()
    try:
        code = lookup.find_airport(airline, request.GET.get("code", ""))
    except ValidationError as refusal:
        return _refused(request, refusal)
    changes = airline.disruptions.capacity_changes
    context = {
        "airport": code,
        "changes": [change for change in changes if change.airport == code and change.end > now],
        "flights": _next(day, [row for row in rows_now(day) if row["origin"] == code]),
    }
    return _take_news(request, day, "airport", news_form.OF_AIRPORT, Subject(code, code), context)


@reads_and_writes
@on_live_day
def edit_news(request: SignedInRequest, day: LiveDay, news_id: int) -> HttpResponse:
    item = get_object_or_404(day.news, pk=news_id)
    entry = item.entry
    kinds: Sequence[str]
    if key := getattr(entry, "flight", None):
        subject = _flight_subject(flight_row(day, analysis.flight_id(key)))
        kinds = list(dict.fromkeys(news_form.BEFORE_LEAVING + news_form.AFTER_LEAVING))
    elif name := getattr(entry, "aircraft", None):
        subject, kinds = _aircraft_subject(day, name), news_form.OF_AIRCRAFT
    else:
        code = getattr(entry, "airport", "")
        subject, kinds = Subject(code, code), news_form.OF_AIRPORT
    if (values := news_form.values_of(entry, subject)) is None:
        return _refused(
            request, ValidationError("To change this kind of news, withdraw it and send it again.")
        )
    return _take_news(
        request, day, "news", kinds, subject, {"item": item}, values | {"revision": item.revision}
    )


def _take_news(
    request: SignedInRequest,
    day: LiveDay,
    panel: str,
    kinds: Sequence[str],
    subject: Subject,
    context: dict[str, Any],
    edited: dict[str, Any] | None = None,
) -> HttpResponse:
    """Shows a panel, or takes the news from its form. A refused form comes back with all that was typed."""
    posted = request.POST.copy() if request.method == "POST" else None
    form = NewsForm(kinds, subject, posted, edited)
    if posted is not None and form.is_valid():
        try:
            entry = form.entry(picture_of(day).situation.instance, day.present())
            if edited:
                item = news.edit(day, context["item"].pk, entry, form.cleaned_data["revision"])
            else:
                item = news.enter(day, entry)
            messages.success(request, item.text)
            return done(request)
        except news.Conflict as conflict:
            posted["revision"] = str(conflict.current.revision)
            form.add_error(None, f"{' '.join(conflict.messages)} Save again to replace that with yours.")
        except ValidationError as refusal:
            show_refusal(form, refusal)
    context |= {"scenario": day.scenario, "form": form, "subject": subject}
    return render(request, f"board/_{panel}.html", context)


def done(request: SignedInRequest) -> HttpResponse:
    """Answers a panel's form that was taken: the panel closes, and the tray has the messages."""
    response = retarget(render(request, "parts/messages.html"), "#tray > div")
    return trigger_client_event(response, "panel-done", {"target": "#board"}, after="swap")


def _refused(request: SignedInRequest, refusal: ValidationError) -> HttpResponse:
    messages.error(request, " ".join(refusal.messages))
    return done(request)


def _flight_subject(row: dict[str, Any]) -> Subject:
    return Subject(read_flight_id(row["id"]), row["origin"], row["destination"], row["departure"])


def _aircraft_subject(day: LiveDay, name: str) -> Subject:
    """Times are local to the airport at which the aircraft is, or to which it is flying."""
    flown = [
        row for row in rows_now(day) if row["aircraft"] == name and row["status"] in ("airborne", "arrived")
    ]
    last = max(flown, key=lambda row: row["departure"], default=None)
    return Subject(
        name, last["destination"] if last else picture_of(day).situation.instance.fleet[name].start_airport
    )


def _next(day: LiveDay, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    now = day.present()
    ahead = (row for row in rows if row["status"] == "airborne" or row["departure"] >= now)
    return sorted(ahead, key=lambda row: row["departure"])[:_NEXT_FLIGHTS]
