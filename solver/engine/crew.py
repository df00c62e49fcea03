"""The paper's integrated model of aircraft, crews and passengers as a stage, and its sequential baseline."""

from collections.abc import Sequence
from dataclasses import replace

from solver.engine.fallback import hold_cut_back
from solver.engine.main_method import improve, run_stages
from solver.engine.run import Run, attempted
from solver.engine.settings import CrewStageSettings
from solver.engine.situations import without_crews
from solver.methods.columns.stage import seat_passengers
from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.crewing import Crewing
from solver.methods.crew.fleets import LARGEST_FLEET, fleet_sizes, solve_fleets
from solver.methods.crew.model import Variant
from solver.methods.crew.problem import CrewProblem
from solver.methods.crew.uncrewed import no_crew, pinned_too_late, steering_pins
from solver.model.flights import Flight
from solver.model.pins import KeepCrew, Pin
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.stopping.budget import Budget

STAGE = "crew"
_SETTINGS = CrewStageSettings()


def clash(run: Run) -> Conflict | None:
    """Finds a pin that gives another crew to a flight that has left."""
    has_pins = any(isinstance(pin, KeepCrew) for pin in run.situation.pins)
    return pinned_too_late(CrewProblem(run.situation, run.options)) if has_pins else None


def lead(run: Run) -> Conflict | None:
    """Runs the integrated model from a plan of the search, or the baseline that plans the aircraft first."""
    stage = _Stage(run)
    return stage.plan_aircraft_first() if run.options.variant == "aircraft-first" else stage.integrate()


def rescue(conflict: Conflict, run: Run) -> Conflict | None:
    """Looks for crews for the flights that the search has left uncrewed, or else names those flights."""
    if run.unfinished is None or run.unfinished.aircraft_in_breach:
        return conflict
    found = _Stage(run).find_crews_by_steering(run.unfinished.plan)
    if found is None:
        improve(run)
    return found


