"""Runs a command to its end, with its wall time and peak memory."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Measurement(NamedTuple):
    exit_status: int
    """Negative for a signal, as when the command ran past its patience."""
    seconds: float
    peak_megabytes: float
    """Of the command's largest process. Linux starts that count at the size of the calling process."""


def measure(command: Sequence[str], log: Path, patience: float) -> Measurement:
    """The output goes to ``log``. A command that still runs after ``patience`` seconds is killed."""
    with log.open("wb") as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    watchdog = threading.Timer(patience, process.kill)
    watchdog.start()
    try:
        _, status, usage = os.wait4(process.pid, 0)  # unlike Popen.wait, it gives this child's own usage
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
    finally:
        watchdog.cancel()
        if process.returncode is None:
            process.kill()
            process.wait()
    return Measurement(process.returncode, seconds, usage.ru_maxrss * _RSS_UNIT / 1e6)
