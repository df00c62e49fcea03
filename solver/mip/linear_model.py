"""A mixed-integer model that is written one variable and one row at a time, and solved once."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from solver.mip.highs import INFINITY, Entries, Outcome, Program
from solver.stopping.budget import Budget

Terms: TypeAlias = Iterable[tuple[int, float]]
"""A linear expression, as variables with their coefficients. A variable may appear more than once."""

PLAIN_BRANCHING: dict[str, bool | int | float | str] = {
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}
"""HiGHS options for MIPs that close in a few nodes, where sub-MIPs and restarts only cost time."""


class Answer(NamedTuple):
    """The best values found, if any, and a lower bound on the optimum, which is minus infinity if unknown."""

    values: list[float] | None
    bound: float


class LinearModel:
    """A minimisation over numbered variables. Their ``costs`` may be changed until it is solved."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self._lower: list[float] = []
        self._upper: list[float] = []
        self._integers: list[int] = []
        self._rows: list[dict[int, float]] = []
        self._row_lower: list[float] = []
        self._row_upper: list[float] = []

    def variable(
        self, cost: float = 0.0, lower: float = 0.0, upper: float = INFINITY, is_integer: bool = False
    ) -> int:
        """Add a variable and return its number."""
        number = len(self.costs)
        self.costs.append(cost)
        self._lower.append(lower)
        self._upper.append(upper)
        if is_integer:
            self._integers.append(number)
        return number

    def at_least(self, terms: Terms, lower: float) -> None:
        """Require an expression to be at least ``lower``."""
        row: dict[int, float] = {}
        for variable, coefficient in terms:
            if coefficient:
                row[variable] = row.get(variable, 0.0) + coefficient
        self._rows.append(row)
        self._row_lower.append(lower)
        self._row_upper.append(INFINITY)

    def equal(self, terms: Terms, value: float) -> None:
        """Require an expression to equal ``value``."""
        self.at_least(terms, value)
        self._row_upper[-1] = value

    def solve(self, budget: Budget | None = None, *, gap: float = 0.0, linear: bool = False) -> Answer:
        """Solve to a relative ``gap``, or only the LP if ``linear``.

        Without a budget there is no time limit.
        """
        if not self.costs:
            return Answer([], 0.0)
        program = Program(mip_rel_gap=gap, mip_detect_symmetry=False, **PLAIN_BRANCHING)
        program.add_columns(self.costs, Entries.of([{}] * len(self.costs)), self._lower, self._upper)
        program.add_rows(self._row_lower, self._row_upper, Entries.of(self._rows))
        is_mixed = bool(self._integers) and not linear
        if is_mixed:
            program.make_integer(self._integers)
        outcome = (
            program.solve(budget.seconds_left, budget.should_stop) if budget else program.solve(INFINITY)
        )
        values = program.values().tolist() if program.has_solution else None
        if outcome is Outcome.INFEASIBLE:
            return Answer(None, -INFINITY)
        if is_mixed:
            return Answer(values, program.mip_bound)
        return Answer(values, program.objective if outcome is Outcome.OPTIMAL else -INFINITY)
