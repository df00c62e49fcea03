"""Says at which airport, and on which day, a time in a form or a call is meant."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError

from recovery_site.instances import lookup
from recovery_site.instances.display import Display
from solver.model import ARRIVAL_KINDS, HOUR, Flight, FlightKey, Moment

PLACE_FIELDS = frozenset({"airport", "origin", "flight"})
"""The fields that give a time its airport."""

_RECENT = 3 * HOUR
"""A clock time alone may lie this far in the past, since news comes after the event."""


def typed_at(
    shown: Display, name: str, others: Mapping[str, Any], clock: Moment | None
) -> tuple[str | None, Moment]:
    """Returns the airport of a typed time, and the moment from which a clock time alone is counted.

    Args:
        shown: The instance's display.
        name: The name of the time's own field. An ``end`` follows the ``start``.
        others: The fields that have been read so far.
        clock: The scenario's clock, if it is known.
    """
    flight = _flight(shown, others)
    airport = _text(others, "airport") or _text(others, "origin") or (flight.origin if flight else None)
    if flight and ("arrival" in name or others.get("kind") in ARRIVAL_KINDS):
        airport = flight.destination
    if name == "end" and isinstance(others.get("start"), int):
        return airport, others["start"] + 1
    if flight:
        return airport, flight.departure - _RECENT
    return airport, max(clock or 0, _first_departure(shown)) - _RECENT


def airport_of(row: Any, name: str) -> str | None:
    """Returns the airport at which the time in a row's field happens, if the row names one."""
    fields = ("destination",) if "arrival" in name else ("airport", "origin")
    found = (row.get(field) if isinstance(row, Mapping) else getattr(row, field, None) for field in fields)
    return next(filter(None, found), None)


def _text(others: Mapping[str, Any], name: str) -> str:
    return str(others.get(name) or "").strip().upper()


def _flight(shown: Display, others: Mapping[str, Any]) -> Flight | None:
    named = others.get("flight")
    if shown.airline is None or not named:
        return None
    if isinstance(named, FlightKey):
        return shown.airline.schedule.get(named)
    # A flight that cannot be found is refused later, beside its own field.
    with suppress(ValidationError):
        if "date" in others or "origin" in others:
            key = lookup.find_flight(shown.airline, named, others.get("date"), others.get("origin"))
        else:
            key = lookup.read_flight(shown.airline, str(named))
        return shown.airline.schedule[key]
    return None


def _first_departure(shown: Display) -> Moment:
    if shown.airline is None:
        return 0
    return min((flight.departure for flight in shown.airline.schedule.values()), default=0)
