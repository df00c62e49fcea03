"""How much faster flights can be flown, and what the fuel for that costs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Cruise(NamedTuple):
    """The part of a flight that can be sped up, at the planned speed."""

    minutes: float
    fuel_cost: float


class Engines(NamedTuple):
    largest_cut: float
    """As a share of the cruise."""
    exponent: float


@dataclass(frozen=True, slots=True)
class CruiseData:
    """A flight or an aircraft with no entry keeps its planned speed, as does a created flight."""

    flights: Mapping[int, Cruise]
    """By flight number."""
    aircraft: Mapping[str, Engines]

    def largest_cut(self, number: int, aircraft: str) -> float:
        """In minutes."""
        cruise, engines = self.flights.get(number), self.aircraft.get(aircraft)
        return cruise.minutes * engines.largest_cut if cruise and engines else 0.0

    def extra_fuel(self, number: int, aircraft: str, cut: float) -> float:
        """Unweighted, for a cut that is allowed."""
        minutes, fuel_cost = self.flights[number]
        return fuel_cost * ((minutes / (minutes - cut)) ** self.aircraft[aircraft].exponent - 1)
