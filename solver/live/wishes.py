"""Pins that a controller's earlier decisions ask for, as far as the news still allows them."""

from collections.abc import Sequence
from dataclasses import replace

from solver.control.pin_checks import clashes
from solver.model.flights import FlightKey
from solver.model.pins import AddFlight, Pin
from solver.model.situation import Situation


def pins_that_can_hold(situation: Situation, wished: Sequence[Pin]) -> list[Pin]:
    """Returns the wished pins, without those on flights that are settled and those that plainly clash.

    The situation's own pins always stay. Of two wished pins that clash, the later one stays.
    """
    kept = [pin for pin in dict.fromkeys(wished) if pin not in situation.pins and _is_open(situation, pin)]
    own = len(situation.pins)
    while kept:
        found = clashes(replace(situation, pins=(*situation.pins, *kept)))
        oldest = {min((place for place in each.places if place >= own), default=None) for each in found}
        if not oldest - {None}:
            break
        kept = [pin for place, pin in enumerate(kept, own) if place not in oldest]
    return kept


def _is_open(situation: Situation, pin: Pin) -> bool:
    if isinstance(pin, AddFlight):
        return pin.line.key not in situation.statuses
    key: FlightKey | None = getattr(pin, "flight", None)
    return key is None or (key in situation.statuses and not situation.is_frozen(key))
