"""Maher's integrated model for one scope: its first columns, its pricing, and the bound that this gives."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.cancellations import Cancellations
from solver.methods.crew.copies import Copies
from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.crew_slacks import CrewSlacks
from solver.methods.crew.duties import Duties
from solver.methods.crew.graph import NativeGraph
from solver.methods.crew.labels import NONE, STEP
from solver.methods.crew.master import ShortMaster
from solver.methods.crew.network import Network
from solver.methods.crew.routes import Routes
from solver.methods.crew.rows import Column, Name, Prices, of, slack
from solver.methods.crew.scope import Scope
from solver.model.flights import FlightKey

_NO_CREW = 30_000.0
"""A flight without a crew costs this plus twice its passengers' loss, as one cancellation causes another."""


class Variant(NamedTuple):
    """The choice among the models that the paper compares."""

    rebooking: bool = True
    """Without rebooking, this is the paper's IRP model."""
    all_rows: bool = False
    """With all rows from the start, this is plain column generation."""


@dataclass
class Freedom:
    """What branching still allows to the pricing. The first three fields are indexed by node."""

    flown: NDArray[np.bool_]
    routed: NDArray[np.bool_]
    worked: NDArray[np.bool_]
    tails: NDArray[np.bool_]
    teams: NDArray[np.int64]
    """The number of crews in each team that still need a duty."""
    kept: set[int] = field(default_factory=set)
    """Open flights that may not be cancelled."""


class Pricing(NamedTuple):
    """The result of one round of pricing."""

    columns: list[Column]
    lagrangian: float
    """The Lagrangian value. It is a bound if every copy was allowed, nothing was fixed and it is exact."""
    is_exact: bool


