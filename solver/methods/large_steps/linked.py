"""The LP of the assignment model, strengthened by rows that link passengers to flights.

With seat limits alone, a tenth of an aircraft could carry a whole commodity, and the LP would be a weak
bound. A link row limits a commodity on a flight to its size times the fraction of the flight that is flown.
"""

from collections.abc import Iterable
from math import inf

from solver.methods.large_steps.assignment import AssignmentModel, Name, Variable
from solver.mip.column_generation import Column, Master

_OWN_LIMITS = {"link": (-inf, 0.0), "flown": (0.0, 0.0), "decided": (1.0, 1.0)}
"""The lower and upper limit of each kind of row that this module adds."""


class LinkedMaster(Master[Name, Name]):
    """A master in which only the aircraft's columns are integer. A link is added with its first trip."""

    def __init__(self, model: AssignmentModel) -> None:
        super().__init__(lambda row: _OWN_LIMITS.get(row[0]) or model.limits(row))
        self.model = model
        flown: list[Name] = [("flown", service) for service in model.most_seats]
        super().add(Column(name, 0.0, {name: -1.0}, 1.0) for name in flown)
        self.add(list(model.columns.values()))

    def add(self, columns: Iterable[Variable]) -> int:
        """Add the new columns to the model too, with their link rows, and return their number."""
        new = {column.name: column for column in columns if column.name not in self.columns}
        self.model.columns |= new
        linked = [self._linked(column) for column in new.values()]
        links = [row for column in linked for row in column.rows if row[0] == "link" and row not in self.rows]
        self.add_late_rows({link: {("flown", link[2]): -link[1].count} for link in links})
        return super().add(linked)

    def _linked(self, column: Variable) -> Variable:
        name, model = column.name, self.model
        if name[0] == "trip":
            extra: list[Name] = [("link", name[1], s) for s, _ in name[2] if s in model.most_seats]
        else:
            extra = [("flown", service) for service in model.services_of.get(name, ())]
        rows = {**column.rows, **dict.fromkeys(extra, 1.0)}
        return Column(name, column.cost, rows, column.upper, name in model.services_of)
