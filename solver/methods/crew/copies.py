"""The column that flies an open flight at one of its times. It brings the copy's rows into the master."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.labels import NONE
from solver.methods.crew.network import CREWS_PER_FLIGHT, Network
from solver.methods.crew.rows import Column, Name, Prices, of
from solver.mip import column_generation as generation
from solver.model.flights import Flight, FlightKey
from solver.problem.slots import SlotQuota


class Copies:
    """The columns of the flight copies, and a record of those that are in the master."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self.cover_rows = dict(zip(network.open, network.cover, strict=True))
        self.changes_row = self._changes_row()
        """The row of the pin on the number of changes, or ``NONE`` without such a pin."""
        self._nodes = np.flatnonzero(network.is_open)
        slot_rows = self._slot_rows()
        self.columns = {node: self._column(node, slot_rows[node]) for node in self._nodes.tolist()}
        entries = [(node, *entry) for node, column in self.columns.items() for entry in column.rows.items()]
        self._entries = np.array(entries, dtype=np.int64).reshape(-1, 3).T
        self._costs = np.full(len(network.nodes), np.inf)
        self._costs[self._nodes] = [column.cost for column in self.columns.values()]
        self._flights = np.array([self.cover_rows[network.nodes[node].key] for node in self._nodes], np.int64)
        self.is_generated = ~network.is_open
        """Whether each node has its rows in the master, or needs no column."""
        self._model = np.arange(len(network.nodes))
        """For each node, the generated copy of its flight that is nearest in time."""

    def generate(self, node: int) -> Column:
        """Marks a copy as being in the master, and returns its column."""
        self.is_generated[node] = True
        copies = self._network.copies[self._network.nodes[node].key]
        generated = [other for other in copies if self.is_generated[other]]
        self._model[copies] = [min(generated, key=lambda other: abs(other - copy)) for copy in copies]
        return self.columns[node]

    def reduced_costs(self, prices: Prices) -> NDArray[np.float64]:
        """Returns the reduced cost of each copy, which is infinite for a node that is not open."""
        nodes, rows, amounts = self._entries
        return self._costs - np.bincount(nodes, prices[rows] * amounts, len(self._costs))

    def cheapest(self, prices: Prices, allowed: NDArray[np.bool_]) -> NDArray[np.float64]:
        """Returns the least reduced cost of each open flight, without the price of its cover row."""
        lowest = np.full(len(self.cover_rows), np.inf)
        costs = np.where(allowed, self.reduced_costs(prices), np.inf)[self._nodes] + prices[self._flights]
        np.minimum.at(lowest, self._flights - self._network.cover.start, costs)
        return lowest

    def complete(self, prices: Prices) -> None:
        """Prices the rows that the master lacks, so that their copies would just break even.

        A crew or a seat is worth what it is on the nearest copy, and the aircraft gets the remainder.
        Any such split is a dual solution of the full master, so if no path then pays, the LP is solved.
        The same holds for an unused copy in the master, whose aircraft the LP may price far too high.
        """
        network, absent = self._network, ~self.is_generated
        for rows in (network.crew, network.seats, network.rides):
            of(prices, rows)[absent] = of(prices, rows)[self._model[absent]]
        reduced = self.reduced_costs(prices)
        lowered = absent | (network.is_open & (reduced > 0))
        of(prices, network.aircraft)[lowered] -= reduced[lowered]

    def _column(self, index: int, slot_rows: list[int]) -> Column:
        network, problem = self._network, self._network.problem
        node = network.nodes[index]
        rows = {self.cover_rows[node.key]: 1.0, network.aircraft[index]: -1.0, network.crew[index]: -1.0}
        rows |= {network.seats[index]: -1.0, network.rides[index]: -CREWS_PER_FLIGHT}
        rows |= dict.fromkeys(slot_rows, 1.0)
        if self.changes_row != NONE and self._is_retimed_or_created(node):
            rows[self.changes_row] = 1.0
        cost = problem.pricing.timing(node, node.departure) + network.loads.cost_at(
            node.key, node.departure, node.arrival
        )
        return generation.Column(Name("copy", index), cost, rows)

    def _slot_rows(self) -> defaultdict[int, list[int]]:
        """Returns each node's rows. A limit that the open flights cannot exceed needs no row."""
        network = self._network
        users: defaultdict[SlotQuota, list[int]] = defaultdict(list)
        for index in self._nodes.tolist():
            node = network.nodes[index]
            for quota in network.slots.used_by(node, node.departure):
                users[quota].append(index)
        found = defaultdict(list)
        for quota, nodes in users.items():
            if len({network.nodes[index].key for index in nodes}) > quota.room:
                row = network.rows.at_most([quota.room])[0]
                for index in nodes:
                    found[index].append(row)
        return found

    def _changes_row(self) -> int:
        network, most = self._network, self._network.problem.constraints.most_changes
        if most is None or not network.scope.tails:
            return NONE
        return network.rows.at_most([most - sum(map(self._settled_changes, network.crew_plan.flights))])[0]

    def _settled_changes(self, key: FlightKey) -> int:
        network, problem = self._network, self._network.problem
        flight = network.crew_plan.flights[key]
        if key in network.open:
            return 0
        if flight.aircraft is None:
            return problem.reference(flight).aircraft is not None
        is_swapped = key not in network.needs_aircraft and problem.is_swap(flight, flight.aircraft)
        return is_swapped + self._is_retimed_or_created(flight)

    def _is_retimed_or_created(self, flight: Flight) -> bool:
        problem = self._network.problem
        return problem.pricing.is_new(flight.key) or flight.departure != problem.reference(flight).departure
