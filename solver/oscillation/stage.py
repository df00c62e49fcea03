"""Rounds of annealing on every core, each longer than the last and each ending in a valid plan."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from solver.oscillation.blueprint import Blueprint
from solver.oscillation.problem import Problem, Snapshot
from solver.oscillation.searcher import Searcher
from solver.oscillation.tuning import settings_for

ROUND_ENDS = (0.04, 0.2, 1.0)
"""As shares of the stage's time. Short rounds come first, so that stopping early is still of use."""

_SLICE_SECONDS = 0.02
_SNAPSHOT_SECONDS = 0.25
_POLL_SECONDS = 0.1


class Oscillation:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._blueprint = Blueprint(problem)
        weights = problem.situation.instance.costs.weights
        self.settings = settings_for(
            problem.options.profile, max(0.001, (weights.operating + weights.passenger) / 2)
        )
        self._lock = threading.Lock()
        self._stop = threading.Event()
        self.best = self.searcher(problem.valid_start()).snapshot()
        """The cheapest valid state so far: at first stage 1's routes, with the passengers seated."""

    def searcher(self, start: Snapshot, seed: int = 0) -> Searcher:
        return Searcher(self._problem, self._blueprint, self.settings, start, seed)

    def run(self, deadline: float, threads: int, keep_going: Callable[[], bool]) -> None:
        """Calls back several times a second, on the caller's thread."""
        if not self._problem.working_tails:
            return
        start = self._problem.timetable_start()
        excess = self.searcher(start).excess
        now = time.monotonic()
        ends = [now + share * (deadline - now) for share in ROUND_ENDS]
        with ThreadPoolExecutor(threads, "oscillation") as pool:
            searches = [pool.submit(self._search, thread, start, excess, ends) for thread in range(threads)]
            try:
                while True:
                    done, running = wait(searches, _POLL_SECONDS, FIRST_EXCEPTION)
                    for search in done:
                        search.result()
                    if not running or not keep_going():
                        break
            finally:
                self._stop.set()

    def _search(self, thread: int, start: Snapshot, excess: int, ends: list[float]) -> None:
        """Each round after the first starts from the best plan of any thread."""
        settings = self.settings
        severity = min(1.0, 10 * excess / max(1, len(self._problem.flights)))
        hot, base_weight = (
            settings[name] + severity * (settings[f"{name}_if_severe"] - settings[name])
            for name in ("hot", "base_weight")
        )
        for number, end in enumerate(ends):
            if self._stop.is_set() or time.monotonic() >= end:
                continue
            searcher = self.searcher(
                self.best if number else start, hash((self._problem.options.seed, thread, number)) % 2**63
            )
            searcher.heat(hot, base_weight, excess)
            self._anneal_until(searcher, end)

    def _anneal_until(self, searcher: Searcher, end: float) -> None:
        """The kernel has no clock: it is given slices of moves, sized by the speed of the last one."""
        begun = now = saved = time.monotonic()
        moves = 200
        while now < end and not self._stop.is_set():
            seconds = min(_SLICE_SECONDS, (end - begun) / 100)
            searcher.anneal(moves, min(1.0, (now + seconds - begun) / (end - begun)))
            taken, now = time.monotonic() - now, time.monotonic()
            moves = max(50, min(2 * moves, int(moves * seconds / max(taken, 1e-6))))
            if now > saved + _SNAPSHOT_SECONDS and self._offer(searcher):
                saved = now
        self._offer(searcher)

    def _offer(self, searcher: Searcher) -> bool:
        if not searcher.is_valid or searcher.cost >= self.best.cost - 0.005:
            return False
        snapshot = searcher.snapshot()
        with self._lock:
            self.best = min(self.best, snapshot, key=lambda kept: kept.cost)
        return True
