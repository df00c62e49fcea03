"""Runs the cases that are not saved yet, and writes the tables."""

from functools import partial
from pathlib import Path

import click

from benchmarks.cases import folder_options, instance_folders, saved
from benchmarks.crew import closures, networks
from benchmarks.crew.airline import CLOSURES
from benchmarks.results import machine, publish
from solver.engine.solving import prepare

_PARTS = ["closures", "networks"]


@click.command(context_settings={"show_default": True})
@click.option("--part", "parts", type=click.Choice(_PARTS), multiple=True, default=_PARTS)
@click.option("--only", default="", help="The cases whose names start so, such as A04 or 'S01 at 07'.")
@folder_options("crew")
def main(parts: tuple[str, ...], only: str, material: Path | None, work: Path, tables: Path) -> None:
    """Measure the paper's model on closures like its own, and whole runs on real networks."""
    shut = [closure for closure in CLOSURES if "closures" in parts and str(closure).startswith(only)]
    cases = [case for case in networks.CASES if "networks" in parts and str(case).startswith(only)]
    if not (shut or cases):
        raise click.UsageError(f"No case's name starts with {only!r}.")
    folders = instance_folders(material, {case.network for case in cases} - {networks.DEMO})
    prepare()
    if shut:
        by_closure = {
            closure: [
                saved(work, f"{closure} {name}", partial(closures.measure, closure, variant))
                for name, variant in closures.VARIANTS.items()
            ]
            for closure in shut
        }
        text = f"{closures.report(by_closure)}\n\nOn one of {machine()}."
        publish(tables, "crew-closures", text)
    if cases:
        by_case = {
            case: saved(work, str(case), partial(networks.measure, case, folders.get(case.network)))
            for case in cases
        }
        publish(tables, "crew-networks", f"{networks.report(by_case)}\n\nOn {machine()}.")
