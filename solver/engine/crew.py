"""Crews in a run: a plan for the aircraft, crews for it, and then the integrated model on all three."""

import time
from collections.abc import Sequence
from dataclasses import replace

from solver.engine.fallback import hold_cut_back
from solver.engine.run import Recovery, Run, attempted
from solver.methods.columns.stage import seat_passengers
from solver.methods.crew.crewing import Crewing
from solver.methods.crew.draft import CrewPlan
from solver.methods.crew.fleets import LARGEST_FLEET, fleet_sizes, solve_fleets
from solver.methods.crew.graph import load_searches
from solver.methods.crew.model import Variant
from solver.methods.crew.terms import Terms
from solver.methods.crew.uncrewed import no_crew, pinned_too_late, steering_pins
from solver.model.flights import Flight
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.stopping.budget import Budget

STAGE = "crew"

_FIRST_SHARE = 0.06
"""Of the time left, like the next four: for the aircraft's first plan."""
_AIRCRAFT_SHARE = 0.5
_AIRCRAFT_FIRST_SHARE = 0.75
_FLEETS_SHARE = 0.65
_WINDOWS_SHARE = 0.9
_CREWING_SHARE = 0.8
"""The rest is for saving what has crews, if some flights still have none."""
_CREWING_MARGIN = 2.5
"""Times what the first plan's crews took is left for those of the second, which has more swaps."""
_STEERING_ROUNDS = 4
_WORTH_A_SWEEP = 0.002
"""The share of the cost that a sweep of windows must save for another to follow."""
_MOVES_PER_WINDOW = 20_000
"""Under a work limit."""


def prepare() -> None:
    """Compiles or loads this method's kernels."""
    load_searches()


def recover(run: Run, rest: Recovery) -> Conflict | None:
    return _CrewRecovery(run, rest).recover()