class _Stage:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._problem = CrewProblem(run.situation, run.options)
        variant = run.options.variant
        self._is_sequential = variant == "aircraft-first"
        self._variant = Variant(rebooking=variant != "irp", all_rows=variant == "all-rows")
        self._crewing = Crewing(self._problem, self._variant)

    def integrate(self) -> Conflict | None:
        run = self._run
        conflict = self._search(_SETTINGS.first_share)
        run.take_up_fallback()
        if not run.has_plan or run.is_beyond_improvement or run.is_stopped():
            return None if run.has_plan else conflict
        crew_plan = CrewPlan.of(self._problem, run.plan, run.plan.duties)
        with run.attempt(STAGE):
            if max(fleet_sizes(crew_plan).values(), default=0) <= LARGEST_FLEET:
                self._solve_fleets(crew_plan)
            else:
                self._search(_SETTINGS.search_share)
        self._roll_windows()
        return None

    def plan_aircraft_first(self) -> Conflict | None:
        found = self._plan_aircraft(_SETTINGS.aircraft_first_share, self._run.start, ())
        return found if isinstance(found, Conflict) else self.find_crews_by_steering(found)

    def find_crews_by_steering(self, plan: Plan) -> Conflict | None:
        """Finds crews for a plan's flights. The aircraft are planned again without those that get none."""
        uncrewed, steering = self._find_crews(plan), list[Pin]()
        for _ in range(_SETTINGS.steering_rounds):
            pins = steering_pins(self._problem, uncrewed)
            if not pins or self._budget().is_spent():
                break
            steering += pins
            found = self._plan_aircraft(_SETTINGS.first_share, plan, steering)
            if isinstance(found, Conflict):
                break
            plan = replace(found, duties=plan.duties)
            uncrewed = self._find_crews(plan)
        return None if self._run.has_plan else no_crew(self._problem, uncrewed, self._budget().is_spent())

    def _search(self, share: float) -> Conflict | None:
        run = self._run
        start = run.plan if run.has_plan else run.start
        part = run.part(run.situation, share * self._budget().seconds_left, start)
        part.on_plan = run.pass_on
        conflict = attempted("feasibility", run_stages, part)
        run.unfinished = part.unfinished
        return conflict

    def _plan_aircraft(self, share: float, start: Plan | None, steering: Sequence[Pin]) -> Plan | Conflict:
        """Returns a plan that is valid in all but crews."""
        situation = without_crews(self._run.situation)
        situation = replace(situation, pins=(*situation.pins, *steering))
        part = self._run.part(situation, share * self._budget().seconds_left, start)
        return run_stages(part) or part.plan

    def _find_crews(self, plan: Plan) -> Sequence[Flight]:
        """Finds crews for the plan and offers it to the run. Returns the flights that get no crew."""
        run, windows = self._run, self._crewing.windows
        plan = replace(plan, duties=plan.duties or self._problem.roster.duties)
        uncrewed: Sequence[Flight] = ()
        if not run.consider(plan).valid:
            budget = self._budget().share(_SETTINGS.crewing_share)
            crew_plan = self._crewing.crewed(plan, budget, retiming=not self._is_sequential)
            if uncrewed := crew_plan.uncrewed:
                hold_cut_back(run, crew_plan.plan())
            else:
                self._offer(crew_plan, seating=crew_plan.plan().trips != plan.trips)
        note = "Crews for the aircraft's plan."
        run.end_stage(STAGE, None, note, windows=self._crewing.windows - windows, uncrewed=len(uncrewed))
        return uncrewed

    def _solve_fleets(self, crew_plan: CrewPlan) -> None:
        outcome = solve_fleets(crew_plan, self._variant, self._budget().share(_SETTINGS.fleets_share))
        if outcome is None:
            self._run.end_stage(STAGE, None, "The integrated model found no whole plan in the time.")
            return
        if not outcome.crew_plan.uncrewed:
            self._offer(outcome.crew_plan, seating=True)
        note = "The integrated model, by fleet. The objective, its bound and the gap are the model's own."
        self._run.end_stage(STAGE, None, note, **outcome.figures)

    def _roll_windows(self) -> None:
        run, windows, began_with = self._run, self._crewing.windows, self._run.plan
        budget, limit = self._budget().share(_SETTINGS.windows_share), run.options.work_limit
        most = None if limit is None else windows + 1 + limit // _SETTINGS.moves_per_window
        while not budget.is_spent():
            before = run.report.cost.total
            self._sweep(budget, most)
            if before - run.report.cost.total <= _SETTINGS.worth_a_sweep * abs(before):
                break
        if run.plan is not began_with:
            self._seat(run.plan)
        run.end_stage(
            STAGE, None, "The integrated model, in windows.", windows=self._crewing.windows - windows
        )

    def _sweep(self, budget: Budget, most_windows: int | None) -> None:
        run, seen = self._run, set()
        crew_plan = CrewPlan.of(self._problem, run.plan, run.plan.duties)
        for trouble in self._crewing.troubles(crew_plan, run.plan):
            if budget.is_spent() or self._crewing.windows == most_windows:
                return
            if trouble.key not in seen and trouble.key in crew_plan.flights:
                better, looked_at = self._crewing.improvements(
                    crew_plan, crew_plan.flights[trouble.key], budget
                )
                seen |= looked_at
                if better is not crew_plan and self._offer(better, seating=False):
                    crew_plan = better

    def _offer(self, crew_plan: CrewPlan, seating: bool) -> bool:
        """Offers the plan to the run, and returns whether it is now the run's plan."""
        plan = crew_plan.plan()
        if self._run.offer(plan).valid and seating:
            self._seat(plan)
        return self._run.plan is plan if self._run.has_plan else False

    def _seat(self, plan: Plan) -> None:
        """Reseats passengers over all flights, since the model rebooks only between the same airports."""
        run, budget = self._run, self._budget()
        if budget.is_spent():
            return
        demand, reserved = self._problem.demand, CrewPlan.of(self._problem, plan, plan.duties).deadheads()
        seating = seat_passengers(run.situation, demand, plan, budget.share(0.5), reserved)
        if seating.plan is not plan:
            run.offer(seating.plan)

    def _budget(self) -> Budget:
        return self._run.budget(STAGE)
