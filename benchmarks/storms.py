"""Solves real storm days through the command, and sets each plan beside what the airline did."""

import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.results import PROJECT, machine, publish, tables_option
from recovery_site.cli.bench import process
from recovery_site.cli.bench.tables import as_markdown, figure

_MINUTES_FOR_A_FLIGHT = 180
"""What a cancelled or created flight adds to a day's score."""
_FIRST_PLAN_SECONDS, _MEGABYTES = 10, 2000
_OVERRUN_SECONDS = 3
_HEADINGS = (
    *("Day", "Faults", "Cancelled", "Created", "Swapped", "Delayed", "Minutes of delay", "Longest delay"),
    *("Score", "Airline's score", "First plan, s", "Run, s", "Memory, MB", "Met"),
)


class Outcome(NamedTuple):
    """The judge's figures for one day's plan, and what the run needed."""

    faults: int
    cancelled: int
    created: int
    swapped: int
    delayed: int
    delay_minutes: int
    longest_delay: int
    score: int
    airlines_score: int
    first_plan: float
    seconds: float
    megabytes: float

    def misses(self, is_calm: bool, time_limit: float) -> list[str]:
        """Returns the names of the targets that the day misses."""
        targets = {
            "faults": self.faults == 0,
            "score": self.score < self.airlines_score,
            "created flights": self.created <= self.cancelled / 5 + 3,
            "left alone": not (is_calm and (self.score or self.swapped)),
            "first plan": self.first_plan <= _FIRST_PLAN_SECONDS,
            "time": self.seconds <= time_limit + _OVERRUN_SECONDS,
            "memory": self.megabytes < _MEGABYTES,
        }
        return [name for name, is_met in targets.items() if not is_met]


def measure(day: Path, out: Path, time_limit: float, threads: int | None) -> Outcome:
    """Solves one day into the folder ``out``, and has the judge beside the days check its plan."""
    out.mkdir(parents=True, exist_ok=True)
    now = json.loads((day / "day.json").read_text(encoding="utf-8"))["now"]
    words = ["solve", day / "airline", "--out", out / "plan", "--now", now, "--time-limit", time_limit]
    words += ["--threads", threads] if threads else []
    run = process.measure([*process.SKYMEND, *map(str, words)], out / "log.txt", 10 * time_limit + 60)
    if run.exit_status:
        raise click.ClickException(f"{day.name} got no plan: see {out / 'log.txt'}")
    judge = [sys.executable, *map(str, (day.parents[1] / "judge.py", day, out / "plan"))]
    found = json.loads(subprocess.run(judge, stdout=subprocess.PIPE, check=False).stdout)
    report = json.loads((out / "plan" / "report.json").read_text(encoding="utf-8"))
    airline = found["airline"]
    return Outcome(
        faults=len(found["faults"]),
        **{name: found[name] for name in Outcome._fields[1:7]},
        score=found["delay_minutes"] + _MINUTES_FOR_A_FLIGHT * (found["cancelled"] + found["created"]),
        airlines_score=airline["delay_minutes"] + _MINUTES_FOR_A_FLIGHT * airline["cancelled"],
        first_plan=report["first_valid_seconds"],
        seconds=run.seconds,
        megabytes=run.peak_megabytes,
    )


def _is_calm(day: Path) -> bool:
    return len((day / "airline" / "disruptions.csv").read_text(encoding="utf-8").split()) <= 1


@click.command()
@click.option(
    "--material",
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder with days/ and judge.py.",
)
@click.option("--day", "names", multiple=True, help="The start of a day's name. Default: every day.")
@click.option("--time-limit", default=60.0, show_default=True, help="Seconds for each run.")
@click.option("--threads", type=int, help="Default: every core.")
@click.option(
    "--work", type=click.Path(path_type=Path), default=PROJECT / "build" / "storms", help="For plans."
)
@tables_option
def main(
    material: Path, names: tuple[str, ...], time_limit: float, threads: int | None, work: Path, tables: Path
) -> None:
    """Solve each day with no setting but its clock. Exit with 1 if a target is missed."""
    days = [path.parent for path in sorted(material.glob("days/*/day.json"))]
    days = [day for day in days if day.name.startswith(names or "")]
    if not days:
        raise click.UsageError(f"{material / 'days'} has no such day.")
    subprocess.run([*process.SKYMEND, "prepare"], check=True)
    rows = []
    for day in days:
        outcome = measure(day, work / day.name, time_limit, threads)
        misses = outcome.misses(_is_calm(day), time_limit)
        timings = figure(outcome.first_plan, 1), figure(outcome.seconds, 1), figure(outcome.megabytes)
        verdict = f"no: {', '.join(misses)}" if misses else "yes"
        rows.append([day.name, *map(figure, outcome[:9]), *timings, verdict])
        click.echo(f"{day.name} is done.", err=True)
    text = (
        f"Runs of at most {time_limit:g} s, on {machine()}. A score is the minutes of departure delay, plus "
        f"{_MINUTES_FOR_A_FLIGHT} for each flight cancelled or created. A lower score does not show that the "
        "airline could have done better: the solver knows the whole storm in advance, may use the first "
        "minute of each hour, and meets no crews, de-icing or everyday delays."
    )
    publish(tables, "storms", f"{text}\n\n{as_markdown(_HEADINGS, rows)}")
    raise SystemExit(any(row[-1] != "yes" for row in rows))


if __name__ == "__main__":
    main()
