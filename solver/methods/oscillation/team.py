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
    """Like ``start``, as a share of the round."""
    deadline: float
    moves: int | None
    """Under a work limit, in place of the deadline."""
    halt: threading.Event


class SearchState(NamedTuple):
    snapshot: Snapshot
    course: Course


class Team:
    def __init__(self, members: Sequence[Searcher], to_beat: Callable[[], float]) -> None:
        self.members = members
        self.found: Snapshot | None = None
        """A joined plan that was valid, and the cheapest so far."""
        self._to_beat = to_beat
        self._pending: SearchState | None = None
        self._parts: dict[int, Snapshot] = {}

    @property
    def state(self) -> SearchState:
        return self._pending or SearchState(self.members[0].snapshot(), self.members[0].course)

    @property
    def is_divided(self) -> bool:
        """In the epoch that has just been run."""
        return bool(self._parts)

    def go_to(self, state: SearchState) -> None:
        self._pending = state

    def tasks(self, epoch: Epoch, division: Division | None) -> list[Callable[[], None]]:
        """One for each member. With no division, each has the whole day."""
        return [partial(self._work, thread, epoch, division) for thread in range(len(self.members))]

    def meet(self, score: Callable[[Searcher], float]) -> None:
        """After an epoch: the parts are joined, or if there are none the best member's plan goes on."""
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
    """The kernel has no clock: it is given slices of moves, sized by the speed of the last one."""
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
