"""The branching rules of a dive, which decides cancellations first, then delays, then routes and duties."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import floor, inf
from random import Random
from typing import Protocol

from solver.methods.crew.labels import DEADHEAD, STEP
from solver.methods.crew.model import Model, nodes_of
from solver.methods.crew.rows import Name
from solver.methods.crew.settings import CrewSettings
from solver.mip.column_generation import IntegerSolution, is_fractional
from solver.mip.diving import Decision, bounds_of, dive
from solver.stopping.budget import Budget


def choices_in(names: Iterable[Name]) -> list[Decision[Name]]:
    """Return the decisions that fix the cancellations and departure times of an integer solution."""
    return [Decision(name) for name in names if name.kind in ("copy", "cancel")]


class Restriction:
    """The effect of some decisions on the pricing and on the bounds of columns.

    A decision on a cancellation applies to all cancellation columns of its flight.
    """

    def __init__(self, model: Model, decisions: Sequence[Decision[Name]]) -> None:
        self._network, self._keys = model.network, model.cancellations.keys
        self.freedom = model.unrestricted()
        for name, is_up, _ in decisions:
            if name.kind == "cancel":
                self._decide_cancellation(name.owner, is_up)
            elif name.kind == "copy":
                self._decide_copy(name.owner, is_up)
        self._bounds = bounds_of(each for each in decisions if each.name.kind in ("route", "duty"))
        for name, (lower, _) in self._bounds.items():
            if lower:
                self._take_path(name, int(lower))

    def bounds(self, choices: Sequence[Name]) -> dict[Name, tuple[float, float]]:
        """Return the columns' bounds. One of the copies and cancellations is chosen by barring its rivals."""
        flown, kept = self.freedom.flown.tolist(), self.freedom.kept
        barred = (n for n in choices if (n.owner in kept if n.kind == "cancel" else not flown[n.owner]))
        return dict.fromkeys(barred, (0.0, 0.0)) | self._bounds

    def _decide_cancellation(self, flight: int, is_cancelled: bool) -> None:
        if is_cancelled:
            self.freedom.flown[self._network.copies[self._keys[flight]]] = False
        else:
            self.freedom.kept.add(flight)

    def _decide_copy(self, node: int, is_flown: bool) -> None:
        if is_flown:
            self._bar_other_copies(node)
            self.freedom.kept.add(self._keys.index(self._network.nodes[node].key))
        else:
            self.freedom.flown[node] = False

    def _take_path(self, name: Name, count: int) -> None:
        freedom = self.freedom
        for node in nodes_of(name):
            self._bar_other_copies(node)
        if name.kind == "route":
            freedom.tails[name.owner] = False
            freedom.routed[list(nodes_of(name))] = False
        else:
            freedom.teams[name.owner] -= count
            freedom.worked[[step // STEP for step in name.parts if not step & DEADHEAD]] = False

    def _bar_other_copies(self, node: int) -> None:
        copies = self._network.copies[self._network.nodes[node].key]
        self.freedom.flown[[other for other in copies if other != node]] = False


class LinearProgram(Protocol):
    """An LP that a dive can work on: the whole model's, or that of the aircraft's flow alone."""

    def solve(self, decisions: Sequence[Decision[Name]], budget: Budget, enough: float = -inf) -> float:
        """Return the LP's value under these decisions, or infinity if none is found in time."""

    @property
    def values(self) -> Mapping[Name, float]:
        """The positive values of the last LP."""


class Diver:
    """Dives on one LP. ``offset`` is added to the LP's value wherever a share of the cost is taken."""

    def __init__(self, program: LinearProgram, offset: float, settings: CrewSettings, random: Random) -> None:
        self._program, self._offset, self._settings, self._random = program, offset, settings, random

    def dive(
        self, budget: Budget, cutoff: float = inf, given: Sequence[Decision[Name]] = (), noise: float = 0.0
    ) -> IntegerSolution[Name] | None:
        """Return a solution below the cutoff, if this dive finds one. Noise varies the order of decisions."""
        cost = dive(
            lambda decisions, enough: self._program.solve(decisions, budget, enough),
            lambda: [] if self._is_infeasible() else self._next_decisions(noise),
            cutoff,
            self._tolerated,
            given,
        )
        return (
            None
            if cost == inf or self._is_infeasible()
            else IntegerSolution(dict(self._program.values), cost)
        )

    def _is_infeasible(self) -> bool:
        return any(name.kind == "artificial" for name in self._program.values)

    def _tolerated(self, value: float) -> float:
        settings = self._settings
        return value + max(settings.tolerated_rise, settings.tolerated_share * abs(value + self._offset))

    def _next_decisions(self, noise: float) -> list[Decision[Name]]:
        fractional = self._fractional_by_kind()
        values = fractional["cancel"] or fractional["copy"] or fractional["route"] | fractional["duty"]
        ranked = sorted(values, key=lambda name: -values[name] % 1 - noise * self._random.random())
        chosen = ranked[:1] + [name for name in ranked[1:] if values[name] % 1 > self._settings.sure_fraction]
        return [Decision(name, True, floor(values[name]) + 1) for name in chosen]

    def _fractional_by_kind(self) -> Mapping[str, dict[Name, float]]:
        totals: defaultdict[Name, float] = defaultdict(float)
        for name, value in self._program.values.items():
            totals[name._replace(parts=()) if name.kind == "cancel" else name] += value
        found: defaultdict[str, dict[Name, float]] = defaultdict(dict)
        for name, value in totals.items():
            if is_fractional(value):
                found[name.kind][name] = value
        return found
