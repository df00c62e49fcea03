"""Movable maintenance in a run: a valid plan early, then better visits, then the main search around them."""

from collections import Counter
from dataclasses import replace

from solver.engine.main_method import improve, seated
from solver.engine.run import Recovery, Run
from solver.methods.feasibility import find_routes
from solver.methods.feasibility.pin_conflicts import visit_conflict
from solver.methods.maintenance.fleet_routes import FleetRoutes
from solver.methods.maintenance.method import Solution
from solver.methods.maintenance.pricer import load_pricing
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
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.rules import Changes
from solver.rules.pin_wording import describe_pin
from solver.stopping.budget import Budget

STAGE = "maintenance"
_SMALL = 4_000
"""In pairs of an aircraft and an open flight of its family. Up to this, the fleet is one master at once."""
_LARGEST_FOR_A_BOUND = 12_000
_SHARE_FOR_THE_GUIDE, _SHARE_FOR_GROUPS = 0.2, 0.3
_SHARE_IN_AUTO, _SHARE_WHEN_LEADING = 0.3, 0.6
_GRACE_SECONDS = 60.0
"""Past the time limit, for a first plan: a late one is of more use than none."""


def prepare() -> None:
    """Compiles or loads this method's kernels."""
    load_pricing()


def recover(run: Run, rest: Recovery) -> Conflict | None:
    stage = _Stage(run, rest)
    conflict = stage.find_first_plan()
    is_quiet = conflict is None and stage.is_quiet()
    if conflict is None and not is_quiet and not run.budget(STAGE).is_spent():
        with run.attempt(STAGE):
            stage.choose_better_visits()
    stage.end()
    if conflict is None and not is_quiet and not run.budget(STAGE).is_spent():
        run.take_up_fallback()
        improve(run)
        if (leaner := without_spare_visits(run.situation, run.plan)) is not run.plan:
            run.offer(leaner)
    return conflict


def without_maintenance(situation: Situation) -> Situation:
    instance, parent = situation.instance, situation.parent
    disruptions = replace(instance.disruptions, checks_due=(), station_closures=())
    return replace(
        situation,
        instance=replace(instance, maintenance=None, disruptions=disruptions),
        pins=tuple(pin for pin in situation.pins if not isinstance(pin, KeepVisit)),
        parent=parent and replace(parent, visits=()),
    )


def _size(board: FleetRoutes) -> int:
    families = Counter(plane.aircraft.family for plane in board.planes.values())
    fleet = board.situation.instance.fleet
    return sum(
        families[fleet[service.line.aircraft or ""].family] for service in board.tariff.services.values()
    )


class _Stage:
    def __init__(self, run: Run, rest: Recovery) -> None:
        self._run, self._rest = run, rest
        self._bare = without_maintenance(run.situation)
        self._start = run.start and replace(run.start, visits=())
        self._leads = run.options.method == STAGE
        self._settings = Settings(threshold=POLICIES[run.options.variant if self._leads else None])
        self._demand = Demand(run.situation, run.options)
        self._board: FleetRoutes | None = None
        self._harms_before: Counter[str] = Counter()
        self._note = ""
        self._figures: dict[str, float] = {}

    def find_first_plan(self) -> Conflict | None:
        run = self._run
        run.keep_going(STAGE)
        if clash := visit_conflict(run.situation):
            return clash
        if run.start and run.options.variant is None:
            run.consider(run.start)
        routing = find_routes(self._bare, run.options, run.deadline, run.is_stopped, self._start)
        if isinstance(routing, Conflict):
            places = [at for at, pin in enumerate(run.situation.pins) if not isinstance(pin, KeepVisit)]
            conflict: Conflict | None = replace(routing, pins=tuple(places[at] for at in routing.pins))
        else:
            budget = Budget(run.deadline + _GRACE_SECONDS, lambda: not run.keep_going(STAGE))
            board = self._board = self._repaired(Plan(routing.flights, ()), budget)
            conflict = self._stuck(board) if board.broken else run.begin_with(lambda: self._seated(board))
        return None if run.has_plan else conflict

    def is_quiet(self) -> bool:
        """In ``operations``, a plan that changes no flight and costs only its visits is left alone."""
        run = self._run
        report, weights = run.report, run.situation.instance.costs.weights
        others = report.cost.total + weights.operating * (
            report.cost.operating_decrease - (report.cost.maintenance or 0.0)
        )
        return run.options.profile == "operations" and report.changes == Changes() and round(others, 1) <= 0

    def choose_better_visits(self) -> None:
        run, board = self._run, self._board
        if board is None:
            return
        size = _size(board)
        if size > _SMALL and not self._leads:
            board = self._guided() or board
        if board.broken:
            return
        self._board, self._figures = board, {}
        budget = self._budget(_SHARE_WHEN_LEADING if self._leads else _SHARE_IN_AUTO)
        is_whole = size <= (_LARGEST_FOR_A_BOUND if self._leads else _SMALL)
        if size > _SMALL:
            usual = Counter[str]() if self._leads else self._harms_before
            share = budget.share(_SHARE_FOR_GROUPS) if is_whole and not run.options.work_limit else budget
            groups = improve_around(board, usual, self._settings, share, run.options.seed)
            self._figures["groups"] = groups
            self._note = f"Solved {groups} groups of aircraft, which gives no bound for the whole fleet."
        if is_whole and not budget.is_spent():
            self._record(solve_together(board, board.planes, self._settings, budget), "the recovery networks")
        run.offer(self._seated(board))

    def end(self) -> None:
        if self._board and not self._board.broken:
            self._figures.setdefault("objective", round(self._board.objective(), 2))
        if self._run.has_plan:
            self._figures["visits"] = len(self._run.plan.visits)
        self._run.end_stage(STAGE, None, self._note, **self._figures)

    def _guided(self) -> FleetRoutes | None:
        """The visits fitted to a good plan that ignores the counters, whose passengers set the prices."""
        run = self._run
        guide = run.part(self._bare, self._budget(_SHARE_FOR_THE_GUIDE).seconds_left, self._start)
        if self._rest(guide) is not None:
            return None
        board = self._repaired(guide.plan, run.budget(STAGE))
        return None if board.broken else board

    def _repaired(self, base: Plan, budget: Budget) -> FleetRoutes:
        run = self._run
        known = [visit for plan in (run.start, run.situation.parent) if plan for visit in plan.visits]
        board = FleetRoutes(run.situation, run.options, base, self._demand, known)
        self._harms_before = board.harms()
        if run.options.variant is None:
            keep_parents_visits(board)
        if (
            board.broken
            and board.changes_nothing()
            and (solution := keep_flights(board, self._settings, budget))
        ):
            self._record(solution, "the ground time of unchanged routes")
        repair(board, self._settings, budget)
        return board

    def _budget(self, share: float) -> Budget:
        """Under a work limit each part ends by its count of iterations, so the clock steers nothing."""
        return self._run.budget(STAGE).share(1.0 if self._run.options.work_limit else share)

    def _seated(self, board: FleetRoutes) -> Plan:
        return seated(self._run.situation, self._run.options, board.plan())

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

    def _stuck(self, board: FleetRoutes) -> Conflict:
        run, names = self._run, board.broken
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
