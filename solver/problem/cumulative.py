"""What a crew's past work leaves of its limits over a week or more."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver.model.clock import DAY, Moment
from solver.model.crew import DutyRules, EarlierWork

UNLIMITED = 2**30 - 1
"""A number of minutes, or a moment, that no limit reaches. Two of them still add up within 32 bits."""

_WEEK = 7 * DAY


class MinutesLeft(NamedTuple):
    """The duty and the flying that a crew may still add. They are negative beyond a limit."""

    duty: int
    flying: int


def minutes_left(rules: DutyRules, worked: Sequence[EarlierWork], until: Moment) -> MinutesLeft:
    """Returns what this work leaves of the cumulative limits whose periods end at ``until``."""
    left = {"duty": UNLIMITED, "flying": UNLIMITED}
    for kind, minutes, period in rules.cumulative:
        used = 0
        for start, end, flying in worked:
            within = max(0, end - max(start, until - period))
            used += min(within, flying) if kind == "flying" else within
        left[kind] = min(left[kind], minutes - used)
    return MinutesLeft(**left)


def last_report(rules: DutyRules, worked: Iterable[EarlierWork], free_until: Moment) -> Moment:
    """Returns the last report that has a long rest in the week before it.

    Args:
        rules: The rules, which say how long that rest is.
        worked: The crew's duties in order. It was free before the first.
        free_until: The moment until which the crew is known to be free after the last of them.
    """
    if not rules.long_rest:
        return UNLIMITED
    rest_ended, free_since = free_until, -UNLIMITED
    for start, end, _ in (*worked, (free_until, free_until, 0)):
        if start - free_since >= rules.long_rest:
            rest_ended = start
        free_since = max(free_since, end)
    return rest_ended + _WEEK - rules.long_rest
