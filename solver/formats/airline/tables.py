"""Tables whose columns are found by their headers, read row by row, and written."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from solver.formats.airline.headers import Columns, recognised
from solver.formats.airline.streams import text_lines
from solver.formats.limits import MAX_PROBLEMS_PER_FILE
from solver.formats.problems import LineError, Problem, quoted
from solver.formats.text import decimals, separators
from solver.formats.text.finding import Picked, source_of
from solver.formats.text.lines import END, Cells, Row
from solver.formats.text.table import Table

Value = TypeVar("Value")

_LINES_LOOKED_AT = 60
_SEPARATORS = (",", ";", "\t", "|", separators.BLANKS)
_MOST_WARNINGS = 10_000
_MOST_COLUMNS = 500
_COMMENT = re.compile(r"%|#(?![A-Z/0]+[!?]|N/A)")
_CURRENCY_CODE = re.compile(r"^[A-Z]{3} ?(?=\d)|(?<=\d) ?[A-Z]{3}$")


class Fields(dict[str, str]):
    """A row's cells by field. A field that has no column is empty."""

    def __missing__(self, field: str) -> str:
        return ""


class _Layout(NamedTuple):
    separator: str
    line: int
    header: Cells
    places: dict[str, int]
    below: list[Cells]


class HeadedTable:
    """One file with a header, and the errors and warnings found in it."""

    def __init__(self, file: str, data: bytes) -> None:
        self.source = source_of(file, data)
        """The name that the user knows it by, such as ``day.xlsx, sheet Fleet``."""
        self.line: int | None = None
        """The line being read."""
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self.head: list[str] = []
        """The first lines, as they are written."""
        self.headers: Cells = []
        self.places: dict[str, int] = {}
        """The place in a row of each field that was found."""
        self.missing: list[str] = []
        """The required fields that were not found."""
        self.sample: list[Cells] = []
        """The first rows of data."""
        self._separator, self._header_line = ",", 0
        self._marks = decimals.Marks(set(), set())
        self._rest = text_lines(data, self.warn_at)
        try:
            self.head = list(islice(self._rest, _LINES_LOOKED_AT))
        except LineError as error:
            self.fail_at(error.line, str(error))

    def find_columns(
        self, columns: Columns, required: Sequence[str] = (), chosen: Mapping[str, str] | None = None
    ) -> None:
        """Finds the separator and the header. A required field that has no column is an error."""
        if self.errors or not any(line.strip(',;"\t #') for line in self.head):
            return
        if all(_is_one_cell(line) for line in self.head if line):
            self.head, self._rest = list(map(_unquoted, self.head)), map(_unquoted, self._rest)
        used = [mark for mark in _SEPARATORS if mark == "," or any(mark in line for line in self.head)]
        layouts = [_layout(self.head, separator, columns, chosen or {}) for separator in used]
        self._separator, self._header_line, self.headers, self.places, self.sample = max(layouts, key=_sense)
        self._marks = decimals.marks_used(self.sample)
        self.missing = [field for field in required if field not in self.places]
        if self.missing:
            found = quoted(", ".join(filter(None, self.headers)), 200)
            message = f"there is no column for {', '.join(self.missing)} in the header, which has {found}"
            self.fail_at(self._header_line, f"{message}; name the columns {', '.join(required)}")

    @property
    def unknown(self) -> list[str]:
        """The headers of the columns that are not read."""
        return [name for place, name in enumerate(self.headers) if name and place not in self.places.values()]

    def header_of(self, field: str) -> str:
        return self.headers[self.places[field]] if field in self.places else ""

    def note_unknown(self) -> None:
        if self.unknown and not self.missing:
            names = ", ".join(map(quoted, self.unknown[:30]))
            self.warn_at(self._header_line, f"these columns are not known, and are left out: {names}")

    def lines(self) -> Iterator[str]:
        """Yields every line as it is written. A file can be gone through only once."""
        return chain(self.head, self._rest)

    def cells(self) -> Iterator[Cells]:
        """Yields the rows below the header as they are written, and keeps ``line`` up to date."""
        if self.errors:
            return
        lines = chain([""] * self._header_line, islice(self.lines(), self._header_line, None))
        try:
            for line, cells in _split(lines, self._separator):
                self.line = line
                if len(self.errors) >= MAX_PROBLEMS_PER_FILE:
                    raise LineError(f"after {len(self.errors)} errors, the file is not read from here on")
                if any(cells):
                    yield cells
        except LineError as error:
            self.fail_at(error.line or self.line, str(error))
        self.line = None

    def rows(self) -> Iterator[Fields]:
        """Yields the rows of data, without comments and repeated headers."""
        for written in self.cells():
            cells = list(map(_tidied, written))
            if any("\n" in cell and cell.count(self._separator) > len(self.places) > 3 for cell in written):
                self.fail("a quote is not closed, so that the rows below it would be taken for one cell")
            elif _COMMENT.match(cells[0]):
                if sum(map(bool, cells)) > 3:
                    self.warn(f"the row starts with {cells[0][0]}, so it is taken as a comment")
            elif any(cells[len(self.headers) :]) and self._separator in ", ":
                self.fail("the row has more cells than the header; put quotes around a cell with a separator")
            elif any(cells) and cells[: len(self.headers)] != self.headers:
                yield Fields({field: cells[place] for field, place in self.places.items() if cells[place:]})

    def read(self, parse: Callable[[Fields], Value]) -> list[Value]:
        """Returns what ``parse`` makes of each row. A ``LineError`` from it becomes that line's error."""
        values = []
        for row in self.rows():
            try:
                values.append(parse(row))
            except LineError as error:
                self.fail(str(error))
        return values

    def number(self, cell: str) -> str:
        """Returns a number with a decimal point, and without thousands marks or a currency's code."""
        if cell.isdigit() or not cell:
            return cell
        return decimals.with_point(_CURRENCY_CODE.sub("", cell), self._marks, self._separator)

    def positional(self, file: str, rows: Mapping[int | None, str]) -> Table:
        """Returns rows in the form without headers, under their own line numbers, for that form's reader."""
        lines = [rows.get(line, "") for line in range(1, max(filter(None, rows), default=0) + 1)]
        data = Picked("\n".join([*lines, END]).encode())
        data.source = self.source
        return Table(file, data)

    def fail(self, message: str) -> None:
        self.fail_at(self.line, message)

    def fail_at(self, line: int | None, message: str) -> None:
        if len(self.errors) <= MAX_PROBLEMS_PER_FILE:
            self.errors.append(Problem(self.source, line, message))

    def warn(self, message: str) -> None:
        self.warn_at(self.line, message)

    def warn_at(self, line: int | None, message: str) -> None:
        if len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append(Problem(self.source, line, message))
        elif len(self.warnings) == _MOST_WARNINGS:
            self.warnings.append(Problem(self.source, None, f"only {_MOST_WARNINGS:,} warnings are shown"))


