"""How much faster flights can be flown, and what the fuel for that costs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import floor
from typing import NamedTuple

MAX_CUT = 0.5
"""The largest cut that the data may allow, as a share of the cruise. It doubles the planned speed."""
MAX_EXPONENT = 10


class Cruise(NamedTuple):
    """The part of a flight that can be sped up, at the planned speed."""

    minutes: float
    fuel_cost: float


class Engines(NamedTuple):
    """How far an aircraft can speed up, and the exponent by which its fuel cost rises with speed."""

    largest_cut: float
    """The most that the aircraft can cut from a cruise, as a share of its minutes."""
    exponent: float


class ByCabin(NamedTuple):
    """An amount for each cabin, in the order of ``CABINS``."""

    first: float
    business: float
    economy: float


class ModelCosts(NamedTuple):
    """What the paper's model charges beside fuel. The defaults are the low level of its experiment."""

    flight_delay: float = 10.0
    """The price of each minute by which a flight lands late."""
    passenger_delay: ByCabin = ByCabin(2.18, 2.18, 1.09)
    """The price of each such minute for each passenger who is booked on the flight."""
    spill: ByCabin = ByCabin(457.8, 457.8, 457.8)
    swap: float = 500.0
    """The price of two aircraft exchanging the rest of their routes."""


@dataclass(frozen=True, slots=True)
class CruiseData:
    """The data for flying faster. A created flight, or a flight or aircraft with no entry, is not sped up."""

    flights: Mapping[int, Cruise]
    """The cruise of each flight number."""
    aircraft: Mapping[str, Engines]
    costs: ModelCosts = field(default_factory=ModelCosts)

    def largest_cut(self, number: int, aircraft: str) -> float:
        """Returns the most minutes that this aircraft can cut from the flight."""
        cruise, engines = self.flights.get(number), self.aircraft.get(aircraft)
        return cruise.minutes * engines.largest_cut if cruise and engines else 0.0

    def largest_whole_cut(self, number: int, aircraft: str) -> int:
        """Returns the most whole minutes that a plan may cut. A margin keeps 29% of 100 from becoming 28."""
        return floor(self.largest_cut(number, aircraft) + 1e-9)

    def extra_fuel(self, number: int, aircraft: str, cut: float) -> float:
        """Returns the unweighted cost of the extra fuel for an allowed cut of so many minutes."""
        minutes, fuel_cost = self.flights[number]
        return fuel_cost * ((minutes / (minutes - cut)) ** self.aircraft[aircraft].exponent - 1)
