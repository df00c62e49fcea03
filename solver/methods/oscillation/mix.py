"""Shares the moves among their kinds, by how much each kind has lately gained for its work."""

from collections.abc import Mapping, Sequence

import numpy as np

from solver.methods.oscillation.searcher import Searcher, usual_shares

_MEMORY = 2e6
"""The work after which past gains count 1/e as much. One move takes about five units of work."""
_WIDEST_FACTOR = 4.0
"""The largest factor by which a kind of move's share rises or falls."""


class Mix:
    """The share of each kind of move, adapted to recent gains."""

    def __init__(self, settings: Mapping[str, float]) -> None:
        self._usual, self._power = usual_shares(settings), settings["adaptation"]
        self._gain, self._work = np.zeros((2, len(self._usual)))
        self.moves = 0
        """The number of moves tried so far."""

    def adapt(self, searchers: Sequence[Searcher]) -> None:
        """Updates the shares of the moves from the searchers' tallies, and clears those."""
        gain, work, tried = (
            np.sum([searcher.tallies[name] for searcher in searchers], axis=0)
            for name in ("gain", "work", "tried")
        )
        self.moves += int(tried.sum())
        kept = np.exp(-work.sum() / _MEMORY)
        self._gain, self._work = kept * self._gain + gain, kept * self._work + work
        shares = self._usual * self._factors()
        for searcher in searchers:
            searcher.tallies.fill(0)
            searcher.mix(shares)

    def _factors(self) -> np.ndarray:
        if not self._gain.any():
            return np.ones(len(self._usual))
        relative = self._gain / np.maximum(self._work, 1) / (self._gain.sum() / self._work.sum())
        return np.clip(relative**self._power, 1 / _WIDEST_FACTOR, _WIDEST_FACTOR)
