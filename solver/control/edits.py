"""Edits by hand: what they do to a plan, and the pins that keep them. To undo one, leave it out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, takewhile
from typing import NamedTuple

from solver.control.edit_kinds import Add, Cancel, Edit, Restore, Retime, Swap, edit_as_dict, edit_from_dict
from solver.control.edited_routes import EditedRoutes
from solver.model import pins
from solver.model.flights import Flight, Leg
from solver.model.options import FLIGHTS_ONLY, Options, Prices
from solver.model.plan import Plan
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.problem.demand import Demand, PassengerGroup
from solver.problem.lines import plan_lines
from solver.problem.reseating import Reseating
from solver.rules import Report, check_plan
from solver.rules.changes import is_new

__all__ = [
    "Add",
    "Cancel",
    "Edit",
    "Edited",
    "KnockOn",
    "Reseated",
    "Restore",
    "Retime",
    "Swap",
    "apply_edits",
    "edit_as_dict",
    "edit_from_dict",
    "pins_for",
]


class KnockOn(NamedTuple):
    """A flight that is delayed as a consequence of the edits."""

    flight: Flight
    """The flight as it now flies."""
    minutes: int
    """How much later it leaves than before the edits."""


class Reseated(NamedTuple):
    """Passengers whom the edits move, with their legs still to fly. With none they are not carried."""

    booking: int
    passengers: int
    before: tuple[Leg, ...]
    after: tuple[Leg, ...]


@dataclass(frozen=True, kw_only=True)
class Edited:
    """An edited plan, and what the edits have done to it."""

    plan: Plan
    report: Report
    """The checker's report, whose violations are the rules that the edited plan breaks."""
    cost_difference: float
    """The change in the official cost, which is above zero where the edits cost money."""
    knock_ons: tuple[KnockOn, ...]
    reseated: tuple[Reseated, ...]


def apply_edits(
    situation: Situation,
    plan: Plan,
    edits: Sequence[Edit],
    *,
    report: Report | None = None,
    prices: Prices = FLIGHTS_ONLY,
) -> Edited:
    """Makes the edits in order, even those that break a rule. One that makes no sense raises ``ValueError``.

    Args:
        situation: What the plan answers.
        plan: The plan to edit.
        edits: The edits, the first one first.
        report: The unedited plan's report, which spares a check.
        prices: The prices by which passengers who lose their trips get other seats.
    """
    draft = EditedRoutes(situation, plan, edits)
    report = report or check_plan(situation, plan)
    if not edits:
        return Edited(plan=plan, report=report, cost_difference=0.0, knock_ons=(), reseated=())
    flights = replace(plan, flights=plan_lines(situation, chain(*draft.flown_routes().values())))
    if situation.instance.crew:
        flights = replace(flights, duties=Roster(situation).with_moved_reports(plan, flights.flown))
    edited, reseated = _with_passengers(situation, plan, flights, prices)
    verdict = check_plan(situation, edited)
    knock_ons = [
        KnockOn(flight, minutes)
        for key, flight in edited.flown.items()
        if (minutes := flight.departure - draft.decided[key].departure)
    ]
    return Edited(
        plan=edited,
        report=verdict,
        cost_difference=round(verdict.cost.total - report.cost.total, 2),
        knock_ons=tuple(sorted(knock_ons, key=lambda knock_on: knock_on.flight.departure)),
        reseated=reseated,
    )


def _with_passengers(
    situation: Situation, before: Plan, flights: Plan, prices: Prices
) -> tuple[Plan, tuple[Reseated, ...]]:
    demand = Demand(situation, Options(prices=prices))
    reseating = Reseating(situation.instance, demand, flights)
    groups = reseating.seat(_groups(demand, before), opened=flights.flown.keys() - before.flown.keys())
    if not reseating.moves:
        return flights, ()
    reseated = [
        Reseated(demand.journeys[group.journey].booking.id, group.passengers, legs, group.legs)
        for group, legs in reseating.moves
    ]
    return replace(flights, trips=demand.trips(groups)), tuple(sorted(reseated))


def _groups(demand: Demand, plan: Plan) -> Iterator[PassengerGroup]:
    """Yields the plan's groups. Passengers whom it puts on no real flight start from their booking."""
    missing = [journey.passengers for journey in demand.journeys]
    for group in demand.groups(plan):
        missing[group.journey] -= group.passengers
        yield group
    for index, passengers in enumerate(missing):
        if passengers > 0:
            yield PassengerGroup(index, passengers, demand.journeys[index].booked)


def pins_for(situation: Situation, plan: Plan, edits: Sequence[Edit]) -> tuple[pins.Pin, ...]:
    """Returns the pins that keep what the edits name, as the last edit leaves it.

    What only follows from an edit is left to the solver: knock-on delays, seats, and the later flights of two
    routes that are exchanged.

    Args:
        situation: The situation that the plan was made for.
        plan: The plan before the edits.
        edits: The edits, in the order in which they were made.
    """
    draft = EditedRoutes(situation, plan, edits)
    found = [
        doing_without(situation, plan.flown[key]) for key in sorted(plan.flown.keys() - draft.decided.keys())
    ]
    flown = {flight.key: flight for route in draft.flown_routes().values() for flight in route}
    for key in sorted(draft.timed | draft.placed | draft.restored):
        found += _keeping(situation, draft, flown[key])
    return tuple(dict.fromkeys(found))


def exchange_pins(plan: Plan, edited: Edited) -> tuple[pins.KeepAircraft, ...]:
    """Returns pins for the flights moved to another aircraft, up to the first violation in each route.

    They hold an exchange of routes as far as it can be flown. A run that mends the plan may drop them.
    """
    faulty = {key for violation in edited.report.violations for key in violation.flights}
    return tuple(
        pins.KeepAircraft(flight.key, name)
        for name, route in edited.plan.routes.items()
        for flight in takewhile(lambda flight: flight.key not in faulty, route)
        if flight.key in plan.flown and plan.flown[flight.key].aircraft != name
    )


def doing_without(situation: Situation, flight: Flight) -> pins.Pin:
    """Returns the pin that rules a flight out. A new one may get any number, so its airports are barred."""
    if is_new(situation, flight):
        return pins.NoCreatedBetween(flight.origin, flight.destination)
    return pins.Cancel(flight.key)


def _keeping(situation: Situation, draft: EditedRoutes, flight: Flight) -> Iterator[pins.Pin]:
    key = flight.key
    if is_new(situation, flight):
        yield pins.AddFlight(flight)
        return
    if key in draft.placed:
        yield pins.KeepAircraft(key, flight.aircraft or "")
    if key in draft.timed:
        yield pins.KeepTime(key, flight.departure)
    elif key not in draft.placed:
        yield pins.NeverCancel(key)
