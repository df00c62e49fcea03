"""Reading a file row by row, so that one bad line hides no other and sets off no false alarms."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic, TypeVar

from solver.formats.limits import MAX_PROBLEMS_PER_FILE
from solver.formats.problems import InputError, LineError, Problem, quoted
from solver.formats.text.dates import MONTH_FIRST, DateOrder, Days, in_doubt, order_alone, order_by_window
from solver.formats.text.finding import source_of
from solver.formats.text.headings import misplaced_column
from solver.formats.text.lines import Cells
from solver.formats.text.sheet import Sheet
from solver.model.clock import DAY
from solver.model.instance import Period

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

_LINES_LISTED = 30
_FILE_NAME = re.compile(r"(?<= )\w+\.csv\b")
_DATE_OR_TIME = re.compile(r"\d+[/:.-]\d+[/.-]\d|\d+:\d\d")


class Index(Generic[Key, Value]):
    """A file's entries by key, for other files to refer to."""

    def __init__(self, table: "Table", noun: str) -> None:
        self._table = table
        self.noun = noun
        self.entries: dict[Key, Value] = {}
        self.lines: dict[Key, int] = {}
        """The line of each key, even if that line has an error."""
        self.complete = True
        """Whether every key could be read. If not, a reference may be right although it is not found."""

    def require(self, key: Key) -> Key:
        if key not in self.lines and self.complete:
            if line := self._table.skipped_line_of(key):
                self.lines[key] = line
                fault = "this line has too few fields or figures to be read, but another file needs"
                self._table.fail_at(line, f"{fault} {self.describe(key)} from it")
                return key
            empty = "" if self.lines else ", which has no rows above its first #"
            raise LineError(f"{self.describe(key)} is not in {self._table.file}{empty}")
        return key

    def describe(self, key: Key) -> str:
        return f"{self.noun} {_show_key(key)}"


