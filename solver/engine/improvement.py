"""The stages that improve a run's plan, each for as long as it is given."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from solver.engine.run import Run, Unfinished
from solver.engine.settings import SHARING
from solver.engine.situations import may_speed_up, without_crews
from solver.methods.columns.stage import RESTRICTION, seat_passengers, seconds_to_converge
from solver.methods.large_steps.step import StepResult, StepTask
from solver.methods.mansi import stage as mansi
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.snapshots import Snapshot, plan_of, snapshot_of
from solver.methods.oscillation.stage import Oscillation
from solver.methods.sinclair.integrated import stage as integrated
from solver.methods.sinclair.rebuilding import stage as rebuilding
from solver.model.plan import Plan
from solver.problem.demand import Demand
from solver.rules.context import CheckContext
from solver.rules.crew import deadheads
from solver.stopping.meter import MOVES_A_SECOND, Meter


class LargeStep(NamedTuple):
    """One paper's method of improving a whole plan."""

    improve: Callable[[StepTask], StepResult]
    iterations_a_second: float
    """The work that a second stands for under a work limit."""


LARGE_STEPS = {
    "mansi": LargeStep(mansi.improve, 10.0),
    "rebuilding": LargeStep(rebuilding.improve, 10.0),
    "integrated": LargeStep(integrated.improve, 2.5),
}


