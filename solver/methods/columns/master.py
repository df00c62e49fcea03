"""The master problem: how many passengers of each journey take each trip found so far."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from solver.methods.columns.seats import Path, Seats
from solver.mip.highs import INFINITY, WHOLE, Entries, Outcome, Program
from solver.problem.demand import Demand, Group
from solver.problem.passenger_terms import lost_cost

REBOOKING_NUDGE = 1e-4
"""Per leg of a trip that is not the booked one, so that nobody is moved for nothing."""


class Master:
    """A row for each journey and each cabin of each flight. Passengers on no trip are lost."""

    def __init__(self, demand: Demand, seats: Seats) -> None:
        self._seats = seats
        self.passengers = np.array([journey.passengers for journey in demand.journeys], dtype=np.int64)
        self.lost_costs = np.array([lost_cost(journey) for journey in demand.journeys])
        self._limits = np.concatenate([self.passengers, seats.capacity])
        self._program = Program()
        self._program.add_rows(-INFINITY, self._limits)
        self.columns: dict[tuple[int, Path], int] = {}
        self._rows: list[Path] = []
        self._savings = np.zeros(0)
        """What a passenger on each trip costs, less what a lost one does."""
        self._nudged = np.zeros(0)

    def add(self, trips: Iterable[tuple[int, Path]]) -> int:
        """Adds those that are new and can be made, and answers with their number."""
        first, savings, nudges = len(self._rows), [], []
        for journey, path in trips:
            if (journey, path) not in self.columns and (
                cost := self._seats.unit_cost(journey, path)
            ) is not None:
                self.columns[journey, path] = len(self._rows)
                self._rows.append((journey, *[len(self.passengers) + seat for seat in path]))
                savings.append(cost - self.lost_costs[journey])
                nudges.append(0.0 if path == self._seats.booked[journey] else REBOOKING_NUDGE * len(path))
        if savings:
            self._savings = np.concatenate([self._savings, savings])
            self._nudged = np.concatenate([self._nudged, np.add(savings, nudges)])
            self._program.add_columns(self._nudged[first:], _entries(self._rows[first:]))
        return len(savings)

    def cost(self, counts: NDArray[np.float64]) -> float:
        return float(self.lost_costs @ self.passengers + self._savings[: len(counts)] @ counts)

    def relax(self, seconds: float, should_stop: Callable[[], bool]) -> NDArray[np.float64] | None:
        """The best counts with fractions allowed, or None if that takes too long."""
        if self._program.solve(seconds, should_stop) is not Outcome.OPTIMAL:
            return None
        return self._program.values()

    def prices(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Of each seat, by the duals; and each journey's lowest at those, among its columns or lost."""
        seat_prices = np.maximum(0.0, -self._program.duals()[len(self.passengers) :])
        starts, rows, _ = map(np.asarray, _entries(self._rows))
        row_prices = np.concatenate([self.lost_costs, seat_prices])
        lowest = self.lost_costs.copy()
        np.minimum.at(
            lowest, np.take(rows, starts), self._savings + np.add.reduceat(row_prices[rows], starts)
        )
        return seat_prices, lowest

    def make_whole(
        self, relaxed: NDArray[np.float64], seconds: float, should_stop: Callable[[], bool]
    ) -> NDArray[np.float64]:
        """Rounds down and fills up; then a MIP decides again the journeys around the fractions."""
        relaxed = np.pad(relaxed, (0, len(self._rows) - len(relaxed)))
        counts = np.floor(relaxed + WHOLE)
        fractions = relaxed - counts
        self._fill(counts, np.lexsort((self._nudged, -fractions.round(2))))
        contested = {row for column in np.flatnonzero(fractions > WHOLE) for row in self._rows[column]}
        journeys = {
            rows[0]
            for column in np.flatnonzero(relaxed)
            if not contested.isdisjoint(rows := self._rows[column])
        }
        free = [column for column, rows in enumerate(self._rows) if rows[0] in journeys]
        if free and seconds > 0:
            self._decide_again(counts, free, seconds, should_stop)
        return counts

    def groups(self, counts: NDArray[np.float64]) -> Iterator[Group]:
        for (journey, path), count in zip(self.columns, counts.astype(np.int64).tolist(), strict=True):
            if count:
                yield Group(journey, count, self._seats.legs(path))
        lost = self._slack(counts)[: len(self.passengers)]
        for journey in np.flatnonzero(lost).tolist():
            yield Group(journey, int(lost[journey]), ())

    def _slack(self, counts: NDArray[np.float64]) -> NDArray[np.float64]:
        rows = np.fromiter(chain.from_iterable(self._rows), dtype=np.int64)
        used = np.repeat(counts, [len(column) for column in self._rows])
        return self._limits - np.bincount(rows, used, minlength=len(self._limits))

    def _fill(self, counts: NDArray[np.float64], order: NDArray[np.intp]) -> None:
        slack = self._slack(counts).tolist()
        for column in order[self._nudged[order] < 0].tolist():
            rows = self._rows[column]
            if slack[rows[0]] and (room := min([slack[row] for row in rows])):
                counts[column] += room
                for row in rows:
                    slack[row] -= room

    def _decide_again(
        self, counts: NDArray[np.float64], free: list[int], seconds: float, should_stop: Callable[[], bool]
    ) -> None:
        others = counts.copy()
        others[free] = 0
        program = Program(mip_rel_gap=0.0, mip_abs_gap=0.01)
        program.add_rows(-INFINITY, self._slack(others))
        program.make_integer(
            program.add_columns(self._nudged[free], _entries([self._rows[column] for column in free]))
        )
        program.start_from(counts[free])
        program.solve(seconds, should_stop)
        if program.has_solution and program.objective < self._nudged[free] @ counts[free]:
            counts[free] = program.values().round()


def _entries(columns: list[Path]) -> Entries:
    rows = np.fromiter(chain.from_iterable(columns), dtype=np.int32)
    return Entries(np.cumsum([0, *map(len, columns)])[:-1], rows, np.ones(len(rows)))
