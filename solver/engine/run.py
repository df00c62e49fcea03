"""A run's clock, its callbacks, and its best plan, which must have passed the checker."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple, TypeAlias

from loky import cpu_count

from solver.engine.settings import RUN
from solver.model.flights import FlightKey
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.result import FALLBACK, Conflict, Progress, Result, Stage
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.problem.money import HALF_CENT
from solver.problem.reseating import Reseating
from solver.rules import Changes, Objective, Report, check_plan
from solver.rules.objective import Part
from solver.rules.round_trips import newly_broken_round_trips
from solver.stopping.budget import Budget

logger = logging.getLogger(__name__)


class Unfinished(NamedTuple):
    """A plan in which the search has left flights without a crew, or beyond a limit of maintenance."""

    plan: Plan
    aircraft_in_breach: list[str]


class _Kept(NamedTuple):
    plan: Plan
    report: Report
    objective: float
    parts: tuple[Part, ...] = ()
    description: str = ""
    """The kind of fallback whose flights the plan has. It is empty if a stage has found them."""


@dataclass
class Attempt:
    """The outcome of running a stage under ``Run.attempt``."""

    failure: str = ""
    """The exception that the stage raised, as text, or an empty string."""

    @property
    def conflict(self) -> Conflict:
        """The conflict to report if the failure has left the run without a plan."""
        return Conflict(
            False, f"No valid plan was found, though one may exist. A stage failed. {self.failure}"
        )


class Run:
    """One run of the solver, with its time limit, its stages so far, its best plan and its fallback."""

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
        self.after_first_plan: Callable[[Demand], None] | None = None
        """Work that waits for the first plan. It is given the demand, which is slow to build."""
        self.share_for_a_first_plan = 1.0
        """The share of the time limit after which the stages give up if they have no valid plan."""
        self.handover_seconds = 0.0
        """The seconds that it takes to turn a stage's state into a checked plan."""
        self.handovers_at_the_end = 2
        """The stages leave this many times ``handover_seconds`` of the time limit unused."""
        self.unfinished: Unfinished | None = None
        """How far the search has come, if it has found no valid plan."""
        self._on_progress, self._should_stop = on_progress, should_stop
        self._started = time.monotonic() if started is None else started
        self._stage_started = time.monotonic()
        self._told = ("", 0.0)
        self._stopped = False
        self._stages: list[Stage] = []
        self._whole: Run | None = None
        self._best: _Kept | None = None
        self._fallback: _Kept | None = None
        """The fallback plan. It is kept apart, so that it affects no stage until it is taken up."""
        self._refusals: list[str] = []
        """The failures and the refused plans since the last stage ended, as messages."""
        self._first_valid_seconds: float | None = None
        self._curve: list[tuple[float, float]] = []

    @property
    def threads(self) -> int:
        """The number of threads for the search. Under a work limit it does not depend on the cores."""
        cores = cpu_count()  # Unlike os.cpu_count, this keeps within a container's quota.
        wanted = self.options.threads or cores
        return wanted if self.options.work_limit else min(wanted, cores)

    @property
    def deadline(self) -> float:
        share = 1.0 if self._best or self._fallback else self.share_for_a_first_plan
        return self._started + share * self.options.time_limit

    @property
    def has_plan(self) -> bool:
        """Whether the stages have a plan to work on. A fallback counts once it is taken up."""
        return self._best is not None

    @property
    def has_fallback(self) -> bool:
        return self._fallback is not None

    def budget(self, stage: str) -> Budget:
        """Returns the time left, less that for finishing the last plan. Polling it reports progress."""
        margin = self.handovers_at_the_end * self.handover_seconds + min(
            RUN.exit_seconds, self.options.time_limit / 10
        )
        return Budget(self.deadline - margin, lambda: not self.keep_going(stage))

    def part(self, situation: Situation, seconds: float, start: Plan | None = None) -> "Run":
        """Returns a run within this one, which shares the list of stages but keeps its own plans."""

        own, other = self.situation.instance, situation.instance
        has_same_rules = own.crew is other.crew and own.maintenance is other.maintenance

        def tell(progress: Progress) -> None:
            self.keep_going(progress.stage, *((progress.cost, progress.objective) if has_same_rules else ()))

        options = replace(self.options, time_limit=max(0.01, min(seconds, self.deadline - time.monotonic())))
        part = Run(situation, options, tell, self.is_stopped, start=start)
        part._stages, part._refusals, part._whole = self._stages, self._refusals, self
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
        """Whether no better plan is worth looking for, which can be true only in ``operations``.

        There no change earns anything, so a plan that costs nothing is the best. One that changes no flight
        and costs only its maintenance visits is left alone too.
        """
        assert self._best is not None
        cost, changes = self.report.cost, self.report.changes
        excused = cost.operating_decrease - ((cost.maintenance or 0.0) if changes == Changes() else 0.0)
        rest = self._best.objective + self.situation.instance.costs.weights.operating * excused
        return (
            self.options.profile == "operations"
            and not (changes.cancelled or changes.swapped)
            and rest < HALF_CENT
        )

    def discount(self, seconds: float) -> None:
        """Leaves these past seconds out of the time that the run has used."""
        self._started += seconds
        self._stage_started += seconds

    def is_stopped(self) -> bool:
        self._stopped = self._stopped or (self._should_stop is not None and self._should_stop())
        return self._stopped

    def keep_going(self, stage: str, cost: float | None = None, objective: float | None = None) -> bool:
        """Reports progress, and returns False if the caller wants to stop. It is cheap to call often."""
        now, (told_stage, told_at) = time.monotonic(), self._told
        if stage == told_stage and now < told_at + RUN.progress_seconds:
            return not self._stopped
        self._told = stage, now
        if cost is not None and (fallback := self._leading_fallback):
            cost = min(cost, fallback.report.cost.total)
            objective = objective and min(objective, fallback.objective)
        if cost is not None:
            self._extend_curve(cost)
        if self._on_progress:
            seconds = 0.0 if stage == "compiling" else now - self._started
            figures = (self._cost, self._objective) if cost is None else (round(cost, 2), objective)
            self._on_progress(Progress(stage, seconds, *figures))
        return not self.is_stopped()

    def begin_with(self, make_plan: Callable[[], Plan]) -> Conflict | None:
        """Checks the first plan, and returns a conflict if it is not valid.

        Its routes are valid. A violation on flights that have left, such as overbooking, proves the conflict.
        """
        began = time.monotonic()
        report = self.consider(make_plan())
        self.handover_seconds = time.monotonic() - began
        if report.valid:
            return None
        reasons = " ".join(violation.message for violation in report.violations[: RUN.violations_named])
        flights = {key: None for violation in report.violations for key in violation.flights}
        proved = any(self._have_left(violation.flights) for violation in report.violations)
        if proved:
            message = (
                f"No valid plan exists. {reasons} The plain reading of the rules (--rules plain) lifts this."
            )
        else:
            message = f"No valid plan was found, though one may exist. {reasons}"
        return Conflict(
            proved, message, tuple(map(self.situation.instance.naming.flight, flights)), plain_helps=proved
        )

    def offer(self, plan: Plan) -> Report:
        """Does what ``consider`` does, and records a failure of the stage if the plan is not valid."""
        report = self.consider(plan)
        if not report.valid:
            logger.warning("A plan was dropped, as the checker refused it: %s", report.violations[0].message)
            self._refusals.append(f"The checker refused its plan: {report.violations[0].message}")
        return report

    def pass_on(self, plan: Plan, _: Report) -> None:
        """Offers a plan. This is the ``on_plan`` of a part whose plans are valid in this run too."""
        self.offer(plan)

    def consider(self, plan: Plan) -> Report:
        """Keeps the plan if it is valid and no dearer than the best."""
        began = time.monotonic()
        found = self._judged(plan)
        if found.report.valid and _is_no_dearer(found, self._best):
            if self._best and self._best.description and plan.flown == self._best.plan.flown:
                found = found._replace(description=self._best.description)
            self._best = found
            self._announce(found)
        self.handover_seconds = self.handover_seconds or 2 * (time.monotonic() - began)
        return found.report

    def hold(self, plan: Plan | None, description: str) -> bool:
        """Makes the plan the fallback, unless a cheaper one is held. Returns whether it is valid."""
        if plan is None or not (found := self._judged(plan)).report.valid:
            return False
        if _is_no_dearer(found, self._fallback):
            self._fallback = found._replace(description=description)
            self._announce(self._fallback)
        return True

    def take_up_fallback(self) -> bool:
        """Makes the fallback the stages' plan if they have none as good, and returns whether it did."""
        fallback = self._leading_fallback
        self._best = fallback or self._best
        return fallback is not None

    @contextmanager
    def attempt(self, stage: str) -> Iterator[Attempt]:
        """Lets an exception end the stage and not the run. Ctrl-C is no ``Exception``, so it ends both."""
        attempt = Attempt()
        try:
            yield attempt
        except Exception as error:
            logger.warning("The stage %s failed, and the run goes on without it.", stage, exc_info=True)
            attempt.failure = f"{type(error).__name__}: {error}"
            self._refusals.insert(0, attempt.failure)
            self.end_stage(stage)

    def end_stage(self, name: str, bound: float | None = None, note: str = "", **figures: float) -> None:
        """Adds a stage to the report, with the time since the last one and any failure."""
        now, failure = time.monotonic(), self._refusals[0] if self._refusals else ""
        self._refusals.clear()
        seconds = round(now - self._stage_started, 3)
        self._stages.append(Stage(name, seconds, self._cost, bound, note, figures, failure))
        run: Run | None = self
        while run is not None:
            run._stage_started, run = now, run._whole

    def result(self, conflict: Conflict | None) -> Result:
        """Returns the run's result. ``conflict`` is reported only if there is no plan and no fallback."""
        if self._refusals:
            self.end_stage("checking")
        best = self._leader
        if best and best.description:
            found = "no valid plan" if conflict else "no better routes"
            self.end_stage(
                FALLBACK, note=f"The search found {found}, so the flights are those of {best.description}."
            )
        if best:
            self._extend_curve(best.report.cost.total)
        if self._on_progress and best:
            self._on_progress(
                Progress("checking", time.monotonic() - self._started, self._cost, self._objective)
            )
        return Result(
            plan=best.plan if best else None,
            report=best.report if best else None,
            objective=best.parts if best else (),
            conflict=None if best else conflict,
            options=self.options,
            stages=tuple(self._stages),
            first_valid_seconds=self._first_valid_seconds,
            stopped=self._stopped,
            curve=tuple(self._curve),
            threads=self.threads,
        )

    @property
    def _leading_fallback(self) -> _Kept | None:
        """The fallback if it beats the stages' plan. A paper's baseline uses it only if it has no plan."""
        fallback, best = self._fallback, self._best
        if best is not None and (self.options.variant is not None or _is_no_dearer(best, fallback)):
            return None
        return fallback

    @property
    def _leader(self) -> _Kept | None:
        return self._leading_fallback or self._best

    @property
    def _cost(self) -> float | None:
        return leader.report.cost.total if (leader := self._leader) else None

    @property
    def _objective(self) -> float | None:
        return round(leader.objective, 2) if (leader := self._leader) else None

    def _judged(self, plan: Plan, may_reseat: bool = True) -> _Kept:
        """Checks the plan, and in ``operations`` also that round trips and confirmed seats are kept.

        Not every method knows of confirmed seats, so those who have lost one are given it back first.
        """
        situation = self.situation
        report = check_plan(situation, plan)
        objective = Objective(situation, plan, report, self.options)
        if report.valid and self.options.profile == "operations":
            lost_seats = objective.lost_seats()
            if lost_seats and may_reseat:
                demand = Demand(situation, self.options)
                groups = Reseating(situation.instance, demand, plan).seat(demand.groups(plan))
                return self._judged(replace(plan, trips=demand.trips(groups)), may_reseat=False)
            broken = [violation for _, violation in newly_broken_round_trips(situation, plan)]
            report = replace(report, violations=(*broken, *lost_seats))
        return (
            _Kept(plan, report, objective.total, objective.parts)
            if report.valid
            else _Kept(plan, report, inf)
        )

    def _announce(self, kept: _Kept) -> None:
        if self._first_valid_seconds is None:
            self._first_valid_seconds = round(time.monotonic() - self._started, 3)
        if kept is self._leader:
            self._extend_curve(kept.report.cost.total)
            if self.on_plan:
                self.on_plan(kept.plan, kept.report)

    def _extend_curve(self, cost: float) -> None:
        if not self._curve or self._curve[-1][1] != round(cost, 2):
            self._curve.append((round(time.monotonic() - self._started, 3), round(cost, 2)))

    def _have_left(self, flights: tuple[FlightKey, ...]) -> bool:
        statuses, start = self.situation.statuses, self.situation.clock
        return bool(flights) and all(key in statuses and statuses[key].earliest < start for key in flights)


def _is_no_dearer(one: _Kept, other: _Kept | None) -> bool:
    return other is None or one.objective < other.objective + HALF_CENT


Recovery: TypeAlias = Callable[[Run], Conflict | None]
"""A function that leaves a valid plan in the run, or returns why there is none."""


def attempted(stage: str, recovery: Recovery, run: Run) -> Conflict | None:
    """Runs a recovery. An exception becomes a conflict, unless a plan has been found by then."""
    with run.attempt(stage) as attempt:
        return recovery(run)
    return None if run.has_plan else attempt.conflict
