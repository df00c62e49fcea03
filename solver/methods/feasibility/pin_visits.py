"""Finds pinned maintenance visits that no plan can hold, whatever its routes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.methods.feasibility.pin_terms import Clash
from solver.model.maintenance import PlannedVisit
from solver.model.pins import KeepVisit
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.availability import kept_visits
from solver.rules.context import CheckContext
from solver.rules.findings import UNOFFICIAL, Force
from solver.rules.visits import visit_findings

_NEED_A_WHOLE_PLAN = ("visit_place", "pinned_visit")
"""The rules that the other flights and visits of a plan may still satisfy."""


def visit_clashes(situation: Situation) -> Iterator[Clash]:
    """Check each pinned visit together with those before it that can hold, and yield the clashes."""
    pinned = {place: pin.visit for place, pin in enumerate(situation.pins) if isinstance(pin, KeepVisit)}
    holding: list[int] = []

    def fault(places: Sequence[int]) -> str | None:
        """Return the checker's objection to the visits of these pins, if it has one."""
        return _fault(situation, [pinned[place] for place in places])

    for place in pinned:
        if fault([*holding, place]) is None:
            holding.append(place)
            continue
        needed = [*holding, place]
        for other in holding:
            if fault(fewer := [one for one in needed if one != other]):
                needed = fewer
        yield Clash(tuple(needed), cause=fault(needed) or "")


def _fault(situation: Situation, visits: Sequence[PlannedVisit]) -> str | None:
    """Return the checker's objection to these visits beside the flights and visits that every plan has."""
    begun = kept_visits(replace(situation, pins=()))
    frozen = [flight for visit in visits for flight in situation.frozen_routes.get(visit.aircraft, ())]
    # A frozen flight that has not left may still be flown faster, and land before the visit.
    certain = [one for one in frozen if situation.instance.cruise is None or situation.has_left(one.key)]
    plan = Plan(tuple(dict.fromkeys(certain)), (), tuple(dict.fromkeys([*begun, *visits])))
    for finding in visit_findings(CheckContext(situation, plan)):
        if finding.force is Force.BINDING and finding.violation.rule not in _NEED_A_WHOLE_PLAN:
            return finding.violation.message.removesuffix(UNOFFICIAL).strip()
    return None
