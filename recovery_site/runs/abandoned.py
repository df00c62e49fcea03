"""Runs whose worker has died go back to the queue, with what is known of the cause."""

import logging
from datetime import timedelta

from django.db.models import QuerySet
from django.db.models.functions import Now

from recovery_site.runs.models import Run

LONGEST_SILENCE = timedelta(seconds=15)
"""A run with no heartbeat for this long goes back to the queue."""

logger = logging.getLogger(__name__)


def release_silent() -> None:
    """Requeues the runs whose heartbeat has stopped. It uses the database's clock, as machines may differ."""
    silent = Run.objects.filter(heartbeat__lt=Now() - LONGEST_SILENCE)
    _release(silent, "fell silent, as when it is killed or its machine is short of memory")


def release_from(worker: str, fate: str) -> None:
    _release(Run.objects.filter(worker=worker), fate)


def _release(runs: QuerySet[Run], fate: str) -> None:
    held = runs.filter(status=Run.Status.RUNNING)
    for run in held.only("worker", "stage"):
        cause = f"the worker {fate}" + (f", in the stage “{run.stage}”" if run.stage else "")
        if held.filter(pk=run.pk).update(status=Run.Status.QUEUED, stage="", interruption=cause):
            logger.warning("%s is back in the queue: %s (%s).", run, cause, run.worker)
