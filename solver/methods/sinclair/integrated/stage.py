"""The stage that solves the integrated model on subproblems, and on the whole day if that is small enough."""

import time
from contextlib import suppress
from math import inf
from typing import NamedTuple

from solver.methods.large_steps.assignment import AssignmentModel
from solver.methods.large_steps.integer import solve_integer
from solver.methods.large_steps.linked import LinkedMaster
from solver.methods.large_steps.step import StepResult
from solver.methods.large_steps.step_run import StepRun, large_step
from solver.methods.large_steps.trip_kernel import LEGS_EACH_WAY
from solver.methods.large_steps.working_plan import SeatedGroup
from solver.methods.sinclair.integrated import subproblems
from solver.methods.sinclair.integrated.network import TimeSpaceNetwork, interchangeable
from solver.methods.sinclair.integrated.pricing import TripPricing
from solver.methods.sinclair.integrated.settings import IntegratedSettings
from solver.model.clock import show_moment
from solver.problem.money import HALF_CENT
from solver.stopping.budget import Budget, OutOfTime

_DEFAULTS = IntegratedSettings()


class _Bound(NamedTuple):
    """A lower bound relative to the task's plan, and a description of the problem that it holds for."""

    value: float | None = None
    note: str = ""


@large_step
def improve(run: StepRun, settings: IntegratedSettings = _DEFAULTS) -> StepResult:
    """Improve the task's plan. One iteration is a subproblem, and the bound is that of the last model."""
    search = _Decomposition(run, settings)
    fits = _whole_fits(run, settings)
    share = 1 - settings.whole_share if fits else 1.0
    with suppress(OutOfTime):
        search.solve_subproblems(run.at_most(share * run.budget.seconds_left))
        while fits and search.solve_the_whole():
            pass
    return run.result(*search.bound)


def _whole_fits(run: StepRun, settings: IntegratedSettings) -> bool:
    routing = run.working.routing
    subproblem = subproblems.whole(routing)
    most = settings.arcs_under_a_work_limit
    if run.is_timed:
        most = int(min(1e6, settings.arcs_per_second * settings.whole_share * run.budget.seconds_left))
    if len(subproblem.arcs) > most:
        return False
    tails = [routing.tails[group[0].aircraft] for group in interchangeable(routing, subproblem.spans)]
    return sum(tail.may_take(arc) for tail in tails for arc in subproblem.arcs) <= most


class _Decomposition:
    """A series of models on one working plan, each solved by column generation and then a MIP."""

    def __init__(self, run: StepRun, settings: IntegratedSettings) -> None:
        self._run, self._working, self._settings = run, run.working, settings
        self.bound = _Bound()

    def solve_subproblems(self, budget: Budget) -> None:
        """Solve one subproblem after another. In a timed run their size adapts to their speed."""
        run, settings, size = self._run, self._settings, float(self._settings.first_size)
        patience = min(settings.patience, 2 * len(self._working.routing.routes)) + len(
            self._working.routing.routes
        )
        for _ in run.rounds(patience, budget):
            began = time.monotonic()
            subproblem = subproblems.around_trouble(
                self._working, run.rng, int(size), run.task.other_plans, settings
            )
            start, end = map(show_moment, subproblem.period)
            scope = (
                f"{len(subproblem.spans)} aircraft from {start} to {end} on {len(subproblem.arcs)} given "
                "flight arcs, and the passengers of that part, with the rest of the plan as it stands"
            )
            others, limited = self._outsiders(subproblem), run.at_most(settings.most_seconds)
            try:
                self._solve(subproblem, others, limited, settings.subproblem_iterations, scope)
            except OutOfTime:
                run.budget.check()
            if run.is_timed:
                is_quick = time.monotonic() - began < settings.target_seconds
                size = min(settings.most_size, max(settings.least_size, size * (1.1 if is_quick else 0.85)))

    def solve_the_whole(self) -> bool:
        """Solve the whole problem and tell whether that gained, in which case a repeat may too."""
        before = self._working.cost
        everybody = [group for groups in self._working.groups for group in groups.values()]
        scope = (
            f"all {len(self._working.routing.routes)} aircraft that may move and all passengers, "
            "with the flights at the times that the model started from, flown or cancelled"
        )
        self._solve(
            subproblems.whole(self._working.routing),
            everybody,
            self._run.budget,
            self._settings.whole_iterations,
            scope,
        )
        return self._working.cost < before - HALF_CENT

    def _outsiders(self, subproblem: subproblems.Subproblem) -> list[SeatedGroup]:
        """Draw costly groups from outside the subproblem that could use one of its flights."""
        pairs, keys = (
            {(arc.origin, arc.destination) for arc in subproblem.arcs},
            {arc.key for arc in subproblem.arcs},
        )
        near = [
            group
            for group in self._working.costly_groups
            if (journey := group.journey).ready < subproblem.period.end
            and (
                (journey.origin, journey.destination) in pairs
                or any(leg.flight in keys for leg in journey.booked)
            )
        ]
        rng = self._run.rng
        return sorted(near, key=lambda group: -group.count * group.cost * rng.random())[
            : self._settings.other_groups
        ]

    def _solve(
        self,
        subproblem: subproblems.Subproblem,
        others: list[SeatedGroup],
        budget: Budget,
        iterations: int,
        scope: str,
    ) -> None:
        working = self._working
        model = AssignmentModel(working, subproblems.released(working.routing, subproblem.spans), others)
        network = TimeSpaceNetwork(model, subproblem, budget)
        model.add_searched_trips(self._settings.first_trips, budget)
        if not model.columns:
            return
        master = LinkedMaster(model)
        pricing = self._run.at_most(self._settings.generation_share * budget.seconds_left, budget)
        relaxation = master.generate(TripPricing(master, budget).price, pricing, iterations)
        if relaxation.bound == -inf:
            return
        note = f"the profile's objective for {scope}; new trips have up to {LEGS_EACH_WAY} legs each way"
        self.bound = _Bound(working.cost + min(0.0, relaxation.bound - model.current_cost), note)
        if relaxation.bound < model.current_cost - HALF_CENT:
            values = solve_integer(master, budget, self._run.budget, self._settings.most_nodes)
            if values and model.apply(network.routes(values), values) and not self._run.keep_if_best():
                working.undo()
