"""The clock by which stages share a run: the real one, or under a work limit one that counts work."""

import time
from collections.abc import Callable

from solver.stopping.budget import Budget

MOVES_A_SECOND = 300_000
"""What a second stands for under a work limit."""


class Meter:
    def __init__(self, deadline: Callable[[], float], work_limit: int | None) -> None:
        self._deadline = deadline
        self._work_seconds = None if work_limit is None else work_limit / MOVES_A_SECOND
        self._charged = 0.0

    @property
    def counts_work(self) -> bool:
        return self._work_seconds is not None

    def now(self) -> float:
        return self._charged if self.counts_work else time.monotonic()

    def left(self) -> float:
        real = self._deadline() - time.monotonic()
        return real if self._work_seconds is None or real <= 0 else self._work_seconds - self._charged

    @property
    def is_overdue(self) -> bool:
        """Only a work limit plans beyond the deadline."""
        return self.counts_work and time.monotonic() >= self._deadline()

    def charge(self, seconds: float) -> None:
        """For work that has been done. Real seconds pass by themselves."""
        self._charged += seconds

    def budget(self, seconds: float, should_stop: Callable[[], bool]) -> Budget:
        """Under a work limit only the run's deadline cuts the work short."""
        whole = Budget(self._deadline(), should_stop)
        return whole if self.counts_work else whole.at_most(seconds)
