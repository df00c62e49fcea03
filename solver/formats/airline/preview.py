"""A schedule as it is understood, for a user to check before it is imported."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.formats.airline import names
from solver.formats.airline.choices import ImportChoices, Times
from solver.formats.airline.day import DayBuilder
from solver.formats.airline.finding import airline_files
from solver.formats.airline.headers import clock_of
from solver.formats.airline.legs import Schedule, ScheduledLeg
from solver.formats.airline.schedules import read_legs
from solver.formats.airline.sources import Sources
from solver.formats.airline.stations import Stations
from solver.formats.airline.tables import HeadedTable
from solver.formats.airline.times import show_date, show_iso
from solver.formats.problems import InputError, Problem, Question
from solver.model.clock import Day

_ROWS = 8
_LEGS_LOOKED_AT = 5_000
"""The legs whose airports and block times are checked."""


class PreviewRow(NamedTuple):
    """One leg as it was read. Its times are in ISO form, with their airports' offsets."""

    line: int | None
    flight: str
    date: str
    origin: str
    destination: str
    departure: str
    arrival: str
    minutes: int
    aircraft: str
    type: str
    passengers: int | None


@dataclass(frozen=True, slots=True)
class Preview:
    """What the reader makes of a schedule, even of one that it cannot import yet."""

    kind: str
    """``list``, ``bts`` or ``ssim``."""
    source: str
    headers: list[str]
    columns: dict[str, str]
    """The header of each field that was found."""
    unknown: list[str]
    missing: list[str]
    """The required fields that were not found."""
    times: Times
    cells: list[list[str]]
    """The first rows as they are written."""
    rows: list[PreviewRow]
    carriers: dict[str, int]
    """The flights of each carrier. A flight list is one airline, whatever its designators."""
    days: dict[Day, int]
    """The flights on each local date, of the chosen carrier."""
    problems: list[Problem]
    warnings: list[Problem]
    question: Question | None


def preview(files: Mapping[str, bytes], choices: ImportChoices | None = None) -> Preview:
    """Reads the schedule among the files. Raises ``InputError`` only if none can be found or opened."""
    choices = choices or ImportChoices()
    sources = Sources(*airline_files(files, choices.folder))
    table = sources.keep(HeadedTable(names.SCHEDULE, sources.files[names.SCHEDULE]))
    if table.errors:
        raise InputError(table.errors)
    stations, schedule = DayBuilder(sources, choices).stations, Schedule(table, choices, _LEGS_LOOKED_AT)
    try:
        read_legs(schedule, stations)
        question = stations.question()
    except Question as asked:
        question = asked
    try:
        problems, warnings = [], sources.conclude()
    except InputError as error:
        problems, warnings = error.problems, error.warnings
    return Preview(
        schedule.kind,
        table.source,
        table.headers,
        {field: table.header_of(field) for field in table.places},
        table.unknown if schedule.kind == "list" else [],
        table.missing,
        choices.times or clock_of(table.header_of("departure")) or "local",
        table.sample[:_ROWS],
        [_row(leg, stations) for leg in schedule.legs[:_ROWS]],
        {} if schedule.kind == "list" else dict(sorted(schedule.carriers.items())),
        dict(sorted(schedule.days.items())),
        problems,
        warnings,
        question,
    )


def _row(leg: ScheduledLeg, stations: Stations) -> PreviewRow:
    return PreviewRow(
        *(leg.line, leg.flight, show_date(leg.date), leg.origin, leg.destination),
        show_iso(leg.departure, stations.used[leg.origin].zone),
        show_iso(leg.arrival, stations.used[leg.destination].zone),
        *(leg.arrival - leg.departure, leg.aircraft, leg.type),
        sum(leg.passengers) if isinstance(leg.passengers, tuple) else leg.passengers,
    )
