"""Real networks with synthetic crews, against aircraft first; and airlines with all three kinds of data."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from benchmarks.cases import Figures
from recovery_site.cli.bench.tables import as_markdown, figure
from solver import Instance, Options, read_instance, solve
from solver.generate import generate_instance
from solver.generate.augmenting import KINDS, augmented
from solver.model.situation import Situation
from solver.rules import objective

DEMO = "demo"

_HEADINGS = (
    "Network",
    "Limit, s",
    "First valid, s",
    "Cost",
    "Of it crews",
    "Cancelled",
    "Objective",
    "Aircraft first",
    "Saving",
    "Target",
)


class Case(NamedTuple):
    network: str
    seconds: int
    all_three: bool = False

    def __str__(self) -> str:
        return f"{self.network}, with maintenance and cruise data" if self.all_three else self.network


CASES = (Case("A01", 120), Case("A04", 30), Case("B01", 60), Case(DEMO, 30, True), Case("A04", 30, True))


def measure(case: Case, folder: Path | None) -> Figures:
    """With no folder, on the demo. With crews alone, the baseline has a run of the same length."""
    plain = read_instance(folder) if folder else generate_instance()
    instance = augmented(plain, KINDS if case.all_three else ("crew",))
    figures = _solve(instance, Options(time_limit=case.seconds))
    if not case.all_three:
        baseline = Options(time_limit=case.seconds, method="crew", variant="aircraft-first")
        figures["baseline"] = _solve(instance, baseline).get("objective")
    return figures


def report(results: Mapping[Case, Figures]) -> str:
    return as_markdown(_HEADINGS, (_row(case, run) for case, run in results.items()))


def _solve(instance: Instance, options: Options) -> Figures:
    result = solve(instance, options)
    if result.plan is None or result.report is None:
        return {"valid": False}
    return {
        "valid": result.report.valid,
        "first_valid": result.first_valid_seconds,
        "cost": result.report.cost.total,
        "crew": result.report.cost.crew,
        "cancelled": result.report.changes.cancelled,
        "objective": objective(Situation(instance), result.plan, result.report, options),
    }


def _row(case: Case, run: Figures) -> list[str]:
    baseline = run.get("baseline")
    saving = 1 - run["objective"] / baseline if run["valid"] and baseline else None
    return [
        str(case),
        str(case.seconds),
        figure(run.get("first_valid"), 1),
        *(figure(run.get(name)) for name in ("cost", "crew", "cancelled", "objective", "baseline")),
        "-" if saving is None else f"{saving:.1%}",
        "met" if run["valid"] and (saving is None or saving > 0) else "missed",
    ]
