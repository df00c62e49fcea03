"""Real networks with synthetic crews, against aircraft first; and airlines with all three kinds of data."""

from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

from benchmarks.crew.records import Case, Record, table
from solver import Options, read_instance, solve
from solver.generate import generate_instance
from solver.generate.augmenting import KINDS, augmented
from solver.model.situation import Situation
from solver.rules import objective

_LIMITS = {"A01": 20, "A04": 30, "B01": 60}
_ALL_THREE = {"demo": 20, "A04": 20}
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


def cases(material: Path) -> Iterator[Case]:
    for name, seconds in _LIMITS.items():
        baseline = Options(time_limit=seconds, method="crew", variant="aircraft-first")
        yield Case(name, partial(_solve, material, name, ("crew",), Options(time_limit=seconds)))
        yield Case(f"{name} aircraft-first", partial(_solve, material, name, ("crew",), baseline))
    for name, seconds in _ALL_THREE.items():
        yield Case(f"{name} all three", partial(_solve, material, name, KINDS, Options(time_limit=seconds)))


def report(records: Mapping[str, Record]) -> tuple[str, bool]:
    """The table of the runs that are finished, and whether each meets its target."""
    rows = [
        _row(name, seconds, records[name], records[f"{name} aircraft-first"])
        for name, seconds in _LIMITS.items()
        if records.keys() >= {name, f"{name} aircraft-first"}
    ]
    rows += [
        _row(f"{name}, with maintenance and cruise data", seconds, records[f"{name} all three"], None)
        for name, seconds in _ALL_THREE.items()
        if f"{name} all three" in records
    ]
    return table(_HEADINGS, rows), all(row[-1] == "met" for row in rows)


def _solve(material: Path, name: str, kinds: tuple[str, ...], options: Options) -> Record:
    plain = generate_instance() if name == "demo" else read_instance(material / "instances" / name)
    instance = augmented(plain, kinds)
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


def _row(name: str, seconds: int, run: Record, baseline: Record | None) -> list[str]:
    if not run["valid"]:
        return [name, str(seconds), *["-"] * (len(_HEADINGS) - 3), "missed"]
    saving = 1 - run["objective"] / baseline["objective"] if baseline and baseline["valid"] else None
    return [
        name,
        str(seconds),
        f"{run['first_valid']:.1f}",
        *(f"{run[figure]:,.0f}" for figure in ("cost", "crew", "cancelled", "objective")),
        *(
            [f"{baseline['objective']:,.0f}", f"{saving:.1%}"]
            if baseline and baseline["valid"]
            else ["-", "-"]
        ),
        "met" if saving is None or saving > 0 else "missed",
    ]
