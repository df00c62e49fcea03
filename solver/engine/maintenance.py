"""The paper's model of maintenance routing as a stage: a first plan, better visits, and a bound."""

from collections import Counter
from dataclasses import replace
from math import inf

from solver.engine.main_method import improve, search_from, seated
from solver.engine.run import Run
from solver.engine.settings import MaintenanceStageSettings
from solver.engine.situations import among_all_pins, without_crews, without_maintenance
from solver.methods.feasibility.method import find_routes
from solver.methods.feasibility.pin_conflicts import visit_conflict
from solver.methods.maintenance.fleet_routes import FleetRoutes
from solver.methods.maintenance.method import Solution
from solver.methods.maintenance.repair import (
    improve_around,
    keep_flights,
    keep_parents_visits,
    repair,
    solve_together,
)
from solver.methods.maintenance.settings import POLICIES, Settings
from solver.methods.maintenance.spare import without_spare_visits
from solver.model.pins import KeepVisit
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.problem.demand import Demand
from solver.rules.pin_wording import describe_pin
from solver.stopping.budget import Budget

STAGE = "maintenance"
_SETTINGS = MaintenanceStageSettings()


def clash(run: Run) -> Conflict | None:
    """Finds a pinned visit that no plan can have."""
    return visit_conflict(run.situation)


def lead(run: Run) -> Conflict | None:
    """Lets the model choose the visits, and the search go on from its plan."""
    return _solve(run, is_thorough=True)


def rescue(conflict: Conflict, run: Run) -> Conflict | None:
    """Routes the aircraft for which the search has found no visits."""
    if run.options.method == STAGE or not (run.unfinished and run.unfinished.aircraft_in_breach):
        return conflict
    return _solve(run, is_thorough=False)


def _solve(run: Run, is_thorough: bool) -> Conflict | None:
    """Runs the model and then the search. The model ignores crews, which only the search can add."""
    own = run.part(without_crews(run.situation), inf, run.start) if run.situation.instance.crew else run
    stage = _Stage(own)
    conflict = stage.find_first_plan()
    is_quiet = conflict is None and own.is_beyond_improvement
    if is_thorough and conflict is None and not is_quiet and not own.budget(STAGE).is_spent():
        with run.attempt(STAGE):
            stage.choose_better_visits()
    stage.end()
    keeps_visits = run.options.variant is not None and run.options.method == STAGE
    if conflict is None and own is not run:
        return search_from(run, own.plan, keeps_visits=keeps_visits)
    if conflict is None and not is_quiet:
        run.take_up_fallback()
        improve(run, keeps_visits)
        if (leaner := without_spare_visits(run.situation, run.plan)) is not run.plan:
            run.offer(leaner)
    return conflict


def _size(fleet: FleetRoutes) -> int:
    families = Counter(plane.aircraft.family for plane in fleet.planes.values())
    aircraft = fleet.situation.instance.fleet
    return sum(
        families[aircraft[service.line.aircraft or ""].family] for service in fleet.costs.services.values()
    )


