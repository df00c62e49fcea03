"""Runs the cases that are not saved yet, and writes the tables."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import click

from benchmarks.cases import Figures, folder_options, instance_folders, saved
from benchmarks.crew import answers, closures, networks, storms
from benchmarks.crew.airline import CLOSURES
from benchmarks.results import machine, publish
from solver import Options, read_instance
from solver.engine.solving import prepare
from solver.generate import KINDS, augmented, generate_instance, real_day

_PARTS = ["networks", "seeds", "storms", "answers", "closures"]
_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(context_settings={"show_default": True})
@click.option("--part", "parts", type=click.Choice(_PARTS), multiple=True, default=_PARTS)
@click.option("--only", default="", help="The cases whose names start so, such as A05, WN or 'S01 at 07'.")
@click.option("--time-limit", default=60.0, help="Seconds for each run. The closures have their own limit.")
@click.option("--threads", type=int, help="Default: every core.")
@click.option("--tries", default=20, help="How often each question of the part 'answers' is asked.")
@click.option("--airline", type=_FOLDER, help="A folder with the storms' days/.")
@folder_options("crew")
def main(
    parts: tuple[str, ...],
    only: str,
    time_limit: float,
    threads: int | None,
    tries: int,
    airline: Path | None,
    material: Path | None,
    work: Path,
    tables: Path,
) -> None:
    """Measure the search on days with crews, and the paper's model on closures like its own."""
    options = Options(time_limit=time_limit, threads=threads)
    names = [name for name in networks.NETWORKS if "networks" in parts and name.startswith(only)]
    folders = instance_folders(material, names)
    if "storms" in parts and airline is None:
        raise click.UsageError("Give --airline a folder that holds days/, or choose a --part.")
    days = storms.storm_days(airline) if airline else []
    cases: dict[str, Mapping[str, Callable[[], Figures]]] = {
        "networks": {name: partial(_network, folder, options) for name, folder in folders.items()},
        "seeds": {"demo": lambda: networks.measure_seeds(generate_instance(), options)},
        "storms": {day.name: partial(storms.measure, day, options) for day in days},
        "answers": {
            "demo": partial(_demo_answers, options, tries),
            "JetBlue": partial(_real_answers, options, tries),
        },
    }
    reports: dict[str, Callable[[Mapping[str, Figures]], str]] = {
        "networks": networks.report,
        "seeds": lambda results: networks.report_seeds(results["demo"]),
        "storms": storms.report,
        "answers": answers.report,
    }
    chosen = {
        part: [name for name in cases[part] if name.startswith(only)] for part in cases if part in parts
    }
    shut = [closure for closure in CLOSURES if "closures" in parts and str(closure).startswith(only)]
    if not (shut or any(chosen.values())):
        raise click.UsageError(f"No case's name starts with {only!r}.")
    prepare()
    for part in filter(chosen.get, chosen):
        results = {
            name: saved(work, f"{part} {name} {time_limit:g}", cases[part][name]) for name in chosen[part]
        }
        text = f"{reports[part](results)}\n\nRuns of at most {time_limit:g} s, on {machine()}."
        publish(tables, f"crew-{part}", text)
    if shut:
        by_closure = {
            closure: [
                saved(work, f"{closure} {name}", partial(closures.measure, closure, variant))
                for name, variant in closures.VARIANTS.items()
            ]
            for closure in shut
        }
        publish(tables, "crew-closures", f"{closures.report(by_closure)}\n\nOn one of {machine()}.")


def _network(folder: Path, options: Options) -> Figures:
    return networks.measure(read_instance(folder), options)


def _demo_answers(options: Options, tries: int) -> Figures:
    return answers.measure(augmented(generate_instance(), KINDS), None, options, tries)


def _real_answers(options: Options, tries: int) -> Figures:
    day = real_day()
    return answers.measure(augmented(day.instance, ["crew"], duty_rules="far117"), day.now, options, tries)
