"""What may share a process. Each test starts its own, since an import cannot be undone."""

import subprocess
import sys

import pytest

HIGHS = """
import highspy
highs = highspy.Highs()
highs.silent()
x = highs.addIntegral(ub=10)
highs.addConstr(2 * x <= 7)
highs.maximize(x)
print(round(highs.getObjectiveValue()))
"""

OR_TOOLS = """
from ortools.sat.python import cp_model
model, search = cp_model.CpModel(), cp_model.CpSolver()
y = model.new_int_var(0, 10, "y")
model.add(2 * y <= 7)
model.maximize(y)
search.solve(model)
print(search.value(y))
"""

WHOLE_SOLVER = """
import importlib, pkgutil, solver
for module in pkgutil.walk_packages(solver.__path__, "solver."):
    importlib.import_module(module.name)
"""


def printed_by(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def packages_after(program):
    return set(printed_by(f"{program}\nimport sys\nprint(*sys.modules)"))


@pytest.mark.parametrize(
    "program", [HIGHS + OR_TOOLS, OR_TOOLS + HIGHS], ids=["HiGHS first", "OR-Tools first"]
)
def test_highs_and_or_tools_solve_in_one_process(program):
    assert printed_by(program) == ["3", "3"]


def test_the_solver_never_imports_django():
    loaded = packages_after(WHOLE_SOLVER)
    assert "solver.rules.checker" in loaded
    assert not loaded & {"django", "recovery_site"}


def test_the_command_starts_without_django_or_the_compiler():
    loaded = packages_after("import recovery_site.cli.group")
    assert "recovery_site.cli.solve" in loaded
    assert not loaded & {"django", "numba", "highspy"}