def write_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """Returns a CSV file in UTF-8. A cell that is None is left empty."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(chain([header], rows))
    return text.getvalue().encode()


def write_fields(header: Sequence[str], rows: Iterable[Mapping[str, object]]) -> bytes:
    """Returns a CSV file of rows that each have only some of the columns."""
    return write_table(header, ([row.get(field) for field in header] for row in rows))


def _tidied(cell: str) -> str:
    """Returns a cell with single blanks, and with plain letters and figures for full-width ones."""
    return " ".join((cell if cell.isascii() else unicodedata.normalize("NFKC", cell)).split())


def _split(lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator == separators.BLANKS:
        return separators.rows_between_blanks(lines)
    return separators.delimited_rows(lines, separator)


def _layout(head: list[str], separator: str, columns: Columns, chosen: Mapping[str, str]) -> _Layout:
    """Takes as the header the row with most known names, or else the first of the fullest rows."""
    rows: list[Row] = []
    for line, text in enumerate(head, start=1):
        with suppress(LineError):
            cells = [_tidied(cell) for _, row in _split([text], separator) for cell in row]
            rows += [(line, cells[:_MOST_COLUMNS])] if any(cells) else []
    layouts = []
    for place, (line, cells) in enumerate(rows):
        below = [row for _, row in rows[place + 1 :]]
        layouts.append(_Layout(separator, line, cells, recognised(cells, columns, below, chosen), below))
        if len(layouts[-1].places) == len(cells) > 4:
            break
    return max(layouts, key=_sense, default=_Layout(separator, 1, [], {}, []))


def _sense(layout: _Layout) -> tuple[int, bool, int, int]:
    known, filled = len(layout.places), sum(map(bool, layout.header))
    is_header = known > 1 or known == filled
    is_parted = layout.separator != separators.BLANKS
    widest = max((sum(map(bool, row)) for row in layout.below), default=0)
    return known if is_header and 3 * filled >= widest else 0, is_parted, filled, -layout.line


def _is_one_cell(line: str) -> bool:
    """Says whether a spreadsheet has put a whole row into its first column."""
    return line.startswith('"') and line.endswith('"') and '"' not in line[1:-1].replace('""', "")


def _unquoted(line: str) -> str:
    return line[1:-1].replace('""', '"') if _is_one_cell(line) else line
