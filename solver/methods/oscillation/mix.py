"""Sharing the moves among their families by what each has lately gained for its work."""

from collections.abc import Mapping, Sequence

import numpy as np

from solver.methods.oscillation.searcher import Searcher, usual_shares

_MEMORY = 2e6
"""In units of work, of which a move takes about five."""
_WIDEST_FACTOR = 4.0


class Mix:
    def __init__(self, settings: Mapping[str, float]) -> None:
        self._usual, self._power = usual_shares(settings), settings["adaptation"]
        self._gain, self._work = np.zeros((2, len(self._usual)))
        self.moves = 0
        """Tried so far."""

    def adapt(self, searchers: Sequence[Searcher]) -> None:
        """Takes over and clears their tallies."""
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
