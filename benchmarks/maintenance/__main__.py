"""``python -m benchmarks.maintenance``: writes the tables of docs/maintenance.md. It can resume."""

import argparse
import json
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import mean
from typing import Any, TypeAlias

from benchmarks.maintenance.schedules import SIZES, TROUBLES, Size, schedule
from benchmarks.maintenance.synthetic import measure
from benchmarks.page import PAGE, machine, write_between_markers
from solver import Options, read_instance, solve
from solver.generate.maintenance import augment
from solver.pipeline import prepare

Figures: TypeAlias = dict[str, Any]

_ROOT = PAGE.parents[1]
_POLICIES = {"optimised": None, "threshold": "threshold", "no maintenance": "no-maintenance"}
_TIME_LIMIT = 30.0
_NETWORKS = ("A01", "A04", "B01")


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures the maintenance method.")
    parser.add_argument("--roadef", type=Path, default=_ROOT.parent / "shared" / "roadef")
    parser.add_argument("--page", type=Path, default=PAGE.with_name("maintenance.md"))
    parser.add_argument("--work", type=Path, default=_ROOT / "build" / "maintenance")
    parser.add_argument("--flights", type=int, nargs="*", default=[size.flights for size in SIZES])
    parser.add_argument("--networks", nargs="*", default=_NETWORKS)
    parser.add_argument("--seconds", type=float, default=60.0, help="for each real network")
    given = parser.parse_args()
    if missing := [name for name in given.networks if not (given.roadef / "instances" / name).is_dir()]:
        parser.error(f"{given.roadef} has no instance {missing[0]}; give --roadef, or --networks with none")
    prepare(schedule(SIZES[0], TROUBLES[0], 0))
    sizes = [size for size in SIZES if size.flights in given.flights]
    lines = [
        f"Measured on {machine()}.",
        "",
        *_synthetic_table(sizes, given.work),
        "",
        *_network_table(
            [given.roadef / "instances" / name for name in given.networks], given.seconds, given.work
        ),
    ]
    write_between_markers(given.page, "maintenance", "\n".join(lines))


def _saved(path: Path, run: Callable[[], Figures]) -> Figures:
    if not path.exists():
        figures = run()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(figures), encoding="utf-8")
        print(path.stem, figures, flush=True)
    return dict(json.loads(path.read_text(encoding="utf-8")))


def _synthetic_case(size: Size, trouble: str, variant: str | None) -> Figures:
    return measure(schedule(size, trouble, seed=0), variant, _TIME_LIMIT)._asdict()


def _synthetic_table(sizes: Sequence[Size], work: Path) -> Iterator[str]:
    yield (
        "| Flights | Aircraft, days | Policy | Cost | Cancelled | Delay (min) | Visits "
        "| Gap | Seconds | Longest | Valid |"
    )
    yield "|--:|---|---|--:|--:|--:|--:|--:|--:|--:|--:|"
    for size in sizes:
        for policy, variant in _POLICIES.items():
            cases = [
                _saved(
                    work / f"{size.flights}-{trouble}-{variant}.json",
                    partial(_synthetic_case, size, trouble, variant),
                )
                for trouble in TROUBLES
            ]
            means = {name: mean(case[name] for case in cases) for name in cases[0]}
            yield (
                f"| {size.flights} | {size.aircraft}, {size.days} | {policy} | {means['objective']:,.0f} "
                f"| {means['cancelled']:.1f} | {means['delay']:,.0f} | {means['visits']:.1f} "
                f"| {means['gap']:.2%} | {means['seconds']:.1f} "
                f"| {max(case['seconds'] for case in cases):.1f} "
                f"| {sum(case['valid'] for case in cases)} of {len(cases)} |"
            )


def _network_case(folder: Path, seconds: float) -> Figures:
    instance = augment(read_instance(folder), seed=0)
    began = time.monotonic()
    result = solve(instance, Options(time_limit=seconds))
    figures: Figures = {"seconds": time.monotonic() - began, "first": result.first_valid_seconds}
    if result.plan and result.report:
        cost = result.report.cost
        figures |= {"visits": len(result.plan.visits), "maintenance": cost.maintenance, "total": cost.total}
    return figures


def _network_table(folders: Sequence[Path], seconds: float, work: Path) -> Iterator[str]:
    yield "| Network | First valid plan (s) | Whole run (s) | Visits | Their cost | Total cost |"
    yield "|---|--:|--:|--:|--:|--:|"
    for folder in folders:
        case = _saved(work / f"{folder.name}-{seconds:g}s.json", partial(_network_case, folder, seconds))
        if case["first"] is None:
            yield f"| {folder.name} | none | {case['seconds']:.1f} | | | |"
        else:
            yield (
                f"| {folder.name} | {case['first']:.1f} | {case['seconds']:.1f} | {case['visits']} "
                f"| {case['maintenance']:,.0f} | {case['total']:,.0f} |"
            )


if __name__ == "__main__":
    main()