class Improvement:
    """Runs the main search, column generation and the large steps on one run's plan."""

    def __init__(self, run: Run, first: Plan, keeps_visits: bool = False) -> None:
        options = run.options
        self._run = run
        self.meter = Meter(lambda: run.budget("").deadline, options.work_limit)
        if not may_speed_up(options):
            options = replace(options, without=(*options.without, "speed"))
        self._problem = Problem(run.situation, options, Demand(run.situation, options), first, keeps_visits)
        threads = run.threads
        self._oscillation = Oscillation(self._problem, snapshot_of(self._problem, first), threads, self.meter)
        self._offered = self._oscillation.best
        self._first_changes = self._offered.changes
        self._search_seconds, self._moves_reported, self._steps = 0.0, 0, 0
        self.moves_a_second = 0.0
        """The moves that one thread made in a second, in the last round."""
        self._threads = threads
        self._left_out: tuple[float, float] | None = None
        """The constants that the search leaves out of the objective and of the official cost."""
        self.failed: set[str] = set()
        """The stages that have raised an exception. They are not tried again."""

    @contextmanager
    def attempt(self, stage: str) -> Iterator[None]:
        with self._run.attempt(stage) as attempt:
            yield
        if attempt.failure:
            self.failed.add(stage)

    def close_gaps(self, stage: str) -> Unfinished | None:
        """Gives the first plan's flights crews and visits. Returns the unfinished plan if that fails."""
        if not self.best.is_valid:
            self._offered = self._oscillation.close_gaps(lambda: self._run.keep_going(stage))
            self._first_changes = self.best.changes
        return (
            None if self.best.is_valid else Unfinished(self.best_plan(), self._oscillation.aircraft_in_breach)
        )

    @property
    def demand(self) -> Demand:
        return self._problem.demand

    @property
    def best(self) -> Snapshot:
        """The best state of the main search."""
        return self._oscillation.best

    @property
    def objective(self) -> float:
        """The objective of ``best``. It lacks a constant until ``calibrate`` has been called with a plan."""
        return self.best.cost + (self._left_out[0] if self._left_out else 0)

    def calibrate(self) -> None:
        """Measures the constants that the search leaves out. The run's plan must be the search's best."""
        run, best = self._run, self.best
        if run.has_plan:
            self._left_out = run.objective - best.cost, run.report.cost.total - best.official_cost

    def best_plan(self) -> Plan:
        return plan_of(self._problem, self.best)

    @property
    def trouble(self) -> int:
        """The number of changes that the disruption forces, estimated from the first and the best plan."""
        return min(self.best.changes, 2 * self._first_changes + 10)

    @property
    def has_obligations(self) -> bool:
        """Whether any passengers must be carried, or must keep their booking."""
        return any(journey.must_arrive or journey.protected for journey in self._problem.demand.journeys)

    @property
    def can_search(self) -> bool:
        options = self._run.options
        has_moves = any(
            share for name, share in self._oscillation.settings.items() if name.endswith("_moves")
        )
        return (
            self._problem.working_tails > 0
            and has_moves
            and "oscillation" not in {*options.without, *self.failed}
        )

    @property
    def size(self) -> int:
        return len(self._problem.flights)

    @property
    def handover_seconds(self) -> float:
        """The time to convert and check a plan. Under a work limit it is estimated, so that runs repeat."""
        if self.meter.counts_work:
            return SHARING.handover_per_journey * len(self._problem.demand.journeys)
        return self._run.handover_seconds

    @property
    def seconds_for_columns(self) -> float:
        return seconds_to_converge(self.best.unhappy, self.handover_seconds) + 2 * self.handover_seconds

    def oscillate(
        self,
        seconds: float,
        look_ahead_at: Sequence[float] = (),
        share_day: bool = True,
        afresh: bool = False,
    ) -> None:
        """Runs one round from hot to cold. If the run is stopped, it cools quickly to get a valid plan."""
        meter, moves, began = self.meter, self._oscillation.mix.moves, self.meter.now()
        expected = seconds * (self.moves_a_second or MOVES_A_SECOND)
        with self._oscillation.hot_round(share_day, afresh, expected) as round_:
            going, reached = True, 0.0
            for point in look_ahead_at:
                length = (began + seconds - meter.now()) * (point - reached) / (1 - reached)
                going = going and round_.advance(point, length, self._keep_searching)
                going = going and round_.look_ahead(SHARING.look_ahead_share * seconds, self._keep_searching)
                reached = point
                self.publish()
            rest = began + seconds - meter.now()
            overtime = max(0.0, min(SHARING.overtime * seconds, meter.left() - rest))
            if not (going and round_.finish(rest, overtime, self._keep_searching)):
                hurry = min(SHARING.hurry, seconds / 4, meter.left() / 2)
                if hurry > 0:
                    round_.finish(hurry, hurry / 2, lambda: True)
        taken = max(meter.now() - began, 1e-6)
        self._search_seconds += taken
        self.moves_a_second = (self._oscillation.mix.moves - moves) / self._threads / taken

    def polish(self, seconds: float) -> None:
        """Runs a cold round of the search from the run's plan."""
        began = self.meter.now()
        start = snapshot_of(self._problem, self._run.plan)
        self._oscillation.polish(start, began + seconds - self.meter.now(), self._keep_searching)
        self._search_seconds += self.meter.now() - began
        self.end_oscillation()

    def take_back(self) -> None:
        """Undoes the changes of the run's plan that do not pay their price."""
        self._oscillation.take_back(snapshot_of(self._problem, self._run.plan))
        self._hand_over()
        self._run.end_stage("take back")

    def publish(self) -> None:
        """Hands the best plan to the run now, if the caller has asked for each plan as it is found."""
        if self._run.on_plan and not self.meter.counts_work:
            self._hand_over()

    def end_oscillation(self) -> None:
        self._hand_over()
        moves, seconds = self._oscillation.mix.moves - self._moves_reported, round(self._search_seconds, 3)
        self._moves_reported, self._search_seconds = self._oscillation.mix.moves, 0.0
        figures = {"moves": moves} if self.meter.counts_work else {"moves": moves, "search_seconds": seconds}
        self._run.end_stage("oscillation", None, "", **figures)

    def generate_columns(self, seconds: float) -> None:
        """Reseats the passengers of the run's plan by column generation."""
        run = self._run
        plan, cost = run.plan, run.report.cost.total
        budget = self.meter.budget(seconds, lambda: not run.keep_going("columns"))
        reserved = deadheads(CheckContext(run.situation, plan)) if plan.duties else {}
        seating = seat_passengers(run.situation, self._problem.demand, plan, budget, reserved)
        self.meter.charge(min(seconds, self.seconds_for_columns))
        if seating.plan is not plan:
            run.offer(seating.plan)
        bound = None if seating.most_to_save is None else round(cost - seating.most_to_save, 2)
        run.end_stage("columns", bound if self._has_bounds else None, RESTRICTION)

    def take_step(self, name: str, seconds: float) -> None:
        """Runs one of the papers' large steps, given the name of its package."""
        run, stage, self._steps = self._run, LARGE_STEPS[name], self._steps + 1
        budget = self.meter.budget(seconds, lambda: not run.keep_going(name))
        met = tuple(plan_of(self._problem, snapshot) for snapshot in self._oscillation.met if name == "mansi")
        iterations = max(1, int(seconds * stage.iterations_a_second)) if self.meter.counts_work else None
        seed = run.options.seed * 1000 + self._steps
        step = stage.improve(
            StepTask(
                without_crews(run.situation),
                self._problem.options,
                self._problem.demand,
                run.plan,
                met,
                budget,
                seed,
                iterations,
            )
        )
        self.meter.charge(seconds)
        if step.plan is not run.plan and self._problem.crews:
            start = snapshot_of(self._problem, replace(step.plan, duties=run.plan.duties))
            run.consider(
                plan_of(self._problem, self._oscillation.close_gaps(lambda: run.keep_going(name), start))
            )
        elif step.plan is not run.plan:
            run.offer(step.plan)
        bound, note = (step.bound, step.note) if self._has_bounds and not self._problem.crews else (None, "")
        run.end_stage(name, bound, note, **step.figures)

    @property
    def _has_bounds(self) -> bool:
        """Says whether the stages' models hold the whole objective, so that their bounds are true of it."""
        options = self._run.options
        return options.profile == "challenge" or options.prices.flights_only

    def _hand_over(self) -> None:
        if self.best is not self._offered:
            self._offered = self.best
            # Until it has a valid plan, the search may still lack seats for passengers who must be carried.
            keep = self._run.offer if self._run.has_plan else self._run.consider
            keep(self.best_plan())

    def _keep_searching(self) -> bool:
        run = self._run
        is_ahead = self._left_out is not None and self.objective < run.objective
        cost = self.best.official_cost + self._left_out[1] if self._left_out and is_ahead else None
        return run.keep_going("oscillation", cost, round(self.objective, 2)) and not self.meter.is_overdue
