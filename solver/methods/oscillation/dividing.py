"""Divides the day into parts, one for each thread."""

from collections.abc import Mapping

import numpy as np

from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.searcher import Division
from solver.methods.oscillation.snapshots import Snapshot
from solver.model.clock import HOUR

_LONGEST_PATIENCE = 12 * HOUR
"""The upper limit of ``Partition.patience``, in minutes."""
_JITTER = 0.3
"""How far the cuts vary, as a share of a part's length, so that no flight always spans one."""


class Divider:
    """Chooses the times at which the day is cut into parts for the threads."""

    def __init__(
        self, problem: Problem, settings: Mapping[str, float], generator: np.random.Generator
    ) -> None:
        self._settings, self._generator = settings, generator
        statuses = problem.statuses.values()
        self._planned = np.array([status.reference.departure for status in statuses]) - problem.midnight
        self._homes = np.array([problem.tails.get(status.reference.aircraft, -1) for status in statuses])
        self._start = problem.situation.clock - problem.midnight
        self._end = problem.situation.instance.window.end - problem.midnight

    def most_threads(self) -> int:
        """Returns how many threads can share the day. In short parts, too many flights would span a cut."""
        return max(1, int((self._end - self._start) / HOUR / self._settings["shortest_part"]))

    def divide(self, snapshot: Snapshot, threads: int) -> Division | None:
        """Cuts the day into parts with about equal work, or returns None to keep it whole."""
        flights = snapshot.flights[snapshot.flights["departure"] >= self._start]
        if threads == 1 or not len(flights) or self._generator.random() < self._settings["whole_share"]:
            return None
        rows = np.minimum(flights["flight"], len(self._planned) - 1)
        changed = (flights["departure"] != self._planned[rows]) | (flights["tail"] != self._homes[rows])
        weights = np.where(changed, 1.0, self._settings["unchanged_weight"])
        work = np.cumsum(np.bincount(flights["departure"] // HOUR, weights))
        shares = (self._generator.uniform(-_JITTER, _JITTER) + np.arange(1, threads)) / threads
        cuts = (np.searchsorted(work, shares * work[-1]) + 1) * HOUR
        patience = int(self._generator.integers(_LONGEST_PATIENCE)) if self._generator.random() < 0.5 else 0
        return Division(threads, tuple(cuts.tolist()), patience)
