"""The worker process: one run at a time, on every core, at a lower priority than the pages."""

import itertools
import logging
import os
import signal
import sys
import threading
import time

import dramatiq
from django.db import Error

from recovery_site.core.storage import recover_from
from recovery_site.runs import tasks

SHUTDOWN_SECONDS = 30
"""How long a stopping worker waits for its run to end."""
_NICENESS = 5
_BEAT_SECONDS = 0.5
"""The time between two heartbeats, each of which saves the run's progress."""
_BEATS_TO_A_LOOK = 4
"""The number of heartbeats between two searches for lost runs."""

logger = logging.getLogger(__name__)


def work(until_input_closes: bool) -> None:
    """Takes runs until a signal comes. A run in hand then keeps its best plan, or goes back to the queue."""
    if hasattr(os, "nice"):
        os.nice(_NICENESS)  # On Linux, only threads that start later inherit this.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: tasks.shutting_down.set())
    if until_input_closes:
        threading.Thread(target=_watch_input, daemon=True).start()
    threading.Thread(target=_prepare_solver, daemon=True).start()
    threading.Thread(target=_keep_tending, daemon=True).start()

    worker = dramatiq.Worker(dramatiq.get_broker(), worker_threads=1, worker_timeout=200)
    worker.queue_prefetch = 1  # A busy worker must leave the messages to the others.
    worker.start()
    while not tasks.shutting_down.wait(1):
        pass
    worker.stop(SHUTDOWN_SECONDS * 1000)


def _keep_tending() -> None:
    """Saves progress and looks for work, for ever.

    It survives any error, since a run whose heartbeat stops is taken from its worker.
    """
    last_trouble = None
    for beat in itertools.count():
        time.sleep(_BEAT_SECONDS)
        try:
            tasks.save_progress()
            if beat % _BEATS_TO_A_LOOK == 0:
                tasks.look_for_work()
            last_trouble = None
        except Error as error:
            if (trouble := recover_from(error)) != last_trouble:
                logger.warning("The worker goes on, but saves nothing for now. %s", trouble)
            last_trouble = trouble
        except Exception:
            logger.exception("The run's progress could not be saved")


def _watch_input() -> None:
    """Stops the worker when the pipe from its parent closes, which happens however the parent ends."""
    while os.read(sys.stdin.fileno(), 1024):
        pass
    tasks.shutting_down.set()


def _prepare_solver() -> None:
    logger.info("Preparing the solver. After an installation this takes about half a minute, once.")
    try:
        from solver.control import prepare

        prepare()
        logger.info("The worker is ready.")
    except Exception:
        logger.exception("The solver could not be prepared")
