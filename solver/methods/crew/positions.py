"""The master's rows for the aircraft that are wanted at each airport when the window closes."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.network import Network
from solver.methods.crew.rows import Column, Prices, slack
from solver.model.instance import Aircraft
from solver.problem.end_positions import EndPositions


class PositionRows:
    """A row and a shortfall column for each target that the family's aircraft outside the scope leave."""

    def __init__(self, network: Network, fleet: Sequence[Aircraft]) -> None:
        self._shape = len(fleet), len(network.airports)
        self._met: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        self._by_family: dict[str, list[int]] = {}
        self.shortfalls: list[Column] = []
        positions = _without_scope(network)
        groups = [positions.groups_of(aircraft) for aircraft in fleet]
        for (airport, group), target in positions.targets.items() if fleet else ():
            if group.family == network.scope.family and target.cost > 0:
                row = network.rows.at_least([target.wanted - target.present])[0]
                self.shortfalls.append(slack("position", row, target.price))
                members = [index for index, own in enumerate(groups) if group in own]
                if len(members) == len(fleet):
                    self._by_family.setdefault(airport, []).append(row)
                for index in members:
                    self._met[index, network.airports[airport]].append(row)
        entries = [(*place, row) for place, rows in self._met.items() for row in rows]
        self._entries = np.array(entries, dtype=np.int64).reshape(-1, 3).T

    def rows_met(self, aircraft: int, airport: int) -> Sequence[int]:
        """Return the rows towards which an aircraft counts by ending at an airport, both by index."""
        return self._met.get((aircraft, airport), ())

    def family_rows(self, airport: str) -> Sequence[int]:
        """Return the rows towards which every aircraft of the scope counts by ending there."""
        return self._by_family.get(airport, ())

    def values(self, prices: Prices) -> NDArray[np.float64]:
        """Return what ending at each airport is worth to each aircraft, at these dual prices."""
        values, (aircraft, airports, rows) = np.zeros(self._shape), self._entries
        np.add.at(values, (aircraft, airports), prices[rows])
        return values


def _without_scope(network: Network) -> EndPositions:
    """Return the end positions with only the family's aircraft outside the scope in place."""
    situation, scope = network.problem.situation, network.scope
    positions = EndPositions(situation.instance)
    for name, aircraft in situation.instance.fleet.items():
        if aircraft.family == scope.family and name not in scope.tails:
            route = network.crew_plan.routes[name] or situation.frozen_routes[name]
            positions.park(aircraft, route[-1].destination if route else aircraft.start_airport)
    return positions
