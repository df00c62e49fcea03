"""Prints a benchmark's result, and keeps its tables as data files beside the page of summaries."""

import os
import platform
from itertools import groupby
from pathlib import Path

import click

from recovery_site.cli.bench.tables import as_csv

PROJECT = Path(__file__).resolve().parents[1]
TABLES = PROJECT / "docs" / "benchmarks"

_VERDICTS = ("Target", "Met")

tables_option = click.option(
    "--tables",
    default=TABLES,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the CSV files.",
)


def publish(folder: Path, name: str, text: str) -> None:
    """Prints Markdown text, and writes each table in it to a CSV file, less its columns of verdicts."""
    click.echo(text)
    blocks = groupby(text.splitlines(), key=lambda line: line.startswith("|"))
    tables = [[_cells(line) for line in lines] for is_table, lines in blocks if is_table]
    folder.mkdir(parents=True, exist_ok=True)
    for number, (headings, _, *rows) in enumerate(tables, start=1):
        kept = [place for place, heading in enumerate(headings) if heading not in _VERDICTS]
        first, *others = ([row[place] for place in kept] for row in (headings, *rows))
        file = folder / (f"{name}-{number}.csv" if len(tables) > 1 else f"{name}.csv")
        file.write_text(as_csv(first, others), encoding="utf-8")


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.strip("|").split("|")]


def machine() -> str:
    """Returns the number and the model of the processor's cores, and the version of Python."""
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return f"{os.cpu_count()} cores of {next(models, platform.machine())}, Python {platform.python_version()}"
