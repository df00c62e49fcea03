"""A run's clock, its callbacks and its best plan, which only the checker lets in."""

import logging
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from solver.model.flights import FlightKey
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.result import Conflict, Progress, Result, Stage
from solver.model.situation import Situation
from solver.rules import Report, check_plan, objective
from solver.stopping.budget import Budget

logger = logging.getLogger(__name__)

_PROGRESS_SECONDS = 0.1
_EXIT_SECONDS = 0.4
_HALF_CENT = 0.005
_VIOLATIONS_NAMED = 5


class _Kept(NamedTuple):
    plan: Plan
    report: Report
    objective: float


class Run:
    def __init__(
        self,
        situation: Situation,
        options: Options,
        on_progress: Callable[[Progress], None] | None = None,
        should_stop: Callable[[], bool] | None = None,
        started: float | None = None,
        start: Plan | None = None,
    ) -> None:
        self.options = options
        self.situation = situation
        self.start = start
        """A plan to search from, valid or not."""
        self.on_plan: Callable[[Plan, Report], None] | None = None
        self.handover_seconds = 0.0
        """What it takes to turn a stage's state into a checked plan."""
        self._on_progress, self._should_stop = on_progress, should_stop
        self._started = time.monotonic() if started is None else started
        self._stage_started = time.monotonic()
        self._told = ("", 0.0)
        self._stopped = False
        self._stages: list[Stage] = []
        self._whole: Run | None = None
        self._best: _Kept | None = None
        self._first_valid_seconds: float | None = None

    @property
    def deadline(self) -> float:
        return self._started + self.options.time_limit

    @property
    def has_plan(self) -> bool:
        return self._best is not None

    def budget(self, stage: str) -> Budget:
        """The time left, less what the last plan needs on its way out. Asking it reports progress."""
        margin = 2 * self.handover_seconds + min(_EXIT_SECONDS, self.options.time_limit / 10)
        return Budget(self.deadline - margin, lambda: not self.keep_going(stage))

    def part(self, situation: Situation, seconds: float, start: Plan | None = None) -> "Run":
        """A run within this one, on another situation. Its stages are listed here; its plans are its own."""

        own, other = self.situation.instance, situation.instance
        has_same_rules = own.crew is other.crew and own.maintenance is other.maintenance

        def tell(progress: Progress) -> None:
            self.keep_going(progress.stage, progress.cost if has_same_rules else None)

        options = replace(self.options, time_limit=max(0.01, min(seconds, self.deadline - time.monotonic())))
        part = Run(situation, options, tell, self.is_stopped, start=start)
        part._stages, part._whole = self._stages, self
        return part

    @property
    def plan(self) -> Plan:
        assert self._best is not None
        return self._best.plan

    @property
    def report(self) -> Report:
        assert self._best is not None
        return self._best.report

    @property
    def objective(self) -> float:
        assert self._best is not None
        return self._best.objective

    @property
    def is_beyond_improvement(self) -> bool:
        """In ``operations`` no change earns anything, so a plan that costs nothing is the best."""
        assert self._best is not None
        cost = self.report.cost
        credit = self.situation.instance.costs.weights.operating * cost.operating_decrease
        unchanged = not (self.report.changes.cancelled or self.report.changes.swapped)
        return (
            self.options.profile == "operations" and unchanged and self._best.objective + credit < _HALF_CENT
        )

    def discount(self, seconds: float) -> None:
        """Takes time that has passed off the clock."""
        self._started += seconds
        self._stage_started += seconds

    def is_stopped(self) -> bool:
        self._stopped = self._stopped or (self._should_stop is not None and self._should_stop())
        return self._stopped

    def keep_going(self, stage: str, cost: float | None = None) -> bool:
        """Reports progress, and asks the caller. Cheap enough for an inner loop."""
        now, (told_stage, told_at) = time.monotonic(), self._told
        if stage == told_stage and now < told_at + _PROGRESS_SECONDS:
            return not self._stopped
        self._told = stage, now
        if self._on_progress:
            seconds = 0.0 if stage == "compiling" else now - self._started
            self._on_progress(Progress(stage, seconds, self._cost if cost is None else round(cost, 2)))
        return not self.is_stopped()

    def begin_with(self, make_plan: Callable[[], Plan]) -> Conflict | None:
        """Takes the first plan. Its routes are valid, so only a flight that has left can be overbooked."""
        began = time.monotonic()
        report = self._consider(make_plan())
        self.handover_seconds = time.monotonic() - began
        if report.valid:
            return None
        reasons = " ".join(violation.message for violation in report.violations[:_VIOLATIONS_NAMED])
        flights = {key: None for violation in report.violations for key in violation.flights}
        proved = any(self._have_left(violation.flights) for violation in report.violations)
        if proved:
            message = (
                f"No valid plan exists. {reasons} The plain reading of the rules (--rules plain) lifts this."
            )
        else:
            message = f"No valid plan was found, though one may exist. {reasons}"
        return Conflict(proved, message, tuple(map(str, flights)), plain_helps=proved)

    def offer(self, plan: Plan) -> Report:
        """Keeps the plan if it is valid and no dearer than the best."""
        report = self._consider(plan)
        if not report.valid:
            logger.warning("A plan was dropped, as the checker refused it: %s", report.violations[0].message)
        return report

    def end_stage(self, name: str, bound: float | None = None, note: str = "", **figures: float) -> None:
        now = time.monotonic()
        self._stages.append(
            Stage(name, round(now - self._stage_started, 3), self._cost, bound, note, figures)
        )
        run: Run | None = self
        while run is not None:
            run._stage_started, run = now, run._whole

    def result(self, conflict: Conflict | None) -> Result:
        if self._on_progress and self._best:
            self._on_progress(Progress("checking", time.monotonic() - self._started, self._cost))
        return Result(
            plan=self._best.plan if self._best else None,
            report=self._best.report if self._best else None,
            conflict=conflict,
            options=self.options,
            stages=tuple(self._stages),
            first_valid_seconds=self._first_valid_seconds,
            stopped=self._stopped,
        )

    @property
    def _cost(self) -> float | None:
        return self._best.report.cost.total if self._best else None

    def _consider(self, plan: Plan) -> Report:
        began = time.monotonic()
        report = check_plan(self.situation, plan)
        if report.valid:
            value = objective(self.situation, plan, report, self.options)
            if self._best is None or value < self._best.objective + _HALF_CENT:
                self._keep(_Kept(plan, report, value))
        self.handover_seconds = self.handover_seconds or 2 * (time.monotonic() - began)
        return report

    def _keep(self, kept: _Kept) -> None:
        if self._best is None:
            self._first_valid_seconds = round(time.monotonic() - self._started, 3)
        self._best = kept
        if self.on_plan:
            self.on_plan(kept.plan, kept.report)

    def _have_left(self, flights: tuple[FlightKey, ...]) -> bool:
        standings, start = self.situation.standings, self.situation.clock
        return bool(flights) and all(key in standings and standings[key].earliest < start for key in flights)


Recovery: TypeAlias = Callable[[Run], Conflict | None]
"""Leaves a valid plan in the run, or says why there is none."""
