"""Runs CP-SAT within a budget."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python.cp_model import (
    FEASIBLE,
    OPTIMAL,
    CpModel,
    CpSolver,
    CpSolverStatus,
    IntVar,
    LinearExpr,
)

from solver.stopping.budget import Budget

_POLL_SECONDS = 0.05
"""The seconds between two checks of the budget while CP-SAT runs."""


def solve(model: CpModel, budget: Budget, effort: float, seed: int) -> tuple[CpSolverStatus, CpSolver]:
    """Solve the model. ``effort`` is in deterministic seconds, so a busy machine gets the same answer."""
    solver = CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.random_seed = seed % 2**31
    parameters.max_deterministic_time = effort
    parameters.catch_sigint_signal = False
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.linearization_level = 0
    parameters.optimize_with_core = True
    parameters.max_presolve_iterations = 1
    # The caller's thread stays free to ask whether to stop.
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(solver.solve, model)
        try:
            while wait([solving], _POLL_SECONDS).not_done and not budget.is_spent():
                pass
        finally:
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
        return solving.result(), solver


class Objectives:
    """Minimises one objective after another, each without giving up what was reached before."""

    def __init__(self, model: CpModel, budget: Budget, seed: int) -> None:
        self._model, self._budget, self._seed = model, budget, seed
        self._solution: list[int] = []

    def minimise(self, objective: LinearExpr | int, effort: float) -> bool:
        """Return whether a solution was found. If not, the one before stands."""
        model = self._model
        model.minimize(objective)
        status, solver = solve(model, self._budget, effort, self._seed)
        if status not in (OPTIMAL, FEASIBLE):
            return False
        self._solution = list(solver.response_proto.solution)
        model.add(objective <= solver.value(objective))
        model.clear_hints()
        model.proto.solution_hint.vars.extend(range(len(self._solution)))
        model.proto.solution_hint.values.extend(self._solution)
        return True

    def settle(self, variables: Iterable[IntVar]) -> None:
        """Fix these variables at their present values."""
        for variable in variables:
            self._model.add(variable == self.value(variable))

    def value(self, variable: IntVar) -> int:
        """Return the variable's value in the last solution."""
        return self._solution[variable.index]
