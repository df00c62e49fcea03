"""Keeps the request that is being served, so that the log and the access rules need not be handed it."""

from collections.abc import Callable
from contextvars import ContextVar

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse

_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


def keep_request(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    """Returns the middleware that keeps each request for as long as it is served."""

    def middleware(request: HttpRequest) -> HttpResponse:
        token = _request.set(request)
        try:
            return get_response(request)
        finally:
            _request.reset(token)

    return middleware


def current_request() -> HttpRequest | None:
    """Returns the request that is being served, or None in a worker or a command."""
    return _request.get()


def acting_user() -> User | None:
    """Returns the user who made the request, by session or by API token."""
    user = getattr(current_request(), "user", None)
    return user if user is not None and user.is_authenticated else None


def is_writing() -> bool:
    """Whether the request's method is one that may change something."""
    request = current_request()
    return request is not None and request.method not in ("GET", "HEAD", "OPTIONS")
