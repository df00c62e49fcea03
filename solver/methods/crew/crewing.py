"""Finds crews for a plan of the aircraft, and then improves the plan one window at a time."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.method import Answer, solve_scope, trimmed
from solver.methods.crew.model import Variant
from solver.methods.crew.problem import CrewProblem
from solver.methods.crew.scope import Scope
from solver.methods.crew.settings import QUICK
from solver.methods.crew.windows import IMPROVING, MENDING, crew_window, window
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Period
from solver.model.plan import Plan
from solver.rules import check_plan
from solver.rules.crew_cost import accounts
from solver.stopping.budget import Budget

_SHARE_FOR_A_WINDOW = 0.5
"""The share of the time left that one window may take."""


class Crewing:
    """The search that solves the integrated model on one small window after another."""

    def __init__(self, problem: CrewProblem, variant: Variant) -> None:
        self._problem, self._variant, self._random = problem, variant, Random(problem.options.seed)
        self.windows = 0
        """The number of windows that have been solved."""

    def crewed(self, plan: Plan, budget: Budget, retiming: bool) -> CrewPlan:
        """Finds crews by moving crews alone, and then changes flights that still have none."""
        crew_plan = CrewPlan.of(self._problem, plan, self._problem.roster.duties)
        crew_plan = self._covered(self._legal_part(crew_plan), budget)
        return self._mended(crew_plan.reseated(), budget, retiming)

    def improvements(
        self, crew_plan: CrewPlan, seed: Flight, budget: Budget
    ) -> tuple[CrewPlan, set[FlightKey]]:
        """Returns a better plan, or the same one, and the flights that were looked at."""
        scope = window(crew_plan, seed, IMPROVING, self._random)
        answer = self._solve(crew_plan, scope, budget)
        is_new = answer is not None and answer.crew_plan is not crew_plan and not answer.crew_plan.uncrewed
        better = answer.crew_plan.reseated() if answer and is_new else crew_plan
        return better, {seed.key, *(key for key in scope.departures if self._is_beside(crew_plan, key, seed))}

    def troubles(self, crew_plan: CrewPlan, plan: Plan) -> list[Flight]:
        """Returns the flights that the plan changes or that cost crew pay, roughly the dearest first."""
        problem = self._problem
        bills = {one.crew.name: sum(one.bill) for one in accounts(problem.roster, plan, plan.flown)}
        weights = {}
        for key, flight in crew_plan.flights.items():
            crew, reference = crew_plan.crew_of.get(key), problem.reference(flight)
            is_changed = flight != reference or crew != problem.roster.crew_of.get(key)
            weight = bills.get(crew or "", 0.0) + is_changed * (
                100 + abs(flight.departure - reference.departure)
            )
            if weight and not problem.situation.has_left(key) and not problem.aircraft(flight).is_shuttle:
                weights[flight] = weight * self._random.uniform(0.5, 1)
        return sorted(weights, key=lambda flight: -weights[flight])

    @staticmethod
    def _is_beside(crew_plan: CrewPlan, key: FlightKey, seed: Flight) -> bool:
        return crew_plan.flights[key].aircraft == seed.aircraft or crew_plan.crew_of.get(
            key
        ) == crew_plan.crew_of.get(seed.key)

    def _legal_part(self, crew_plan: CrewPlan) -> CrewPlan:
        for family, crews in self._upset_crews(crew_plan):
            crew_plan = trimmed(crew_plan, Scope(family, crews, Period(0, 0)))
        return crew_plan

    def _upset_crews(self, crew_plan: CrewPlan) -> Iterator[tuple[str, list[str]]]:
        """Yields each family with those of its crews that are on a flight the checker objects to."""
        violations = check_plan(self._problem.situation, crew_plan.plan()).violations
        faulty = {key for violation in violations for key in violation.flights}
        upset = {duty.crew for duty in crew_plan.duties if any(leg.flight in faulty for leg in duty.legs)}
        data = self._problem.roster.data
        for family in data.rules:
            if crews := [
                name for name, crew in data.crews.items() if name in upset and crew.family == family
            ]:
                yield family, crews

    def _covered(self, crew_plan: CrewPlan, budget: Budget) -> CrewPlan:
        tried: set[FlightKey] = set()
        while (uncrewed := [f for f in crew_plan.uncrewed if f.key not in tried]) and not budget.is_spent():
            scope = crew_window(crew_plan, uncrewed, self._random)
            tried.update(scope.uncrewed)
            if answer := self._solve(crew_plan, scope, budget):
                crew_plan = answer.crew_plan
        return crew_plan

    def _mended(self, crew_plan: CrewPlan, budget: Budget, retiming: bool) -> CrewPlan:
        tries: Counter[FlightKey] = Counter()
        while not budget.is_spent():
            seed = next((flight for flight in crew_plan.uncrewed if tries[flight.key] < len(MENDING)), None)
            if seed is None:
                break
            reach = MENDING[tries[seed.key]]
            tries[seed.key] += 1
            scope = window(crew_plan, seed, reach if retiming else reach._replace(delays=None), self._random)
            if (answer := self._solve(crew_plan, scope, budget)) and answer.crew_plan is not crew_plan:
                crew_plan = answer.crew_plan.reseated()
        return crew_plan

    def _solve(self, crew_plan: CrewPlan, scope: Scope, budget: Budget) -> Answer | None:
        self.windows += 1
        return solve_scope(
            crew_plan, scope, self._variant, QUICK, budget.share(_SHARE_FOR_A_WINDOW), self._random
        )
