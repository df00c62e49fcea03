"""Runs a command to its end, with its wall time and peak memory."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeVar

T = TypeVar("T")

_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Measurement(NamedTuple):
    exit_status: int
    """Negative for a signal, as when the command ran past its patience."""
    seconds: float
    peak_megabytes: float
    """Of the command's largest process. Linux starts that count at the size of the calling process."""


def measure(
    command: Sequence[str], log: Path, patience: float, stop_after: float | None = None
) -> Measurement:
    """The output goes to ``log``. The command gets SIGINT at ``stop_after`` and SIGKILL at ``patience``."""
    with log.open("wb") as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    timers = [threading.Timer(patience, process.kill)]
    if stop_after is not None:
        timers.append(threading.Timer(stop_after, process.send_signal, [signal.SIGINT]))
    for timer in timers:
        timer.start()
    try:
        _, status, usage = os.wait4(process.pid, 0)  # unlike Popen.wait, it gives this child's own usage
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
    finally:
        for timer in timers:
            timer.cancel()
            timer.join()
        if process.returncode is None:
            process.kill()
            process.wait()
    return Measurement(process.returncode, seconds, usage.ru_maxrss * _RSS_UNIT / 1e6)


def apart(function: Callable[..., T], *arguments: object) -> T:
    """Calls it in a child process, so that the memory it takes does not count towards later commands."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(function, *arguments).result()
