"""Whole runs, with passengers, on the challenge's networks with synthetic maintenance data."""

import time
from collections.abc import Mapping
from pathlib import Path

from benchmarks.cases import Figures
from recovery_site.cli.bench.tables import as_markdown, figure
from solver import Options, check, read_instance, solve
from solver.generate.maintenance import augment

_HEADINGS = ("Network", "Valid", "First valid, s", "Whole run, s", "Visits", "Their cost", "Total cost")


def measure(folder: Path, seconds: float) -> Figures:
    instance = augment(read_instance(folder), seed=0)
    began = time.monotonic()
    result = solve(instance, Options(time_limit=seconds))
    figures: Figures = {"seconds": time.monotonic() - began, "valid": False}
    if result.plan:
        checked = check(instance, result.plan)
        figures |= {"valid": checked.valid, "first": result.first_valid_seconds}
        figures |= {"visits": len(result.plan.visits), "maintenance": checked.cost.maintenance}
        figures["total"] = checked.cost.total
    return figures


def report(results: Mapping[str, Figures]) -> str:
    return as_markdown(_HEADINGS, (_row(name, case) for name, case in results.items()))


def _row(name: str, case: Figures) -> list[str]:
    times = (figure(case.get(key), 1) for key in ("first", "seconds"))
    amounts = (figure(case.get(key)) for key in ("visits", "maintenance", "total"))
    return [name, "yes" if case["valid"] else "no", *times, *amounts]
