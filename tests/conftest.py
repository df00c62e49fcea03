import signal
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

ROADEF = Path(__file__).resolve().parents[2] / "shared" / "roadef"


@pytest.fixture(scope="session")
def roadef():
    """The challenge's own material, which is not part of the project."""
    if not ROADEF.is_dir():
        pytest.skip("the ROADEF material is not in ../shared/roadef")
    return ROADEF
