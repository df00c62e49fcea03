"""The answers to requests that no view could serve: a page for people, and JSON for the API."""

import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views import defaults

from recovery_site.core.http import is_for_api
from recovery_site.core.storage import trouble_in

_RETRY_SECONDS = 30
"""The value of the header ``Retry-After`` in an answer with status 503."""


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_for_api(request):
        detail = "The request is too large or malformed, or names a host that this site does not know."
        return JsonResponse({"detail": detail}, status=400)
    return defaults.bad_request(request, exception)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_for_api(request):
        return JsonResponse({"detail": "Not found."}, status=404)
    return defaults.page_not_found(request, exception)


def conflict(request: HttpRequest) -> HttpResponse:
    detail = "Something that this needs was changed or deleted at the same moment. Look again, then retry."
    if is_for_api(request):
        return JsonResponse({"detail": detail}, status=409)
    return render(request, "409.html", {"detail": detail}, status=409)


def server_error(request: HttpRequest) -> HttpResponse:
    """Answers an exception of a view or a middleware. Django calls this while it is still handling it."""
    if trouble := trouble_in(sys.exception()):
        return _unavailable(request, f"{trouble} Nothing that was saved before is harmed. Try again shortly.")
    if is_for_api(request):
        return JsonResponse({"detail": "Skymend met an error of its own. Its log has the cause."}, status=500)
    return defaults.server_error(request)


def _unavailable(request: HttpRequest, detail: str) -> HttpResponse:
    headers = {"Retry-After": str(_RETRY_SECONDS)}
    if is_for_api(request):
        return JsonResponse({"detail": detail}, status=503, headers=headers)
    # The page is rendered without the request, whose user would be looked up in the database.
    return HttpResponse(render_to_string("503.html", {"detail": detail}), status=503, headers=headers)
