"""Column generation and then a MIP, for aircraft and passengers together: on parts, and on the whole."""

import time
from contextlib import suppress
from math import inf
from typing import NamedTuple

from solver.methods.columns.pricing import LEGS_EACH_WAY
from solver.methods.draft.assignment import Assignment
from solver.methods.draft.draft import SeatedGroup
from solver.methods.draft.linked import LinkedMaster
from solver.methods.draft.sitting import Sitting, large_step
from solver.methods.draft.whole import solve_whole
from solver.methods.sinclair.integrated import parts
from solver.methods.sinclair.integrated.network import Network, groups_of
from solver.methods.sinclair.integrated.pricing import Pricing
from solver.methods.step import Step
from solver.model.clock import show_moment
from solver.problem.money import HALF_CENT
from solver.stopping.budget import Budget, OutOfTime

_PART_SIZE = 40
_LEAST_SIZE, _MOST_SIZE = 15, 400
_PART_SECONDS = 0.5
_OUTSIDERS = 60
_FIRST_TRIPS = 2
_PRICINGS_FOR_A_PART, _PRICINGS_FOR_THE_WHOLE = 5, 10
_SHARE_FOR_PRICING = 0.5
_MOST_NODES = 30
_PATIENCE = 40
_ARCS_A_SECOND = 400
_ARCS_UNDER_A_WORK_LIMIT = 1500
_SHARE_FOR_THE_WHOLE = 0.5


class _Bound(NamedTuple):
    value: float | None = None
    """On the scale of the draft's cost."""
    note: str = ""


@large_step
def improve(sitting: Sitting) -> Step:
    """An iteration is one part. The bound is on the profile's objective, and is that of the last model."""
    search = _Search(sitting)
    fits = _whole_fits(sitting)
    share = 1 - _SHARE_FOR_THE_WHOLE if fits else 1.0
    with suppress(OutOfTime):
        search.solve_parts(sitting.at_most(share * sitting.budget.seconds_left))
        while fits and search.solve_the_whole():
            pass
    return sitting.step(*search.bound)


def _whole_fits(sitting: Sitting) -> bool:
    airside = sitting.draft.airside
    part = parts.whole(airside)
    most = _ARCS_UNDER_A_WORK_LIMIT
    if sitting.by_the_clock:
        most = int(min(1e6, _ARCS_A_SECOND * _SHARE_FOR_THE_WHOLE * sitting.budget.seconds_left))
    if len(part.arcs) > most:
        return False
    tails = [airside.tails[group[0].aircraft] for group in groups_of(airside, part.spans)]
    return sum(tail.may_take(arc) for tail in tails for arc in part.arcs) <= most


class _Search:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting, self._draft = sitting, sitting.draft
        self.bound = _Bound()

    def solve_parts(self, budget: Budget) -> None:
        """By the clock, parts grow while they are quick to solve, and shrink when they are not."""
        sitting, size = self._sitting, float(_PART_SIZE)
        patience = min(_PATIENCE, 2 * len(self._draft.airside.routes)) + len(self._draft.airside.routes)
        for _ in sitting.rounds(patience, budget):
            began = time.monotonic()
            part = parts.around_trouble(self._draft, sitting.rng, int(size), sitting.task.met)
            start, end = map(show_moment, part.period)
            scope = (
                f"{len(part.spans)} aircraft from {start} to {end} on {len(part.arcs)} given flight arcs, "
                "and the passengers of that part, with the rest of the plan as it stands"
            )
            try:
                self._solve(
                    part,
                    self._outsiders(part),
                    sitting.at_most(4 * _PART_SECONDS),
                    _PRICINGS_FOR_A_PART,
                    scope,
                )
            except OutOfTime:
                sitting.budget.check()
            if sitting.by_the_clock:
                is_quick = time.monotonic() - began < _PART_SECONDS
                size = min(_MOST_SIZE, max(_LEAST_SIZE, size * (1.1 if is_quick else 0.85)))

    def solve_the_whole(self) -> bool:
        """Whether it gained. If so a second model may gain again, as it has other trips and less of a gap."""
        before = self._draft.cost
        everybody = [group for groups in self._draft.groups for group in groups.values()]
        scope = (
            f"all {len(self._draft.airside.routes)} aircraft that may move and all passengers, "
            "with the flights at the times that the model started from, flown or cancelled"
        )
        self._solve(
            parts.whole(self._draft.airside), everybody, self._sitting.budget, _PRICINGS_FOR_THE_WHOLE, scope
        )
        return self._draft.cost < before - HALF_CENT

    def _outsiders(self, part: parts.Part) -> list[SeatedGroup]:
        """Costly passengers on other flights or none, who could use one of the part's."""
        pairs, keys = {(arc.origin, arc.destination) for arc in part.arcs}, {arc.key for arc in part.arcs}
        near = [
            group
            for group in self._draft.unhappy
            if (journey := group.journey).ready < part.period.end
            and (
                (journey.origin, journey.destination) in pairs
                or any(leg.flight in keys for leg in journey.booked)
            )
        ]
        rng = self._sitting.rng
        return sorted(near, key=lambda group: -group.count * group.cost * rng.random())[:_OUTSIDERS]

    def _solve(
        self, part: parts.Part, others: list[SeatedGroup], budget: Budget, pricings: int, scope: str
    ) -> None:
        draft = self._draft
        model = Assignment(draft, parts.released(draft.airside, part.spans), others)
        network = Network(model, part, budget)
        model.add_searched_trips(_FIRST_TRIPS, budget)
        if not model.columns:
            return
        master = LinkedMaster(model)
        pricing = budget.share(_SHARE_FOR_PRICING) if self._sitting.by_the_clock else budget
        relaxation = master.generate(Pricing(master, budget).price, pricing, pricings)
        if relaxation.bound == -inf:
            return
        note = f"the profile's objective for {scope}; new trips have up to {LEGS_EACH_WAY} legs each way"
        self.bound = _Bound(draft.cost + min(0.0, relaxation.bound - model.held_cost), note)
        if relaxation.bound < model.held_cost - HALF_CENT:
            values = solve_whole(master, budget, self._sitting.budget, _MOST_NODES)
            if values and model.apply(network.routes(values), values) and not self._sitting.keep_if_best():
                draft.undo()
