"""A network in native memory, and the paths that the kernels find in it."""

import ctypes
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.duty_search import Pool, search_duties
from solver.methods.crew.labels import NONE, Arc, Gate, Graph, Node, Path
from solver.methods.crew.network import Network
from solver.methods.crew.route_search import Fleet, search_routes
from solver.methods.crew.rows import Prices
from solver.native import Heap


class Found(NamedTuple):
    """A path that a search found for an aircraft or a team, with its reduced cost before the owner's dual."""

    owner: int
    value: float
    steps: tuple[int, ...]


class NativeGraph:
    """The network's nodes and arcs, in the tables that the kernels read."""

    def __init__(self, network: Network) -> None:
        self.heap = heap = Heap()
        self.table = heap.table(Graph, 1)
        self.nodes = nodes = heap.table(Node, len(network.nodes)).rows
        for name in ("origin", "destination"):
            nodes[name] = [network.airports[getattr(node, name)] for node in network.nodes]
        for name in ("departure", "arrival", "previous_leg"):
            nodes[name] = [getattr(node, name) for node in network.nodes]
        nodes["number"] = [node.key.number for node in network.nodes]
        connections = np.array(network.connections, dtype=np.float64).reshape(-1, 5)
        before, after, self._aircraft_prices, self._crew_prices, rows = connections.T
        self._rows = rows.astype(np.int64)
        self._arcs = heap.table(Arc, len(connections)).rows
        self._arcs["before"] = before
        heap.lend(nodes["arcs"], self._arcs, np.bincount(after.astype(np.int64), minlength=len(nodes)))
        heap.lend(self.table.rows["nodes"], nodes)
        heap.lend(self.table.rows["by_arrival"], np.argsort(nodes["arrival"], kind="stable").astype(np.int32))
        heap.lend(self.table.rows["gates"], heap.table(Gate, len(network.airports)).rows)

    def price_connections(self, prices: Prices) -> None:
        """Sets what aircraft and crews pay for each connection at these dual prices."""
        short = np.where(self._rows == NONE, 0.0, prices[self._rows]) if len(prices) else 0.0
        self._arcs["aircraft_price"] = self._aircraft_prices + short
        self._arcs["crew_price"] = self._crew_prices - short

    def routes(self, fleet: Fleet, most: int) -> Iterator[Found]:
        """Returns up to ``most`` cheapest routes for each active aircraft."""
        self.table.rows["most_paths"] = most
        search_routes(self.table.handle(), fleet)
        return self._found()

    def duties(self, pool: Pool, most: int) -> Iterator[Found]:
        """Returns up to ``most`` cheapest paths for each active team."""
        self.table.rows["most_paths"] = most
        search_duties(self.table.handle(), pool)
        return self._found()

    def outside(self, start: int, end: int) -> NDArray[np.bool_]:
        """Marks the nodes that do not overlap this period."""
        return (self.nodes["arrival"] <= start) | (self.nodes["departure"] >= end)

    def _found(self) -> Iterator[Found]:
        """Returns the paths of the last search, with each owner's cheapest first."""
        vector = self.table.rows["steps"]
        data = ctypes.string_at(int(vector["items"].item()), 4 * int(vector["size"].item()))
        steps = np.frombuffer(data, dtype=np.int32).tolist()
        paths = self.heap.copy_of(self.table.rows["paths"], Path).tolist()
        return (Found(owner, value, tuple(steps[first:last][::-1])) for owner, value, first, last in paths)


def load_searches() -> None:
    """Compiles the kernels, or reads them from the cache."""
    heap = Heap()
    graph = heap.table(Graph, 1).handle()
    search_routes(graph, heap.table(Fleet, 1).handle())
    search_duties(graph, heap.table(Pool, 1).handle())
