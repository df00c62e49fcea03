"""One round of annealing, from hot to cold, on every core."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor, wait

import numpy as np

from solver.methods.oscillation.dividing import Divider
from solver.methods.oscillation.kernels.maintenance import MISSED
from solver.methods.oscillation.mix import Mix
from solver.methods.oscillation.searcher import Searcher
from solver.methods.oscillation.snapshots import Snapshot
from solver.methods.oscillation.team import Epoch, SearchState, Team
from solver.problem.money import HALF_CENT
from solver.stopping.meter import MOVES_A_SECOND, Meter

_POLL_SECONDS = 0.1
_FEWEST_EPOCHS = 12
"""A short stretch is cut into this many epochs, if each keeps half of its usual length."""
_EXCHANGES = (0.45, 0.6, 0.75, 0.85)
"""The points of a round at which the worse half of the teams continue from the best team's plan."""


class Record:
    """The cheapest valid state so far. Only one thread offers states, so that no race decides a tie."""

    def __init__(self, first: Snapshot) -> None:
        self.best = first

    def offer(self, state: Searcher | Snapshot | None) -> None:
        if state is None or (self.best.is_valid and state.cost >= self.best.cost - HALF_CENT):
            return
        if isinstance(state, Snapshot):
            self.best = state
        elif state.is_valid:
            self.best = state.snapshot()


class Round:
    """One round of annealing, run in epochs after which the threads compare or join their plans."""

    def __init__(
        self,
        teams: Sequence[Team],
        pool: Executor,
        meter: Meter,
        divider: Divider,
        mix: Mix,
        record: Record,
        settings: Mapping[str, float],
    ) -> None:
        self._teams, self._pool, self._meter = teams, pool, meter
        self._divider, self._mix, self._record, self._settings = divider, mix, record, settings
        self.searchers = [member for team in teams for member in team.members]
        self._progress = 0.0

    def advance(self, to: float, seconds: float, keep_going: Callable[[], bool]) -> bool:
        """Anneals until the share ``to`` of the round is done. Returns False if it was told to stop.

        ``keep_going`` is called several times a second, on this thread.
        """
        usual = self._settings["epoch"]
        epochs = max(1, round(seconds / max(min(usual, seconds / _FEWEST_EPOCHS), usual / 2)))
        end, points = self._meter.now() + seconds, np.linspace(self._progress, to, epochs + 1)[1:].tolist()
        while points:
            left = end - self._meter.now()
            if left < seconds / epochs * (len(points) - 1.5):
                points.pop(0)  # The round is late, so this epoch is skipped.
            elif not self._run_epoch(points.pop(0), left / (len(points) + 1), keep_going):
                return False
        return True

    def finish(self, seconds: float, overtime: float, keep_going: Callable[[], bool]) -> bool:
        """Cools to the end, and goes on for up to ``overtime`` seconds while no thread has a valid plan."""
        pace = max(1 - self._progress, 0.05) / max(seconds, 1e-3)
        latest, length = self._meter.now() + seconds + overtime, min(self._settings["epoch"], seconds / 10)
        going = self.advance(max(1.0, self._progress), seconds, keep_going)
        while going and not any(searcher.is_valid for searcher in self.searchers):
            if self._meter.now() + length >= latest or length <= 0:
                break
            going = self._run_epoch(self._progress + pace * length, length, keep_going)
        return going

    def look_ahead(self, seconds: float, keep_going: Callable[[], bool]) -> bool:
        """Cools quickly to get a valid plan to fall back on, and then returns to where the round was."""
        progress, states = self._progress, [team.state for team in self._teams]
        going = self.finish(seconds, seconds, keep_going)
        self._progress = progress
        for team, state in zip(self._teams, states, strict=True):
            team.go_to(state)
        return going

    def _run_epoch(self, to: float, seconds: float, keep_going: Callable[[], bool]) -> bool:
        moves = max(1, round(seconds * MOVES_A_SECOND)) if self._meter.counts_work else None
        epoch = Epoch(self._progress, to, self._meter.now() + seconds, moves, threading.Event())
        exchanging = len(self._teams) > 1 and any(self._progress < point <= to for point in _EXCHANGES)
        whole = exchanging or to >= 1
        tasks = []
        for team in self._teams:
            alone = whole or len(team.members) == 1
            division = None if alone else self._divider.divide(team.state.snapshot, len(team.members))
            tasks += team.tasks(epoch, division)
        self._wait_for(tasks, epoch, keep_going)
        self._meter.charge(seconds)
        self._progress = to
        self._meet(exchanging)
        return not epoch.halt.is_set()

    def _wait_for(
        self, tasks: Sequence[Callable[[], None]], epoch: Epoch, keep_going: Callable[[], bool]
    ) -> None:
        running = [self._pool.submit(task) for task in tasks]
        try:
            while keep_going():
                if not wait(running, _POLL_SECONDS).not_done:
                    return
            epoch.halt.set()
        except BaseException:
            epoch.halt.set()
            raise
        finally:
            for task in running:
                task.result()

    def _meet(self, exchanging: bool) -> None:
        self._mix.adapt(self.searchers)
        weight = float(np.mean([searcher.base_weight for searcher in self.searchers]))

        def score(searcher: Searcher) -> float:
            missed = (searcher.faults / MISSED + searcher.gaps) * self._settings["fault_weight"]
            return searcher.cost + weight * searcher.excess + missed

        for team in self._teams:
            self._record.offer(team.found)
            if not team.is_divided:
                self._record.offer(min(team.members, key=lambda member: (not member.is_valid, member.cost)))
            team.meet(score)
        if exchanging:
            ranked = sorted(self._teams, key=lambda team: min(map(score, team.members)))
            best: SearchState = ranked[0].state
            for team in ranked[(len(ranked) + 1) // 2 :]:
                team.go_to(best)
