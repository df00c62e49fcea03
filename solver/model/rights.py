"""What the law owes passengers who are delayed or not carried, as data for the checker and the methods.

The amounts follow public summaries of each law. They are for planning, and certify nothing.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

from solver.model.clock import HOUR

Scope: TypeAlias = Literal["any", "international", "beyond_eu"]


class DelayStep(NamedTuple):
    """An amount that each passenger is owed on arriving more than ``after`` minutes late."""

    after: int
    amount: float


class Refund(NamedTuple):
    """The share of passengers who take their fare back when more than ``after`` minutes late."""

    after: int
    share: float


class Entitlement(NamedTuple):
    """What each passenger is owed on a trip of some length. Of a list, the last one that fits applies."""

    flying_minutes: int
    """It fits a booking with at least this many minutes in the air."""
    cancellation: float
    """The compensation for a passenger who is not carried, on top of the refunded fare."""
    delay_steps: tuple[DelayStep, ...]
    """The care for a delay, such as a meal, which is due whatever its cause. The steps add up."""
    compensation_steps: tuple[DelayStep, ...] = ()
    """The compensation for a delay. Like that for a cancellation, an extraordinary cause removes it."""
    kilometres: int = 0
    """Above zero, it fits only a trip that is longer than this by great circle."""
    scope: Scope = "any"
    """The trips that it fits: any, only international ones, or only those with an end outside the EU."""
    refund: Refund | None = None


_MEAL = 15.0
_HOTEL = DelayStep(5 * HOUR, 60.0)

ROADEF_RIGHTS = (
    Entitlement(0, 250.0, (DelayStep(2 * HOUR, _MEAL), _HOTEL)),
    Entitlement(120, 400.0, (DelayStep(3 * HOUR, _MEAL), _HOTEL)),
    Entitlement(270, 600.0, (DelayStep(4 * HOUR, _MEAL), _HOTEL)),
)
"""The challenge's compensation, meal and hotel, in bands of rising flying time."""


def _from_hours(hours: int, amount: float) -> DelayStep:
    """Returns a step that is due at exactly this many hours, and not only beyond them."""
    return DelayStep(hours * HOUR - 1, amount)


_OVERNIGHT = _from_hours(8, 100.0)

EU261_RIGHTS = (
    Entitlement(0, 250.0, (_from_hours(2, _MEAL), _OVERNIGHT), (_from_hours(3, 250.0),)),
    Entitlement(0, 400.0, (_from_hours(3, _MEAL), _OVERNIGHT), (_from_hours(3, 400.0),), kilometres=1500),
    Entitlement(
        0,
        600.0,
        (_from_hours(4, _MEAL), _OVERNIGHT),
        (_from_hours(3, 300.0), DelayStep(4 * HOUR, 300.0)),
        kilometres=3500,
        scope="beyond_eu",
    ),
)
"""Regulation (EC) 261/2004, in euros. The law sets no price for a meal or a hotel, so these are assumed."""

_DECLINING = 0.2

US_RIGHTS = (
    Entitlement(0, 0.0, (), refund=Refund(3 * HOUR - 1, _DECLINING)),
    Entitlement(0, 0.0, (), refund=Refund(6 * HOUR - 1, _DECLINING), scope="international"),
)
"""14 CFR 260: a refund, and no compensation. That one passenger in five declines to travel is assumed."""

NO_RIGHTS = (Entitlement(0, 0.0, ()),)
"""Only the fare of a passenger who is not carried is lost."""

RIGHTS: Mapping[str, tuple[Entitlement, ...]] = {
    "eu261": EU261_RIGHTS,
    "us": US_RIGHTS,
    "none": NO_RIGHTS,
    "roadef": ROADEF_RIGHTS,
}
"""The sets of rights that a user can pick, by name."""

_MEMBERS = "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK"
_OUTERMOST_REGIONS = "GF GP MF MQ RE YT"
_ASSOCIATED = "CH IS LI NO"
EU_COUNTRIES = frozenset(f"{_MEMBERS} {_OUTERMOST_REGIONS} {_ASSOCIATED}".split())
"""The ISO codes of the countries and regions between which EU 261 counts a flight as within the EU."""


def converted(rights: tuple[Entitlement, ...], rate: float) -> tuple[Entitlement, ...]:
    """Returns the rights in another currency, of which ``rate`` units buy one unit of their own."""

    def steps(given: tuple[DelayStep, ...]) -> tuple[DelayStep, ...]:
        return tuple(DelayStep(after, amount * rate) for after, amount in given)

    return tuple(
        band._replace(
            cancellation=band.cancellation * rate,
            delay_steps=steps(band.delay_steps),
            compensation_steps=steps(band.compensation_steps),
        )
        for band in rights
    )
