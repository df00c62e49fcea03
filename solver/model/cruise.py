"""How much faster flights can be flown, and what the fuel for that costs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import floor
from typing import NamedTuple

MAX_CUT = 0.5
"""As a share of the cruise: twice the planned speed."""
MAX_EXPONENT = 10


class Cruise(NamedTuple):
    """The part of a flight that can be sped up, at the planned speed."""

    minutes: float
    fuel_cost: float


class Engines(NamedTuple):
    largest_cut: float
    """As a share of the cruise."""
    exponent: float


class ByCabin(NamedTuple):
    """In the order of ``CABINS``."""

    first: float
    business: float
    economy: float


class ModelCosts(NamedTuple):
    """What the paper's model charges beside fuel. The defaults are the low level of its experiment."""

    flight_delay: float = 10.0
    """For each minute that a flight lands late."""
    passenger_delay: ByCabin = ByCabin(2.18, 2.18, 1.09)
    """For each such minute and each passenger booked on the flight."""
    spill: ByCabin = ByCabin(457.8, 457.8, 457.8)
    swap: float = 500.0
    """For two aircraft that exchange the rest of their routes."""


@dataclass(frozen=True, slots=True)
class CruiseData:
    """A flight or an aircraft with no entry keeps its planned speed, as does a created flight."""

    flights: Mapping[int, Cruise]
    """By flight number."""
    aircraft: Mapping[str, Engines]
    costs: ModelCosts = field(default_factory=ModelCosts)

    def largest_cut(self, number: int, aircraft: str) -> float:
        """In minutes."""
        cruise, engines = self.flights.get(number), self.aircraft.get(aircraft)
        return cruise.minutes * engines.largest_cut if cruise and engines else 0.0

    def largest_whole_cut(self, number: int, aircraft: str) -> int:
        """What a plan may cut. The margin keeps 29% of 100 minutes from being rounded down to 28."""
        return floor(self.largest_cut(number, aircraft) + 1e-9)

    def extra_fuel(self, number: int, aircraft: str, cut: float) -> float:
        """Unweighted, for a cut that is allowed."""
        minutes, fuel_cost = self.flights[number]
        return fuel_cost * ((minutes / (minutes - cut)) ** self.aircraft[aircraft].exponent - 1)
