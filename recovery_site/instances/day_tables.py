"""The tables of an airline's day that a user can correct cell by cell: fleet, stations and passengers."""

import csv
import io
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from django.core.exceptions import ValidationError

from recovery_site.instances.models import Instance
from solver.formats import Imported, InputError, Problem, import_airline

Row = dict[str, str]


class DayTable(NamedTuple):
    title: str
    file: str
    keys: tuple[str, ...]
    """The columns that tell the rows apart."""
    labels: Mapping[str, str]
    """The heading of each column that can be corrected."""
    advice: str
    new_row: str = ""
    """What an added row is called, if rows can be added."""

    def key_of(self, row: Mapping[str, str]) -> str:
        return " ".join(row.get(name, "").strip() for name in self.keys)


DAY_TABLES = {
    "fleet": DayTable(
        "Fleet",
        "fleet.csv",
        ("aircraft",),
        {
            "type": "Type",
            "family": "Family",
            "seats": "Seats",
            "turn": "Turn, minutes",
            "start": "Starts at",
            "range": "Range, minutes",
            "hourly_cost": "Cost an hour",
            "barred": "May not use",
        },
        "Aircraft of one family can fly each other's flights. A standby needs a tail, a type and a start.",
        "Standby aircraft",
    ),
    "stations": DayTable(
        "Stations and curfews",
        "stations.csv",
        ("airport",),
        {
            "curfew_start": "Curfew from",
            "curfew_end": "Curfew until",
            "departures": "Departures an hour",
            "arrivals": "Arrivals an hour",
            "connection": "Connection, minutes",
        },
        "A curfew is in the airport's own time, such as 23:00 until 06:00. An empty limit means none.",
        "Another airport",
    ),
    "passengers": DayTable(
        "Passengers",
        "schedule.csv",
        ("flight", "date", "origin"),
        {"passengers": "Passengers", "fare": "Fare"},
        "The passengers booked on each flight, and their mean fare.",
    ),
}


def rows_of(instance: Instance, table: DayTable) -> list[Row]:
    """Returns the rows of one of an airline's clean files."""
    content = bytes(instance.files.get(name=table.file).content)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def with_rows(instance: Instance, changes: Mapping[str, Iterable[Mapping[str, str]]]) -> Imported:
    """Reads the day again with some cells changed. Raises ``InputError`` or ``ValidationError``.

    Args:
        instance: An airline's own day.
        changes: For a table's name, rows that hold its key columns and the cells to change.
    """
    files = {file.name: bytes(file.content) for file in instance.files.all()}
    names_by_line: dict[tuple[str, int | None], str] = {}
    for name, changed in changes.items():
        table = DAY_TABLES[name]
        rows = _changed(table, rows_of(instance, table), changed, name)
        files[table.file] = _write(rows)
        names_by_line |= {(table.file, line): table.key_of(row) for line, row in enumerate(rows, start=2)}

    def named(problem: Problem) -> Problem:
        key = names_by_line.get((problem.file, problem.line))
        return replace(problem, file=key, line=None) if key else problem

    try:
        return import_airline(files)
    except InputError as error:
        raise InputError(map(named, error.problems)) from None


def _changed(table: DayTable, rows: list[Row], changes: Iterable[Mapping[str, str]], field: str) -> list[Row]:
    by_key = {table.key_of(row).casefold(): row for row in rows}
    for change in changes:
        key = table.key_of(change)
        if unknown := change.keys() - {*table.keys, *table.labels}:
            raise ValidationError({field: f"The column “{min(unknown)}” cannot be corrected."})
        if key.casefold() not in by_key and not (table.new_row and key):
            raise ValidationError({field: f"There is no row “{key}”. Give its {', '.join(table.keys)}."})
        row = by_key.setdefault(key.casefold(), {name: change.get(name, "") for name in table.keys})
        row |= {name: " ".join(change[name].split()) for name in table.labels if name in change}
    return list(by_key.values())


def _write(rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
