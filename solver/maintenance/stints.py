"""What a plan's visits leave each aircraft free to fly, in the terms of the main search."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.maintenance import PlannedVisit
from solver.model.situation import Situation


class Stint(NamedTuple):
    """The flights, frozen ones too, that leave after the stint before and before ``until``."""

    until: Moment
    minutes: int
    """Their most flying time together."""
    cycles: int
    """Their greatest number."""
    land_by: Moment
    """For each of them that is not frozen."""
    airport: str | None
    """Where they must leave the aircraft, for the visit that starts at ``until``."""


def stints(situation: Situation, visits: Iterable[PlannedVisit]) -> Mapping[str, tuple[Stint, ...]]:
    """In order of time. A route that keeps them and flies during no visit keeps every rule on counters."""
    return {}
