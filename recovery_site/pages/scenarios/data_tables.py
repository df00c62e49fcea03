"""The lines of the data's files as tables with headings, so that a form can edit one at a time.

The solver's own readers judge every change: nothing here knows what a value means.
"""

import csv
import io
from collections.abc import Mapping
from typing import NamedTuple

from django.core.exceptions import ValidationError

from solver.formats import END, ROSTER, ROSTER_COLUMNS, SETTINGS, file_names, write_rows


class Column(NamedTuple):
    label: str
    help_text: str = ""
    words: int | None = 1
    """The number of words in a value, or None for a last column that takes any number."""


class Line(NamedTuple):
    text: str
    values: list[str]


class DataTable(NamedTuple):
    title: str
    file: str
    word: str
    """The word with which the table's lines start, if the file holds other lines too."""
    columns: tuple[Column, ...]

    def lines(self, texts: Mapping[str, str]) -> list[Line]:
        start = f"{self.word} " if self.word else ""
        return [
            Line(text, self._values(text.removeprefix(start).split()))
            for text in self._all_lines(texts)
            if text.startswith(start)
        ]

    def write(self, values: list[str]) -> str:
        return " ".join(" ".join([self.word, *values]).split())

    def changed(self, texts: Mapping[str, str], old: str, new: str) -> dict[str, bytes]:
        """Returns the table's file with the line ``old`` replaced by ``new``.

        An empty ``old`` adds the line, and an empty ``new`` removes it.
        """
        lines = self._all_lines(texts)
        if old and old not in lines:
            raise ValidationError("That row has just been changed or removed, in another window.")
        lines = [new if line == old else line for line in lines] if old else [*lines, new]
        return {self.file: self._content(list(filter(None, lines)))}

    def _content(self, lines: list[str]) -> bytes:
        # A crew's line must stand above its duties.
        return write_rows(sorted(lines, key=lambda line: line.startswith(("duty ", "worked "))))

    def _all_lines(self, texts: Mapping[str, str]) -> list[str]:
        return [line for line in texts.get(self.file, "").split("\n") if line not in ("", END)]

    def _values(self, words: list[str]) -> list[str]:
        values = []
        for column in self.columns:
            count = column.words or len(words)
            values.append(" ".join(words[:count]))
            words = words[count:]
        return values


class CsvTable(DataTable):
    """A table in a file of an airline's own day, which has a header and commas."""

    def lines(self, texts: Mapping[str, str]) -> list[Line]:
        return [Line(text, next(csv.reader([text]))) for text in self._all_lines(texts)]

    def write(self, values: list[str]) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="").writerow(" ".join(value.split()) for value in values)
        return text.getvalue()

    def _all_lines(self, texts: Mapping[str, str]) -> list[str]:
        return texts.get(self.file, "").splitlines()[1:]

    def _content(self, lines: list[str]) -> bytes:
        header = ",".join(column.label.lower() for column in self.columns)
        return "\n".join([header, *lines, ""]).encode()


class KindTable(CsvTable):
    """The rows of one kind in an airline's file that holds several. Each label spells its column's name."""

    def changed(self, texts: Mapping[str, str], old: str, new: str) -> dict[str, bytes]:
        own = csv.DictReader(
            super().changed(texts, old, new)[self.file].decode().splitlines()[1:], self._names
        )
        rows = [row for row in self._rows(texts) if row["kind"] != self.word]
        rows += [{"kind": self.word, **row} for row in own]
        text = io.StringIO()
        header = dict.fromkeys(["kind", *self._names, *(name for row in rows for name in row)])
        writer = csv.DictWriter(text, list(header))
        writer.writeheader()
        writer.writerows(rows)
        return {self.file: text.getvalue().encode()}

    @property
    def _names(self) -> list[str]:
        return [column.label.lower().replace(" ", "_") for column in self.columns]

    def _rows(self, texts: Mapping[str, str]) -> list[dict[str, str]]:
        return list(csv.DictReader(texts.get(self.file, "").splitlines()))

    def _all_lines(self, texts: Mapping[str, str]) -> list[str]:
        own = (row for row in self._rows(texts) if row["kind"] == self.word)
        return [self.write([row[name] for name in self._names]) for row in own]


