"""Imports real BTS and SSIM files, and a file of a month's size: ``python -m benchmarks.importing``.

Every flight must be accounted for, and every imported day must be valid at no cost as it stands. The month
is made of one real day of all carriers, repeated on 28 dates.
"""

import csv
import gzip
import re
import shutil
import zipfile
from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import click

import solver
from benchmarks.results import PROJECT, machine, publish, tables_option
from recovery_site.cli.bench.process import SKYMEND, measure
from recovery_site.cli.bench.tables import as_markdown
from solver.model.plan import Trip

_MOST_SECONDS, _MOST_MEGABYTES = 30, 1000
_HEADINGS = ("File", "Flags", "Flights", "Imported", "Aircraft", "Warnings", "Seconds", "MB", "Target", "Met")


class Case(NamedTuple):
    """A file to import, with the flights that it has and those that the flags choose, counted here."""

    source: Path
    flags: tuple[str, ...]
    flights: int
    wanted: int


@click.command()
@click.option(
    "--material",
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder with bts/ and ssim/.",
)
@click.option("--work", default=PROJECT / "build" / "importing", type=click.Path(path_type=Path))
@click.option("--days", default=28, type=click.IntRange(0, 31), help="The month's length. 0 leaves it out.")
@click.option("--only", default="", help="Take only the files with this in their names.")
@tables_option
def main(material: Path, work: Path, days: int, only: str, tables: Path) -> None:
    """Import every real file, and a month of 600,000 rows."""
    work.mkdir(parents=True, exist_ok=True)
    cases = [*_real_files(material), *(_month(material, work, days) if days else ())]
    cases = [case for case in cases if only in case.source.name]
    # All are timed before any is checked, because a process's memory is counted from its parent's size.
    timed = [_timed(case, work / f"day-{number}") for number, case in enumerate(cases)]
    rows = [_row(case, *figures) for case, figures in zip(cases, timed, strict=True)]
    publish(tables, "importing", f"{as_markdown(_HEADINGS, rows)}\n\nOn {machine()}.")
    if any(row[-1] != "met" for row in rows):
        raise SystemExit(1)


def _real_files(material: Path) -> Iterator[Case]:
    for source in sorted((material / "bts").glob("*_20*.csv.gz")):
        with gzip.open(source, "rt") as file:
            flights = sum(1 for _ in file) - 1
        yield Case(source, (), flights, flights)
    for source in sorted((material / "ssim").glob("*.ssim")):
        flights = sum(_operations(line) for line in source.read_text().splitlines() if line[0] == "3")
        yield Case(source, (), flights, flights)


def _operations(record: str) -> int:
    """Counts the dates of an SSIM leg record, independently of the reader."""
    first, last = (datetime.strptime(record[start : start + 7], "%d%b%y") for start in (14, 21))
    dates = (first + timedelta(days) for days in range((last - first).days + 1))
    return sum(str(each.isoweekday()) in record[28:35] for each in dates)


def _month(material: Path, work: Path, days: int) -> Iterator[Case]:
    plain, zipped = work / "month.csv", work / "month.zip"
    carriers: Counter[str] = Counter()
    with plain.open("w", newline="") as file:
        writer = csv.writer(file)
        for number in range(1, days + 1):
            when = date(2025, 7, number)
            with gzip.open(next((material / "bts").glob("ALL_*.csv.gz")), "rt", newline="") as day:
                header = next(rows := csv.reader(day))
                writer.writerows([header] * (number == 1))
                for row in rows:
                    writer.writerow([*row[:3], when.day, when.isoweekday(), when, *row[6:]])
                    carriers[row[header.index("Reporting_Airline")]] += 1
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.write(plain, plain.name)
        archive.writestr("readme.html", "The Bureau's archives have a page like this beside the data.")
    largest, flights = carriers.most_common(1)[0]
    one_day = ("--carrier", largest, "--from", "2025-07-01", "--to", "2025-07-01")
    yield Case(zipped, one_day, carriers.total(), flights // days)
    yield Case(plain, one_day, carriers.total(), flights // days)
    yield Case(plain, one_day[:2], carriers.total(), flights)


def _timed(case: Case, out: Path) -> tuple[Path, float, float]:
    shutil.rmtree(out, ignore_errors=True)
    command = [*SKYMEND, "import", str(case.source), "--out", str(out), *case.flags]
    run = measure(command, out.with_suffix(".log"), patience=600)
    if run.exit_status:
        raise click.ClickException(f"{case.source} was refused; see {out.with_suffix('.log')}")
    return out, run.seconds, run.peak_megabytes


def _row(case: Case, out: Path, seconds: float, megabytes: float) -> list[str]:
    doubts: list[object] = []
    instance = solver.read_instance(out, doubts.append)
    trips = tuple(
        Trip(one.id, one.kind, one.price, one.count, one.legs) for one in instance.bookings.values()
    )
    report = solver.check(instance, solver.Plan(tuple(instance.schedule.values()), trips))
    told = re.search(r"([\d,]+) of ([\d,]+) flights were imported", out.with_suffix(".log").read_text())
    is_whole = len(instance.rotations) == case.wanted
    is_told = told is not None and told.groups() == (f"{case.wanted:,}", f"{case.flights:,}")
    is_sound = report.valid and report.cost.total == 0 and not doubts
    is_quick = seconds < _MOST_SECONDS and megabytes < _MOST_MEGABYTES
    notes = out / "warnings.log"
    warnings = len(notes.read_text().splitlines()) if notes.exists() else 0
    counts = (case.flights, len(instance.rotations), len(instance.fleet), warnings)
    return [
        *(case.source.name, " ".join(case.flags), *(f"{count:,}" for count in counts)),
        *(f"{seconds:.1f}", f"{megabytes:.0f}"),
        f"all accounted for, valid at 0, under {_MOST_SECONDS} s and {_MOST_MEGABYTES:,} MB",
        "met" if is_whole and is_told and is_sound and is_quick else "missed",
    ]


if __name__ == "__main__":
    main()
