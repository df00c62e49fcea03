"""The size of a day's money, by which the methods scale every fixed amount that steers them."""

from collections.abc import Iterator
from math import ceil, log2

from solver.model.instance import Instance
from solver.model.options import AMOUNTS, Prices

HALF_CENT = 0.005
"""A smaller difference in cost is rounding, and no gain."""

_MOST_FOR_A_PASSENGER, _MOST_FOR_A_FLIGHT = 30_000.0, 100_000.0
"""No single amount of the ROADEF instances, which are in euros, is above these."""
_PROHIBITIVE = 1e7


def money_unit(instance: Instance, prices: Prices) -> float:
    """Returns 1 for a day in euros or dollars, and a larger power of two for one in yen or won."""
    size = max(
        max(_amounts_for_a_passenger(instance)) / _MOST_FOR_A_PASSENGER,
        max(*_amounts_for_a_flight(instance), *(getattr(prices, name) or 0.0 for name in AMOUNTS))
        / _MOST_FOR_A_FLIGHT,
    )
    return 1.0 if size <= 1 else 2.0 ** ceil(log2(size) + 1)


def prohibitive_price(instance: Instance, prices: Prices) -> float:
    """Returns the price that a method puts on what no valid plan does, such as breaking a pin."""
    return _PROHIBITIVE * money_unit(instance, prices)


def _amounts_for_a_passenger(instance: Instance) -> Iterator[float]:
    costs = instance.costs
    for table in (costs.outbound_cancellation, costs.inbound_cancellation, costs.downgrading):
        yield costs.weights.passenger * max(table.values(), default=0.0)
    yield costs.weights.operating * max(band.cancellation for band in costs.rights)
    yield costs.weights.operating * instance.highest_fare


def _amounts_for_a_flight(instance: Instance) -> Iterator[float]:
    operating = [aircraft.hourly_cost for aircraft in instance.fleet.values()]
    if instance.maintenance:
        operating += [station.cost for station in instance.maintenance.stations.values()]
    for rules in instance.crew.rules.values() if instance.crew else ():
        operating += [rules.hourly_pay, rules.deadhead_cost, rules.send_home_cost, rules.reserve_cost]
    yield instance.costs.weights.operating * max(operating, default=0.0)
    yield instance.costs.weights.position * max(instance.costs.position)
