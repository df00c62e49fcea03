"""What the board's views share: loading the live day, and answering a button."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from recovery_site.access import own_scenario
from recovery_site.core.http import SignedInRequest
from recovery_site.desk.live import live_day

View = Callable[..., HttpResponse]


def on_live_day(view: View) -> View:
    """Calls the view with the scenario's live day. If the day has ended, the board's own page says so."""

    @wraps(view)
    def loading(request: SignedInRequest, scenario_id: UUID, **arguments: Any) -> HttpResponse:
        day = live_day(own_scenario(request.user, scenario_id))
        if day is None:
            address = reverse("board:page", args=[scenario_id])
            return HttpResponseClientRedirect(address) if request.htmx else redirect(address)
        return view(request, day, **arguments)

    return loading


def button(act: Callable[..., str]) -> View:
    """Makes a view of a function that changes the day and returns a confirmation, or raises a refusal."""

    @require_POST
    @on_live_day
    @wraps(act)
    def view(request: SignedInRequest, *arguments: Any, **named: Any) -> HttpResponse:
        try:
            messages.success(request, act(request, *arguments, **named))
        except ValidationError as refusal:
            messages.error(request, " ".join(refusal.messages))
        return render(request, "parts/messages.html")

    return view