_HOURS = "h:mm"
_STATION = (
    Column("Airport"),
    Column("Opens", "hh:mm"),
    Column("Closes", "hh:mm, with +1 for the next day"),
    Column("Visit length", _HOURS),
    Column("Cost", "Of a visit"),
    Column("Bays"),
    Column("Families", "Those served, or * for all", None),
)
_COUNTERS = (
    Column("Aircraft"),
    Column("Most hours", f"Of flying between visits, {_HOURS}"),
    Column("Most cycles"),
    Column("Most calendar hours", _HOURS),
    Column("Hours used", _HOURS),
    Column("Cycles used"),
    Column("Last visit", "dd/mm/yy hh:mm", 2),
    Column("Hours to end with", _HOURS),
    Column("Cycles to end with"),
    Column("Calendar hours to end with", _HOURS),
)
_CREW = (
    Column("Name"),
    Column("Family"),
    Column("Base"),
    Column("Starts at", "An airport"),
    Column("Earlier work", "If any: dd/mm/yy hh:mm dd/mm/yy hh:mm and the minutes flown", None),
)
_DUTY = (
    Column("Crew"),
    Column(
        "Legs",
        "For each: number, dd/mm/yy, and W to work it or F, B or E to deadhead",
        None,
    ),
)
_RULE = (
    Column("Family"),
    Column("Setting", ", ".join(SETTINGS)),
    Column(
        "Value", "Times are minutes; overnight takes airports; a table has rows like 06:00=13:00/12:30", None
    ),
)
_PAST_DUTY = (
    Column("Crew"),
    Column("Report", "dd/mm/yy hh:mm", 2),
    Column("Release", "dd/mm/yy hh:mm", 2),
    Column("Minutes flown", "Add the word extended after a long extension", None),
)
_ROSTER_HELP = {
    "flight": "Empty for a reserve or a past duty",
    "deadhead": "yes or no",
    "report": "Local time, such as 06:15",
    "release": "Only for a past duty",
    "flying": "The minutes flown in a past duty",
}
_ROSTER = tuple(Column(name.capitalize(), _ROSTER_HELP.get(name, ""), None) for name in ROSTER_COLUMNS)
_ENGINES = (Column("Aircraft"), Column("Largest cut", "Such as 0.06 or 6%"), Column("Fuel exponent"))
_CRUISE = (Column("Flight"), Column("Cruise minutes"), Column("Fuel cost", "At the planned speed"))

TABLES = {
    "cruise": {
        "aircraft": DataTable("Aircraft", file_names.CRUISE, "aircraft", _ENGINES),
        "flights": DataTable("Flights", file_names.CRUISE, "flight", _CRUISE),
    },
    "maintenance": {
        "stations": DataTable("Stations", file_names.MAINTENANCE, "station", _STATION),
        "aircraft": DataTable("Aircraft", file_names.MAINTENANCE, "aircraft", _COUNTERS),
    },
    "crew": {
        "crews": DataTable("Crews", file_names.CREWS, "crew", _CREW),
        "reserves": DataTable("Reserves", file_names.CREWS, "reserve", _CREW),
        "duties": DataTable("Planned duties", file_names.CREWS, "duty", _DUTY),
        "history": DataTable("Past duties", file_names.CREWS, "worked", _PAST_DUTY),
        "rules": DataTable("Rules and costs", file_names.CREW_RULES, "", _RULE),
    },
}
_LOCAL_STATION = (
    _STATION[0],
    Column("Opens", "Local time"),
    Column("Closes", "Local time"),
    *_STATION[3:],
)
_LOCAL_COUNTERS = (*_COUNTERS[:6], Column("Last visit", "Such as 2026-03-10T07:10", None), *_COUNTERS[7:])
_LEG = (Column("Flight", "", None), Column("Date", "Empty for every date", None), Column("Origin", "", None))

AIRLINE_TABLES: dict[str, dict[str, DataTable]] = {
    "cruise": {
        "aircraft": KindTable("Aircraft", file_names.CRUISE, "aircraft", _ENGINES),
        "flights": KindTable("Flights", file_names.CRUISE, "flight", (*_LEG, *_CRUISE[1:])),
    },
    "maintenance": {
        "stations": KindTable("Stations", file_names.MAINTENANCE, "station", _LOCAL_STATION),
        "aircraft": KindTable("Aircraft", file_names.MAINTENANCE, "aircraft", _LOCAL_COUNTERS),
    },
    "crew": {
        "roster": CsvTable("Roster", ROSTER, "", _ROSTER),
        "rules": CsvTable("Rules and costs", file_names.CREW_RULES, "", _RULE),
    },
}
"""The tables for an airline's own day, which has designators and local times."""
