"""Ctrl-C as a request to stop and keep the best plan."""

import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from rich.console import Console

_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_ECHO_SECONDS = 1.0
"""A wrapper such as ``timeout`` can deliver one signal twice, which must not count as asking again."""


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """Yields the ``should_stop`` callback for ``solve``. A second interrupt ends the process at once."""
    asked: float | None = None

    def on_signal(number: int, _frame: FrameType | None) -> None:
        nonlocal asked
        if asked is None:
            asked = time.monotonic()
        elif time.monotonic() - asked > _ECHO_SECONDS:
            # An exception would wait for the threads that are in compiled code.
            Console(stderr=True).show_cursor()
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)

    before = {number: signal.signal(number, on_signal) for number in _SIGNALS}
    try:
        yield lambda: asked is not None
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
