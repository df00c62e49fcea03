"""Visits that a plan no longer needs, once the main search has changed its flights."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from solver.model.maintenance import PlannedVisit
from solver.model.pins import KeepVisit
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.maintenance_intervals import MaintenanceInterval, maintenance_intervals


def without_spare_visits(situation: Situation, plan: Plan) -> Plan:
    """Returns the plan without spare visits. They go singly, as dropping one may make another needed."""
    while (spare := next(_spare_visits(situation, plan), None)) is not None:
        plan = replace(plan, visits=tuple(visit for visit in plan.visits if visit != spare))
    return plan


def _spare_visits(situation: Situation, plan: Plan) -> Iterator[PlannedVisit]:
    pinned = {pin.visit for pin in situation.pins if isinstance(pin, KeepVisit)}
    for before, after in pairwise(maintenance_intervals(situation.instance, plan)):
        visit = before.closed_by
        if visit is None or visit.start < situation.clock or visit in pinned or before.check_due is not None:
            continue
        joined = replace(before, closed_by=after.closed_by, flights=before.flights + after.flights)
        if _is_within_limits(situation, joined):
            yield visit


def _is_within_limits(situation: Situation, interval: MaintenanceInterval) -> bool:
    if interval.counters is None:
        return True
    if interval.closed_by is None:
        left = interval.left(interval.flights, situation.instance.window.end)
        return all(amount >= reserve for amount, reserve in zip(left, interval.counters.reserve, strict=True))
    return not interval.flights or min(interval.left(interval.flights, interval.flights[-1].arrival)) >= 0
