"""A mixed-integer model written one variable and one row at a time."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from solver.mip.highs import INFINITY, Entries, Outcome, Program
from solver.stopping.budget import Budget

Terms: TypeAlias = Iterable[tuple[int, float]]
"""Variables with their coefficients. A variable may come more than once."""

# These models close within a few nodes. HiGHS's sub-MIPs and restarts made them five times slower.
_PLAIN_BRANCHING = {
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}


class Answer(NamedTuple):
    values: list[float] | None
    bound: float


class Model:
    def __init__(self) -> None:
        self.costs: list[float] = []
        self._lower: list[float] = []
        self._upper: list[float] = []
        self._whole: list[int] = []
        self._rows: list[dict[int, float]] = []
        self._row_lower: list[float] = []
        self._row_upper: list[float] = []

    def variable(
        self, cost: float = 0.0, lower: float = 0.0, upper: float = INFINITY, whole: bool = False
    ) -> int:
        number = len(self.costs)
        self.costs.append(cost)
        self._lower.append(lower)
        self._upper.append(upper)
        if whole:
            self._whole.append(number)
        return number

    def at_least(self, terms: Terms, lower: float, upper: float = INFINITY) -> None:
        row: dict[int, float] = {}
        for variable, coefficient in terms:
            if coefficient:
                row[variable] = row.get(variable, 0.0) + coefficient
        self._rows.append(row)
        self._row_lower.append(lower)
        self._row_upper.append(upper)

    def equal(self, terms: Terms, value: float) -> None:
        self.at_least(terms, value, value)

    def solve(self, budget: Budget | None = None, *, gap: float = 0.0, linear: bool = False) -> Answer:
        """``linear`` lets whole variables take fractions. With no budget it runs to the end."""
        if not self.costs:
            return Answer([], 0.0)
        program = Program(mip_rel_gap=gap, **_PLAIN_BRANCHING)
        program.add_columns(self.costs, Entries.of([{}] * len(self.costs)), self._lower, self._upper)
        program.add_rows(self._row_lower, self._row_upper, Entries.of(self._rows))
        is_mixed = bool(self._whole) and not linear
        if is_mixed:
            program.make_integer(self._whole)
        outcome = (
            program.solve(budget.seconds_left, budget.should_stop) if budget else program.solve(INFINITY)
        )
        values = program.values().tolist() if program.has_solution else None
        if outcome is Outcome.INFEASIBLE:
            return Answer(None, -INFINITY)
        if is_mixed:
            return Answer(values, program.mip_bound)
        return Answer(values, program.objective if outcome is Outcome.OPTIMAL else -INFINITY)
