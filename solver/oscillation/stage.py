"""Rounds of annealing, each on every core and each ending in a valid plan."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from itertools import count

import numpy as np

from solver.model.plan import Plan
from solver.oscillation.blueprint import Blueprint
from solver.oscillation.problem import Problem, Snapshot
from solver.oscillation.searcher import Searcher
from solver.oscillation.tuning import settings_for

_SLICE_SECONDS = 0.02
_SNAPSHOT_SECONDS = 0.25
_POLL_SECONDS = 0.1
_SEVERE_EXCESS = 0.1
"""Movements beyond their slots, for each scheduled flight, on the most severe day."""


class Oscillation:
    def __init__(self, problem: Problem, threads: int) -> None:
        self._problem = problem
        self._blueprint = Blueprint(problem)
        self._threads = threads
        self._rounds = count()
        self._lock = threading.Lock()
        weights = problem.situation.instance.costs.weights
        self.settings = settings_for(problem.options.profile, (weights.operating + weights.passenger) / 2)
        self.best = self._first = self.searcher(problem.valid_start()).snapshot()
        """The cheapest valid state so far: at first stage 1's routes, with the passengers seated."""
        self._timetable = problem.timetable_start()
        self._excess = self.searcher(self._timetable).excess

    @property
    def saving(self) -> float:
        """In the official cost, of the best state against the first."""
        return self._first.official_cost - self.best.official_cost

    def searcher(self, start: Snapshot, seed: int = 0) -> Searcher:
        return Searcher(self._problem, self._blueprint, self.settings, start, seed)

    def oscillate(self, end: float, latest_end: float, keep_going: Callable[[], bool]) -> None:
        """One round from hot to cold. It runs over, until ``latest_end``, while slots are still overfull.

        On a mild day half the threads go on from the best plan. On a severe one all start afresh,
        since what a short round cancelled in its haste is slow to come back.
        """
        severity = min(1.0, self._excess / _SEVERE_EXCESS / max(1, len(self._problem.flights)))
        hot, base_weight = (
            float(np.interp(severity, (0, 1), (self.settings[name], self.settings[f"{name}_if_severe"])))
            for name in ("hot", "base_weight")
        )
        resume = self.best if severity < 0.5 and self.best is not self._first else self._timetable

        def warmed(thread: int, seed: int) -> Searcher:
            searcher = self.searcher(self._timetable if thread % 2 else resume, seed)
            searcher.heat(hot, base_weight, self._excess)
            return searcher

        self._run_round(warmed, end, latest_end, keep_going)

    def polish(self, plan: Plan, end: float, keep_going: Callable[[], bool]) -> None:
        """A cool round from a valid plan, which keeps within the slots throughout."""
        start = self._problem.snapshot(plan)

        def warmed(_: int, seed: int) -> Searcher:
            searcher = self.searcher(start, seed)
            searcher.heat_within_slots(self.settings["lukewarm"])
            return searcher

        self._run_round(warmed, end, end, keep_going)

    def _run_round(
        self,
        warmed: Callable[[int, int], Searcher],
        end: float,
        latest_end: float,
        keep_going: Callable[[], bool],
    ) -> None:
        """Calls ``keep_going`` several times a second, on the caller's thread."""
        if not self._problem.working_tails:
            return
        seeds = np.random.SeedSequence([self._problem.options.seed, next(self._rounds)]).generate_state(
            self._threads
        )
        over = threading.Event()

        def search(thread: int) -> None:
            self._anneal(warmed(thread, int(seeds[thread])), end, latest_end, over)

        with ThreadPoolExecutor(self._threads, "oscillation") as pool:
            running = {pool.submit(search, thread) for thread in range(self._threads)}
            try:
                while running and keep_going():
                    done, running = wait(running, _POLL_SECONDS, FIRST_EXCEPTION)
                    for finished in done:
                        finished.result()
            finally:
                over.set()

    def _anneal(self, searcher: Searcher, end: float, latest_end: float, over: threading.Event) -> None:
        """The kernel has no clock: it is given slices of moves, sized by the speed of the last one."""
        self._offer(searcher)
        begun = now = saved = time.monotonic()
        length = max(end - begun, _SLICE_SECONDS)
        moves, seconds = 200, min(_SLICE_SECONDS, length / 100)
        while not over.is_set() and now < (end if searcher.is_valid else latest_end):
            searcher.anneal(moves, (now + seconds - begun) / length)
            taken, now = time.monotonic() - now, time.monotonic()
            moves = max(50, min(2 * moves, int(moves * seconds / max(taken, 1e-6))))
            if now > saved + _SNAPSHOT_SECONDS and self._offer(searcher):
                saved = now
        self._offer(searcher)
        if searcher.is_valid:
            over.set()

    def _offer(self, searcher: Searcher) -> bool:
        if not searcher.is_valid or searcher.cost >= self.best.cost - 0.005:
            return False
        snapshot = searcher.snapshot()
        with self._lock:
            self.best = min(self.best, snapshot, key=lambda kept: kept.cost)
        return True
