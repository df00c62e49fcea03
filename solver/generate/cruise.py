"""Cruise data for any instance: from a few defaults, or with synthetic differences between models."""

from dataclasses import dataclass, field, replace
from math import isfinite
from random import Random

from solver.formats.limits import MAX_AMOUNT
from solver.model.cruise import MAX_CUT, MAX_EXPONENT, Cruise, CruiseData, Engines, ModelCosts
from solver.model.instance import Instance

_USUAL_SEATS = 150
"""The size of the aircraft that ``fuel_per_minute`` is given for."""
_CUTS = (0.06, 0.07, 0.08, 0.09, 0.10)
"""The largest cuts that a model may draw, as shares of the cruise time."""
_EXPONENTS = (1.5, 3.5)
_FUEL_SPREAD = (0.85, 1.15)
"""The range of the random factor on each flight's fuel cost."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CruiseDefaults:
    """The few values from which cruise data is made for every flight and aircraft."""

    other_minutes: int = 20
    """The minutes of each flight that go to taxiing, climbing and descending."""
    fuel_per_minute: float = 35.0
    """The fuel cost of a minute's cruise with 150 seats. It scales with the scheduled aircraft's seats."""
    largest_cut: float = 0.08
    exponent: float = 2.5
    costs: ModelCosts = field(default_factory=ModelCosts)

    def __post_init__(self) -> None:
        costs = self.costs
        amounts = (self.fuel_per_minute, costs.flight_delay, costs.swap, *costs.passenger_delay, *costs.spill)
        if not all(isfinite(amount) and 0 <= amount <= MAX_AMOUNT for amount in amounts):
            raise ValueError(f"each cost must be a number from 0 to {MAX_AMOUNT:,}")
        if self.other_minutes < 0:
            raise ValueError("the minutes outside the cruise must be zero or more")
        if not 0 <= self.largest_cut <= MAX_CUT:
            raise ValueError(f"the largest cut must be from 0 to {MAX_CUT:.0%} of the cruise")
        if not 1 <= self.exponent <= MAX_EXPONENT:
            raise ValueError(f"the fuel exponent must be from 1 to {MAX_EXPONENT}")


def from_defaults(instance: Instance, defaults: CruiseDefaults) -> CruiseData:
    """Returns data with all aircraft alike. Shuttles, and flights too short to cruise, get no entry."""
    fleet = {name: aircraft for name, aircraft in instance.fleet.items() if not aircraft.is_shuttle}
    seats = {key.number: sum(fleet[name].seats) for key, name in instance.rotations.items() if name in fleet}
    flights = {}
    for number, line in instance.timetable.items():
        minutes = line.arrival - line.departure - defaults.other_minutes
        if number in seats and minutes > 0:
            fuel = minutes * defaults.fuel_per_minute * (seats[number] or _USUAL_SEATS) / _USUAL_SEATS
            flights[number] = Cruise(minutes, min(round(fuel, 2), MAX_AMOUNT))
    engines = Engines(defaults.largest_cut, defaults.exponent)
    return CruiseData(flights, dict.fromkeys(fleet, engines), defaults.costs)


def augment(instance: Instance, seed: int) -> Instance:
    """Returns the instance with synthetic cruise data. Models differ within the paper's ranges."""
    random = Random(seed)
    data = from_defaults(instance, CruiseDefaults())
    models = sorted({instance.fleet[name].model for name in data.aircraft})
    engines = {
        model: Engines(random.choice(_CUTS), round(random.uniform(*_EXPONENTS), 2)) for model in models
    }
    flights = {
        number: Cruise(minutes, round(fuel * random.uniform(*_FUEL_SPREAD), 2))
        for number, (minutes, fuel) in data.flights.items()
    }
    aircraft = {name: engines[instance.fleet[name].model] for name in data.aircraft}
    return replace(instance, cruise=replace(data, flights=flights, aircraft=aircraft))
