"""Runs one case and has it refereed."""

import json
import shutil
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from benchmarks.page import machine
from benchmarks.solver.cases import PEER, Case, Material, size_class
from benchmarks.solver.contenders import Contenders, printed_speed, reported_speed
from benchmarks.solver.instances import instance_folder
from benchmarks.solver.process import Measurement, apart, measure
from benchmarks.solver.referee import cost_faults, judge_plan, round_trip_faults
from benchmarks.solver.results import Row
from solver.formats import InputError, read_instance, read_plan
from solver.model.instance import Instance
from solver.model.plan import Plan
from solver.rules import check

WARM_UP_TIME_LIMIT = 5.0
WARM_UP_PATIENCE = 600.0
QUIET_PATIENCE = 90.0
"""Far beyond the target, and far short of the undisrupted run's own time limit."""


@dataclass(frozen=True, slots=True)
class Runner:
    material: Material
    out: Path
    contenders: Contenders

    def warm_up(self, contender: str) -> Measurement:
        """A short run that pays for compiling, if that is still to do."""
        name = self.material.instance_names()[0]
        case = Case(name, "challenge", WARM_UP_TIME_LIMIT, contender=contender)
        return self._solve(case, self.material.instance(name), self.out / "warm-up", WARM_UP_PATIENCE)

    def run(self, case: Case) -> Row:
        source = apart(instance_folder, self.material, case, self.out)
        fingerprint = self.contenders.fingerprint(case.contender) or ""
        patience = QUIET_PATIENCE if case.quiet else 2 * case.time_limit + 60
        measured = self._solve(case, source, self.out / case.folder_name, patience)
        return replace(apart(self._refereed, case, source, measured), fingerprint=fingerprint)

    def _solve(self, case: Case, source: Path, folder: Path, patience: float) -> Measurement:
        if folder.exists():
            shutil.rmtree(folder)  # an earlier plan must not pass for this run's
        return measure(self.contenders.command(case, source, folder), _log(folder), patience, case.stop_after)

    def _refereed(self, case: Case, source: Path, measured: Measurement) -> Row:
        instance, folder = read_instance(source), self.out / case.folder_name
        row = Row(
            case=case,
            size=size_class(instance),
            flights=len(instance.rotations),
            machine=machine(),
            seconds=measured.seconds,
            peak_megabytes=measured.peak_megabytes,
        )
        if measured.exit_status != 0:
            return replace(row, faults=[f"the command ended with status {measured.exit_status}"])
        try:
            plan = read_plan(folder)
        except InputError:
            return replace(row, faults=["the command left no readable plan"])
        row = replace(row, changes=asdict(check(instance, plan).changes))
        if case.contender == PEER:
            return self._peers(row, source, folder)
        return self._ours(row, instance, plan, source)

    def _peers(self, row: Row, source: Path, folder: Path) -> Row:
        """A peer answers to the official rules alone, so it may use their blind spots."""
        cost, faults, valid = judge_plan(self.material.judge, source, folder)
        speed = printed_speed(_log(folder))
        return replace(row, cost=cost.get("total"), faults=[] if valid else faults, moves_per_second=speed)

    def _ours(self, row: Row, instance: Instance, plan: Plan, source: Path) -> Row:
        folder = self.out / row.case.folder_name
        try:
            report = json.loads((folder / "report.json").read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return replace(row, faults=["the command left no readable report.json"])
        cost, faults, _ = judge_plan(self.material.judge, source, folder)
        faults += cost_faults(report["cost"] or {}, cost)
        if cost and row.case.profile == "operations":
            faults += round_trip_faults(instance, plan)
        return replace(
            row,
            cost=cost.get("total"),
            first_valid_seconds=report["first_valid_seconds"],
            moves_per_second=reported_speed(report),
            faults=faults,
        )


def _log(folder: Path) -> Path:
    return folder.with_name(f"{folder.name}.log")
