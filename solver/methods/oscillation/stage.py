"""The main search: rounds of annealing that each end in a valid plan, and the best plan of them all."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cached_property
from math import inf

import numpy as np

from solver.methods.oscillation.dividing import Divider
from solver.methods.oscillation.mix import Mix
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.round import Record, Round
from solver.methods.oscillation.searcher import Searcher
from solver.methods.oscillation.settings import affordable_heat, settings_for
from solver.methods.oscillation.snapshots import Snapshot, timetable_snapshot
from solver.methods.oscillation.tables import SearchTables
from solver.methods.oscillation.team import SearchState, Team
from solver.problem.money import HALF_CENT
from solver.stopping.meter import Meter

_SEVERE_EXCESS = 0.1
"""The movements beyond slot limits, per scheduled flight, at which a day counts as fully severe."""
_PLANS_REMEMBERED = 6
"""How many of the states in which rounds ended are kept for Mansi's large step."""


class Oscillation:
    """Runs rounds of annealing on one problem, and keeps the best valid state."""

    def __init__(self, problem: Problem, first: Snapshot, threads: int, meter: Meter) -> None:
        self._problem, self._meter, self._threads = problem, meter, threads
        self._tables = SearchTables(problem)
        self.settings = settings_for(problem)
        self._generator = np.random.default_rng(problem.options.seed)
        self._divider = Divider(problem, self.settings, self._generator)
        self.mix = Mix(self.settings)
        self._leader = self.searcher(first, int(self._generator.integers(2**63)))
        self._first = self._leader.snapshot()
        self._record = Record(self._first)
        self.met: deque[Snapshot] = deque(maxlen=_PLANS_REMEMBERED)
        """The states in which the last rounds ended."""

    @property
    def best(self) -> Snapshot:
        """The cheapest valid state so far. At first it has the first plan's routes, which may have gaps."""
        return self._record.best

    @property
    def aircraft_in_breach(self) -> list[str]:
        """The aircraft for which ``close_gaps`` has found no visits."""
        return [self._problem.fleet[tail].name for tail in self._leader.tails_in_breach]

    def close_gaps(self, keep_going: Callable[[], bool], start: Snapshot | None = None) -> Snapshot:
        """Find crews and visits for a state's flights, or else cancel them, and return the last state.

        Without ``start`` it works on the first state, which the result replaces. The weights of the gaps grow
        with the moves and not with the clock, so it takes as long as it needs, or gives up.
        """
        searcher, settings = self._leader, self.settings
        if start is not None:
            searcher.load(start)
        searcher.heat_to_close_gaps()
        steps, idle, fewest = 0, 0, inf
        while not searcher.is_valid and idle < settings["first_patience"] and keep_going():
            steps += 1
            searcher.aim_at_gaps(may_cancel=steps > settings["first_steps_without_cancelling"])
            moves = settings["first_moves"] + settings["first_moves_per_gap"] * searcher.gaps
            searcher.anneal(int(moves), steps * settings["first_step"])
            left = searcher.gaps + searcher.excess + searcher.faults
            idle, fewest = 0 if left < fewest else idle + 1, min(fewest, left)
        found = searcher.snapshot()
        if start is None:
            self._first = self._record.best = found
        return found

    def searcher(self, start: Snapshot | None, seed: int = 0) -> Searcher:
        return Searcher(self._problem, self._tables, self.settings, start, seed)

    @contextmanager
    def hot_round(self, share_day: bool = True, afresh: bool = False, moves: float = inf) -> Iterator[Round]:
        """Yields a round that starts from the timetable if it may, or on a mild day from a better plan.

        On a severe day, flights that a short round has cancelled are slow to come back, so its plan is not
        used. ``moves`` is about how many moves each thread will have time for.
        """
        timetable, excess, gaps = self._timetable
        severity = min(1.0, excess / _SEVERE_EXCESS / max(1, len(self._problem.flights)))
        hot, base_weight, slot_growth = (
            float(np.interp(severity, (0, 1), (self.settings[name], self.settings[f"{name}_if_severe"])))
            for name in ("hot", "base_weight", "slot_growth")
        )
        hot *= affordable_heat(self._problem, moves * self._team_size(share_day))
        gaps = max(gaps, int(self.settings["gaps_allowed"] * len(self._problem.flights)))
        for searcher in self._searchers:
            if self._problem.constraints.most_changes is None:
                searcher.heat(hot, base_weight, excess, slot_growth, gaps)
            else:  # Otherwise it would use up its changes before the slot limits are kept.
                searcher.heat_within_slots(hot)
        resumes = not afresh and severity < 0.5 and self.best is not self._first
        with self._round(self.best if resumes or timetable is None else timetable, share_day) as round_:
            yield round_

    def polish(self, start: Snapshot, seconds: float, keep_going: Callable[[], bool]) -> None:
        """Runs a cold round from a valid state. A warmer one would undo the work of column generation."""
        for searcher in self._searchers:
            searcher.heat_within_slots(self.settings["cold"])
        with self._round(start, share_day=True) as round_:
            round_.finish(seconds, 0, keep_going)

    def take_back(self, start: Snapshot) -> None:
        """Undo each change of a valid state that does not pay its price, in passes while they gain.

        With crews, each pass is slow and finds a little more, so the time left ends the passes too.
        """
        searcher, before = self._leader, np.inf
        searcher.heat_within_slots(self.settings["cold"])
        searcher.load(start)
        while searcher.is_valid and searcher.cost < before - HALF_CENT:
            before, began = searcher.cost, self._meter.now()
            searcher.take_back()
            if self._problem.crews and self._meter.left() <= 2 * (self._meter.now() - began):
                break
        self._record.offer(searcher)

    @cached_property
    def _searchers(self) -> list[Searcher]:
        seeds = self._generator.integers(2**63, size=self._threads - 1).tolist()
        return [self._leader, *(self.searcher(None, seed) for seed in seeds)]

    @cached_property
    def _timetable(self) -> tuple[Snapshot | None, int, int]:
        """The timetable's state, excess and gaps. The state is None if it could break a hard constraint."""
        situation = self._problem.situation
        if situation.pins or situation.parent or self._problem.kept_visits or self._problem.first.trips:
            return None, 0, 0
        self._leader.load(timetable_snapshot(self._problem))
        # The first plan has found a way to these visits, which the search might miss.
        if self._leader.faults:
            self._leader.load(timetable_snapshot(self._problem, self._leader.faulty_tails))
        return self._leader.snapshot(), self._leader.excess, self._leader.gaps

    def _team_size(self, share_day: bool) -> int:
        # Crews, counters and a limit on changes run through the whole day, so no part could keep them alone.
        is_divisible = not self._problem.has_gaps_to_mind and self._problem.constraints.most_changes is None
        return min(self._threads, self._divider.most_threads()) if share_day and is_divisible else 1

    @contextmanager
    def _round(self, start: Snapshot, share_day: bool) -> Iterator[Round]:
        count = -(-self._threads // self._team_size(share_day))
        teams = [Team(self._searchers[first::count], lambda: self.best.cost) for first in range(count)]
        for team in teams:
            team.go_to(SearchState(start, team.members[0].course))
        with ThreadPoolExecutor(self._threads, "oscillation") as pool:
            yield Round(teams, pool, self._meter, self._divider, self.mix, self._record, self.settings)
        self.met.extend(team.members[0].snapshot() for team in teams if team.members[0].is_valid)
