"""A scenario's prices, and the defaults of those that it leaves open."""

from dataclasses import replace

from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import read_prices
from solver.model import Prices, Weights
from solver.rules import default_amounts


def prices_of(scenario: Scenario) -> Prices:
    return read_prices(scenario.prices)


def default_prices(scenario: Scenario) -> dict[str, float]:
    """Returns what each price comes to while it is not set, in the instance's money and with its weights."""
    airline = scenario.instance.without_bookings()
    costs = replace(airline.costs, weights=Weights(**scenario.weights))
    return default_amounts(replace(airline, costs=costs), scenario.parent_id is not None)
