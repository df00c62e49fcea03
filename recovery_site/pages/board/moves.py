"""Changes that a controller makes to one flight on the board: priced first, and then kept."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from recovery_site.core.http import SignedInRequest
from recovery_site.core.timestamps import read_flight_id
from recovery_site.desk import deciding
from recovery_site.desk.models import LiveDay
from recovery_site.desk.picture import picture_of
from recovery_site.desk.swaps import swap_candidates
from recovery_site.edits.wording import describe_edit
from recovery_site.pages.board.base import on_live_day
from recovery_site.pages.board.forms import MoveForm
from recovery_site.pages.board.panels import done, flight_row, reads_and_writes
from solver.control import Retime, Swap


@reads_and_writes
@on_live_day
def move(request: SignedInRequest, day: LiveDay, flight_id: str) -> HttpResponse:
    """A GET shows what the change would do. A POST keeps it, unless the flight has changed since that."""
    row, airline = flight_row(day, flight_id), picture_of(day).situation.instance
    form = MoveForm(request.POST if request.method == "POST" else request.GET)
    seen = f"{row['aircraft']} {row['departure']} {row['status']}"
    context: dict[str, Any] = {"scenario": day.scenario, "flight": row, "seen": seen}
    try:
        edits = form.edits(airline, read_flight_id(flight_id), row)
        words = " ".join(map(describe_edit, edits))
        if request.method == "POST" and form.cleaned_data["seen"] == seen:
            deciding.apply(day, edits)
            messages.success(request, f"Kept: {words}")
            return done(request)
        outcome = deciding.preview(day, edits)
    except ValidationError as refusal:
        return render(request, "board/_move.html", context | {"refusal": " ".join(refusal.messages)})
    context |= {
        "words": words,
        "outcome": outcome,
        "values": form.cleaned_data,
        "departure": next((edit.departure for edit in edits if isinstance(edit, Retime)), None),
        "is_swap": any(isinstance(edit, Swap) for edit in edits),
        "was_changed": request.method == "POST",
        "rebooked": sum(group.passengers for group in outcome.reseated if group.after),
        "left_behind": sum(group.passengers for group in outcome.reseated if not group.after),
    }
    return render(request, "board/_move.html", context)


@require_safe
@on_live_day
def swaps(request: SignedInRequest, day: LiveDay, flight_id: str) -> HttpResponse:
    """The aircraft that could take a flight, the best first."""
    context: dict[str, Any] = {"scenario": day.scenario, "flight": flight_row(day, flight_id)}
    try:
        context["candidates"] = swap_candidates(day, read_flight_id(flight_id))
    except ValidationError as refusal:
        context["refusal"] = " ".join(refusal.messages)
    return render(request, "board/_swaps.html", context)
