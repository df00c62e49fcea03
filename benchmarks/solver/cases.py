"""What is run, and the challenge's material that it is run on."""

import csv
from dataclasses import dataclass
from pathlib import Path

from solver.model.instance import Instance

QUIET_INSTANCE = "B01"
QUIET_TIME_LIMIT, QUIET_SECONDS = 600.0, 15
SKYMEND, PEER = "skymend", "peer"


@dataclass(frozen=True, slots=True)
class Case:
    """One run. Equal cases are run once, which is how a benchmark resumes."""

    instance: str
    profile: str
    time_limit: float
    quiet: bool = False
    """With the instance's disruptions removed."""
    seed: int = 0
    contender: str = SKYMEND
    threads: int | None = None
    """None is every core."""
    without: str | None = None
    stage: str | None = None
    stop_after: float | None = None
    """Seconds after which the run is interrupted, as by Ctrl-C."""

    @property
    def switches(self) -> list[str]:
        """What it adds to the arguments of ``skymend solve``."""
        given = {"--threads": self.threads, "--without": self.without, "--stage": self.stage}
        return [word for flag, value in given.items() if value is not None for word in (flag, str(value))]

    @property
    def seconds(self) -> float:
        """About how long it runs."""
        return QUIET_SECONDS if self.quiet else self.stop_after or self.time_limit

    @property
    def label(self) -> str:
        return f"{self.instance}{' undisrupted' if self.quiet else ''} {self.profile}"

    @property
    def name(self) -> str:
        words = [self.contender, self.label, f"{self.time_limit:g}s", f"seed{self.seed}"]
        words += [switch.removeprefix("--") for switch in self.switches]
        return " ".join([*words, f"stop{self.stop_after:g}"] if self.stop_after else words)

    @property
    def folder_name(self) -> str:
        return self.name.replace(" ", "-")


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


def size_class(instance: Instance) -> str:
    """The challenge's instances have 608 or 1,216 flights (A), 2,844 (B) or 6,534 (X)."""
    flights = len(instance.rotations)
    return "A" if flights <= 2000 else "B" if flights <= 4500 else "X"
