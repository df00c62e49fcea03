"""The command line of the solver's benchmark."""

import math
import shlex
import shutil
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from datetime import datetime, time
from pathlib import Path

from benchmarks.page import PAGE, write_between_markers
from benchmarks.solver.cases import PEER, SKYMEND, Case, Material
from benchmarks.solver.contenders import PROJECT, Contenders, template_fault
from benchmarks.solver.instances import STORM_NETWORKS, write_storms
from benchmarks.solver.parts import PARTS
from benchmarks.solver.parts.part import Part, Settings
from benchmarks.solver.results import read_rows
from benchmarks.solver.runner import Runner
from benchmarks.solver.schedule import groups_to_run, next_time, run_groups
from benchmarks.solver.sections import faults, provenance, section, verdict
from solver.model.options import PROFILES


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status 1 when a target is missed on what was measured, 2 for bad usage or no results, else 0."""
    arguments = _arguments(argv)
    if arguments.write_storms:
        write_storms(arguments.material, arguments.instances or STORM_NETWORKS, arguments.write_storms)
        return 0
    settings = Settings(
        material=arguments.material,
        page=arguments.page,
        chosen=arguments.instances,
        seeds=arguments.seeds,
        profiles=arguments.profiles,
        time_limit=arguments.time_limit,
        limits=sorted(set(arguments.limits)),
    )
    parts = [PARTS[name] for name in dict.fromkeys(arguments.parts or PARTS)]
    contenders, results = Contenders(arguments.command, arguments.peer), arguments.out / "results.jsonl"
    try:
        if not arguments.table_only:
            _run(arguments, parts, settings, Runner(arguments.material, arguments.out, contenders), results)
    finally:
        status = _report(parts, settings, contenders, results)
    return status


def _run(
    arguments: Namespace, parts: Sequence[Part], settings: Settings, runner: Runner, results: Path
) -> None:
    done = {} if arguments.again else read_rows(results)
    present = {name: runner.contenders.fingerprint(name) for name in (SKYMEND, PEER)}

    def is_wanted(case: Case) -> bool:
        is_done = case in done and (arguments.keep_stale or done[case].fingerprint == present[case.contender])
        return runner.contenders.can_run(case) and not is_done

    if arguments.peer is None and any(
        arm.contender == PEER for part in parts for arm in part.arms(settings).values()
    ):
        print("With no --peer, only Skymend's side of each comparison is run.", file=sys.stderr)
    until = arguments.until and next_time(arguments.until, datetime.now())
    run_groups(runner, list(groups_to_run(parts, settings, is_wanted)), results, until)


def _report(parts: Sequence[Part], settings: Settings, contenders: Contenders, results: Path) -> int:
    rows = read_rows(results)
    if not rows:
        print(f"{results} has no runs, so the page stays as it is.", file=sys.stderr)
        return 2
    is_missed = False
    for part in parts:
        outcome = part.outcome(settings, rows)
        write_between_markers(settings.page, part.marker, section(outcome, contenders))
        print(f"{part.name}: {verdict(outcome)}", *list(provenance(outcome.rows, contenders))[1:], sep="\n")
        is_missed |= bool(outcome.missed or faults(outcome))
    return int(is_missed)


def _arguments(argv: Sequence[str] | None) -> Namespace:
    parser = _parser()
    arguments = parser.parse_args(argv)
    arguments.material = material = Material(arguments.material)
    if missing := material.missing():
        parser.error(f"{material.folder} lacks {', '.join(missing)}")
    arguments.instances = arguments.instances and list(dict.fromkeys(arguments.instances))
    named = arguments.instances or (STORM_NETWORKS if arguments.write_storms else ())
    if unknown := [name for name in named if name not in material.instance_names()]:
        parser.error(f"no such instance: {', '.join(unknown)}")
    if not all(0 < limit < math.inf for limit in (arguments.time_limit, *arguments.limits)):
        parser.error("a time limit must be a number of seconds above zero")
    if arguments.seeds is not None and arguments.seeds < 1:
        parser.error("the number of seeds must be 1 or more")
    if arguments.peer is not None and (fault := template_fault(arguments.peer)):
        parser.error(f"the peer's command {fault}")
    if not (arguments.table_only or arguments.write_storms):
        for command in (arguments.command, arguments.peer):
            if command is not None and not (command and shutil.which(command[0])):
                parser.error(f"cannot run the command: {shlex.join(command)}")
    return arguments


def clock_time(text: str) -> time:
    return datetime.strptime(text, "%H:%M").time()


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="python -m benchmarks.solver",
        description="Runs Skymend and a peer on the ROADEF instances, one run at a time, has every plan "
        "refereed, and writes the page of results. Runs that the results file has are skipped.",
    )
    add = parser.add_argument
    add("--material", type=Path, required=True, help="a folder with instances/, judge.py and records.csv")
    add(
        "--peer",
        type=shlex.split,
        help="a command with {instance} {out} {seconds}, and {profile} {seed} if it can",
    )
    add("--part", dest="parts", nargs="+", action="extend", choices=PARTS, help="in this order; default: all")
    add("--instances", nargs="+", metavar="NAME", help="default: each part's own")
    add("--seeds", type=int, metavar="N", help="how many; default: 3 for peer and storms, else 1")
    add("--profiles", nargs="+", choices=PROFILES, default=PROFILES, help="for the part table")
    add("--time-limit", type=float, default=Settings.time_limit, metavar="SECONDS", help="for the part table")
    add(
        "--limits",
        type=float,
        nargs="+",
        default=Settings.limits,
        metavar="SECONDS",
        help="for the part curve",
    )
    add("--until", type=clock_time, metavar="HH:MM", help="start no run that would end later")
    add("--out", type=Path, default=PROJECT / "build" / "benchmark", help="for results, plans and logs")
    add("--page", type=Path, default=PAGE, help="where the tables go")
    skymend = str(Path(sys.executable).with_name("skymend"))
    add("--command", type=shlex.split, default=[skymend], help="default: this environment's skymend")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--again", action="store_true", help="run these cases even if they have a result")
    add("--keep-stale", action="store_true", help="do not repeat runs of an earlier solver or another peer")
    add("--table-only", action="store_true", help="rewrite the page and run nothing")
    add("--write-storms", type=Path, metavar="DIR", help="write the storms as instances and run nothing")
    return parser
