"""From an LP to whole values, by dives: cancellations first, then delays, then routes and duties."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import floor, inf
from random import Random
from typing import NamedTuple, Protocol

from solver.methods.crew.labels import DEADHEAD, STEP
from solver.methods.crew.model import Model, nodes_of
from solver.methods.crew.rows import Name
from solver.mip.column_generation import Whole
from solver.mip.highs import WHOLE
from solver.stopping.budget import Budget

_SURE = 0.7
"""Columns with this much are fixed together."""
_JUMP = 0.003
"""A decision that adds this share to the LP is tried the other way too."""
_LEAST_JUMP = 200.0


class Decision(NamedTuple):
    """A column at ``times`` or more, or else below that. A cancellation stands for all of its flight's."""

    name: Name
    holds: bool
    times: int = 1


def choices_in(names: Iterable[Name]) -> list[Decision]:
    """The cancellations and the delays of a whole solution."""
    return [Decision(name, True) for name in names if name.kind in ("copy", "cancel")]


class Restriction:
    """What some decisions leave to the pricing, and the bounds that they put on columns."""

    def __init__(self, model: Model, decisions: Sequence[Decision]) -> None:
        self._network, self._keys = model.network, model.cancellations.keys
        self.freedom = model.unrestricted()
        self._bounds: dict[Name, tuple[float, float]] = {}
        for decision in decisions:
            if decision.name.kind == "cancel":
                self._decide_flight(decision)
            elif decision.name.kind == "copy":
                self._decide_copy(decision)
            else:
                self._decide_path(decision)

    def bounds(self, choices: Sequence[Name]) -> dict[Name, tuple[float, float]]:
        """``choices`` are the copies and cancellations at hand. One is chosen by barring its rivals."""
        flown, kept = self.freedom.flown.tolist(), self.freedom.kept
        barred = (n for n in choices if (n.owner in kept if n.kind == "cancel" else not flown[n.owner]))
        return dict.fromkeys(barred, (0.0, 0.0)) | self._bounds

    def _decide_flight(self, decision: Decision) -> None:
        if decision.holds:
            self.freedom.flown[self._network.copies[self._keys[decision.name.owner]]] = False
        else:
            self.freedom.kept.add(decision.name.owner)

    def _decide_copy(self, decision: Decision) -> None:
        node = decision.name.owner
        if decision.holds:
            self._bar_other_copies(node)
            self.freedom.kept.add(self._keys.index(self._network.nodes[node].key))
        else:
            self.freedom.flown[node] = False

    def _decide_path(self, decision: Decision) -> None:
        freedom, (name, holds, count) = self.freedom, decision
        lower, upper = self._bounds.get(name, (0.0, inf))
        self._bounds[name] = (count, upper) if holds else (lower, count - 1)
        if not holds:
            return
        for node in nodes_of(name):
            self._bar_other_copies(node)
        if name.kind == "route":
            freedom.tails[name.owner] = False
            freedom.routed[list(nodes_of(name))] = False
        else:
            freedom.teams[name.owner] -= count - int(lower)
            freedom.worked[[step // STEP for step in name.parts if not step & DEADHEAD]] = False

    def _bar_other_copies(self, node: int) -> None:
        copies = self._network.copies[self._network.nodes[node].key]
        self.freedom.flown[[other for other in copies if other != node]] = False


class Relaxed(Protocol):
    def solve(self, decisions: Sequence[Decision], budget: Budget, enough: float = -inf) -> float:
        """The LP's value under these decisions; infinite if it has none in the time.

        A value up to ``enough`` need not be brought down by further columns.
        """

    @property
    def values(self) -> Mapping[Name, float]:
        """Of the last LP."""


class Diver:
    def __init__(self, relaxed: Relaxed, offset: float, random: Random) -> None:
        self._relaxed, self._offset, self._random = relaxed, offset, random

    def dive(
        self, budget: Budget, cutoff: float = inf, given: Sequence[Decision] = (), noise: float = 0.0
    ) -> Whole[Name] | None:
        """A solution below the cutoff, if this dive finds one. Noise makes it stray from the LP's advice."""
        made = list(given)
        value = self._relaxed.solve(made, budget)
        while value < cutoff and not any(name.kind == "artificial" for name in self._relaxed.values):
            if not (decisions := self._next_decisions(noise)):
                return Whole(dict(self._relaxed.values), value)
            made, value = self._branch(made, decisions, value, budget)
        return None

    def _branch(
        self, made: list[Decision], decisions: list[Decision], before: float, budget: Budget
    ) -> tuple[list[Decision], float]:
        jump = max(_LEAST_JUMP, _JUMP * abs(before + self._offset))
        enough, tolerated = before + jump / 4, before + jump
        value = self._relaxed.solve(made + decisions, budget, enough)
        if value > tolerated and len(decisions) > 1:
            decisions = decisions[:1]
            value = self._relaxed.solve(made + decisions, budget, enough)
        if value <= tolerated:
            return made + decisions, value
        opposite = [*made, decisions[0]._replace(holds=not decisions[0].holds)]
        if (other := self._relaxed.solve(opposite, budget, enough)) <= value:
            return opposite, other
        return made + decisions, self._relaxed.solve(made + decisions, budget, enough)

    def _next_decisions(self, noise: float) -> list[Decision]:
        fractional = self._fractional()
        values = fractional["cancel"] or fractional["copy"] or fractional["route"] | fractional["duty"]
        ranked = sorted(values, key=lambda name: -values[name] % 1 - noise * self._random.random())
        chosen = ranked[:1] + [name for name in ranked[1:] if values[name] % 1 > _SURE]
        return [Decision(name, True, floor(values[name]) + 1) for name in chosen]

    def _fractional(self) -> Mapping[str, dict[Name, float]]:
        """By kind."""
        totals: defaultdict[Name, float] = defaultdict(float)
        for name, value in self._relaxed.values.items():
            totals[name._replace(parts=()) if name.kind == "cancel" else name] += value
        found: defaultdict[str, dict[Name, float]] = defaultdict(dict)
        for name, value in totals.items():
            if abs(value - round(value)) > WHOLE:
                found[name.kind][name] = value
        return found
