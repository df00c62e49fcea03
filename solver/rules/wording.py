"""The phrases that the messages of rules and of conflicts share."""

from collections.abc import Sequence

from solver.model.plan import Trip

CABIN_NAMES = {"F": "first", "B": "business", "E": "economy"}
SHOWN = 5
"""How many items of a list a message spells out. The conflict's own fields hold them all."""


def counted(count: int, noun: str) -> str:
    """Returns a count with its noun, such as ``1 flight`` or ``1,200 flights``."""
    return f"{count} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(items: Sequence[str]) -> str:
    """Returns the items as ``a, b and c``. Those beyond ``SHOWN`` are only counted."""
    shown = [*items[:SHOWN], f"{len(items) - SHOWN} more"] if len(items) > SHOWN else list(items)
    return shown[0] if len(shown) == 1 else f"{', '.join(shown[:-1])} and {shown[-1]}"


def party(trip: Trip) -> str:
    """Returns a trip's name in messages, such as ``Booking 7 (2 passengers)``."""
    return f"Booking {trip.booking} ({counted(trip.count, 'passenger')})"
