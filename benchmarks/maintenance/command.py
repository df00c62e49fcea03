"""Runs the cases that are not saved yet, and writes the tables."""

from functools import partial
from pathlib import Path

import click

from benchmarks.cases import folder_options, instance_folders, saved
from benchmarks.maintenance import networks, synthetic
from benchmarks.maintenance.schedules import SIZES, TROUBLES, schedule
from benchmarks.results import machine, publish
from solver.engine.solving import prepare

_PARTS = ["synthetic", "networks"]
_FLIGHTS = [size.flights for size in SIZES]


@click.command(context_settings={"show_default": True})
@click.option("--part", "parts", type=click.Choice(_PARTS), multiple=True, default=_PARTS)
@click.option("--flights", type=click.Choice(_FLIGHTS), multiple=True, default=_FLIGHTS)
@click.option("--instance", "instances", multiple=True, default=["A01", "A04", "B01"])
@click.option("--time-limit", type=click.FloatRange(min=1), default=60.0, help="For each real network.")
@folder_options("maintenance")
def main(
    parts: tuple[str, ...],
    flights: tuple[int, ...],
    instances: tuple[str, ...],
    time_limit: float,
    material: Path | None,
    work: Path,
    tables: Path,
) -> None:
    """Measure the paper's method on synthetic schedules, and whole runs on the challenge's networks."""
    folders = instance_folders(material, instances if "networks" in parts else ())
    prepare(schedule(SIZES[0], TROUBLES[0], 0))
    if "synthetic" in parts:
        by_row = {
            (size, policy): [
                saved(
                    work,
                    f"{size.flights} {trouble} {policy}",
                    partial(synthetic.measure, schedule(size, trouble, seed=0), variant),
                )
                for trouble in TROUBLES
            ]
            for size in SIZES
            if size.flights in flights
            for policy, variant in synthetic.VARIANTS.items()
        }
        text = f"{synthetic.report(by_row)}\n\nOn one of {machine()}."
        publish(tables, "maintenance-synthetic", text)
    if "networks" in parts:
        by_name = {
            name: saved(work, f"{name} {time_limit:g}s", partial(networks.measure, folder, time_limit))
            for name, folder in folders.items()
        }
        text = f"{networks.report(by_name)}\n\nWith a limit of {time_limit:g} s, on {machine()}."
        publish(tables, "maintenance-networks", text)
