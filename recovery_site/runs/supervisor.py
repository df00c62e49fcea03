"""Keeps one worker process alive beside the web server."""

import logging
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import Error

from recovery_site.core.storage import recover_from
from recovery_site.runs.abandoned import release_from
from recovery_site.runs.attempts import worker_name
from recovery_site.runs.worker import SHUTDOWN_SECONDS

_COMMAND = [sys.executable, "-P", "-m", "recovery_site.cli", "worker", "--supervised"]
_RESTART_SECONDS = 2

logger = logging.getLogger(__name__)


@contextmanager
def supervised_worker() -> Iterator[None]:
    """Keeps a worker running for the length of a block, and starts another whenever it dies."""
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
        _release_its_run(process)
        if leaving.wait(_RESTART_SECONDS):
            return
        logger.warning("The worker %s. Starting another.", _fate(process.returncode))


def _release_its_run(process: subprocess.Popen[bytes]) -> None:
    """Requeues a dead worker's run at once, with the cause, which only the parent process can know."""
    try:
        release_from(worker_name(process.pid), _fate(process.returncode))
    except Error as error:
        logger.warning("The worker's run, if it had one, will be requeued later. %s", recover_from(error))


def _fate(status: int) -> str:
    if status >= 0:
        return f"ended with status {status}"
    hint = ", as when its machine is short of memory" if -status == signal.SIGKILL else ""
    return f"was ended by signal {-status} ({signal.strsignal(-status)}){hint}"


def _stop(process: subprocess.Popen[bytes]) -> None:
    try:
        process.communicate(timeout=SHUTDOWN_SECONDS + 5)  # This closes its input, which stops it.
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
