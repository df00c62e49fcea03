"""What every part is: the same few runs on each of some instances, with the results gathered."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from benchmarks.solver.cases import Case, Material
from benchmarks.solver.markdown import figure, signed, table
from benchmarks.solver.results import Row
from solver.rules.wording import counted

SEVERE = ("A05", "B05", "B10", "X03")


@dataclass(frozen=True, kw_only=True)
class Settings:
    material: Material
    page: Path
    chosen: Sequence[str] | None = None
    """The instances asked for."""
    seeds: int | None = None
    profiles: Sequence[str] = ("operations", "challenge")
    time_limit: float = 30.0
    """That of the comparisons with the peer, whose runs the full table then shares."""
    limits: Sequence[float] = (5.0, 10.0, 30.0, 60.0)

    def sample(self, usual: Sequence[str]) -> Sequence[str]:
        """For a part with no target, whose instances are a free choice."""
        return self.chosen or [name for name in usual if name in self.material.instance_names()]


class Coverage(NamedTuple):
    measured: int
    wanted: int
    seeds: Sequence[int]
    """How many each measured instance has."""
    wanted_seeds: int

    @property
    def is_whole(self) -> bool:
        return self.measured >= self.wanted and min(self.seeds, default=0) >= self.wanted_seeds

    def __str__(self) -> str:
        fewest, most = min(self.seeds), max(self.seeds)
        seeds = counted(most, "seed") if fewest == most else f"{fewest} to {most} seeds"
        short = f" of {self.wanted_seeds}" if fewest < self.wanted_seeds else ""
        return f"measured on {self.measured} of {self.wanted}, with {seeds}{short}"


class Runs(dict[str, list[Row]]):
    """One instance's rows for each arm of a part, on the seeds that all the arms have."""

    def score(self, arm: str) -> float:
        return median(row.score for row in self[arm])

    def changes(self, arm: str) -> float:
        return median(sum(row.changes.values()) for row in self[arm])

    @property
    def rows(self) -> list[Row]:
        return [row for rows in self.values() for row in rows]


Sample = Mapping[str, Runs]


class Findings(NamedTuple):
    finding: str
    tables: Sequence[str]
    missed: Sequence[str] = ()


@dataclass(frozen=True)
class Outcome:
    rows: Sequence[Row]
    coverage: Coverage
    has_target: bool
    finding: str = ""
    tables: Sequence[str] = ()
    missed: Sequence[str] = ()


class Part(ABC):
    name: str
    seeds = 1
    has_target = True

    @property
    def marker(self) -> str:
        return f"solver {self.name}"

    def instances(self, settings: Settings) -> Sequence[str]:
        return settings.material.instance_names()

    @abstractmethod
    def arms(self, settings: Settings) -> Mapping[str, Case]:
        """The runs to compare, by name, with the instance and the seed left open."""

    @abstractmethod
    def findings(self, settings: Settings, sample: Sample) -> Findings:
        """Of a sample with one instance or more."""

    def is_chosen(self, settings: Settings, instance: str) -> bool:
        return settings.chosen is None or instance in settings.chosen

    def groups(self, settings: Settings, seed: int) -> Iterator[list[Case]]:
        """In a shuffled order, so that the first few are not all of one size."""
        names = [name for name in self.instances(settings) if self.is_chosen(settings, name)]
        for name in Random(seed).sample(names, len(names)):
            yield [replace(arm, instance=name, seed=seed) for arm in self.arms(settings).values()]

    def outcome(self, settings: Settings, rows: Mapping[Case, Row]) -> Outcome:
        names, arms = self.instances(settings), self.arms(settings)
        sample = {name: runs for name in names if (runs := gathered(rows, name, arms))}
        seeds = [len(runs.rows) // len(arms) for runs in sample.values()]
        coverage = Coverage(len(sample), len(names), seeds, self.seeds)
        used = [row for runs in sample.values() for row in runs.rows]
        return Outcome(used, coverage, self.has_target, *(self.findings(settings, sample) if sample else ()))


def gathered(rows: Mapping[Case, Row], instance: str, arms: Mapping[str, Case]) -> Runs:
    runs = Runs()
    for seed in sorted({case.seed for case in rows if case.instance == instance}):
        cases = {name: replace(arm, instance=instance, seed=seed) for name, arm in arms.items()}
        if all(case in rows for case in cases.values()):
            for name, case in cases.items():
                runs.setdefault(name, []).append(rows[case])
    return runs


def totals(sample: Iterable[Runs], first: str, second: str) -> tuple[float, float]:
    """Of two arms, over the instances where both have a sound plan."""
    pairs = [(runs.score(first), runs.score(second)) for runs in sample]
    sound = [pair for pair in pairs if all(map(math.isfinite, pair))]
    return sum(one for one, _ in sound), sum(other for _, other in sound)


def side_by_side(sample: Sample, first: str, second: str) -> str:
    scores = {name: (runs.score(first), runs.score(second)) for name, runs in sample.items()}
    scores["Total"] = totals(sample.values(), first, second)
    return table(
        [
            {"Instance": name, first: figure(one), second: figure(other), "Difference": signed(one - other)}
            for name, (one, other) in scores.items()
        ]
    )


def challenge(time_limit: float) -> Case:
    return Case("", "challenge", time_limit)
