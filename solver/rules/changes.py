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
    """Flights, beyond what the disruption imposes and the parent plan has.

    One that is swapped and retimed counts under both. One that is restored counts as created.
    """

    cancelled: int = 0
    created: int = 0
    swapped: int = 0
    retimed: int = 0


def change_kinds(situation: Situation, flight: Flight) -> tuple[ChangeKind, ...]:
    """What a plan's line changes: nothing for a delay or a cancellation that the disruption imposes."""
    status = situation.statuses.get(flight.key)
    if status is None or status.reference.aircraft is None or is_new(situation, flight):
        return () if flight.aircraft is None else ("created",)
    if flight.aircraft is None:
        return ("cancelled",)
    swapped: tuple[ChangeKind, ...] = ("swapped",) if flight.aircraft != status.reference.aircraft else ()
    return (*swapped, "retimed") if flight.departure != status.reference.departure else swapped


def is_new(situation: Situation, flight: Flight) -> bool:
    """Neither the schedule nor the parent plan has it, though it may reuse a created flight's number."""
    status = situation.statuses.get(flight.key)
    if status is None:
        return True
    return flight.key not in situation.instance.rotations and airports(flight) != airports(status.reference)


def count_changes(context: CheckContext) -> Changes:
    return _count(context.situation, context.flown)


def count_changes_from_timetable(context: CheckContext) -> Changes | None:
    """None without a parent plan, since ``count_changes`` then counts from the timetable itself."""
    situation = context.situation
    return None if situation.parent is None else _count(situation.opening, context.flown)


def _count(situation: Situation, flown: Mapping[FlightKey, Flight]) -> Changes:
    """A flight with a status that nothing flies counts as cancelled, whether or not it has a line."""
    counts = Counter(kind for flight in flown.values() for kind in change_kinds(situation, flight))
    cancelled = sum(
        status.reference.aircraft is not None and (key not in flown or is_new(situation, flown[key]))
        for key, status in situation.statuses.items()
    )
    return Changes(cancelled, counts["created"], counts["swapped"], counts["retimed"])


def change_prices(changes: Changes, prices: Prices) -> float:
    return (
        changes.cancelled * prices.cancel
        + changes.created * prices.create
        + changes.swapped * prices.swap
        + changes.retimed * prices.retime
    )
