"""Runs one case and has it refereed."""

import json
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.page import machine
from benchmarks.solver.cases import Case, Material, size_class
from benchmarks.solver.process import Measurement, measure
from benchmarks.solver.referee import cost_faults, judge_plan, round_trip_faults
from benchmarks.solver.results import Row
from solver.formats import read_instance, write_instance
from solver.model.disruptions import Disruptions
from solver.model.instance import Instance

WARM_UP_TIME_LIMIT = 5.0
WARM_UP_PATIENCE = 600.0
QUIET_PATIENCE = 90.0
"""Far beyond the target, and far short of the undisrupted run's own time limit."""


@dataclass(frozen=True, slots=True)
class Runner:
    material: Material
    out: Path
    commands: Mapping[str, Sequence[str]]
    """For each contender, the command that takes the arguments of ``skymend solve``."""

    def warm_up(self, case: Case) -> Measurement:
        """A short run that pays for compiling, if that is still to do."""
        short = replace(case, time_limit=WARM_UP_TIME_LIMIT)
        return self._solve(
            short, self.material.instance(case.instance), self.out / "warm-up", WARM_UP_PATIENCE
        )

    def run(self, case: Case) -> Row:
        instance, source = self._instance(case)
        folder = self.out / case.folder_name
        patience = QUIET_PATIENCE if case.quiet else 2 * case.time_limit + 60
        status, seconds, megabytes = self._solve(case, source, folder, patience)
        row = Row(
            case=case,
            size=size_class(instance),
            machine=machine(),
            seconds=seconds,
            peak_megabytes=megabytes,
        )
        if status != 0:
            return replace(row, faults=[f"the command ended with status {status}"])
        return self._refereed(row, instance, source, folder)

    def _instance(self, case: Case) -> tuple[Instance, Path]:
        source = self.material.instance(case.instance)
        instance = read_instance(source)
        if case.quiet:
            instance = replace(instance, disruptions=Disruptions())
            source = self.out / f"{case.instance}-undisrupted"
            write_instance(instance, source)
        return instance, source

    def _solve(self, case: Case, source: Path, folder: Path, patience: float) -> Measurement:
        if folder.exists():
            shutil.rmtree(folder)  # an earlier plan must not pass for this run's
        command = [*self.commands[case.contender], "solve", str(source), "--out", str(folder)]
        command += [
            "--time-limit",
            f"{case.time_limit:g}",
            "--profile",
            case.profile,
            "--seed",
            str(case.seed),
        ]
        return measure(command, self.out / f"{folder.name}.log", patience)

    def _refereed(self, row: Row, instance: Instance, source: Path, folder: Path) -> Row:
        try:
            report = json.loads((folder / "report.json").read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return replace(row, faults=["the command left no readable report.json"])
        cost, faults = judge_plan(self.material.judge, source, folder)
        faults += cost_faults(report["cost"] or {}, cost)
        if cost and row.case.profile == "operations":
            faults += round_trip_faults(instance, folder)
        return replace(
            row,
            cost=cost.get("total"),
            changes=report["changes"] or {},
            first_valid_seconds=report["first_valid_seconds"],
            faults=faults,
        )
