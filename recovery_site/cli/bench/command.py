"""``skymend bench``."""

import math
import subprocess
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import click

from recovery_site.cli.bench.instances import unpack_instances
from recovery_site.cli.bench.process import SKYMEND
from recovery_site.cli.bench.runs import Case, Run, finished_run, make_run
from recovery_site.cli.bench.solvers import Solver, rival, setting
from recovery_site.cli.bench.tables import figure, files_of
from recovery_site.cli.messages import NOT_VALID, reading, writing
from solver.formats import write_files


@click.command()
@click.argument("source", metavar="FOLDER", type=click.Path(exists=True, path_type=Path))
@click.option(
    "--out",
    metavar="DIR",
    default="bench",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the plans, the logs and the tables.",
)
@click.option("--instance", "chosen", metavar="NAME", multiple=True, help="Run only the instances so named.")
@click.option("--seeds", metavar="N", default=1, type=click.IntRange(1), help="Use the seeds 0 to N-1.")
@click.option(
    "--time-limit",
    "limits",
    metavar="SECONDS",
    type=float,
    multiple=True,
    default=[10.0],
    help="The limit of each run. Give it several times to compare limits.",
)
@click.option(
    "--setting",
    "settings",
    metavar="NAME=FLAGS",
    multiple=True,
    default=["Skymend="],
    help="Flags of skymend solve, on top of --profile challenge. Give it several times to compare settings.",
)
@click.option(
    "--rival",
    "rivals",
    metavar="NAME=COMMAND",
    multiple=True,
    help="Another program, with {instance}, {out}, {seconds} and {seed} among its words.",
)
@click.option(
    "--no-credit",
    is_flag=True,
    help="Also run each setting with no credit for cancelling, and with the stay of every round trip kept.",
)
@click.option("--again", is_flag=True, help="Repeat the runs that --out has already.")
def bench(
    source: Path,
    out: Path,
    chosen: Sequence[str],
    seeds: int,
    limits: Sequence[float],
    settings: Sequence[str],
    rivals: Sequence[str],
    no_credit: bool,
    again: bool,
) -> None:
    """Solve many ROADEF instances, and tabulate the costs.

    FOLDER is a folder or an archive, in which instances are found at any depth. Runs go one at a time, and
    every plan is checked. The same command goes on from where it was stopped.
    """
    if not all(0 < limit < math.inf for limit in limits):
        raise click.UsageError("a time limit must be a number of seconds above zero")
    solvers = _solvers(settings, rivals, no_credit)
    with reading(), writing(out):
        instances = unpack_instances(source, chosen, out / "instances")
    # The solvers take turns on each instance, so that a drift in the machine's speed favours none.
    cases = [
        Case(instance, solver, limit, seed)
        for seed, instance, limit, solver in product(range(seeds), instances, dict.fromkeys(limits), solvers)
    ]
    with writing(out):
        runs = _run_all(cases, out, again)
    click.echo(files_of(runs)["summary.md"].decode())
    click.echo(f"Wrote runs.csv, summary.csv, summary.md and summary.tex to {out}")
    ours = {solver.name for solver in solvers if not solver.is_rival}
    if any(run.fault for run in runs if run.solver in ours):
        raise SystemExit(NOT_VALID)


def _solvers(settings: Sequence[str], rivals: Sequence[str], no_credit: bool) -> list[Solver]:
    ours = [setting(text) for text in settings]
    solvers = [*ours, *(each.without_credit() for each in ours if no_credit), *map(rival, rivals)]
    if len({solver.name.casefold() for solver in solvers}) < len(solvers):
        raise click.UsageError("each setting and each rival needs a name of its own")
    return solvers


def _run_all(cases: Sequence[Case], out: Path, again: bool) -> list[Run]:
    """Makes the runs that are missing. The tables are written after each, in case it is the last."""
    runs = {case: run for case in cases if not again and (run := finished_run(case, out))}
    waiting = [case for case in cases if case not in runs]
    if any(not case.solver.is_rival for case in waiting):
        click.echo("Compiling the solver, unless that has been done.", err=True)
        subprocess.run([*SKYMEND, "prepare"], stdout=subprocess.DEVNULL, check=False)
    write_files(files_of(list(runs.values())), out)
    for place, case in enumerate(waiting):
        minutes = math.ceil(sum(each.time_limit for each in waiting[place:]) / 60)
        click.echo(f"[{len(runs) + 1}/{len(cases)}, {minutes} min left] {case}: ", nl=False, err=True)
        run = runs[case] = make_run(case, out)
        click.echo(run.fault or figure(run.cost), err=True)
        write_files(files_of(list(runs.values())), out)
    return list(runs.values())
