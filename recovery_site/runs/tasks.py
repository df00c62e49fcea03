"""The Dramatiq actor that takes a run from the queue to its plan."""

import logging
import threading

import dramatiq
from django.db import transaction

from recovery_site.runs.attempts import Attempt
from recovery_site.runs.solving import solve_as_asked
from solver.model.result import Progress, Result

MOST_ATTEMPTS = 3

logger = logging.getLogger(__name__)

compiling = threading.Lock()
"""Held while the worker prepares the solver."""

shutting_down = threading.Event()
"""Set when the worker has been told to stop."""


@dramatiq.actor(queue_name="runs")
def solve_run(run_id: str) -> None:
    attempt = Attempt.claim(run_id)
    if attempt is None:
        return
    if attempt.run.attempt > MOST_ATTEMPTS:
        attempt.fail(
            f"The worker died {MOST_ATTEMPTS} times on this run. The machine may be short of memory."
        )
        return
    logger.info("%s has started", attempt.run)
    try:
        _record(attempt, _solve(attempt))
    except Exception as error:
        logger.exception("%s has failed", attempt.run)
        attempt.fail(f"Skymend met an error of its own ({type(error).__name__}: {error}). The log has more.")
    else:
        logger.info("%s has ended", attempt.run)


def _solve(attempt: Attempt) -> list[Result]:
    """Empty if the run was stopped before the solver was ready."""

    def should_stop() -> bool:
        return not attempt.is_wanted() or shutting_down.is_set()

    while not compiling.acquire(timeout=0.2):
        attempt.note_progress(Progress(stage="compiling", seconds=0, cost=None))
        if should_stop():
            return []
    compiling.release()
    return solve_as_asked(attempt.run, attempt.note_progress, should_stop)


def _record(attempt: Attempt, results: list[Result]) -> None:
    if results and (results[0].plan is not None or not results[0].stopped):
        attempt.finish(results)
    elif shutting_down.is_set() and attempt.is_wanted():
        with transaction.atomic():
            if attempt.give_back():
                solve_run.send(str(attempt.run.pk))
    else:
        attempt.cancel()
