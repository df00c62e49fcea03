"""Columns for crews' duties: all of one crew's work in the window, with its rests and deadheads."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.duty_loading import load_pool
from solver.methods.crew.graph import Found, NativeGraph
from solver.methods.crew.labels import DEADHEAD, NEW_DUTY, NONE, STEP
from solver.methods.crew.network import Network
from solver.methods.crew.rows import Column, Name, Prices, of, worth
from solver.methods.crew.teams import crew_groups
from solver.mip import column_generation as generation
from solver.model.flights import FlightKey

ALL_LABELS = 2**30
"""A limit on labels so high that the search is exact."""
_PATHS_EACH = 1
"""The number of paths that a search returns for each team."""
_SEAT_TAKEN = 2000.0
"""A guess at the cost of a passenger who must make way for a deadheading crew."""


class Duties:
    """Finds and prices duties for the crews of a scope."""

    def __init__(self, network: Network, graph: NativeGraph) -> None:
        self._network, self._graph, self._rules = network, graph, network.rules
        self._planned = network.problem.roster.planned
        self.teams = crew_groups(network)
        self.sizes = np.array([len(team.names) for team in self.teams], dtype=np.int64)
        self.rows = network.rows.exactly(self.sizes)
        free, size = np.array(network.free_seats), self._rules.crew_size
        self._seat_shares = np.where(free >= size, size / np.maximum(free, 1), 0.0)
        self.work_fares, self.ride_fares = self._fares(_SEAT_TAKEN * np.maximum(0, size - free))
        """The prices by team and node. They are infinite where the team may not be."""
        self._work_now, self._ride_now = self.work_fares.copy(), self.ride_fares.copy()
        self._table, self._teams = load_pool(network, graph, self.teams, self._work_now, self._ride_now)
        self._starts = self._teams["start_node"].tolist()

    @property
    def bonus_on_offer(self) -> float:
        """The bonus that is earned if every crew works its own flights."""
        network, crews = self._network, set(self._network.scope.crews)
        crew_of = network.problem.roster.crew_of
        return self._rules.kept_bonus * sum(crew_of.get(key) in crews for key in network.needs_crew)

    @property
    def was_exact(self) -> bool:
        """Whether the last search lost no label to its limit."""
        return bool(self._table.rows["is_exact"].item())

    def present(self, node_of: Callable[[FlightKey], int]) -> list[Column]:
        """Returns a column for each team with as much of its present work as is legal."""
        self._work_now[:] = self._ride_now[:] = np.inf
        for index, team in enumerate(self.teams):
            for key, cabin in self._network.crew_plan.legs[team.crew.name]:
                fares, now = (self.ride_fares, self._ride_now) if cabin else (self.work_fares, self._work_now)
                if (node := node_of(key)) != NONE:
                    now[index, node] = fares[index, node] - self._network.problem.pricing.prohibitive
        return self._unpriced(self._network.problem.pricing.prohibitive)

    def idle(self) -> list[Column]:
        """Returns a column for each team in which it flies nothing more."""
        self._work_now[:] = self._ride_now[:] = np.inf
        return self._unpriced(0.0)

    def cheapest(
        self,
        prices: Prices,
        allowed: tuple[NDArray[np.bool_], NDArray[np.bool_]],
        active: NDArray[np.bool_],
        most_labels: int,
        most_paths: int = _PATHS_EACH,
    ) -> list[Found]:
        """Returns the cheapest paths. ``allowed`` marks the nodes to work and those to deadhead on."""
        network, nodes = self._network, self._graph.nodes
        ride_prices = of(prices, network.rides) + of(prices, network.seats) * self._seat_shares
        nodes["work_price"] = np.where(allowed[0], -of(prices, network.crew), np.inf)
        nodes["ride_price"] = np.where(allowed[1], -ride_prices, np.inf)
        self._graph.price_connections(prices)
        self._teams["is_active"], self._table.rows["most_labels"] = active, most_labels
        return list(self._graph.duties(self._table.handle(), most_paths))

    def column(self, path: Found, prices: list[float]) -> Column:
        """Returns the column of a path that was found at these prices."""
        rows = self.rows_of(path.owner, path.steps)
        cost = path.value + worth(rows, prices) - prices[self.rows[path.owner]]
        return generation.Column(Name("duty", path.owner, path.steps), cost, rows)

    def rows_of(self, owner: int, steps: Sequence[int]) -> dict[int, float]:
        """Returns the coefficients, by row, of this path of a team."""
        network, before = self._network, self._starts[owner]
        rows = {self.rows[owner]: 1.0}
        for step in steps:
            node = step // STEP
            rows[(network.rides if step & DEADHEAD else network.crew)[node]] = 1.0
            if step & DEADHEAD and self._seat_shares[node]:
                rows[network.seats[node]] = float(self._seat_shares[node])
            if not step & NEW_DUTY and (before, node) in network.short_rows:
                rows[network.short_rows[before, node]] = 1.0
            before = node
        return rows

    def _unpriced(self, discount: float) -> list[Column]:
        prices = np.zeros(len(self._network.rows))
        every_node, every_team = np.ones(len(self._network.nodes), dtype=bool), self.sizes > 0
        found = self.cheapest(prices, (every_node, every_node), every_team, ALL_LABELS, 1)
        self._work_now[:], self._ride_now[:] = self.work_fares, self.ride_fares
        paths, zeros = [p._replace(value=p.value + discount * len(p.steps)) for p in found], prices.tolist()
        return [self.column(path, zeros) for path in paths]

    def _fares(self, bumping: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        network, roster = self._network, self._network.problem.roster
        fee = network.problem.weight * self._rules.deadhead_cost
        works = [0.0 if node.key in network.needs_crew else np.inf for node in network.nodes]
        rides = [fee if network.is_ahead(node.key) else np.inf for node in network.nodes]
        work, ride = (np.tile(fares, (len(self.teams), 1)) for fares in (works, rides + bumping))
        owners = {team.crew.name: index for index, team in enumerate(self.teams)}
        for name, index in owners.items():
            own = [leg for duty in roster.reference.get(name, ()) for leg in duty.legs if leg.cabin is None]
            nodes = [node for leg in own for node in network.copies.get(leg.flight, ())]
            fares = work[index, nodes] - self._rules.kept_bonus
            if name in roster.kept:
                work[index] = np.inf
            work[index, nodes] = fares
            for key, cabin in (leg for duty in self._planned.get(name, ()) for leg in duty.legs):
                ride[index, network.copies.get(key, [])] -= fee * (cabin is not None)
            for absence in roster.absences.get(name, ()):
                barred = ~self._graph.outside(absence.start, absence.end)
                work[index, barred] = ride[index, barred] = np.inf
        for key, name in roster.pinned:
            others = [index for owner, index in owners.items() if owner != name]
            work[np.ix_(others, network.copies.get(key, []))] = np.inf
        return work, ride
