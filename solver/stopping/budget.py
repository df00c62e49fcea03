"""The time that a piece of work may take."""

import time
from collections.abc import Callable
from dataclasses import dataclass


class OutOfTime(Exception):
    """The deadline has passed, or the caller has asked to stop."""


@dataclass(frozen=True, slots=True)
class Budget:
    deadline: float
    """On the clock of ``time.monotonic``."""
    should_stop: Callable[[], bool]

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def is_spent(self) -> bool:
        return self.seconds_left <= 0 or self.should_stop()

    def check(self) -> None:
        if self.is_spent():
            raise OutOfTime

    def at_most(self, seconds: float) -> "Budget":
        return Budget(min(self.deadline, time.monotonic() + seconds), self.should_stop)

    def share(self, share: float) -> "Budget":
        return self.at_most(share * self.seconds_left)
