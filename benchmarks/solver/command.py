"""The command line of the solver's benchmark."""

import shlex
import shutil
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks.page import PAGE, write_between_markers
from benchmarks.solver.cases import Case, Material, cases_for
from benchmarks.solver.results import append_row, read_rows
from benchmarks.solver.runner import Runner
from benchmarks.solver.table import render, summary
from benchmarks.solver.targets import missed_targets
from solver.model.options import PROFILES

_PROJECT = Path(__file__).resolve().parents[2]


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status 0 when every target is met, 1 when one is missed, 2 for bad usage."""
    arguments = _arguments(argv)
    material, results = arguments.material, arguments.out / "results.jsonl"
    records = material.records()
    if not arguments.table_only:
        done = {} if arguments.again else read_rows(results)
        cases = cases_for(arguments.instances, arguments.profiles, arguments.time_limit)
        runner = Runner(material, arguments.out, {"skymend": arguments.command})
        _run_all(runner, [case for case in cases if case not in done], results, records)
    rows = [
        row
        for case, row in read_rows(results).items()
        if case.quiet or case.time_limit == arguments.time_limit
    ]
    if not rows:
        print(f"{results} has no runs at this time limit.", file=sys.stderr)
        return 2
    write_between_markers(arguments.page, "solver", render(rows, records))
    print(summary(rows, records))
    return 1 if any(missed_targets(row, records) for row in rows) else 0


def _run_all(runner: Runner, cases: Sequence[Case], results: Path, records: Mapping[str, float]) -> None:
    if not cases:
        return
    runner.out.mkdir(parents=True, exist_ok=True)
    print("Warming up, which includes compiling the first time.", file=sys.stderr)
    warm_up = runner.warm_up(cases[0])
    print(f"The warm-up took {warm_up.seconds:.1f} s, with status {warm_up.exit_status}.", file=sys.stderr)
    for number, case in enumerate(cases, 1):
        row = runner.run(case)
        append_row(results, row)
        cost = "no plan" if row.cost is None else f"{row.cost:,.2f}"
        verdict = "; ".join(missed_targets(row, records)) or "targets met"
        print(
            f"[{number}/{len(cases)}] {case.label}: {cost} in {row.seconds:.1f} s, {verdict}", file=sys.stderr
        )


def _arguments(argv: Sequence[str] | None) -> Namespace:
    parser = _parser()
    arguments = parser.parse_args(argv)
    arguments.material = material = Material(arguments.material)
    if missing := material.missing():
        parser.error(f"{material.folder} lacks {', '.join(missing)}")
    known = material.instance_names()
    arguments.instances = list(dict.fromkeys(arguments.instances or known))
    if unknown := [name for name in arguments.instances if name not in known]:
        parser.error(f"no such instance: {', '.join(unknown)}")
    if not 0 < arguments.time_limit < float("inf"):
        parser.error("the time limit must be a number of seconds above zero")
    if not arguments.table_only and not (arguments.command and shutil.which(arguments.command[0])):
        parser.error(f"cannot run the solver's command: {shlex.join(arguments.command)}")
    return arguments


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="python -m benchmarks.solver",
        description="Runs the solver on the ROADEF instances, one at a time, and has every plan refereed. "
        "Runs already in the results file are skipped; the table shows all that it has at this time limit.",
    )
    add = parser.add_argument
    add("--material", type=Path, required=True, help="a folder with instances/, judge.py and records.csv")
    add("--instances", nargs="+", metavar="NAME", help="default: all")
    add("--profiles", nargs="+", choices=PROFILES, default=PROFILES)
    add("--time-limit", type=float, default=60.0, metavar="SECONDS", help="default: 60")
    add("--out", type=Path, default=_PROJECT / "build" / "benchmark", help="for results, plans and logs")
    add("--page", type=Path, default=PAGE, help="where the table goes")
    skymend = str(Path(sys.executable).with_name("skymend"))
    add("--command", type=shlex.split, default=[skymend], help="default: this environment's skymend")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--again", action="store_true", help="run these cases even if they have a result")
    mode.add_argument("--table-only", action="store_true", help="rewrite the table and run nothing")
    return parser
