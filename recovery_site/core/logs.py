"""The format of the log, and the logging of requests."""

import logging
import re
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path

_SLOW_SECONDS = 1.0
"""A read that takes this long is logged at the level INFO."""
_SHARE_LINK = re.compile(r"(?<=/shared/)[\w-]+")

logger = logging.getLogger("recovery_site.requests")


class LineFormatter(logging.Formatter):
    """A log formatter that hides the secret of a share link, so that the log's readers cannot open it."""

    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} [{process}] {name}: {message}", style="{")

    def format(self, record: logging.LogRecord) -> str:
        return _SHARE_LINK.sub("...", super().format(record))


def log_requests(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    """Logs each request. Quick reads get the level DEBUG, since a run's page makes one every second."""

    def middleware(request: HttpRequest) -> HttpResponse:
        began = time.monotonic()
        response = get_response(request)
        seconds, status = time.monotonic() - began, response.status_code
        is_routine = request.method in ("GET", "HEAD") and seconds < _SLOW_SECONDS and status < 500
        level = logging.DEBUG if is_routine else logging.INFO
        path, address = escape_uri_path(request.path), request.META.get("REMOTE_ADDR")
        logger.log(level, "%s %s %s in %.2f s, from %s", request.method, path, status, seconds, address)
        return response

    return middleware