class _CrewRecovery:
    def __init__(self, run: Run, rest: Recovery) -> None:
        self._run, self._rest = run, rest
        self._terms = Terms(run.situation, run.options)
        variant = run.options.variant
        self._is_sequential = variant == "aircraft-first"
        self._variant = Variant(rebooking=variant != "irp", all_rows=variant == "all-rows")
        self._crewing = Crewing(self._terms, self._variant)
        self._steering: list[Pin] = []
        self._aircraft_plan = run.start
        self._crewing_seconds = 0.0

    def recover(self) -> Conflict | None:
        run = self._run
        if conflict := pinned_too_late(self._terms):
            return conflict
        conflict = attempted(STAGE, lambda _: self._first_plan(), run)
        self._go_on_from_fallback()
        if not run.has_plan:
            return conflict
        if run.is_beyond_improvement or run.is_stopped():
            return None
        draft = CrewPlan.of(self._terms, run.plan, run.plan.duties)
        is_small = max(fleet_sizes(draft).values(), default=0) <= LARGEST_FLEET
        with run.attempt(STAGE):
            if run.options.method == STAGE and is_small and not self._is_sequential:
                self._solve_fleets(draft)
            else:
                self._search_aircraft()
        self._go_on_from_fallback()
        if not self._is_sequential:
            self._roll_windows()
        return None

    def _go_on_from_fallback(self) -> None:
        """If it beats a plan with crews, it is the better start for the aircraft too."""
        run, had_plan = self._run, self._run.has_plan
        if run.take_up_fallback():
            if had_plan:
                self._aircraft_plan, self._steering = run.plan, []
            self._seat(run.plan)

    def _first_plan(self) -> Conflict | None:
        run = self._run
        if run.start and run.start.duties:
            run.consider(run.start)
        conflict = self._plan_aircraft(_FIRST_SHARE * self._budget().seconds_left)
        if conflict and not conflict.proved and not run.is_stopped():
            conflict = self._plan_aircraft(_AIRCRAFT_SHARE * self._budget().seconds_left)
        if conflict:
            return None if run.has_plan else conflict
        uncrewed = self._find_crews_by_steering()
        return None if run.has_plan else no_crew(self._terms, uncrewed, self._budget().is_spent())

    def _search_aircraft(self) -> None:
        left = self._budget().seconds_left
        share = _AIRCRAFT_FIRST_SHARE if self._is_sequential else _AIRCRAFT_SHARE
        seconds = min(share * left, left - _CREWING_MARGIN * self._crewing_seconds)
        if seconds > _FIRST_SHARE * left and self._plan_aircraft(seconds) is None:
            self._find_crews_by_steering()

    def _find_crews_by_steering(self) -> Sequence[Flight]:
        """Flights that get no crew are barred, and the aircraft find a way around them."""
        uncrewed = self._find_crews()
        for _ in range(_STEERING_ROUNDS):
            pins = steering_pins(self._terms, uncrewed)
            if not pins or self._budget().is_spent():
                break
            self._steering += pins
            if self._plan_aircraft(_FIRST_SHARE * self._budget().seconds_left):
                del self._steering[-len(pins) :]
                break
            uncrewed = self._find_crews()
        return uncrewed

    def _plan_aircraft(self, seconds: float) -> Conflict | None:
        """Valid in all but crews."""
        situation = self._run.situation
        disruptions = replace(situation.instance.disruptions, crew_absences=())
        instance = replace(situation.instance, crew=None, disruptions=disruptions)
        without_crews = replace(situation, instance=instance, pins=(*situation.pins, *self._steering))
        part = self._run.part(without_crews, seconds, self._aircraft_plan)
        conflict = self._rest(part)
        if conflict is None:
            self._aircraft_plan = part.plan
        return conflict

    def _find_crews(self) -> Sequence[Flight]:
        """For the aircraft's plan. Answers with the flights that get none."""
        assert self._aircraft_plan is not None
        run, began, windows = self._run, time.monotonic(), self._crewing.windows
        plan = replace(self._aircraft_plan, duties=self._terms.roster.duties)
        uncrewed: Sequence[Flight] = ()
        if not run.consider(plan).valid:
            budget = self._budget().share(_CREWING_SHARE if run.has_fallback else 1.0)
            draft = self._crewing.crewed(plan, budget, retiming=not self._is_sequential)
            if uncrewed := draft.uncrewed:
                hold_cut_back(run, draft.plan())
            else:
                self._offer(draft, seating=draft.plan().trips != plan.trips)
        self._crewing_seconds = time.monotonic() - began
        note = "Crews for the aircraft's plan."
        run.end_stage(STAGE, None, note, windows=self._crewing.windows - windows, uncrewed=len(uncrewed))
        return uncrewed

    def _solve_fleets(self, draft: CrewPlan) -> None:
        outcome = solve_fleets(draft, self._variant, self._budget().share(_FLEETS_SHARE))
        if outcome is None:
            self._run.end_stage(STAGE, None, "The integrated model found no whole plan in the time.")
            return
        if not outcome.draft.uncrewed:
            self._offer(outcome.draft, seating=True)
        note = "The integrated model, by fleet. The objective, its bound and the gap are the model's own."
        self._run.end_stage(STAGE, None, note, **outcome.figures)

    def _roll_windows(self) -> None:
        run, windows, began_with = self._run, self._crewing.windows, self._run.plan
        budget, limit = self._budget().share(_WINDOWS_SHARE), run.options.work_limit
        most = None if limit is None else windows + 1 + limit // _MOVES_PER_WINDOW
        while not budget.is_spent():
            before = run.report.cost.total
            self._sweep(budget, most)
            if before - run.report.cost.total <= _WORTH_A_SWEEP * abs(before):
                break
        if run.plan is not began_with:
            self._seat(run.plan)
        run.end_stage(
            STAGE, None, "The integrated model, in windows.", windows=self._crewing.windows - windows
        )

    def _sweep(self, budget: Budget, most_windows: int | None) -> None:
        run, seen = self._run, set()
        draft = CrewPlan.of(self._terms, run.plan, run.plan.duties)
        for trouble in self._crewing.troubles(draft, run.plan):
            if budget.is_spent() or self._crewing.windows == most_windows:
                return
            if trouble.key not in seen and trouble.key in draft.flights:
                better, looked_at = self._crewing.improvements(draft, draft.flights[trouble.key], budget)
                seen |= looked_at
                if better is not draft and self._offer(better, seating=False):
                    draft = better

    def _offer(self, draft: CrewPlan, seating: bool) -> bool:
        """Whether the run keeps it."""
        plan = draft.plan()
        if self._run.offer(plan).valid and seating:
            self._seat(plan)
        return self._run.plan is plan if self._run.has_plan else False

    def _seat(self, plan: Plan) -> None:
        """Over any flights, where the model rebooks only between the same two airports."""
        run, budget = self._run, self._budget()
        if budget.is_spent():
            return
        demand, reserved = self._terms.demand, CrewPlan.of(self._terms, plan, plan.duties).deadheads()
        seating = seat_passengers(run.situation, demand, plan, budget.share(0.5), reserved)
        if seating.plan is not plan:
            run.offer(seating.plan)

    def _budget(self) -> Budget:
        return self._run.budget(STAGE)
