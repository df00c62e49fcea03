"""Small things that every app's views need."""

from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.paginator import Page, Paginator
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.middleware import HtmxDetails


class SignedInRequest(HttpRequest):
    """A request as the middleware hands it to a private view."""

    user: User
    htmx: HtmxDetails


def is_for_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def page_of(request: HttpRequest, rows: Any, size: int = 50) -> Page:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def show_refusal(form: BaseForm, refusal: ValidationError) -> None:
    """Puts each message beside the field that it names, or above the form if it has no such field."""
    for name, messages in refusal.update_error_dict({}).items():
        for message in messages:
            form.add_error(name if name in form.fields else None, message)


def go_back(request: HttpRequest, otherwise: str) -> HttpResponse:
    """Redirects to the page of this site that the form names as ``next``, or else to ``otherwise``."""
    wanted = request.POST.get("next", "")
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, allowed_hosts=None)
    return redirect(wanted if is_ours else otherwise)
