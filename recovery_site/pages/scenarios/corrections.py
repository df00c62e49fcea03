"""The question that a page asks before it changes a flight that has left."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django_htmx.http import replace_url

from recovery_site.access import own_scenario
from recovery_site.core.http import SignedInRequest
from recovery_site.scenario_editing.past import CONFIRMATION, PastWouldChange
from recovery_site.scenarios.models import Scenario

View = Callable[..., HttpResponse]

_NOT_REPEATED = ("csrfmiddlewaretoken", CONFIRMATION)


def asks_before_correcting(view: View) -> View:
    """Wraps a view so that a change to departed flights is listed, with a button that confirms it."""

    @wraps(view)
    def asking(request: SignedInRequest, scenario_id: str, **others: Any) -> HttpResponse:
        try:
            return view(request, scenario_id, **others)
        except PastWouldChange as refusal:
            return _ask(request, own_scenario(request.user, scenario_id), refusal)

    return asking


def _ask(request: SignedInRequest, scenario: Scenario, refusal: PastWouldChange) -> HttpResponse:
    posted = [(name, value) for name, value in request.POST.items() if name not in _NOT_REPEATED]
    context = {"scenario": scenario, "refusal": refusal, "posted": posted, "confirmation": CONFIRMATION}
    return replace_url(render(request, "scenarios/correction.html", context), False)
