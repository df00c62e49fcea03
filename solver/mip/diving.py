"""Diving: a heuristic that turns an LP solution into an integer one by rounding up and solving again."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import Generic, NamedTuple

from solver.mip.column_generation import C

_NEGLIGIBLE_SHARE = 0.25
"""A rise in the LP's value within this share of the tolerated rise is not worth further pricing."""


class Decision(NamedTuple, Generic[C]):
    """A branching decision: a column's value is at least ``threshold`` if ``is_up``, else below it."""

    name: C
    is_up: bool = True
    threshold: int = 1


def bounds_of(decisions: Iterable[Decision[C]]) -> dict[C, tuple[float, float]]:
    """Return the lower and upper bound that the decisions put on each of their columns."""
    bounds: dict[C, tuple[float, float]] = {}
    for name, is_up, threshold in decisions:
        lower, upper = bounds.get(name, (0.0, inf))
        bounds[name] = (threshold, upper) if is_up else (lower, threshold - 1)
    return bounds


def dive(
    solve: Callable[[Sequence[Decision[C]], float], float],
    choose: Callable[[], list[Decision[C]]],
    cutoff: float = inf,
    tolerated: Callable[[float], float] = lambda _: inf,
    given: Sequence[Decision[C]] = (),
) -> float:
    """Take decisions until the LP is integer, and return its value, or infinity if the dive fails.

    Args:
        solve: Solves the LP under exactly these decisions, and returns its value, or infinity if it has none.
            Its second argument is a value that is good enough, so that pricing may stop on reaching it.
        choose: Returns the next decisions for the last LP, the surest first, or none if that LP is integer.
        cutoff: The cost of the solution to beat. The dive fails when the LP reaches it.
        tolerated: Maps the LP's value before a step to the value from which the step is reconsidered. The
            dive then takes only the step's first decision, or the opposite of it if that is cheaper.
        given: Decisions that hold throughout the dive.
    """
    made = list(given)
    value = solve(made, -inf)
    while value < cutoff:
        if not (decisions := choose()):
            return value
        limit = tolerated(value)
        enough = value + _NEGLIGIBLE_SHARE * (limit - value)
        value = solve(made + decisions, enough)
        if value >= limit and len(decisions) > 1:
            decisions = decisions[:1]
            value = solve(made + decisions, enough)
        if value >= limit:
            opposite = [decisions[0]._replace(is_up=not decisions[0].is_up)]
            if (other := solve(made + opposite, enough)) <= value:
                decisions, value = opposite, other
            else:
                value = solve(made + decisions, enough)
        made += decisions
    return inf
