"""Makes one run of a benchmark, has its plan checked, and keeps the result."""

import json
import shlex
import shutil
import subprocess
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from recovery_site.cli.bench.instances import NamedInstance
from recovery_site.cli.bench.process import SKYMEND, measure
from recovery_site.cli.bench.solvers import Solver
from recovery_site.cli.messages import Refusal
from solver.formats import write_files

_RESULT = "result.json"
_BAD_USAGE = 2


class Case(NamedTuple):
    """One run that a benchmark asks for."""

    instance: NamedInstance
    solver: Solver
    time_limit: float
    seed: int

    def __str__(self) -> str:
        return f"{self.instance.name}, {self.solver.name}, {self.time_limit:g} s, seed {self.seed}"

    def folder(self, out: Path) -> Path:
        """Returns the folder of the run's plan, log and result."""
        return out / "runs" / self.solver.name / self.instance.name / f"{self.time_limit:g}s-seed{self.seed}"


@dataclass(frozen=True, slots=True)
class Run:
    """What one run gave. It has a cost if the checker found no fault in its plan."""

    instance: str
    solver: str
    time_limit: float
    seed: int
    cost: float | None
    fault: str
    seconds: float
    peak_megabytes: float
    digest: str
    command: str


def finished_run(case: Case, out: Path) -> Run | None:
    """Returns the saved result of the case, unless its instance or its command has changed since."""
    try:
        run = Run(**json.loads((case.folder(out) / _RESULT).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
    return run if (run.digest, run.command) == (case.instance.digest, shlex.join(case.solver.words)) else None


def make_run(case: Case, out: Path) -> Run:
    """Runs the case, checks its plan and saves the result."""
    instance, solver, limit, seed = case
    folder = case.folder(out)
    plan, log = folder / "plan", folder / "log.txt"
    # An earlier plan must not pass for this run's.
    shutil.rmtree(folder, ignore_errors=True)
    plan.mkdir(parents=True)
    command = solver.command(instance.folder.resolve(), plan.resolve(), limit, seed)
    status, seconds, megabytes = measure(command, log, patience=2 * limit + 60)
    if status == _BAD_USAGE and not solver.is_rival:
        raise Refusal(f"{case}: {log.read_text(errors='replace').rpartition('Error: ')[2].strip()}")
    used = round(seconds, 2), round(megabytes)
    run = Run(
        instance.name, solver.name, limit, seed, None, "", *used, instance.digest, shlex.join(solver.words)
    )
    run = replace(run, fault=f"it ended with status {status}") if status else _checked(run, case, plan)
    write_files({_RESULT: json.dumps(asdict(run), indent=2).encode()}, folder)
    return run


def _checked(run: Run, case: Case, plan: Path) -> Run:
    """A rival answers to the official rules alone, so only Skymend is faulted for using a blind spot."""
    # The check has its own process, because the memory of this one would count towards later runs.
    command = [*SKYMEND, "check", str(case.instance.folder), str(plan), "--json"]
    answer = subprocess.run(command, capture_output=True, text=True, check=False)
    if not answer.stdout:
        return replace(run, fault="it left no plan that can be read")
    report: dict[str, Any] = json.loads(answer.stdout)
    faults = [each for each in report["violations"] if each["report"] or not case.solver.is_rival]
    if faults:
        return replace(run, fault=f"its plan breaks the rule {faults[0]['rule']}")
    if case.solver.has_credit:
        return replace(run, cost=report["cost"]["total"])
    return replace(run, cost=json.loads((plan / "report.json").read_bytes())["objective"]["total"])
