"""A run's clock, its callbacks and its best plan, which only the checker lets in."""

import logging
import time
from collections.abc import Callable
from typing import NamedTuple

from solver.model.flights import FlightKey
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.result import Conflict, Progress, Result, Stage
from solver.model.situation import Situation
from solver.rules import Report, check_plan, objective

logger = logging.getLogger(__name__)

_PROGRESS_SECONDS = 0.1
_HALF_CENT = 0.005
_VIOLATIONS_NAMED = 5


class _Kept(NamedTuple):
    plan: Plan
    report: Report
    objective: float


class Run:
    def __init__(
        self,
        instance: Instance,
        options: Options,
        on_progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool] | None,
        started: float | None,
    ) -> None:
        self.options = options
        self.situation = Situation(instance, options.rules)
        self.handover_seconds = 0.0
        """What it takes to turn a stage's state into a checked plan."""
        self._on_progress, self._should_stop = on_progress, should_stop
        self._started = time.monotonic() if started is None else started
        self._stage_started = time.monotonic()
        self._told = ("", 0.0)
        self._stopped = False
        self._stages: list[Stage] = []
        self._best: _Kept | None = None
        self._first_valid_seconds: float | None = None

    @property
    def deadline(self) -> float:
        return self._started + self.options.time_limit

    @property
    def plan(self) -> Plan:
        assert self._best is not None
        return self._best.plan

    @property
    def report(self) -> Report:
        assert self._best is not None
        return self._best.report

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
            self._first_valid_seconds = round(time.monotonic() - self._started, 3)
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

    def offer(self, plan: Plan) -> None:
        report = self._consider(plan)
        if not report.valid:
            logger.warning("A plan was dropped, as the checker refused it: %s", report.violations[0].message)

    def end_stage(self, name: str, bound: float | None = None, note: str = "") -> None:
        now = time.monotonic()
        self._stages.append(Stage(name, round(now - self._stage_started, 3), self._cost, bound, note))
        self._stage_started = now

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
        report = check_plan(self.situation, plan)
        if report.valid:
            value = objective(self.situation, plan, report, self.options)
            if self._best is None or value < self._best.objective + _HALF_CENT:
                self._best = _Kept(plan, report, value)
        return report

    def _have_left(self, flights: tuple[FlightKey, ...]) -> bool:
        standings, start = self.situation.standings, self.situation.instance.window.start
        return bool(flights) and all(key in standings and standings[key].earliest < start for key in flights)
