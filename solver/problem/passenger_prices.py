"""The price and the limits of a passenger's delay. The kernels compile these same functions."""

from collections.abc import Iterable
from typing import Any

from solver.model.clock import HOUR
from solver.model.flights import LEG_TYPES

LONGEST_DELAY = 18 * HOUR
"""The most minutes by which a passenger who sets out from home may arrive late."""
LONGEST_INTERCONTINENTAL_DELAY = 36 * HOUR
"""The same limit for a trip with an intercontinental leg."""
INTERCONTINENTAL = LEG_TYPES.index("I")
UNTYPED = len(LEG_TYPES)
"""The type of a leg whose airports have none, so that a downgrade on it has no price."""
CABIN_PREFERENCE = ((0, 1, 2), (1, 0, 2), (2, 1, 0))
"""The cabins to try for each booked cabin: that one, then the better ones, then the worse."""


def delay_price(delay: int, per_minute: float, steps: Iterable[Any]) -> float:
    """Returns the cost of one passenger who is ``delay`` minutes late. Each step is a ``DelayStep``."""
    if delay <= 0:
        return 0.0
    price = delay * per_minute
    for step in steps:
        if delay <= step.after:
            break
        price += step.amount
    return price


def longest_delay(is_intercontinental: bool) -> int:
    """Returns the most minutes of delay for a passenger whose delay is limited."""
    return LONGEST_INTERCONTINENTAL_DELAY if is_intercontinental else LONGEST_DELAY
