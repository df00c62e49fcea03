"""Running CP-SAT within a budget."""

from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python.cp_model import CpModel, CpSolver, CpSolverStatus

from solver.budget import Budget

_POLL_SECONDS = 0.05


def run(model: CpModel, budget: Budget, effort: float, seed: int) -> tuple[CpSolverStatus, CpSolver]:
    """``effort`` is in CP-SAT's deterministic seconds, so that a busy machine gets the same answer."""
    solver = CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.random_seed = seed % 2**31
    parameters.max_deterministic_time = effort
    parameters.catch_sigint_signal = False
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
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
