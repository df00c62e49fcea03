"""Gives each request its display: the instance that its address is about, in local time or in UTC."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.functional import SimpleLazyObject

from recovery_site.core.http import is_for_api
from recovery_site.instances import display
from recovery_site.instances.models import Instance

CHOICE = "times"
"""The name of the query parameter that makes the choice, and of the cookie that keeps it."""

_CHOICES = ("local", "utc")
_COOKIE_SECONDS = 365 * 24 * 3600
_PATHS_TO_INSTANCE = {
    "instance_id": "pk",
    "scenario_id": "scenarios",
    "plan_id": "scenarios__plans",
    "run_id": "scenarios__runs",
    "token": "scenarios__plans__shares__token",
}
_VIEWSET_KEYS = {"api-instances": "instance_id", "api-scenarios": "scenario_id", "api-runs": "run_id"}


class DisplayMiddleware:
    """Sets the request's display. A cookie keeps the choice, so the visitor of a share link has one too."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        asked, is_page = request.GET.get(CHOICE), not is_for_api(request)
        choice = asked if asked in _CHOICES else is_page and request.COOKIES.get(CHOICE)
        with display.choosing(lambda: _instance_of(request), choice == "utc"):
            response = self._get_response(request)
        if asked and asked in _CHOICES and is_page:
            secure = settings.SESSION_COOKIE_SECURE
            response.set_cookie(CHOICE, asked, _COOKIE_SECONDS, secure=secure, httponly=True, samesite="Lax")
        return response

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: dict[str, Any]) -> None:
        """Lets an address name a flight by the id that the API gives it."""
        if "flight_id" in kwargs:
            kwargs["flight_id"] = display.current().stored_id(kwargs["flight_id"])


def in_templates(request: HttpRequest) -> dict[str, Any]:
    """Gives every template the variable ``display``, as a context processor."""
    return {"display": SimpleLazyObject(display.current)}


def _instance_of(request: HttpRequest) -> Instance | None:
    """Returns the instance that the address is about. It checks no access, which is left to the view."""
    match = request.resolver_match
    for name, value in match.kwargs.items() if match else ():
        if match and name == "pk":
            name = _VIEWSET_KEYS.get(getattr(match.func, "initkwargs", {}).get("basename", ""), name)
        if name in _PATHS_TO_INSTANCE:
            return Instance.objects.filter(**{_PATHS_TO_INSTANCE[name]: value}).only("summary").first()
    return None
