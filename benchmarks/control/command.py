"""The command line of the benchmark, and the file that lets it resume."""

import json
import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.control import answers, small_trouble
from benchmarks.results import PROJECT, TABLES, machine, publish
from solver.engine.solving import prepare
from solver.formats import InputError, read_instance


class Results:
    """One JSON file for each finished case."""

    def __init__(self, folder: Path, again: bool) -> None:
        self._folder, self._again = folder, again
        folder.mkdir(parents=True, exist_ok=True)

    def of(self, name: str, measure: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        path = self._folder / f"{name}.json"
        if self._again or not path.exists():
            draft = path.with_suffix(".draft")
            draft.write_text(json.dumps(measure()))
            draft.replace(path)
        row: dict[str, Any] = json.loads(path.read_text())
        print(name, row, flush=True)
        return row


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status 1 when a target is missed."""
    arguments = _arguments(argv)
    instance, out = arguments.airline, arguments.out / arguments.instance.name
    prepare(instance)
    results = Results(out, arguments.again)
    rows = []
    for key in small_trouble.drawn(instance, arguments.seed, arguments.flights):
        name = f"late-{key.number}-{key.day}{'-peer' * bool(arguments.peer)}"
        rows.append(
            results.of(name, partial(small_trouble.measure, instance, key, arguments.peer, out / name))
        )
    timings = results.of(f"answers-{arguments.seed}", partial(answers.measure, instance, arguments.seed))
    parts = [small_trouble.section(rows), answers.section(timings)]
    heading = f"On {arguments.instance.name}, with seed {arguments.seed}, on {machine()}."
    publish(arguments.tables, "control", "\n\n".join([heading, *(text for text, _ in parts)]))
    return int(not all(is_met for _, is_met in parts))


def _arguments(argv: Sequence[str] | None) -> Namespace:
    parser = ArgumentParser(prog="python -m benchmarks.control", description=__doc__)
    add = parser.add_argument
    add("--instance", type=Path, required=True, help="the folder of B01")
    add("--peer", type=shlex.split, help="a command with {instance} {out} {seconds} {profile}")
    add("--flights", type=int, default=20, help="how many late flights to draw; default: 20")
    add("--seed", type=int, default=0)
    add("--again", action="store_true", help="run the cases even if they have a result")
    add("--out", type=Path, default=PROJECT / "build" / "control", help="for results, plans and logs")
    add("--tables", type=Path, default=TABLES, help="the folder for the CSV files")
    arguments = parser.parse_args(argv)
    try:
        arguments.airline = read_instance(arguments.instance)
    except InputError as error:
        parser.error(str(error))
    return arguments
