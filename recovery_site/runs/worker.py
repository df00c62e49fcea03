"""The worker process: one run at a time, on every core, at a lower priority than the pages."""

import logging
import os
import signal
import sys
import threading

import dramatiq

from recovery_site.runs import tasks

SHUTDOWN_SECONDS = 30
_NICENESS = 5

logger = logging.getLogger(__name__)


def work(until_input_closes: bool) -> None:
    """Take runs until a signal comes. A run in hand then keeps its best plan, or goes back to the queue."""
    if hasattr(os, "nice"):
        os.nice(_NICENESS)  # before any thread starts: on Linux each inherits its own
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: tasks.shutting_down.set())
    if until_input_closes:
        threading.Thread(target=_watch_input, daemon=True).start()
    tasks.compiling.acquire()
    threading.Thread(target=_prepare_solver, daemon=True).start()

    worker = dramatiq.Worker(dramatiq.get_broker(), worker_threads=1, worker_timeout=200)
    worker.start()
    while not tasks.shutting_down.wait(1):
        pass
    worker.stop(SHUTDOWN_SECONDS * 1000)


def _watch_input() -> None:
    """The pipe from the parent closes however the parent ends, so no worker is left behind."""
    while os.read(sys.stdin.fileno(), 1024):
        pass
    tasks.shutting_down.set()


def _prepare_solver() -> None:
    logger.info("Preparing the solver. After an installation this takes a minute or two, once.")
    try:
        from solver.pipeline import prepare

        prepare()
        logger.info("The worker is ready.")
    except Exception:
        logger.exception("The solver could not be prepared")
    finally:
        tasks.compiling.release()
