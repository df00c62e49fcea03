"""Keeps one worker process alive beside the web server."""

import logging
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from recovery_site.runs.worker import SHUTDOWN_SECONDS

_COMMAND = [sys.executable, "-P", "-m", "recovery_site.cli", "worker", "--supervised"]
_RESTART_SECONDS = 2

logger = logging.getLogger(__name__)


@contextmanager
def supervised_worker() -> Iterator[None]:
    """A worker for as long as the block lasts, started again whenever it dies."""
    leaving = threading.Event()
    supervisor = threading.Thread(target=_supervise, args=[leaving], daemon=True)
    supervisor.start()
    try:
        yield
    finally:
        leaving.set()
        supervisor.join()


def _supervise(leaving: threading.Event) -> None:
    while True:
        process = subprocess.Popen(_COMMAND, stdin=subprocess.PIPE)
        logger.info("The worker is process %s.", process.pid)
        while process.poll() is None and not leaving.wait(0.2):
            pass
        _stop(process)
        if leaving.wait(_RESTART_SECONDS):
            return
        logger.warning("The worker ended with status %s. Starting another.", process.returncode)


def _stop(process: subprocess.Popen[bytes]) -> None:
    try:
        process.communicate(timeout=SHUTDOWN_SECONDS + 5)  # closes its input, which tells it to stop
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
