"""Rows for the aircraft wanted at each airport in the end: by family, by model, and by model with seats."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.network import Network
from solver.methods.crew.rows import Column, Prices, slack
from solver.model.instance import Aircraft, WantedAircraft


class Positions:
    """Each level's shortfall pays the step to the next penalty, so that they add up to the official one."""

    def __init__(self, network: Network, fleet: Sequence[Aircraft]) -> None:
        instance = network.terms.instance
        family, model, configuration = instance.costs.position
        steps = family - model, model - configuration, configuration
        self._shape = len(fleet), len(network.airports)
        self._met: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        self._by_family: dict[str, list[int]] = {}
        self.shortfalls: list[Column] = []
        for (airport, level, kind), count in _missing(network).items() if fleet else ():
            if steps[level] > 0:
                row = network.rows.at_least([count])[0]
                self.shortfalls.append(slack("position", row, instance.costs.weights.position * steps[level]))
                if all(_kinds(aircraft)[level] == kind for aircraft in fleet):
                    self._by_family.setdefault(airport, []).append(row)
                for index, aircraft in enumerate(fleet):
                    if _kinds(aircraft)[level] == kind:
                        self._met[index, network.airports[airport]].append(row)
        entries = [(*place, row) for place, rows in self._met.items() for row in rows]
        self._entries = np.array(entries, dtype=np.int64).reshape(-1, 3).T

    def rows_met(self, aircraft: int, airport: int) -> Sequence[int]:
        return self._met.get((aircraft, airport), ())

    def family_rows(self, airport: str) -> Sequence[int]:
        """Those that any of the aircraft meets by ending there."""
        return self._by_family.get(airport, ())

    def values(self, prices: Prices) -> NDArray[np.float64]:
        """Of ending there, by aircraft and airport."""
        values, (aircraft, airports, rows) = np.zeros(self._shape), self._entries
        np.add.at(values, (aircraft, airports), prices[rows])
        return values


def _kinds(aircraft: Aircraft | WantedAircraft) -> tuple[Hashable, ...]:
    return None, aircraft.model, (aircraft.model, aircraft.seats)


def _missing(network: Network) -> Counter[tuple[str, int, Hashable]]:
    """What the family's other aircraft leave to those of the scope."""
    instance, scope = network.terms.instance, network.scope
    family = [aircraft for aircraft in instance.fleet.values() if aircraft.family == scope.family]
    models = {aircraft.model for aircraft in family}
    missing: Counter[tuple[str, int, Hashable]] = Counter()
    for airport, wishes in instance.positions.items():
        for wanted in (wanted for wanted in wishes if wanted.model in models):
            missing.update({(airport, *level): wanted.count for level in enumerate(_kinds(wanted))})
    for aircraft in (aircraft for aircraft in family if aircraft.name not in scope.tails):
        route = network.draft.routes[aircraft.name] or network.terms.situation.frozen_routes[aircraft.name]
        airport = route[-1].destination if route else aircraft.start_airport
        missing.subtract((airport, *level) for level in enumerate(_kinds(aircraft)))
    return +missing
