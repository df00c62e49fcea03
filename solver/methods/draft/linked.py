"""The assignment's LP, in which a party is held to the share of each service that flies.

On seats alone, a tenth of an aircraft would carry a whole party, and the LP would say little.
"""

from collections.abc import Iterable
from math import inf

from solver.methods.draft.assignment import Assignment, Name, Variable
from solver.mip.column_generation import Column, Master
from solver.mip.highs import Entries

_OWN_LIMITS = {"link": (-inf, 0.0), "flown": (0.0, 0.0), "decided": (1.0, 1.0)}


class LinkedMaster(Master[Name, Name]):
    """Only the aircraft's columns count as whole. A link comes into being with the first trip that has it."""

    def __init__(self, model: Assignment) -> None:
        super().__init__(self.limits)
        self.model = model
        self._shares: dict[Name, dict[Name, float]] = {
            ("flown", service): {("flown", service): -1.0} for service in model.most_seats
        }
        super().add(Column(name, 0.0, rows, 1.0) for name, rows in self._shares.items())
        self.add(list(model.columns.values()))

    def limits(self, row: Name) -> tuple[float, float]:
        return _OWN_LIMITS.get(row[0]) or self.model.limits(row)

    def add(self, columns: Iterable[Variable]) -> int:
        new = {column.name: column for column in columns if column.name not in self.columns}
        self.model.columns |= new
        linked = [self._linked(column) for column in new.values()]
        self._add_links(row for column in linked for row in column.rows if row[0] == "link")
        return super().add(linked)

    def _linked(self, column: Variable) -> Variable:
        name, model = column.name, self.model
        if name[0] == "trip":
            extra: list[Name] = [("link", name[1], s) for s, _ in name[2] if s in model.most_seats]
        else:
            extra = [("flown", service) for service in model.services_of.get(name, ())]
        rows = {**column.rows, **dict.fromkeys(extra, 1.0)}
        return Column(name, column.cost, rows, column.upper, name in model.services_of)

    def _add_links(self, links: Iterable[Name]) -> None:
        new, entries = [link for link in dict.fromkeys(links) if link not in self.rows], []
        for link in new:
            _, party, service = link
            self._shares["flown", service][link] = -party.count
            entries.append({self._places["flown", service]: -float(party.count)})
        if new:
            self.rows |= zip(
                new, self._program.add_rows(-inf, [0.0] * len(new), Entries.of(entries)), strict=True
            )
