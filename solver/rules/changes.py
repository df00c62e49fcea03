"""How a plan's flights differ from what would fly without it, and the price of that."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from solver.model.flights import Flight, FlightKey
from solver.model.options import Prices
from solver.model.situation import Situation
from solver.rules.context import CheckContext, airports

ChangeKind: TypeAlias = Literal["cancelled", "created", "swapped", "retimed"]


@dataclass(frozen=True, slots=True)
class Changes:
    """The numbers of changed flights, beyond what the disruption imposes and the parent plan has.

    One that is swapped and retimed counts under both. One that is restored counts as created.
    """

    cancelled: int = 0
    created: int = 0
    swapped: int = 0
    retimed: int = 0


def change_kinds(situation: Situation, flight: Flight) -> tuple[ChangeKind, ...]:
    """Returns what a plan's line changes. A delay or a cancellation that is imposed is no change."""
    status = situation.statuses.get(flight.key)
    if status is None or status.reference.aircraft is None or is_new(situation, flight):
        return () if flight.aircraft is None else ("created",)
    if flight.aircraft is None:
        return ("cancelled",)
    swapped: tuple[ChangeKind, ...] = ("swapped",) if flight.aircraft != status.reference.aircraft else ()
    return (*swapped, "retimed") if flight.departure != status.reference.departure else swapped


def is_new(situation: Situation, flight: Flight) -> bool:
    """Says whether neither the schedule nor the parent plan has the flight, even if its number is reused."""
    status = situation.statuses.get(flight.key)
    if status is None:
        return True
    return flight.key not in situation.instance.rotations and airports(flight) != airports(status.reference)


def count_changes(context: CheckContext) -> Changes:
    return _count(context.situation, context.flown)


def count_changes_from_timetable(context: CheckContext) -> Changes | None:
    """Counts the changes from the timetable, or returns None if there is no parent plan to differ from it."""
    situation = context.situation
    return None if situation.parent is None else _count(situation.opening, context.flown)


def _count(situation: Situation, flown: Mapping[FlightKey, Flight]) -> Changes:
    """Counts the changes. A known flight that is not flown counts as cancelled, even if it has no line."""
    counts = Counter(kind for flight in flown.values() for kind in change_kinds(situation, flight))
    cancelled = sum(
        status.reference.aircraft is not None and (key not in flown or is_new(situation, flown[key]))
        for key, status in situation.statuses.items()
    )
    return Changes(cancelled, counts["created"], counts["swapped"], counts["retimed"])


def change_prices(changes: Changes, prices: Prices) -> float:
    """Returns the total price of these changes."""
    return (
        changes.cancelled * prices.cancel
        + changes.created * prices.create
        + changes.swapped * prices.swap
        + changes.retimed * prices.retime
    )
