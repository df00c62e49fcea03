"""The pieces of a route, and the scarce things that they use."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple, TypeAlias

from solver.model.capacity import Slot
from solver.model.clock import Moment
from solver.model.flights import Flight, FlightKey


@dataclass(eq=False, slots=True)
class Quota:
    """Something that only so many moves may use: a limit on a slot, or a scheduled flight."""

    subject: Slot | FlightKey
    room: int
    """What the frozen flights leave."""
    holders: list["Move"] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Candidate:
    """A flight that an aircraft could fly: an intended one that is not frozen, or a ferry."""

    origin: str
    destination: str
    duration: int
    earliest: Moment
    scheduled: Flight | None = None
    """As it is meant to be flown. None for a new ferry."""
    quotas: tuple[Quota, ...] = ()
    """What it uses whenever it leaves: a scheduled flight is flown once."""
    previous_leg: int = 0
    passengers: int = 0
    worth: float = 0.0
    """An estimate of the harm in cancelling it."""
    insistence: float = 0.0
    """On top of that, where cancelling would break a pin or strand passengers who must arrive."""
    latest: float = inf
    only: str | None = None
    """The one aircraft that may fly it."""

    @property
    def due(self) -> Moment:
        """When it leaves if nothing is in its way."""
        return max(self.earliest, self.scheduled.departure) if self.scheduled else self.earliest

    @property
    def loss(self) -> float:
        return self.worth + self.insistence


class Move(NamedTuple):
    """A candidate with its aircraft and its time."""

    aircraft: str
    candidate: Candidate
    departure: Moment
    quotas: tuple[Quota, ...]


Route: TypeAlias = tuple[Move, ...]
"""All that an aircraft flies besides its frozen flights, in order."""

Price: TypeAlias = Callable[[Quota], float]
"""What a search pays to use a quota: zero or more, and infinite where it may not."""


def if_free(quota: Quota) -> float:
    """The price for an aircraft that takes nothing from another."""
    return 0.0 if len(quota.holders) < quota.room else inf


def if_alone(quota: Quota) -> float:
    """The price for an aircraft that only the frozen flights stand in the way of."""
    return 0.0 if quota.room else inf


def quotas_of(route: Route) -> list[Quota]:
    """Once for each use."""
    return [quota for move in route for quota in move.quotas]
