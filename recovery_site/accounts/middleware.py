"""Asks for a sign-in, and afterwards returns the user to the page that they were on."""

from collections.abc import Callable
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import urlsplit, urlunsplit

from django.contrib import messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import is_valid_path
from django.utils.encoding import escape_uri_path
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRedirect

RETURNING = "is_returning"
"""The session has this key from a sign-in until a page has been shown."""

_READS = ("GET", "HEAD")


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if request.method not in _READS:
            messages.warning(request, "You were signed out, so that was not done. Sign in and do it again.")
        response = redirect_to_login(_page_behind(request), self.get_login_url(view_func))
        # The whole window must go to the sign-in page, which htmx would otherwise draw inside a fragment.
        return HttpResponseClientRedirect(response.url) if "HX-Request" in request.headers else response

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        """Redirects to the nearest parent page if a sign-in has led to an address that only takes forms."""
        if request.method in _READS and request.session.accessed and request.session.get(RETURNING):
            if response.status_code == 405:
                return HttpResponseRedirect(_address_above(request.path))
            del request.session[RETURNING]
        return response


def _page_behind(request: HttpRequest) -> str:
    """Returns the address of the page that the user is looking at, and not of a form's action or a poll."""
    if request.method not in _READS or "HX-Request" in request.headers:
        for header in ("HX-Current-URL", "Referer"):
            address = request.headers.get(header, "")
            if url_has_allowed_host_and_scheme(address, {request.get_host()}):
                return urlunsplit(urlsplit(address)._replace(scheme="", netloc=""))
    return request.get_full_path()


def _address_above(path: str) -> str:
    above = (f"{parent}/" for parent in PurePosixPath(path).parents)
    return escape_uri_path(next(filter(is_valid_path, above), "/"))