class Table:
    """One file, with the errors and warnings found in it. ``data`` is None for a missing file.

    The ``window`` tells the day from the month in its dates. Without one, they must tell it themselves.
    """

    def __init__(
        self,
        file: str,
        data: bytes | None,
        *,
        optional: bool = False,
        window: Period | None = None,
        code_page: str | None = None,
    ) -> None:
        self.file = file
        self.source = source_of(file, data)
        """The name that the user knows it by, such as ``flights.xlsx``."""
        self.line: int | None = None
        """The line being read."""
        self.errors: list[Problem] = []
        self._warned: defaultdict[str, list[int | None]] = defaultdict(list)
        self._sheet: Sheet | None = None
        self._window = (window.start // DAY, window.end // DAY) if window else None
        self._dates_settled = False
        self._header: Cells = []
        self._lines: dict[Any, int] = {}
        if data is not None:
            self._open(data, code_page)
        elif optional:
            self.warn("the file is missing, so it is taken as empty")
        else:
            self.fail("the file is missing")
        self._read_whole = not self.errors

    @cached_property
    def dates(self) -> list[str]:
        """The file's distinct dates, as they are written."""
        return self._sheet.dates() if self._sheet else []

    def settle_dates(self, window: Days | None, usual: DateOrder | None = None) -> DateOrder:
        """Decides whether day or month comes first, before the rows are read. May raise ``Question``."""
        if window:
            order = order_by_window(self.source, self.dates, window, usual)
        else:
            order = usual or order_alone(self.source, self.dates, self.warn)
        if order == MONTH_FIRST and self._sheet and (doubtful := in_doubt(self.dates)):
            self._sheet.swap_days_and_months()
            self.warn(f"dates such as {doubtful[0]} are read with the month first")
        self._dates_settled = True
        return order

    def read(self, parse: Callable[[Cells], Value]) -> list[Value]:
        """Returns what ``parse`` makes of each row. A ``LineError`` from it becomes that line's error."""
        values = []
        for cells in self._rows():
            try:
                values.append(parse(cells))
            except LineError as error:
                self.fail(str(error))
        return values

    def by_line(self, parse: Callable[[Cells], Value]) -> dict[int | None, Value]:
        return dict(self.read(lambda cells: (self.line, parse(cells))))

    def index(
        self,
        noun: str,
        key_of: Callable[[Cells], Key],
        parse: Callable[[Key, Cells], Value],
        if_repeated: str = "",
    ) -> Index[Key, Value]:
        """Reads a file in which every row has a key of its own. ``if_repeated`` says why it must."""
        index: Index[Key, Value] = Index(self, noun)
        self._lines = index.lines

        def add(cells: Cells) -> None:
            try:
                key = key_of(cells)
            except LineError:
                index.complete = False
                raise
            if key in index.lines:
                raise LineError(f"{index.describe(key)} is already on line {index.lines[key]}{if_repeated}")
            index.lines[key] = self.line or 0
            index.entries[key] = parse(key, cells)

        self.read(add)
        index.complete &= self._read_whole
        return index

    def line_of(self, key: object) -> int | None:
        """Returns the line of a key, in a file that was read by ``index``."""
        return self._lines.get(key)

    def skipped_line_of(self, key: object) -> int | None:
        """Returns the line that starts with this name and was taken for a title, if there is one."""
        skipped = self._sheet.skipped if self._sheet else []
        return next((line for line, cells in skipped if " ".join(cells).split()[:1] == [key]), None)

    def expect(self, names: tuple[str, ...]) -> None:
        """Records an error if the header has these columns in another order, as they are read by position."""
        if self._sheet and (fault := misplaced_column(self._header, names)):
            self.errors.append(Problem(self.file, self._sheet.header_line, fault))
        self._header = []

    def columns(self, cells: Cells, names: tuple[str, ...]) -> Cells:
        """Returns one cell for each name. Extra cells give a warning, and missing ones a ``LineError``."""
        if self._header:
            self.expect(names)
        if len(cells) == len(names):
            return cells
        require_columns(cells, names)
        self.warn(f"columns after the first {len(names)} are ignored")
        return cells[: len(names)]

    def without_notes(self, cells: Cells, size: int) -> Cells:
        """Returns repeated groups of fields without any notes in the columns after them.

        Each group has ``size`` cells, starts with a number, and holds a date or a time.
        """
        for end in range(size, len(cells), size):
            if not cells[end].lstrip("-").isdigit() and not any(map(_DATE_OR_TIME.match, cells[end:])):
                self.warn("columns after the last group of fields are ignored")
                return cells[:end]
        return cells

    def fail(self, message: str) -> None:
        self.errors.append(Problem(self.file, self.line, message))

    def fail_at(self, line: int, message: str) -> None:
        """Records an error at a given line, for one that shows only once the whole file is read."""
        if len(self.errors) < MAX_PROBLEMS_PER_FILE:
            self.errors.append(Problem(self.file, line, message))

    def warn(self, message: str) -> None:
        self.warn_at(self.line, message)

    def warnings(self) -> list[Problem]:
        """Returns one warning for each message, however many lines it concerns."""
        found = [
            Problem(self.file, lines[0], message + _also(lines[1:]))
            for message, lines in self._warned.items()
        ]
        if len(found) > MAX_PROBLEMS_PER_FILE:
            more = Problem(
                self.file, None, f"{len(found) - MAX_PROBLEMS_PER_FILE} more warnings are not shown"
            )
            return [*found[:MAX_PROBLEMS_PER_FILE], more]
        return found

    def warn_at(self, line: int | None, message: str) -> None:
        self._warned[message].append(line)

    def _open(self, data: bytes, code_page: str | None) -> None:
        try:
            self._sheet = Sheet(self.file, data, self.warn_at, code_page)
            self._header = self._sheet.header
        except LineError as error:
            self.errors.append(Problem(self.file, error.line, str(error)))

    def _rows(self) -> Iterator[Cells]:
        if self._sheet is None:
            return
        if not self._dates_settled:
            self.settle_dates(self._window)
        try:
            for line, cells in self._sheet.rows():
                self.line = line
                if len(self.errors) >= MAX_PROBLEMS_PER_FILE:
                    raise LineError(f"after {len(self.errors)} errors, the file is not read from here on")
                yield cells
        except LineError as error:
            self.line = error.line or self.line
            self.fail(str(error))
            self._read_whole = False
        self.line = None


def require_columns(cells: Cells, names: tuple[str, ...]) -> None:
    if len(cells) < len(names):
        raise LineError(f"expected {len(names)} fields ({', '.join(names)}), found {len(cells)}")


def groups(cells: Cells, names: tuple[str, ...], noun: str) -> Iterator[tuple[str, ...]]:
    """Cuts a run of repeated fields, such as the legs of a booking, into its groups."""
    if left_over := len(cells) % len(names):
        rest = quoted(" ".join(cells[-left_over:]))
        raise LineError(f"each {noun} has {len(names)} fields ({', '.join(names)}), but {rest} is left over")
    return zip(*[iter(cells)] * len(names), strict=True)


def conclude(tables: Iterable[Table]) -> list[Problem]:
    """Raises ``InputError`` with every error of these tables, or returns their warnings."""
    tables = list(tables)
    sources = {table.file: table.source for table in tables}
    warnings = [_with_sources(warning, sources) for table in tables for warning in table.warnings()]
    if errors := [_with_sources(error, sources) for table in tables for error in table.errors]:
        raise InputError(errors, warnings)
    return warnings


def _with_sources(problem: Problem, sources: dict[str, str]) -> Problem:
    """Returns the problem with the user's own file names in place of the standard ones."""
    message = _FILE_NAME.sub(lambda file: sources.get(file[0], file[0]), problem.message)
    return replace(problem, file=sources[problem.file], message=message)


def _show_key(key: object) -> str:
    match key:
        case str():
            return quoted(key)
        case (str() as origin, str() as destination):
            return f"from {quoted(origin)} to {quoted(destination)}"
    return str(key)


def _also(lines: list[int | None]) -> str:
    if not lines:
        return ""
    more = f" and {len(lines) - _LINES_LISTED} more" if len(lines) > _LINES_LISTED else ""
    return f" (also on line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:_LINES_LISTED]))}{more})"
