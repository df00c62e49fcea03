"""The tables of an airline's day that a user can correct cell by cell: fleet, stations and passengers."""

import csv
import io
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from django.core.exceptions import ValidationError

from recovery_site.instances.models import Instance
from solver.formats import Imported, InputError, Problem, corrected, import_airline

Row = dict[str, str]
Values = Mapping[tuple[str, str], str]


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
        "Standby",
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
        "Another",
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


def with_rows(
    instance: Instance, changes: Mapping[str, Iterable[Mapping[str, str]]], values: Values | None = None
) -> Imported:
    """Reads the day again with some cells changed. Raises ``InputError`` or ``ValidationError``.

    Args:
        instance: An airline's own day.
        changes: For a table's name, rows that hold its key columns and the cells to change.
        values: Further corrections, as ``solver.formats.corrected`` takes them.
    """
    files = {file.name: bytes(file.content) for file in instance.files.all()}
    corrections = dict(values or {})
    names_by_line: dict[tuple[str, int | None], str] = {}
    for name, changed in changes.items():
        table = DAY_TABLES[name]
        rows = {table.key_of(row).casefold(): row for row in rows_of(instance, table)}
        for change in changed:
            corrections |= _apply(name, rows, change)
        files[table.file] = _write(list(rows.values()))
        names_by_line |= {(table.file, line): table.key_of(row) for line, row in enumerate(rows.values(), 2)}

    def named(problem: Problem) -> Problem:
        key = names_by_line.get((problem.file, problem.line))
        return replace(problem, file=key, line=None) if key else problem

    try:
        day = import_airline(files)
        return corrected(day.instance, corrections) if corrections else day
    except InputError as error:
        raise InputError(map(named, error.problems)) from None


def _apply(name: str, rows: dict[str, Row], change: Mapping[str, str]) -> Values:
    """Changes or adds a row, or returns the corrections that will.

    A change to an aircraft is a correction, so that what was assumed from its type or seats follows it.
    """
    table = DAY_TABLES[name]
    key = table.key_of(change)
    if unknown := change.keys() - {*table.keys, *table.labels}:
        raise ValidationError({name: f"The column “{min(unknown)}” cannot be corrected."})
    cells = {column: " ".join(change[column].split()) for column in table.labels if column in change}
    row = rows.get(key.casefold())
    if row is not None and name == "fleet":
        return {(column, table.key_of(row)): text for column, text in cells.items()}
    if row is None and not (table.new_row and key):
        raise ValidationError({name: f"There is no row “{key}”. Give its {', '.join(table.keys)}."})
    rows[key.casefold()] = (row or {table.keys[0]: key}) | cells
    return {}


def _write(rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
