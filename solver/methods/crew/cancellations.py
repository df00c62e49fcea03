"""Columns that cancel a flight and say where its passengers go, priced by the paper's knapsack."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from solver.methods.crew.copies import Copies
from solver.methods.crew.labels import NONE
from solver.methods.crew.network import Network
from solver.methods.crew.rows import Column, Name
from solver.mip import column_generation as generation


class Option(NamedTuple):
    """The free seats of a later flight between the same airports, at one of its times."""

    node: int
    flight: Hashable
    seats: int
    saving: float
    """The saving for each passenger, compared with being stranded."""


def fill(passengers: int, options: Iterable[Option]) -> Iterator[tuple[Option, int]]:
    """Solves the bounded knapsack greedily, which is exact. It takes at most one copy of each flight."""
    used = set()
    for option in sorted(options, key=lambda option: -option.saving):
        if option.saving <= 0 or passengers == 0:
            return
        if option.flight not in used:
            used.add(option.flight)
            yield option, min(passengers, option.seats)
            passengers -= min(passengers, option.seats)


def cancellation_cost(all_stranded: float, scheme: Iterable[tuple[Option, int]]) -> float:
    """Returns the cost of a cancellation with these rebookings, by equation (21) of Maher."""
    return all_stranded - sum(count * option.saving for option, count in scheme)


class Cancellations:
    """The cancellation columns. Without ``rebooking`` they strand everybody, as in the paper's IRP model."""

    def __init__(self, network: Network, copies: Copies, rebooking: bool) -> None:
        self._network, self._changes_row = network, copies.changes_row
        problem, loads = network.problem, network.loads
        self.keys = list(network.open)
        self.allowed = [
            index for index, f in enumerate(network.open.values()) if not problem.freedom(f).must_fly
        ]
        self.passengers = [loads.count(key) for key in self.keys]
        self._costs = [loads.loss(key) + problem.pricing.cancelling(f) for key, f in network.open.items()]
        self.options: list[dict[int, Option]] = [{} for _ in self.keys]
        """The rebooking options of each open flight, by node."""
        if rebooking:
            self._find_options()

    def column(self, index: int, scheme: Sequence[tuple[Option, int]] = ()) -> Column:
        """Returns the column that cancels an open flight and rebooks its passengers as ``scheme`` says."""
        network = self._network
        rows = {network.seats[option.node]: count / option.seats for option, count in scheme}
        rows[network.cover[index]] = 1.0
        if self._changes_row != NONE and not network.problem.pricing.is_new(self.keys[index]):
            rows[self._changes_row] = 1.0
        parts = tuple(chain.from_iterable(sorted((option.node, count) for option, count in scheme)))
        cost = cancellation_cost(self._costs[index], scheme)
        return generation.Column(Name("cancel", index, parts), cost, rows, is_integer=False)

    def cheapest(self, index: int, prices: Sequence[float], allowed: Sequence[bool]) -> Column:
        """Returns the flight's cheapest column. Seat rows are scaled by free seats, as in Maher's (34)."""
        first, options = self._network.seats.start, self.options[index]
        priced = (
            Option(node, flight, seats, saving + prices[first + node] / seats)
            for node, flight, seats, saving in options.values()
            if allowed[node]
        )
        scheme = fill(self.passengers[index], priced)
        return self.column(index, [(options[option.node], count) for option, count in scheme])

    def _find_options(self) -> None:
        network, between = self._network, defaultdict(list)
        for node, flight in enumerate(network.nodes):
            if network.free_seats[node] > 0:
                between[flight.origin, flight.destination].append(node)
        for index in self.allowed:
            key, passengers = self.keys[index], self.passengers[index]
            cancelled, loss = network.open[key], network.loads.loss(key)
            for node in between[cancelled.origin, cancelled.destination] if passengers else ():
                flight = network.nodes[node]
                if (
                    flight.key != key
                    and (saving := loss - network.loads.cost_at(key, flight.departure, flight.arrival)) > 0
                ):
                    self.options[index][node] = Option(
                        node, flight.key, network.free_seats[node], saving / passengers
                    )
