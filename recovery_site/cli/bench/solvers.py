"""The solvers that a benchmark compares: settings of Skymend, and anybody's program."""

import re
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

import click

from recovery_site.cli.bench.process import SKYMEND

_PLACEHOLDER = re.compile(r"\{(instance|out|seconds|seed)\}")
_NAMED = re.compile(r"(\w[\w ,.+-]*)=(.*)", re.DOTALL)
_SOLVE = "solve {instance} --out {out} --time-limit {seconds} --seed {seed} --profile challenge"
_NO_CREDIT = (
    "--profile operations --prices flights-only "
    "--price-cancel 0 --price-create 0 --price-swap 0 --price-retime 0"
)


class Solver(NamedTuple):
    """A command that writes a plan. Its words may hold {instance}, {out}, {seconds} and {seed}."""

    name: str
    words: tuple[str, ...]
    is_rival: bool = False
    has_credit: bool = True
    """Whether its cost is the official one. If not, cancelling a flight earns nothing."""

    def command(self, instance: Path, out: Path, seconds: float, seed: int) -> list[str]:
        """Returns the words of one run."""
        values = {"instance": instance, "out": out, "seconds": f"{seconds:g}", "seed": seed}
        words = [_PLACEHOLDER.sub(lambda found: str(values[found[1]]), word) for word in self.words]
        return words if self.is_rival else [*SKYMEND, *words]

    def without_credit(self) -> "Solver":
        """Returns the same setting with no credit for cancelling, and with every round trip's stay kept."""
        return Solver(f"{self.name}, no credit", (*self.words, *_NO_CREDIT.split()), has_credit=False)


def setting(text: str) -> Solver:
    """Reads ``NAME=FLAGS``, where the flags are those of ``skymend solve``."""
    name, flags = _split(text, "one thread=--threads 1")
    return Solver(name, (*_SOLVE.split(), *flags))


def rival(text: str) -> Solver:
    """Reads ``NAME=COMMAND``."""
    name, words = _split(text, "mine=./solver {instance} {out} {seconds}")
    for needed in ("{instance}", "{out}"):
        if not any(needed in word for word in words):
            raise click.UsageError(f"the command of the rival {name} lacks {needed}")
    if not shutil.which(words[0]):
        raise click.UsageError(f"the rival {name} cannot be started: there is no program {words[0]}")
    return Solver(name, tuple(words), is_rival=True)


def _split(text: str, example: str) -> tuple[str, list[str]]:
    match = _NAMED.fullmatch(text)
    if match is None:
        raise click.UsageError(f'"{text}" must start with a plain name and =, as in "{example}"')
    try:
        return match[1].strip(), shlex.split(match[2])
    except ValueError as error:
        raise click.UsageError(f'"{text}" cannot be split into words: {error}') from error
