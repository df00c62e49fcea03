import signal
import subprocess
import sys

from recovery_site.cli.interrupt import stop_on_interrupt

ASKED_TWICE = """
import signal
from recovery_site.cli import interrupt
interrupt._ECHO_SECONDS = -1
with interrupt.stop_on_interrupt():
    signal.raise_signal(signal.SIGINT)
    print("first", flush=True)
    signal.raise_signal(signal.SIGINT)
    print("second")
"""


def test_an_interrupt_asks_to_stop_and_the_usual_handler_returns_afterwards():
    usual = signal.getsignal(signal.SIGINT)
    with stop_on_interrupt() as should_stop:
        assert not should_stop()
        signal.raise_signal(signal.SIGINT)
        assert should_stop()
    assert signal.getsignal(signal.SIGINT) is usual


def test_a_second_interrupt_ends_the_process_with_no_traceback():
    done = subprocess.run([sys.executable, "-c", ASKED_TWICE], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (-signal.SIGINT, "first\n", "")
