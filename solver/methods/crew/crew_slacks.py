"""Slack columns for the crew rows, which box in their duals and so stabilise the column generation.

At first a flight may go without a crew, or have one too many, at about what a reserve or a deadhead costs.
Where the LP still does so once it has converged, the price is raised, and in the end the column is barred.
"""

from collections.abc import Iterable, Iterator

from solver.methods.crew.master import ShortMaster
from solver.methods.crew.network import Network
from solver.methods.crew.rows import Column, slack
from solver.model.clock import HOUR

_RISE = 6
"""The factor by which a slack column's price is raised."""
_RISES = 2
"""A slack column is barred if it is still used after this many rises."""
_LEAST_PRICE = 100.0
_LACKING, _SURPLUS = 1, -1


class CrewSlacks:
    """The slack columns of the crew rows, with their rising prices."""

    def __init__(self, network: Network, master: ShortMaster) -> None:
        self._master, rules, weight = master, network.rules, network.problem.weight
        reserve = rules.reserve_cost + rules.hourly_pay * rules.guarantee / HOUR
        self._prices = {
            _LACKING: _LEAST_PRICE * network.problem.pricing.unit + weight * reserve,
            _SURPLUS: _LEAST_PRICE * network.problem.pricing.unit + weight * rules.deadhead_cost,
        }

    def for_rows(self, rows: Iterable[int]) -> Iterator[Column]:
        """Returns two columns for each row: one for a missing crew and one for a crew too many."""
        return (self._column(row, side, 0) for row in rows for side in self._prices)

    def raise_prices(self) -> bool:
        """Raises the prices of the slack columns in use, and says whether there were any."""
        used = [name for name in self._master.values if name.kind == "crew slack"]
        self._master.retire(used)
        dearer = [(name.owner, name.parts[0], name.parts[1] + 1) for name in used]
        self._master.add(self._column(*problem) for problem in dearer if problem[-1] <= _RISES)
        return bool(used)

    def _column(self, row: int, side: int, rises: int) -> Column:
        column = slack("crew slack", row, self._prices[side] * _RISE**rises, side)
        return column._replace(name=column.name._replace(parts=(side, rises)))