class _Stage:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._bare = without_maintenance(run.situation)
        self._start = run.start and replace(run.start, visits=())
        leads = run.options.method == STAGE
        self._settings = Settings(threshold=POLICIES[run.options.variant if leads else None])
        self._demand = Demand(run.situation, run.options)
        self._fleet: FleetRoutes | None = None
        self._note = ""
        self._figures: dict[str, float] = {}

    def find_first_plan(self) -> Conflict | None:
        run = self._run
        run.keep_going(STAGE)
        if run.start and run.options.variant is None:
            run.consider(run.start)
        routing = find_routes(self._bare, run.options, run.deadline, run.is_stopped, self._start)
        if isinstance(routing, Conflict):
            conflict: Conflict | None = among_all_pins(routing, run.situation)
        else:
            budget = Budget(run.deadline + _SETTINGS.grace_seconds, lambda: not run.keep_going(STAGE))
            fleet = self._fleet = self._repaired(Plan(routing.flights, ()), budget)
            conflict = self._stuck(fleet) if fleet.broken else run.begin_with(lambda: self._seated(fleet))
        return None if run.has_plan else conflict

    def choose_better_visits(self) -> None:
        run, fleet = self._run, self._fleet
        if fleet is None or fleet.broken:
            return
        size, self._figures = _size(fleet), {}
        budget, is_whole = self._budget(_SETTINGS.share), size <= _SETTINGS.largest_for_a_bound
        if size > _SETTINGS.small:
            is_shared = is_whole and not run.options.work_limit
            share = budget.share(_SETTINGS.share_for_groups) if is_shared else budget
            groups = improve_around(fleet, Counter[str](), self._settings, share, run.options.seed)
            self._figures["groups"] = groups
            self._note = f"Solved {groups} groups of aircraft, which gives no bound for the whole fleet."
        if is_whole and not budget.is_spent():
            self._record(solve_together(fleet, fleet.planes, self._settings, budget), "the recovery networks")
        run.offer(self._seated(fleet))

    def end(self) -> None:
        if self._fleet and not self._fleet.broken:
            self._figures.setdefault("objective", round(self._fleet.objective(), 2))
        if self._run.has_plan:
            self._figures["visits"] = len(self._run.plan.visits)
        self._run.end_stage(STAGE, None, self._note, **self._figures)

    def _repaired(self, base: Plan, budget: Budget) -> FleetRoutes:
        run = self._run
        known = [visit for plan in (run.start, run.situation.parent) if plan for visit in plan.visits]
        fleet = FleetRoutes(run.situation, run.options, base, self._demand, known)
        if run.options.variant is None:
            keep_parents_visits(fleet)
        if (
            fleet.broken
            and fleet.changes_nothing()
            and (solution := keep_flights(fleet, self._settings, budget))
        ):
            self._record(solution, "the ground time of unchanged routes")
        repair(fleet, self._settings, budget)
        return fleet

    def _budget(self, share: float) -> Budget:
        """Returns this share of the time left, or all of it under a work limit, where iterations count."""
        return self._run.budget(STAGE).share(1.0 if self._run.options.work_limit else share)

    def _seated(self, fleet: FleetRoutes) -> Plan:
        return seated(self._run.situation, self._run.options, fleet.plan())

    def _record(self, solution: Solution, within: str) -> None:
        self._figures |= {
            "objective": round(solution.objective, 2),
            "lp_bound": round(solution.bound, 2),
            "gap": round(solution.gap, 6),
            "iterations": solution.iterations,
            "columns": solution.columns,
        }
        self._note = (
            f"The method's own objective, in which nobody is rebooked, is {solution.objective:,.2f}: "
            f"{solution.gap:.2%} above its bound of {solution.bound:,.2f} within {within}."
        )

    def _stuck(self, fleet: FleetRoutes) -> Conflict:
        run, names = self._run, fleet.broken
        if run.is_stopped():
            return Conflict(False, "The run was stopped before every aircraft had its maintenance.")
        frozen = [f.key for name in names for f in run.situation.frozen_routes[name]]
        naming = run.situation.instance.naming
        ahead = tuple(naming.flight(key) for key in frozen if not run.situation.has_left(key))
        pins = tuple(
            place
            for place, pin in enumerate(run.situation.pins)
            if isinstance(pin, KeepVisit) and pin.visit.aircraft in names
        )
        message = (
            f"No valid plan was found, though one may exist. No route of {', '.join(names)} keeps the "
            "limits and checks of maintenance together with the frozen flights, fixed visits and pins."
        )
        if ahead:
            message += f" Frozen and still to fly: {', '.join(ahead)}. With --rules plain they can move."
        if pins:
            named = (f"({place + 1}) {describe_pin(run.situation.pins[place], naming)}" for place in pins)
            message += f" In the way: {' '.join(named)}"
        return Conflict(False, message, ahead, tuple(names), pins=pins)
