"""What is run, and the challenge's material that it is run on."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from solver.model.instance import Instance

QUIET_INSTANCE = "B01"
QUIET_TIME_LIMIT = 600.0


@dataclass(frozen=True, slots=True)
class Case:
    """One run. Equal cases are run once, which is how a benchmark resumes."""

    instance: str
    profile: str
    time_limit: float
    quiet: bool = False
    """With the instance's disruptions removed."""
    seed: int = 0
    contender: str = "skymend"

    @property
    def label(self) -> str:
        return f"{self.instance}{' undisrupted' if self.quiet else ''} {self.profile}"

    @property
    def folder_name(self) -> str:
        return f"{self.contender} {self.label} {self.time_limit:g}s seed{self.seed}".replace(" ", "-")


@dataclass(frozen=True, slots=True)
class Material:
    """A folder with ``instances/``, ``judge.py`` and ``records.csv``."""

    folder: Path

    @property
    def judge(self) -> Path:
        return self.folder / "judge.py"

    def missing(self) -> list[str]:
        return [
            name for name in ("instances", "judge.py", "records.csv") if not (self.folder / name).exists()
        ]

    def instance(self, name: str) -> Path:
        return self.folder / "instances" / name

    def instance_names(self) -> list[str]:
        return sorted(path.name for path in (self.folder / "instances").iterdir() if path.is_dir())

    def records(self) -> dict[str, float]:
        """The best published cost of each instance."""
        with (self.folder / "records.csv").open(newline="", encoding="utf-8") as file:
            return {line["instance"]: float(line["best_published"]) for line in csv.DictReader(file)}


def cases_for(instances: Sequence[str], profiles: Sequence[str], time_limit: float) -> list[Case]:
    cases = [Case(instance, profile, time_limit) for instance in instances for profile in profiles]
    if QUIET_INSTANCE in instances and "operations" in profiles:
        cases.append(Case(QUIET_INSTANCE, "operations", QUIET_TIME_LIMIT, quiet=True))
    return cases


def size_class(instance: Instance) -> str:
    """The challenge's instances have 608 or 1,216 flights (A), 2,844 (B) or 6,534 (X)."""
    flights = len(instance.rotations)
    return "A" if flights <= 2000 else "B" if flights <= 4500 else "X"
