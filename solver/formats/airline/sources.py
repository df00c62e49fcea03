"""The tables of one airline or one plan, with all that was found wrong in them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from solver.formats import names as roadef
from solver.formats.airline import names
from solver.formats.airline.headers import Columns
from solver.formats.airline.tables import HeadedTable
from solver.formats.problems import InputError, Problem
from solver.formats.text.table import Table, conclude
from solver.model.instance import Period

_OUR_NAMES = {
    roadef.FLEET: names.FLEET,
    roadef.AIRPORTS: names.STATIONS,
    roadef.TIMETABLE: names.SCHEDULE,
    roadef.ROTATIONS: names.SCHEDULE,
}
_FILE_NAME = re.compile(r"(?<= )\w+\.csv\b")
_NO_END = "there is no closing #"


class Sources:
    """Opens files by their usual names, and gathers their errors and warnings."""

    def __init__(self, files: Mapping[str, bytes], notes: Iterable[Problem] = ()) -> None:
        self.files = files
        self.window: Period | None = None
        """The recovery window, once it is known. It tells the day from the month in positional files."""
        self._notes = list(notes)
        self._headed: list[HeadedTable] = []
        self._positional: list[Table] = []

    def table(self, name: str, columns: Columns, required: Sequence[str] = ()) -> HeadedTable | None:
        """Returns a file whose columns are found by their headers, or None if it is not there."""
        if name not in self.files:
            return None
        table = self.keep(HeadedTable(name, self.files[name]))
        table.find_columns(columns, required)
        table.note_unknown()
        return table

    def table_if_headed(self, name: str, columns: Columns, marks: Sequence[str]) -> HeadedTable | None:
        """Returns a file that may also be positional, if its header has one of the fields in ``marks``."""
        trial = HeadedTable(name, self.files[name])
        trial.find_columns(columns)
        is_headed = trial.places.keys() & set(marks) and not trial.headers[0].startswith(("%", "#"))
        return self.table(name, columns) if is_headed else None

    def positional(self, name: str) -> Table | None:
        """Returns a file whose columns are known by their places, or None if it is not there."""
        if name not in self.files:
            return None
        return self.keep_positional(Table(name, self.files[name], window=self.window))

    def keep(self, table: HeadedTable) -> HeadedTable:
        self._headed.append(table)
        return table

    def keep_positional(self, table: Table) -> Table:
        self._positional.append(table)
        return table

    def conclude(self) -> list[Problem]:
        """Raises ``InputError`` with every error so far, or returns the warnings."""
        errors = [error for table in self._headed for error in _by_line(table.errors)]
        warnings = self._notes + [warning for table in self._headed for warning in _by_line(table.warnings)]
        try:
            others = conclude(self._positional)
        except InputError as error:
            errors, others = errors + list(map(_in_our_terms, error.problems)), error.warnings
        warnings += [_in_our_terms(warning) for warning in others if _NO_END not in warning.message]
        if errors:
            raise InputError(errors, warnings)
        return warnings


def _by_line(problems: list[Problem]) -> list[Problem]:
    return sorted(problems, key=lambda problem: problem.line or 0)


def _in_our_terms(problem: Problem) -> Problem:
    """Returns the problem with the airline's file names in place of the ROADEF ones."""
    return replace(
        problem, message=_FILE_NAME.sub(lambda file: _OUR_NAMES.get(file[0], file[0]), problem.message)
    )
