"""A warm start: the LP with the aircraft as one flow through time and space, and without crews.

It is small and solves at once. Its duals are the stability centre for the master's, and its paths are the
first routes, so that the master starts with the copies that matter.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from math import floor, inf
from typing import NamedTuple, TypeAlias

import numpy as np

from solver.methods.crew.branching import Restriction, choices_in
from solver.methods.crew.labels import NONE
from solver.methods.crew.model import Model
from solver.methods.crew.rows import Column, Name, Prices, slack
from solver.mip import column_generation as generation
from solver.mip.column_generation import Master
from solver.mip.diving import Decision
from solver.model.clock import Moment
from solver.stopping.budget import Budget

_Column: TypeAlias = generation.Column[Hashable, Hashable]
_TRACE = 1e-6
"""A flow below this counts as zero."""


@dataclass(frozen=True)
class Rebooking:
    """The name of the column that moves passengers from a cancelled flight to a node."""

    flight: int
    node: int


class Event(NamedTuple):
    """A node of the time-space network."""

    airport: str
    time: Moment


class Move(NamedTuple):
    """An arc along the ground or by a flight. The last one at an airport leads to no event."""

    source: Event
    target: Event | None
    node: int = NONE


class Flow:
    """The LP of the aircraft's flow, with delays, cancellations and rebookings."""

    def __init__(self, model: Model) -> None:
        self._model, self._network = model, model.network
        self._starts = [Event(*place) for place in model.routes.ready_at()]
        self._moves = list(self._flights())
        self._moves += self._ground_moves()
        self._master: Master[Hashable, Hashable] = Master(self._limits)
        self._master.add(chain(self._move_columns(), self._flight_columns(), self._rebooking_columns()))
        names = (name for name in self._master.columns if isinstance(name, Name))
        self._choices = [name for name in names if name.kind in ("copy", "cancel")]

    @property
    def values(self) -> Mapping[Name, float]:
        return {name: value for name, value in self._master.values.items() if isinstance(name, Name)}

    def solve(self, decisions: Sequence[Decision[Name]], budget: Budget, enough: float = -inf) -> float:
        """Returns the LP's value under these decisions, or infinity if none is found in time."""
        self._master.restrict(dict(Restriction(self._model, decisions).bounds(self._choices).items()))
        return inf if budget.is_spent() else self._master.relax(budget)

    def prices(self) -> Prices:
        """Returns the last LP's dual prices for the master's rows."""
        prices = np.zeros(len(self._network.rows))
        for row, dual in self._master.duals.items():
            if isinstance(row, int):
                prices[row] = dual
        return prices

    def columns(self) -> list[Column]:
        """Returns the last LP's solution as routes and cancellations."""
        return [*self._model.routes.along(self._paths()), *self._schemes()]

    def solve_integer(
        self, start: Sequence[Decision[Name]], budget: Budget, gap: float
    ) -> list[Decision[Name]]:
        """Improves an integer solution by a MIP. The result is empty if that finds none."""
        self.solve(start, budget)
        found = self._master.solve_integer(budget, self._master.values, mip_rel_gap=gap)
        return choices_in(name for name in found.values if isinstance(name, Name)) if found else []

    def _schemes(self) -> Iterator[Column]:
        cancellations, moved = self._model.cancellations, defaultdict(list)
        for name, passengers in self._master.values.items():
            if isinstance(name, Rebooking):
                moved[name.flight].append((cancellations.options[name.flight][name.node], passengers))
        for flight, scheme in moved.items():
            share = self._master.values.get(Name("cancel", flight), 1.0)
            counts = [(option, floor(passengers / share + _TRACE)) for option, passengers in scheme]
            yield cancellations.column(flight, [(option, count) for option, count in counts if count])

    def _paths(self) -> list[list[list[int]]]:
        """Returns, for each aircraft, the nodes of the paths that its unit of flow splits into."""
        left = {move: self._master.values.get(move, 0.0) for move in self._moves}
        leaving = defaultdict(list)
        for move in self._moves:
            leaving[move.source].append(move)
        found: list[list[list[int]]] = []
        for aircraft, start in zip(self._model.routes.fleet, self._starts, strict=True):
            found.append([])
            unit = 1.0
            while unit > _TRACE and (path := list(self._follow(aircraft.name, start, leaving, left))):
                share = min(unit, *(left[move] for move in path))
                left |= {move: left[move] - share for move in path}
                unit -= share
                found[-1].append([move.node for move in path if move.node != NONE])
        return found

    def _follow(
        self,
        aircraft: str,
        event: Event | None,
        leaving: Mapping[Event, list[Move]],
        left: Mapping[Move, float],
    ) -> Iterator[Move]:
        """Follows the aircraft's own flights first, and another's only where it cannot wait."""

        def rank(move: Move) -> int:
            return 1 if move.node == NONE else 2 * (self._network.nodes[move.node].aircraft != aircraft)

        while event and (moves := [move for move in leaving[event] if left[move] > _TRACE]):
            move = min(moves, key=rank)
            yield move
            event = move.target

    def _flights(self) -> Iterator[Move]:
        network = self._network
        continued = {node.previous_leg for node in network.nodes}
        for index in np.flatnonzero(np.isfinite(self._model.routes.fares).any(axis=0)).tolist():
            node = network.nodes[index]
            aircraft = network.problem.aircraft(node)
            turn = (
                min(aircraft.turn_round, aircraft.transit)
                if node.key.number in continued
                else aircraft.turn_round
            )
            yield Move(
                Event(node.origin, node.departure), Event(node.destination, node.arrival + int(turn)), index
            )

    def _ground_moves(self) -> list[Move]:
        ends = {event for move in self._moves for event in (move.source, move.target) if event}
        events = [*sorted(ends | set(self._starts)), Event("", 0)]
        return [Move(a, b if a.airport == b.airport else None) for a, b in pairwise(events)]

    def _limits(self, row: Hashable) -> tuple[float, float]:
        if isinstance(row, int):
            return self._network.rows.limits(row)
        if isinstance(row, Event):
            return self._starts.count(row), self._starts.count(row)
        return -inf, 0.0

    def _move_columns(self) -> Iterator[_Column]:
        routes = self._model.routes
        fares = routes.fares.min(axis=0)
        for move in self._moves:
            rows: dict[Hashable, float] = {move.source: 1.0}
            if move.target is None:
                rows |= dict.fromkeys(routes.positions.family_rows(move.source.airport), 1.0)
            else:
                rows[move.target] = -1.0
            if move.node != NONE:
                rows[self._network.aircraft[move.node]] = 1.0
            yield generation.Column(
                move, 0.0 if move.node == NONE else fares[move.node], rows, is_integer=False
            )

    def _flight_columns(self) -> Iterator[_Column]:
        model, network = self._model, self._network
        needed = (row for row in (*network.cover, *network.aircraft) if network.rows.targets[row])
        common = {row for code in network.airports for row in model.routes.positions.family_rows(code)}
        shortfalls = (column for column in model.routes.positions.shortfalls if column.name.owner in common)
        artificials = (slack("artificial", row, self._network.forbidden) for row in needed)
        for name, cost, rows, *_ in chain(model.copies.columns.values(), shortfalls, artificials):
            kept = {
                row: amount
                for row, amount in rows.items()
                if row not in network.crew and row not in network.rides
            }
            yield generation.Column(name, cost, dict(kept.items()), is_integer=name.kind == "copy")

    def _rebooking_columns(self) -> Iterator[_Column]:
        """Writes out the knapsack: a cancellation frees passengers, who may take other flights' seats."""
        cancellations = self._model.cancellations
        for flight in cancellations.allowed:
            name, cost, rows, *_ = cancellations.column(flight)
            passengers = cancellations.passengers[flight]
            freed: dict[Hashable, float] = {("passengers", flight): -passengers}
            for option in cancellations.options[flight].values():
                uses = {("passengers", flight): 1.0, self._network.seats[option.node]: 1 / option.seats}
                if option.seats < passengers:
                    uses["seats", flight, option.flight], freed["seats", flight, option.flight] = (
                        1.0,
                        -option.seats,
                    )
                yield generation.Column(
                    Rebooking(flight, option.node), -option.saving, uses, is_integer=False
                )
            yield generation.Column(name, cost, dict([*rows.items(), *freed.items()]))
