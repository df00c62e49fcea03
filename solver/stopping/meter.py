"""The clock by which stages share a run: the real one, or under a work limit one that counts work."""

import time
from collections.abc import Callable

from solver.stopping.budget import Budget

MOVES_A_SECOND = 300_000
"""The number of moves that count as one second under a work limit."""


class Meter:
    """Tells the time of a run in seconds. Under a work limit, those are the seconds that were charged."""

    def __init__(self, deadline: Callable[[], float], work_limit: int | None) -> None:
        self._deadline = deadline
        self._work_seconds = None if work_limit is None else work_limit / MOVES_A_SECOND
        self._charged = 0.0

    @property
    def counts_work(self) -> bool:
        """Whether the run has a work limit."""
        return self._work_seconds is not None

    def now(self) -> float:
        """Returns the seconds charged so far under a work limit, and otherwise ``time.monotonic()``."""
        return self._charged if self.counts_work else time.monotonic()

    def left(self) -> float:
        """Returns the seconds left. Under a work limit they are of work, until the real deadline passes."""
        real = self._deadline() - time.monotonic()
        return real if self._work_seconds is None or real <= 0 else self._work_seconds - self._charged

    @property
    def is_overdue(self) -> bool:
        """Whether a run under a work limit has passed its real deadline. Other runs never plan beyond it."""
        return self.counts_work and time.monotonic() >= self._deadline()

    def charge(self, seconds: float) -> None:
        """Counts work that has been done, in seconds. This matters only under a work limit."""
        self._charged += seconds

    def budget(self, seconds: float, should_stop: Callable[[], bool]) -> Budget:
        """Returns a budget of these seconds. Under a work limit it lasts until the run's deadline."""
        whole = Budget(self._deadline(), should_stop)
        return whole if self.counts_work else whole.at_most(seconds)
