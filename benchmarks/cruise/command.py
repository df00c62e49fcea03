"""Runs the cases that are not saved yet, and writes the tables."""

import json
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path

import click

from benchmarks.cruise.hubs import SIZES
from benchmarks.cruise.measures import measure_hubs, measure_real
from benchmarks.cruise.tables import Figures, hub_table, real_table
from benchmarks.page import machine, write_between_markers

_PROJECT = Path(__file__).resolve().parents[2]
_PATH = click.Path(path_type=Path)


@click.command(context_settings={"show_default": True})
@click.option("--part", "parts", type=click.Choice(["hubs", "real"]), multiple=True, default=["hubs", "real"])
@click.option("--hubs", type=click.Choice(list(SIZES)), multiple=True, default=list(SIZES))
@click.option("--delays", type=click.Choice([1, 2, 5]), multiple=True, default=[1, 2, 5])
@click.option(
    "--seeds", type=click.IntRange(min=1), default=8, help="Networks of each size and number of delays."
)
@click.option("--instance", "instances", multiple=True, default=["A03", "A04", "B01", "B02"])
@click.option("--time-limit", type=click.FloatRange(min=1), default=60.0, help="For each real instance.")
@click.option("--threads", type=click.IntRange(min=1), help="For each real instance. By default, every core.")
@click.option("--material", type=_PATH, default=_PROJECT.parent / "shared" / "roadef", show_default=False)
@click.option("--work", type=_PATH, default=_PROJECT / "build" / "cruise", show_default=False)
@click.option("--page", type=_PATH, default=_PROJECT / "docs" / "cruise.md", show_default=False)
def main(
    parts: tuple[str, ...],
    hubs: tuple[int, ...],
    delays: tuple[int, ...],
    seeds: int,
    instances: tuple[str, ...],
    time_limit: float,
    threads: int | None,
    material: Path,
    work: Path,
    page: Path,
) -> None:
    """Measure the paper's model on synthetic hub networks, and speed on the challenge's instances."""
    folders = {name: material / "instances" / name for name in instances}
    if "real" in parts and (missing := [str(one) for one in folders.values() if not one.is_dir()]):
        raise click.ClickException(
            f"There is no instance at {', '.join(missing)}. See --material and --part."
        )
    if "hubs" in parts:
        by_size = {
            size: [
                _saved(work, f"hubs-{size[0]}-{size[1]}-{n}", partial(measure_hubs, *size, n))
                for n in range(seeds)
            ]
            for size in product(hubs, delays)
        }
        write_between_markers(page, "cruise hubs", f"{hub_table(by_size)}\n\nOn one of {machine()}.")
    if "real" in parts:
        setting = f"{time_limit:g}s-{threads or 'all'}"
        by_name = {
            name: _saved(work, f"{name}-{setting}", partial(measure_real, folder, time_limit, threads))
            for name, folder in folders.items()
        }
        method = f"With a limit of {time_limit:g} s, on {f'{threads} of ' if threads else ''}{machine()}."
        write_between_markers(page, "cruise real", f"{real_table(by_name)}\n\n{method}")


def _saved(work: Path, name: str, measure: Callable[[], Figures]) -> Figures:
    file = work / f"{name}.json"
    if not file.exists():
        text = json.dumps(measure())
        work.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")
        click.echo(f"{name}: {text}")
    figures: Figures = json.loads(file.read_text(encoding="utf-8"))
    return figures