class Model:
    """The master problem of one scope, with the searches that price its columns."""

    def __init__(self, crew_plan: CrewPlan, scope: Scope, variant: Variant) -> None:
        self.network = network = Network(crew_plan, scope)
        graph = NativeGraph(network)
        self.copies = Copies(network)
        self.cancellations = Cancellations(network, self.copies, variant.rebooking)
        self.routes = Routes(network, graph, self.copies.changes_row)
        self.duties = Duties(network, graph)
        self.offset = network.bonus_on_offer + self.duties.bonus_on_offer
        """Adding this to a value turns the bonus into a charge, so that gaps make sense."""
        self._variant = variant
        needed = network.needs_aircraft | network.needs_crew
        self.in_use = np.array([variant.all_rows or node.key in needed for node in network.nodes], dtype=bool)
        """Whether each node needs an aircraft or a crew, or is used for a deadhead or a rebooking."""
        self._targets = np.array(network.rows.targets)
        for rows in (network.cover, self.routes.rows, self.duties.rows):
            of(self._targets, rows)[:] = 0
        self.present = [*self.routes.present(), *self.duties.present(network.present_node)]
        self.master = ShortMaster(network.rows, withholding=not variant.all_rows)
        self.crew_slacks = CrewSlacks(network, self.master)

    def fill_master(self) -> None:
        """Adds the columns of the present plan, and enough others for the LP to be feasible."""
        network = self.network
        self.master.require(row for row, target in enumerate(network.rows.lower) if target > 0)
        first = (copies[0] for key in network.open if (copies := network.copies[key]))
        nodes = self.copies.columns if self._variant.all_rows else first
        self.master.add(self._generate(list(nodes)))
        self.master.add(self.crew_slacks.for_rows(row for row in network.crew if network.rows.targets[row]))
        idle_routes = self.routes.idle()
        self.master.add(self.with_copies([*self.present, *idle_routes, *self.duties.idle()]))
        self.master.add(self.cancellations.column(index) for index in self.cancellations.allowed)
        self.master.add([*self.routes.positions.shortfalls, *self._artificials(idle_routes)])

    def unrestricted(self) -> Freedom:
        """Returns the freedom of the root, where nothing is decided."""
        flown, routed, worked = np.ones((3, len(self.network.nodes)), dtype=bool)
        tails = np.ones(len(self.routes.fleet), dtype=bool)
        return Freedom(flown, routed, worked, tails, self.duties.sizes.copy())

    def prices(self) -> Prices:
        """Returns the LP's duals, with prices for the rows that it does not have yet."""
        prices, duals = np.zeros(len(self.network.rows)), self.master.duals
        prices[list(duals)] = list(duals.values())
        self.copies.complete(prices)
        return prices

    def price(self, prices: Prices, freedom: Freedom, every_copy: bool, most_labels: int) -> Pricing:
        """Find the cheapest columns of each aircraft, crew and cancellation.

        Without ``every_copy``, only copies that some column of the master already uses are searched.
        """
        allowed, listed = (
            freedom.flown & (every_copy | self.copies.is_generated & self.in_use),
            prices.tolist(),
        )
        routes, lagrangian = self.routes.cheapest(prices, allowed & freedom.routed, freedom.tails)
        duties = self.duties.cheapest(
            prices, (allowed & freedom.worked, allowed), freedom.teams > 0, most_labels
        )
        lowest = {path.owner: path.value for path in reversed(duties)}
        lagrangian += sum(value * freedom.teams[owner] for owner, value in lowest.items())
        columns = [self.routes.column(path, listed) for path in routes]
        columns += [self.duties.column(path, listed) for path in duties]
        flights, may_board = self.copies.cheapest(prices, allowed), allowed.tolist()
        for index in self.cancellations.allowed:
            if index not in freedom.kept:
                columns.append(column := self.cancellations.cheapest(index, listed, may_board))
                value = column.reduced_cost(listed.__getitem__) + listed[self.network.cover[index]]
                flights[index] = min(flights[index], value)
        lagrangian += float(prices @ self._targets + np.minimum(flights, self.network.forbidden * 100).sum())
        return Pricing(columns, float(lagrangian), self.duties.was_exact)

    def with_copies(self, columns: list[Column]) -> list[Column]:
        """Adds these columns, after the flight copies that they are the first to use."""
        nodes = dict.fromkeys(node for column in columns for node in nodes_of(column.name))
        self.in_use[list(nodes)] = True
        return [*self._generate([node for node in nodes if not self.copies.is_generated[node]]), *columns]

    def _generate(self, nodes: list[int]) -> list[Column]:
        crew_slacks = self.crew_slacks.for_rows(self.network.crew[node] for node in nodes)
        return [*map(self.copies.generate, nodes), *crew_slacks]

    def _artificials(self, idle_routes: Iterable[Column]) -> Iterator[Column]:
        network = self.network
        for index, node in enumerate(network.nodes):
            if network.rows.targets[network.crew[index]]:
                yield slack("no crew", network.crew[index], self._without_crew(node.key))
        cancellable = {network.cover[index] for index in self.cancellations.allowed}
        routed = {self.routes.rows[column.name.owner] for column in idle_routes}
        rows: Iterable[int] = (*network.cover, *network.aircraft, *self.routes.rows)
        for row in rows:
            if network.rows.targets[row] and row not in cancellable and row not in routed:
                yield slack("artificial", row, network.forbidden)
        for row in (*network.short_rows.values(), self.copies.changes_row):
            if row != NONE and (network.rows.targets[row] < 0 or row == self.copies.changes_row):
                yield slack("artificial", row, network.forbidden, -1.0)

    def _without_crew(self, key: FlightKey) -> float:
        network = self.network
        must_fly = network.problem.freedom(network.crew_plan.flights[key]).must_fly
        return (
            _NO_CREW * network.problem.pricing.unit
            + 2 * network.loads.loss(key)
            + network.forbidden * must_fly
        )


def nodes_of(name: Name) -> Iterable[int]:
    """Returns the nodes that a route, a duty or a cancellation's rebookings use."""
    return name.parts[::2] if name.kind == "cancel" else (step // STEP for step in name.parts)
