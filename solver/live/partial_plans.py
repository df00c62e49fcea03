"""The plan being flown with some of another plan's changes, and without the others."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from itertools import chain
from typing import TypeVar

from solver.control.decisions import Decision
from solver.model.crew import Duty
from solver.model.diversions import timetable_plan
from solver.model.flights import FlightKey
from solver.model.pins import KeepVisit
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation

_Line = TypeVar("_Line")


def with_decisions(
    situation: Situation, proposal: Plan, accepted: Sequence[Decision], others: Sequence[Decision]
) -> Plan:
    """Returns the plan being flown with the ``accepted`` decisions of a proposal, and without its ``others``.

    The result may break rules, since the trouble that the other decisions answer is still in it.
    """
    taken = {key for decision in accepted if decision.kind != "passengers" for key in decision.flights}
    waiting = {key for decision in others for key in decision.flights}
    visiting = {pin.visit.aircraft for each in accepted for pin in each.keep if isinstance(pin, KeepVisit)}
    return with_changes(situation, proposal, taken, waiting, visiting)


def with_changes(
    situation: Situation,
    plan: Plan,
    taken: Set[FlightKey],
    waiting: Set[FlightKey],
    visiting: Set[str] = frozenset(),
) -> Plan:
    """Returns ``plan``, but with the flights that are ``waiting`` as the plan being flown has them.

    Args:
        situation: What ``plan`` answers.
        plan: The plan with all the changes.
        taken: The flights whose changes are made, even if they are also waiting.
        waiting: The flights that stay as they are, together with their passengers and crews.
        visiting: The aircraft whose visits change, besides those of the taken flights.
    """
    flown, kept = situation.parent or timetable_plan(situation.instance), waiting - taken
    tails = visiting | {line.aircraft for line in plan.flights if line.key in taken}

    def keeps_trips(old: list[Trip], new: list[Trip]) -> bool:
        return any(leg.flight in waiting for trip in chain(old, new) for leg in trip.legs)

    def keeps_duties(old: list[Duty], new: list[Duty]) -> bool:
        before, after = ({leg for duty in duties for leg in duty.legs} for duties in (old, new))
        return any(leg.flight in kept for leg in before ^ after or before)

    return Plan(
        (
            *(line for line in plan.flights if line.key not in kept),
            *(line for line in flown.flights if line.key in kept),
        ),
        _chosen(flown.trips, plan.trips, lambda trip: trip.booking, keeps_trips),
        (
            *(visit for visit in plan.visits if visit.aircraft in tails),
            *(visit for visit in flown.visits if visit.aircraft not in tails),
        ),
        _chosen(flown.duties, plan.duties, lambda duty: duty.crew, keeps_duties),
    )


def _chosen(
    old: Iterable[_Line],
    new: Iterable[_Line],
    owner_of: Callable[[_Line], Hashable],
    keeps_old: Callable[[list[_Line], list[_Line]], bool],
) -> tuple[_Line, ...]:
    """Takes all of a booking's or a crew's lines from one of the two plans."""
    both: defaultdict[Hashable, tuple[list[_Line], list[_Line]]] = defaultdict(lambda: ([], []))
    for side, lines in enumerate((old, new)):
        for line in lines:
            both[owner_of(line)][side].append(line)
    return tuple(chain(*(before if keeps_old(before, after) else after for before, after in both.values())))
