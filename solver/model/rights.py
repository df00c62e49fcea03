"""What the law owes passengers who are delayed or not carried, as data for the checker and the methods."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.model.clock import HOUR


class DelayStep(NamedTuple):
    """An amount that each passenger is owed on arriving more than ``after`` minutes late."""

    after: int
    amount: float


class Entitlement(NamedTuple):
    """What each passenger is owed on a booking with at least ``flying_minutes`` in the air."""

    flying_minutes: int
    cancellation: float
    """The compensation for a passenger who is not carried, on top of the refunded fare."""
    delay_steps: tuple[DelayStep, ...]
    """The amounts for a delay, shortest first. Those that a delay exceeds add up."""


_MEAL = 15.0
_HOTEL = DelayStep(5 * HOUR, 60.0)

ROADEF_RIGHTS = (
    Entitlement(0, 250.0, (DelayStep(2 * HOUR, _MEAL), _HOTEL)),
    Entitlement(120, 400.0, (DelayStep(3 * HOUR, _MEAL), _HOTEL)),
    Entitlement(270, 600.0, (DelayStep(4 * HOUR, _MEAL), _HOTEL)),
)
"""The challenge's compensation, meal and hotel, in bands of rising flying time."""


def band_of(rights: Sequence[Entitlement], flying_minutes: int) -> int:
    """Returns the index of the entitlement for a booking that flies this long."""
    band = len(rights) - 1
    while band and flying_minutes < rights[band].flying_minutes:
        band -= 1
    return band
