"""The time that a piece of work may take."""

import time
from collections.abc import Callable
from dataclasses import dataclass


class OutOfTime(Exception):
    """The deadline has passed, or the caller has asked to stop."""


@dataclass(frozen=True, slots=True)
class Budget:
    """A deadline, with a function by which the caller can ask to stop sooner."""

    deadline: float
    """The moment to stop, in seconds on the clock of ``time.monotonic``."""
    should_stop: Callable[[], bool]

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def is_spent(self) -> bool:
        """Says whether the deadline has passed or the caller has asked to stop."""
        return self.seconds_left <= 0 or self.should_stop()

    def check(self) -> None:
        """Raises ``OutOfTime`` if the budget is spent."""
        if self.is_spent():
            raise OutOfTime

    def at_most(self, seconds: float) -> "Budget":
        """Returns a budget that ends after these seconds, or with this one if that is sooner."""
        return Budget(min(self.deadline, time.monotonic() + seconds), self.should_stop)

    def share(self, share: float) -> "Budget":
        """Returns a budget with this share of the time that is left."""
        return self.at_most(share * self.seconds_left)
