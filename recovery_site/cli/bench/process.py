"""Runs a command to its end, and measures its wall time and peak memory."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

SKYMEND = (sys.executable, "-m", "recovery_site.cli")
"""The words that start the ``skymend`` command of this installation."""

_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Measurement(NamedTuple):
    """How a command ended, and what it used."""

    exit_status: int
    """It is negative if a signal ended the command, as one does when its time is up."""
    seconds: float
    peak_megabytes: float
    """The size of the command's largest process. Linux starts this count at the size of the caller."""


def measure(command: Sequence[str], log: Path, patience: float) -> Measurement:
    """Runs the command with its output in ``log``, and kills it after ``patience`` seconds."""
    with log.open("wb") as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
        )
    timer = threading.Timer(patience, _kill, [process.pid])
    timer.start()
    try:
        # Unlike Popen.wait, this gives the usage of this one child.
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
    finally:
        timer.cancel()
        _kill(process.pid)
        process.wait()
    return Measurement(process.returncode, seconds, usage.ru_maxrss * _RSS_UNIT / 1e6)


def _kill(group: int) -> None:
    """Kills the command with every process that it started, lest one of them slow the next run."""
    with suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)
