"""Runs the cases that are not saved yet, and writes the tables."""

from functools import partial
from itertools import product
from pathlib import Path

import click

from benchmarks.cases import folder_options, instance_folders, saved
from benchmarks.cruise.hubs import SIZES
from benchmarks.cruise.measures import measure_hubs, measure_real
from benchmarks.cruise.tables import hub_table, real_table
from benchmarks.results import machine, publish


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
@folder_options("cruise")
def main(
    parts: tuple[str, ...],
    hubs: tuple[int, ...],
    delays: tuple[int, ...],
    seeds: int,
    instances: tuple[str, ...],
    time_limit: float,
    threads: int | None,
    material: Path | None,
    work: Path,
    tables: Path,
) -> None:
    """Measure the paper's model on synthetic hub networks, and speed on the challenge's instances."""
    folders = instance_folders(material, instances if "real" in parts else ())
    if "hubs" in parts:
        by_size = {
            size: [
                saved(work, f"hubs-{size[0]}-{size[1]}-{n}", partial(measure_hubs, *size, n))
                for n in range(seeds)
            ]
            for size in product(hubs, delays)
        }
        publish(tables, "cruise-hubs", f"{hub_table(by_size)}\n\nOn one of {machine()}.")
    if "real" in parts:
        setting = f"{time_limit:g}s-{threads or 'all'}"
        by_name = {
            name: saved(work, f"{name}-{setting}", partial(measure_real, folder, time_limit, threads))
            for name, folder in folders.items()
        }
        method = f"With a limit of {time_limit:g} s, on {f'{threads} of ' if threads else ''}{machine()}."
        publish(tables, "cruise-real", f"{real_table(by_name)}\n\n{method}")
