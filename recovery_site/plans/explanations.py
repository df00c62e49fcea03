"""A plan's reasons, actions and rebookings, as rows to store beside its other tables."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from solver.analysis import flight_id
from solver.control import CREW, Action, Reason, Rebooking, action_list, find_reasons
from solver.model import Day, Plan, Situation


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
    """For a change of speed or crew. These are kept apart, since "what if not?" cannot forbid one."""

    needs_a_pin = True


def tabulate(situation: Situation, plan: Plan) -> dict[type, Sequence[Any]]:
    """The rows of each table, by the type of its rows."""
    to_do = action_list(situation, plan)
    return {
        ReasonRow: [_row(situation, plan, reason) for reason in find_reasons(situation, plan)],
        FurtherReasonRow: list(_further_rows(situation, plan, to_do.actions)),
        Action: to_do.actions,
        Rebooking: to_do.rebookings,
    }


def _row(situation: Situation, plan: Plan, reason: Reason) -> ReasonRow:
    key = reason.flight
    line = plan.flown.get(key) or situation.statuses[key].reference
    causes = reason.cause.kind, reason.root.kind
    return ReasonRow(flight_id(key), *key, line.origin, line.destination, reason.kind, *causes, reason.text)


def _further_rows(situation: Situation, plan: Plan, actions: Iterable[Action]) -> Iterator[FurtherReasonRow]:
    """For each change to a flight's speed or crew."""
    lines = {key: status.reference for key, status in situation.statuses.items()} | dict(plan.flown)
    by_id = {flight_id(key): line for key, line in lines.items()}
    for action in actions:
        if action.flight and (action.desk == CREW or action.kind == "sped up"):
            line = by_id[action.flight]
            cause, change = ("crew", "crew") if action.desk == CREW else ("speed", action.kind)
            place, text = (line.origin, line.destination), f"{action.text}. {action.reason}"
            yield FurtherReasonRow(action.flight, *line.key, *place, change, cause, cause, text)
