"""Threads that anneal one plan together, each in its own parts of the day, and join their parts often."""

import threading
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from solver.methods.oscillation.searcher import Course, Division, Searcher
from solver.methods.oscillation.snapshots import Snapshot, joined

_SLICE_SECONDS = 0.01
_MOVES_A_SLICE = 5000


class Epoch(NamedTuple):
    """A stretch of a round, between two meetings of the threads."""

    start: float
    end: float
    """The share of the round that is done at the end of the epoch. ``start`` is the same at its start."""
    deadline: float
    moves: int | None
    """The number of moves to make under a work limit, which replaces the deadline."""
    halt: threading.Event


class SearchState(NamedTuple):
    """A plan, with the temperature and the weights under which it is annealed."""

    snapshot: Snapshot
    course: Course


class Team:
    """The searchers that work on one plan."""

    def __init__(self, members: Sequence[Searcher], to_beat: Callable[[], float]) -> None:
        self.members = members
        self.found: Snapshot | None = None
        """The last joined plan that was valid and cheaper than the best one at that time."""
        self._to_beat = to_beat
        self._pending: SearchState | None = None
        self._parts: dict[int, Snapshot] = {}

    @property
    def state(self) -> SearchState:
        return self._pending or SearchState(self.members[0].snapshot(), self.members[0].course)

    @property
    def is_divided(self) -> bool:
        """Whether the day was divided in the epoch that has just been run."""
        return bool(self._parts)

    def go_to(self, state: SearchState) -> None:
        self._pending = state

    def tasks(self, epoch: Epoch, division: Division | None) -> list[Callable[[], None]]:
        """Returns one task for each member. With no division, each works on the whole day."""
        return [partial(self._work, thread, epoch, division) for thread in range(len(self.members))]

    def meet(self, score: Callable[[Searcher], float]) -> None:
        """Joins the parts after an epoch. If the day was not divided, the best member's plan goes on."""
        if self._parts:
            parts = [self._parts[thread] for thread in range(len(self.members))]
            self._pending, self._parts = SearchState(joined(parts), self.members[0].course), {}
        elif len(self.members) > 1:
            best = min(self.members, key=score)
            self._pending = SearchState(best.snapshot(), best.course)
        else:
            self._pending = None

    def _work(self, thread: int, epoch: Epoch, division: Division | None) -> None:
        searcher = self.members[thread]
        if self._pending:
            searcher.follow(self._pending.course)
            searcher.load(self._pending.snapshot, division, thread)
            if thread == 0 and searcher.is_valid and searcher.cost < self._to_beat():
                self.found = searcher.snapshot()
        if epoch.moves is None:
            _anneal_by_the_clock(searcher, epoch)
        else:
            _anneal_by_moves(searcher, epoch, epoch.moves)
        if division:
            self._parts[thread] = searcher.snapshot(own_part=True)


def _anneal_by_moves(searcher: Searcher, epoch: Epoch, moves: int) -> None:
    for done in range(0, moves, _MOVES_A_SLICE):
        if epoch.halt.is_set():
            return
        count = min(_MOVES_A_SLICE, moves - done)
        searcher.anneal(count, epoch.start + (epoch.end - epoch.start) * (done + count) / moves)


def _anneal_by_the_clock(searcher: Searcher, epoch: Epoch) -> None:
    """Anneals until the deadline. Kernels have no clock, so moves go in slices sized by recent speed."""
    begun = now = time.monotonic()
    length, speed = max(epoch.deadline - begun, 1e-3), 2e4
    while not epoch.halt.is_set():
        seconds = max(min(_SLICE_SECONDS, epoch.deadline - now), 1e-3)
        moves, share = max(50, int(speed * seconds)), min(1.0, (now + seconds - begun) / length)
        searcher.anneal(moves, epoch.start + (epoch.end - epoch.start) * share)
        taken, now = time.monotonic() - now, time.monotonic()
        speed = min(10 * speed, moves / max(taken, 1e-6))
        if now >= epoch.deadline:
            return
