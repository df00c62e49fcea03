"""The ``skymend`` command."""

import atexit
import gc
import io
import sys
import time


def main() -> None:
    # A time limit counts from the start of the process, which has done nothing but compute so far.
    started = time.monotonic() - time.process_time()
    # Instances and plans are a million small objects with no cycles. Collecting often doubles their cost.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)  # This skips the collections at exit, which would overrun a time limit.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    from recovery_site.cli.group import skymend

    skymend(prog_name="skymend", obj=started)
