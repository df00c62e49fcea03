"""From a plan for the aircraft to one with crews, and on to a cheaper one, a window at a time."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from solver.methods.crew.draft import CrewPlan
from solver.methods.crew.method import Answer, solve_scope, trimmed
from solver.methods.crew.model import Variant
from solver.methods.crew.scope import Scope
from solver.methods.crew.settings import QUICK
from solver.methods.crew.terms import Terms
from solver.methods.crew.windows import IMPROVING, MENDING, crew_window, window
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Period
from solver.model.plan import Plan
from solver.rules import check_plan
from solver.rules.crew_cost import accounts
from solver.stopping.budget import Budget

_SHARE_FOR_A_WINDOW = 0.5


class Crewing:
    def __init__(self, terms: Terms, variant: Variant) -> None:
        self._terms, self._variant, self._random = terms, variant, Random(terms.options.seed)
        self.windows = 0
        """How many have been solved."""

    def crewed(self, plan: Plan, budget: Budget, retiming: bool) -> CrewPlan:
        """First by moving crews alone; then, for a flight that still has none, by changing flights too."""
        draft = CrewPlan.of(self._terms, plan, self._terms.roster.duties)
        draft = self._covered(self._legal_part(draft), budget)
        return self._mended(draft.reseated(), budget, retiming)

    def improvements(self, draft: CrewPlan, seed: Flight, budget: Budget) -> tuple[CrewPlan, set[FlightKey]]:
        """The draft itself if the model finds nothing, and the flights that it has looked at."""
        scope = window(draft, seed, IMPROVING, self._random)
        answer = self._solve(draft, scope, budget)
        is_new = answer is not None and answer.draft is not draft and not answer.draft.uncrewed
        better = answer.draft.reseated() if answer and is_new else draft
        return better, {seed.key, *(key for key in scope.departures if self._is_beside(draft, key, seed))}

    def troubles(self, draft: CrewPlan, plan: Plan) -> list[Flight]:
        """The flights that the plan changes or that cost crew pay, roughly the dearest first."""
        terms = self._terms
        bills = {one.crew.name: sum(one.bill) for one in accounts(terms.roster, plan, plan.flown)}
        weights = {}
        for key, flight in draft.flights.items():
            crew, reference = draft.crew_of.get(key), terms.reference(flight)
            is_changed = flight != reference or crew != terms.roster.crew_of.get(key)
            weight = bills.get(crew or "", 0.0) + is_changed * (
                100 + abs(flight.departure - reference.departure)
            )
            if weight and not terms.situation.has_left(key) and not terms.aircraft(flight).is_shuttle:
                weights[flight] = weight * self._random.uniform(0.5, 1)
        return sorted(weights, key=lambda flight: -weights[flight])

    @staticmethod
    def _is_beside(draft: CrewPlan, key: FlightKey, seed: Flight) -> bool:
        return draft.flights[key].aircraft == seed.aircraft or draft.crew_of.get(key) == draft.crew_of.get(
            seed.key
        )

    def _legal_part(self, draft: CrewPlan) -> CrewPlan:
        for family, crews in self._upset_crews(draft):
            draft = trimmed(draft, Scope(family, crews, Period(0, 0)))
        return draft

    def _upset_crews(self, draft: CrewPlan) -> Iterator[tuple[str, list[str]]]:
        """By family: those with a leg on a flight that the checker objects to."""
        violations = check_plan(self._terms.situation, draft.plan()).violations
        faulty = {key for violation in violations for key in violation.flights}
        upset = {duty.crew for duty in draft.duties if any(leg.flight in faulty for leg in duty.legs)}
        data = self._terms.roster.data
        for family in data.rules:
            if crews := [
                name for name, crew in data.crews.items() if name in upset and crew.family == family
            ]:
                yield family, crews

    def _covered(self, draft: CrewPlan, budget: Budget) -> CrewPlan:
        tried: set[FlightKey] = set()
        while (uncrewed := [f for f in draft.uncrewed if f.key not in tried]) and not budget.is_spent():
            scope = crew_window(draft, uncrewed, self._random)
            tried.update(scope.uncrewed)
            if answer := self._solve(draft, scope, budget):
                draft = answer.draft
        return draft

    def _mended(self, draft: CrewPlan, budget: Budget, retiming: bool) -> CrewPlan:
        tries: Counter[FlightKey] = Counter()
        while not budget.is_spent():
            seed = next((flight for flight in draft.uncrewed if tries[flight.key] < len(MENDING)), None)
            if seed is None:
                break
            reach = MENDING[tries[seed.key]]
            tries[seed.key] += 1
            scope = window(draft, seed, reach if retiming else reach._replace(delays=None), self._random)
            if (answer := self._solve(draft, scope, budget)) and answer.draft is not draft:
                draft = answer.draft.reseated()
        return draft

    def _solve(self, draft: CrewPlan, scope: Scope, budget: Budget) -> Answer | None:
        self.windows += 1
        return solve_scope(
            draft, scope, self._variant, QUICK, budget.share(_SHARE_FOR_A_WINDOW), self._random
        )
