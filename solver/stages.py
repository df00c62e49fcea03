"""The three stages in their order, and how they share the time."""

import time
from dataclasses import replace

from loky import cpu_count

from solver.columns.stage import RESTRICTION, seat_passengers, seconds_to_converge
from solver.demand import Demand
from solver.feasibility import find_routes
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.oscillation.problem import Problem
from solver.oscillation.stage import Oscillation
from solver.run import Run

_SHORT_ROUNDS = (0.03, 0.14)
"""As shares of the time left. They come before the long round, so that stopping early is still of use."""
_SHORTEST_ROUND_PER_FLIGHT = 1e-4
_OVERTIME = 0.3
_MOST_FOR_COLUMNS = 0.22
_WORTH_A_LAST_ROUND = 0.03
_EXIT_SECONDS = 0.4


def run_stages(run: Run) -> Conflict | None:
    run.keep_going("feasibility")
    routing = find_routes(run.situation, run.options, run.deadline, run.is_stopped, run.start)
    if isinstance(routing, Conflict):
        run.end_stage("feasibility")
        return routing
    demand = Demand(run.situation, run.options.profile)
    problem = Problem(run.situation, run.options, demand, routing.flights)
    cores = cpu_count()  # unlike os.cpu_count, within a container's quota
    oscillation = Oscillation(problem, min(run.options.threads or cores, cores))
    conflict = run.begin_with(lambda: problem.plan(oscillation.best))
    run.end_stage("feasibility", note=routing.note)
    if conflict is None and not run.is_beyond_improvement:
        _Improvement(run, problem, oscillation).use_the_time()
    return conflict


def improve(run: Run) -> None:
    """Spends the run's time on its valid plan. The visits stay where they are."""
    if run.is_beyond_improvement:
        return
    problem = Problem(
        run.situation, run.options, Demand(run.situation, run.options.profile), run.plan.flights
    )
    cores = cpu_count()
    _Improvement(run, problem, Oscillation(problem, min(run.options.threads or cores, cores))).use_the_time()


def seated(situation: Situation, options: Options, plan: Plan) -> Plan:
    """The same valid flights, with passengers on their booked seats or else the cheapest that are free."""
    problem = Problem(situation, options, Demand(situation, options.profile), plan.flights)
    made = problem.plan(Oscillation(problem, 1).best)
    return replace(plan, flights=made.flights, trips=made.trips)


class _Improvement:
    """Stages 2 and 3. Time that stage 3 leaves goes to cool rounds, and to stage 3 again if it fits."""

    def __init__(self, run: Run, problem: Problem, oscillation: Oscillation) -> None:
        self._run, self._problem, self._oscillation = run, problem, oscillation
        self._first_cost = run.report.cost.total
        self._offered = oscillation.best
        self._shortest_round = _SHORTEST_ROUND_PER_FLIGHT * len(problem.flights)

    def use_the_time(self) -> None:
        if self._seconds_left() <= 0 or self._run.is_stopped():
            return
        self._oscillate()
        began = time.monotonic()
        self._generate_columns()
        if self._polish(leaving=time.monotonic() - began + 2 * self._run.handover_seconds):
            self._generate_columns()
        if self._seconds_left() > _WORTH_A_LAST_ROUND * self._run.options.time_limit:
            self._polish(leaving=self._run.handover_seconds)

    def _polish(self, leaving: float) -> bool:
        """A cool round in all but so many seconds of the time left. Whether it found another plan."""
        seconds = self._seconds_left() - leaving
        if seconds <= self._shortest_round or self._run.is_stopped():
            return False
        self._oscillation.polish(self._run.plan, time.monotonic() + seconds, self._keep_oscillating)
        return self._end_oscillation()

    def _seconds_left(self) -> float:
        """Before the last plan must be on its way: it is checked, and then the caller writes it."""
        run = self._run
        margin = 2 * run.handover_seconds + min(_EXIT_SECONDS, run.options.time_limit / 10)
        return run.deadline - margin - time.monotonic()

    def _oscillate(self) -> None:
        seconds = self._seconds_left()
        for share in _SHORT_ROUNDS:
            if share * seconds > self._shortest_round:
                self._round(share * seconds)
        self._round(self._seconds_left() - self._seconds_for_columns(_MOST_FOR_COLUMNS * seconds))
        self._end_oscillation()

    def _seconds_for_columns(self, most: float) -> float:
        """None at all where there would not be time for the first LP, which brings most of the gain."""
        converging = seconds_to_converge(self._oscillation.best.unhappy)
        overhead = 2 * self._run.handover_seconds
        return min(converging + overhead, most) if converging / 5 + overhead < most else 0.0

    def _round(self, seconds: float) -> None:
        now, longest = time.monotonic(), min((1 + _OVERTIME) * seconds, self._seconds_left())
        if seconds > 0 and not self._run.is_stopped():
            self._oscillation.oscillate(now + seconds, now + longest, self._keep_oscillating)

    def _keep_oscillating(self) -> bool:
        return self._run.keep_going("oscillation", self._first_cost - self._oscillation.saving)

    def _end_oscillation(self) -> bool:
        """Whether it has found another plan."""
        best, before = self._oscillation.best, self._offered
        if best is not before:
            self._offered = best
            self._run.offer(self._problem.plan(best))
        self._run.end_stage("oscillation")
        return best is not before

    def _generate_columns(self) -> None:
        run = self._run
        if self._seconds_left() <= run.handover_seconds or not run.keep_going("columns"):
            return
        plan, cost, deadline = run.plan, run.report.cost.total, time.monotonic() + self._seconds_left()
        seating = seat_passengers(
            run.situation, self._problem.demand, plan, deadline, lambda: not run.keep_going("columns")
        )
        if seating.plan is not plan:
            run.offer(seating.plan)
        bound = None if seating.most_to_save is None else round(cost - seating.most_to_save, 2)
        run.end_stage("columns", bound, RESTRICTION)
