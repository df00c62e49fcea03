"""Edits to the plan being flown, judged against the day on which nobody acts."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from solver.control.edit_kinds import Edit
from solver.control.edited_routes import EditedRoutes
from solver.control.edits import Edited, KnockOn, pins_for
from solver.live.outlook import Outlook
from solver.live.partial_plans import with_changes
from solver.model.flights import Flight, FlightKey
from solver.model.options import Options
from solver.model.pins import Pin
from solver.model.plan import Plan
from solver.problem.demand import Demand
from solver.problem.lines import plan_lines
from solver.problem.nobody_acts import next_free_seats, standing_routes
from solver.problem.rolling import Rolling, Routes
from solver.rules import Report, check_plan, objective


class _Judged(NamedTuple):
    plan: Plan
    report: Report
    objective: float


class Trials:
    """The edits apply to the flights without their knock-on delays, so an edit can also remove those."""

    def __init__(self, outlook: Outlook, options: Options) -> None:
        self.outlook, self._options = outlook, options
        self._situation = outlook.situation
        self.standing = standing_routes(self._situation)
        """Each aircraft's flights with the news, but before any knock-on delay."""

    def preview(self, edits: Sequence[Edit]) -> Edited:
        """Returns the day after the edits, or raises ``ValueError`` for an edit that makes no sense.

        Its report has only the violations that the edits add, and its difference is in the objective.
        """
        draft = EditedRoutes(self._situation, self._standing_plan, edits)
        edited, unedited = self._judged(self._flights_after(draft)), self._unedited
        known = {(each.rule, each.flights) for each in unedited.report.violations}
        added = tuple(each for each in edited.report.violations if (each.rule, each.flights) not in known)
        knock_ons = (
            KnockOn(flight, flight.departure - before.departure)
            for key, flight in edited.plan.flown.items()
            if (before := self.outlook.flights.get(key))
            and flight.departure != before.departure
            and key not in draft.timed
        )
        return Edited(
            plan=edited.plan,
            report=replace(edited.report, violations=added),
            cost_difference=round(edited.objective - unedited.objective, 2),
            knock_ons=tuple(sorted(knock_ons, key=lambda knock_on: knock_on.flight.departure)),
            reseated=(),
        )

    def to_fly(self, edits: Sequence[Edit]) -> tuple[Plan, set[FlightKey]]:
        """Returns the plan being flown with only the edits and their effects, and the changed flights."""
        draft = EditedRoutes(self._situation, self._standing_plan, edits)
        plan, expected = self._seated(self._flights_after(draft)), self.outlook.flights
        changed = {key for key in {*plan.flown, *expected} if plan.flown.get(key) != expected.get(key)}
        changed |= self._standing_plan.flown.keys() - draft.decided.keys()
        return with_changes(self._situation, plan, changed, self.outlook.hits.keys() - changed), changed

    def pins_for(self, edits: Sequence[Edit]) -> tuple[Pin, ...]:
        """Returns the pins that keep what the edits name."""
        return pins_for(self._situation, self._standing_plan, edits)

    def rolled(self, routes: Routes, fixed: Container[FlightKey] = (), *, cancels: bool = True) -> Routes:
        """Flies some aircraft's routes, in the slots that the expected flights of the others leave free."""
        rolling = Rolling(self._situation, self.outlook.plan.visits, fixed=fixed, cancels=cancels)
        airports = {
            code for flight in chain(*routes.values()) for code in (flight.origin, flight.destination)
        }
        for flight in self.outlook.flights.values():
            if flight.aircraft not in routes and (
                flight.origin in airports or flight.destination in airports
            ):
                rolling.obstacles.take_slots(flight)
        return rolling.fly(routes)

    @cached_property
    def _standing_plan(self) -> Plan:
        return replace(self.outlook.plan, flights=plan_lines(self._situation, chain(*self.standing.values())))

    @cached_property
    def _demand(self) -> Demand:
        return Demand(self._situation, self._options)

    @cached_property
    def _unedited(self) -> _Judged:
        return self._judged(self.outlook.routes)

    def _flights_after(self, draft: EditedRoutes) -> Routes:
        """A flight that could fly before, or that an edit names, is flown even if that breaks a rule."""
        wanted = {
            name: [draft.decided[flight.key] for flight in route]
            for name, route in draft.flown_routes().items()
        }
        unedited = self._standing_plan.routes
        touched = {
            name: route
            for name, route in wanted.items()
            if tuple(route) != unedited.get(name, ()) or any(flight.key in draft.timed for flight in route)
        }
        flying = {flight.key for flight in chain(*self.rolled(touched, draft.timed).values())}
        # Crews are not rolled here, so a flight that had none would seem to be able to fly again.
        flying -= {key for key, cause in self.outlook.held_by.items() if cause.startswith("crew")}
        flying |= {*self.outlook.flights, *draft.placed, *draft.restored}
        insisted = {name: [each for each in route if each.key in flying] for name, route in touched.items()}
        return {**self.outlook.routes, **self.rolled(insisted, draft.timed, cancels=False)}

    def _seated(self, routes: Mapping[str, Sequence[Flight]]) -> Plan:
        plan = replace(self.outlook.plan, flights=plan_lines(self._situation, chain(*routes.values())))
        return replace(plan, trips=self._demand.trips(next_free_seats(self._situation, self._demand, plan)))

    def _judged(self, routes: Routes) -> _Judged:
        plan = self._seated(routes)
        report = check_plan(self._situation, plan)
        return _Judged(plan, report, objective(self._situation, plan, report, self._options))
