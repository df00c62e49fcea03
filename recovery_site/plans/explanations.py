"""A plan's reasons, decisions, actions and rebookings, as rows to store beside its other tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from recovery_site.plans import models
from recovery_site.plans.damage import unattended_plan
from recovery_site.plans.solutions import situation_of, solution_of
from solver.analysis import flight_id
from solver.control import CREW, Action, Decision, Reason, Rebooking, explain
from solver.model import Day, Moment, Plan, Situation


class ReasonRow(NamedTuple):
    flight: str
    number: int
    day: Day
    origin: str
    destination: str
    change: str
    cause: str
    traced_to: str
    """The kinds of the nearest cause and of the farthest: a disruption, a gain, or ``unknown``."""
    text: str


class FurtherReasonRow(ReasonRow):
    """The reason for a change of speed or crew. These are kept apart, as "what if not?" cannot forbid one."""

    needs_a_pin = True


class DecisionRow(NamedTuple):
    """A ``solver.control.Decision`` without its pins."""

    key: str
    kind: str
    title: str
    cause: str
    gain: str
    saved: dict[str, int]
    due: Moment
    airport: str
    """Where its first action is due."""
    flights: list[str]
    can_forbid: bool
    action_places: list[int]
    """The places of its actions among the plan's ``Action`` rows."""

    @property
    def action_count(self) -> int:
        return len(self.action_places)


def decisions_of(plan: models.Plan) -> list[Decision]:
    """Works out a stored plan's decisions again, with their pins."""
    unattended = unattended_plan(plan.scenario, plan.snapshot)
    return explain(situation_of(plan.scenario, plan.snapshot), solution_of(plan), unattended).decisions


def tabulate(situation: Situation, plan: Plan, unattended: Plan) -> dict[type, Sequence[Any]]:
    """Returns the rows of each table, by the type of its rows. ``unattended`` is the day if nobody acts."""
    found = explain(situation, plan, unattended)
    keyed = [(action, decision.key) for decision in found.decisions for action in decision.actions]
    keyed.sort(key=lambda pair: pair[0][:3])
    places: defaultdict[str, list[int]] = defaultdict(list)
    for place, (_, key) in enumerate(keyed):
        places[key].append(place)
    actions = [action for action, _ in keyed]
    return {
        ReasonRow: [_row(situation, plan, reason) for reason in found.reasons],
        FurtherReasonRow: list(_further_rows(situation, plan, actions)),
        DecisionRow: [_decision_row(decision, places[decision.key]) for decision in found.decisions],
        Action: actions,
        Rebooking: found.rebookings,
    }


def _decision_row(decision: Decision, action_places: list[int]) -> DecisionRow:
    return DecisionRow(
        key=decision.key,
        kind=decision.kind,
        title=decision.title,
        cause=decision.cause,
        gain=decision.gain,
        saved=decision.saved._asdict(),
        due=decision.due,
        airport=decision.actions[0].airport,
        flights=[flight_id(key) for key in decision.flights],
        can_forbid=bool(decision.forbid),
        action_places=action_places,
    )


def _row(situation: Situation, plan: Plan, reason: Reason) -> ReasonRow:
    key = reason.flight
    line = plan.flown.get(key) or situation.statuses[key].reference
    causes = reason.cause.kind, reason.root.kind
    return ReasonRow(flight_id(key), *key, line.origin, line.destination, reason.kind, *causes, reason.text)


def _further_rows(situation: Situation, plan: Plan, actions: Iterable[Action]) -> Iterator[FurtherReasonRow]:
    """Yields a reason for each change to a flight's speed or crew."""
    lines = {key: status.reference for key, status in situation.statuses.items()} | dict(plan.flown)
    by_id = {flight_id(key): line for key, line in lines.items()}
    for action in actions:
        if action.flight and (action.desk == CREW or action.kind == "sped up"):
            line = by_id[action.flight]
            cause, change = ("crew", "crew") if action.desk == CREW else ("speed", action.kind)
            place, text = (line.origin, line.destination), f"{action.text}. {action.reason}"
            yield FurtherReasonRow(action.flight, *line.key, *place, change, cause, cause, text)
