"""A large decision as steps, so that a desk can read it and see what is due first."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver.control.action import CREW, MAINTENANCE, PASSENGERS, Action
from solver.control.gains import joined
from solver.model.clock import HOUR, Moment
from solver.rules.wording import counted

READ_AT_ONCE = 12
"""A decision with up to so many actions needs no steps."""
_FIRST_STEP = HOUR
_NOUNS = {
    "cancelled": "cancellation",
    "created": "added flight",
    "swapped": "swap",
    "retimed": "new time",
    CREW: "crew change",
    MAINTENANCE: "maintenance order",
    PASSENGERS: "rebooking order",
}


class Step(NamedTuple):
    """The actions of one decision that fall due in one period."""

    due: Moment
    """The deadline of its first action."""
    title: str
    """Such as "2 cancellations and 5 swaps"."""
    actions: tuple[Action, ...]


def steps_of(actions: Sequence[Action]) -> list[Step]:
    """Divides a decision's actions by their deadlines, or returns no steps if they are few.

    The first step has the first hour. Each later one lasts as long as all before it, since what is far
    off needs less attention, and may yet change.
    """
    if len(actions) <= READ_AT_ONCE:
        return []
    in_order = sorted(actions, key=lambda action: action.due)
    periods: dict[int, list[Action]] = {}
    for action in in_order:
        hours = (action.due - in_order[0].due) // _FIRST_STEP
        periods.setdefault(hours.bit_length(), []).append(action)
    return [Step(each[0].due, _title(each), tuple(each)) for each in periods.values()]


def _title(actions: Sequence[Action]) -> str:
    counts = Counter(_NOUNS.get(each.desk) or _NOUNS.get(each.kind, "other order") for each in actions)
    return joined([counted(counts[noun], noun) for noun in (*_NOUNS.values(), "other order") if counts[noun]])
