"""``/health/``, for load balancers and monitors."""

import logging
import shutil
from collections.abc import Callable

import dramatiq
from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from dramatiq.brokers.redis import RedisBroker
from redis import RedisError

from recovery_site.core.storage import trouble_in
from recovery_site.runs.models import Run

_OK = "ok"
_LEAST_FREE_BYTES = 100_000_000
"""With less free space than this, SQLite's disk is reported as full."""

logger = logging.getLogger(__name__)


def answer_health(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    """Answers ``/health/``. It is a middleware, as a probe uses plain HTTP, an IP address and no account."""
    return lambda request: _health() if request.path == "/health/" else get_response(request)


def _health() -> HttpResponse:
    """Reports on the database, the queue and the workers.

    A lack of workers alone does not give status 503.
    """
    try:
        database, workers = _database(), _workers()
    except Error as error:
        logger.error("The health check cannot read the database: %s", error)
        database, workers = trouble_in(error) or "The database cannot be read.", "Unknown."
    found = {"database": database, "queue": _queue(), "workers": workers}
    status = 200 if found["database"] == found["queue"] == _OK else 503
    return JsonResponse(found, status=status, headers={"Cache-Control": "no-store"})


def _database() -> str:
    is_full = connection.vendor == "sqlite" and shutil.disk_usage(settings.DATA_DIR).free < _LEAST_FREE_BYTES
    return "The disk is full, or nearly." if is_full else _OK


def _workers() -> str:
    oldest = Run.objects.filter(status=Run.Status.QUEUED).only("status", "created").last()
    return "Runs are waiting, and no worker is taking them." if oldest and oldest.lacks_worker() else _OK


def _queue() -> str:
    broker = dramatiq.get_broker()
    try:
        if isinstance(broker, RedisBroker):
            broker.client.ping()
    except RedisError as error:
        logger.error("The health check cannot reach Redis: %s", error)
        return "Redis cannot be reached."
    return _OK
