"""Stand-ins for crews, which box in the duals of the crew rows and so calm the column generation.

At first a flight may go without a crew, or have one too many, at about what a reserve or a deadhead
costs. Where the LP still takes that up once it has settled, the price is raised, and in the end it is barred.
"""

from collections.abc import Iterable, Iterator

from solver.methods.crew.master import ShortMaster
from solver.methods.crew.network import Network
from solver.methods.crew.rows import Column, slack
from solver.model.clock import HOUR

_RISE = 6
_RISES = 2
_LEAST_PRICE = 100.0
_LACKING, _SURPLUS = 1, -1


class StandIns:
    def __init__(self, network: Network, master: ShortMaster) -> None:
        self._master, rules, weight = master, network.rules, network.problem.weight
        reserve = rules.reserve_cost + rules.hourly_pay * rules.guarantee / HOUR
        self._prices = {
            _LACKING: _LEAST_PRICE * network.problem.pricing.unit + weight * reserve,
            _SURPLUS: _LEAST_PRICE * network.problem.pricing.unit + weight * rules.deadhead_cost,
        }

    def for_rows(self, rows: Iterable[int]) -> Iterator[Column]:
        return (self._column(row, side, 0) for row in rows for side in self._prices)

    def raise_prices(self) -> bool:
        """Raises the prices of the stand-ins in use, and says whether there were any."""
        used = [name for name in self._master.values if name.kind == "stand-in"]
        self._master.retire(used)
        dearer = [(name.owner, name.parts[0], name.parts[1] + 1) for name in used]
        self._master.add(self._column(*problem) for problem in dearer if problem[-1] <= _RISES)
        return bool(used)

    def _column(self, row: int, side: int, rises: int) -> Column:
        column = slack("stand-in", row, self._prices[side] * _RISE**rises, side)
        return column._replace(name=column.name._replace(parts=(side, rises)))
