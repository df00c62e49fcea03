"""The Dramatiq actor that takes a run from the queue to its plan.

A message names no run. It only calls a worker, who takes whichever run has its turn. So users are
served in turn on any broker, and a message that is lost or delivered twice does no harm.
"""

import logging
import threading
from collections.abc import Callable

import dramatiq
from django.db import Error

from recovery_site.core.caches import forget_if_restored
from recovery_site.core.storage import recover_from, trouble_in
from recovery_site.runs.abandoned import release_silent
from recovery_site.runs.attempts import Attempt
from recovery_site.runs.models import Run
from recovery_site.runs.solving import solve_as_asked
from solver.model import Result

MOST_ATTEMPTS = 3
"""A run fails once this many workers have died on it."""
_RETRY_SECONDS = 2.0

logger = logging.getLogger(__name__)

shutting_down = threading.Event()
"""Set when the worker has been told to stop."""

_in_hand: Attempt | None = None


@dramatiq.actor(queue_name="runs")
def solve_next() -> None:
    global _in_hand
    if shutting_down.is_set() or (attempt := Attempt.claim_next()) is None:
        return
    _in_hand = attempt
    try:
        _carry_out(attempt)
    finally:
        _in_hand = None


def call_worker() -> None:
    """Sends a message that wakes a worker.

    A failure is only logged: the run is safe in its row, and an idle worker looks for it once the broker is
    back.
    """
    try:
        solve_next.send()
    except Exception as error:
        logger.warning("No worker can be called just now: %s", error)


def save_progress() -> None:
    """Saves the progress of the run in hand. The worker's second thread calls this at short intervals."""
    if attempt := _in_hand:
        attempt.save_notes()


def look_for_work() -> None:
    """Finds the runs whose worker or message has been lost. The worker's second thread calls this too."""
    release_silent()
    if _in_hand is None and Run.objects.filter(status=Run.Status.QUEUED).exists():
        call_worker()


def _carry_out(attempt: Attempt) -> None:
    run = attempt.run
    if run.attempt > MOST_ATTEMPTS:
        logger.error("%s has failed: %s.", run, run.interruption)
        attempt.fail(f"The worker died {MOST_ATTEMPTS} times on this run. The last time, {run.interruption}.")
        return
    logger.info("%s has started: %s for %g s, attempt %s.", run, run.kind, run.time_limit, run.attempt)
    try:
        results = _solve(attempt)
        _until_stored(attempt, lambda: _record(attempt, results))
    except Exception as error:
        logger.exception("%s has failed", run)
        own = f"Skymend met an error of its own ({type(error).__name__}: {error}). The log has more."
        why = trouble_in(error) or own
        _until_stored(attempt, lambda: attempt.fail(why))
    else:
        logger.info("%s has ended.", run)


def _solve(attempt: Attempt) -> list[Result]:
    def should_stop() -> bool:
        return not attempt.is_wanted or attempt.gives_way or shutting_down.is_set()

    forget_if_restored()
    results: list[Result] = []
    try:
        results = solve_as_asked(attempt, should_stop)
    finally:
        if not any(result.plan for result in results):
            attempt.stop_clock()
    return results


def _record(attempt: Attempt, results: list[Result]) -> None:
    if attempt.gives_way and attempt.is_wanted and (not results or any(each.stopped for each in results)):
        attempt.give_way()
    elif results and (results[0].plan is not None or not results[0].stopped):
        attempt.finish(results)
    elif shutting_down.is_set() and attempt.is_wanted:
        attempt.give_back()
    else:
        attempt.cancel()


def _until_stored(attempt: Attempt, write: Callable[[], None]) -> None:
    """Retries a write while the disk is full or the database is locked.

    If the worker is told to stop, it leaves the run to the next worker.
    """
    while True:
        try:
            return write()
        except Error as error:
            if not trouble_in(error):
                raise
            logger.warning("%s cannot be saved yet. %s", attempt.run, recover_from(error))
        attempt.note_stage("saving")
        if shutting_down.wait(_RETRY_SECONDS):
            return None
