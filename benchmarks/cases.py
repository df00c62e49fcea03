"""What the benchmarks of crews, cruise speed and maintenance share: folders and saved cases."""

import json
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import click

from benchmarks.results import PROJECT, tables_option

Figures: TypeAlias = dict[str, Any]
F = TypeVar("F", bound=Callable[..., None])

_PATH = click.Path(path_type=Path)


def folder_options(benchmark: str) -> Callable[[F], F]:
    """Returns a decorator that adds the flags ``--material``, ``--work`` and ``--tables``."""
    work = PROJECT / "build" / benchmark
    options = (
        tables_option,
        click.option(
            "--work", type=_PATH, default=work, help="Keeps finished cases, which are not run again."
        ),
        click.option("--material", type=_PATH, help="A folder with the challenge's instances/."),
    )

    def decorate(command: F) -> F:
        for option in options:
            command = option(command)
        return command

    return decorate


def instance_folders(material: Path | None, names: Iterable[str]) -> dict[str, Path]:
    """Refuses at once, rather than after the cases that need no material."""
    folders = {}
    for name in names:
        if material is None or not (material / "instances" / name).is_dir():
            raise click.UsageError(
                f"Give --material a folder that holds instances/{name}, or choose a --part."
            )
        folders[name] = material / "instances" / name
    return folders


def saved(work: Path, name: str, measure: Callable[[], Figures]) -> Figures:
    """Measured only once, so that a benchmark can go on where it stopped."""
    file = work / f"{re.sub('[ :]+', '-', name)}.json"
    if not file.exists():
        text = json.dumps(measure())
        work.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")
        click.echo(f"{name}: {text}")
    figures: Figures = json.loads(file.read_text(encoding="utf-8"))
    return figures
