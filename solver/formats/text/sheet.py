"""One file as rows of cells, however it was saved."""

from collections.abc import Iterator
from itertools import islice, takewhile

from solver.formats import names
from solver.formats.problems import LineError, Warn, quoted
from solver.formats.text import dates, decimals, headings, separators, workbooks
from solver.formats.text.decoding import decode
from solver.formats.text.lines import Cells, Row, read_lines


class Sheet:
    """A file's rows of cells. Making one raises ``LineError`` if the file cannot be read at all."""

    def __init__(self, file: str, data: bytes, warn: Warn, code_page: str | None = None) -> None:
        self._file = file
        if workbooks.is_workbook(data):
            data = workbooks.Workbook(data).as_text(file)
        elif data.startswith(b"PK\x03\x04"):
            raise LineError("this is an archive or a damaged workbook, not text")
        self._lines, remarks = read_lines(decode(data, warn, code_page), warn)
        self._separator = self._find_separator(warn)
        self.header_line: int | None = None
        self.header: Cells = []
        self.skipped: list[Row] = []
        """The rows above the data that were taken as titles or headers."""
        self._skip_headings(warn)
        for line, remark in remarks.items():
            if not self.header and (header := headings.header_in(remark)):
                self.header_line, self.header = line, header
        if len(signs := decimals.currencies(self._lines)) > 1:
            warn(None, f"amounts are in {' and '.join(signs)}, but all are taken as of one currency")

    def dates(self) -> list[str]:
        return dates.written_in(self._file, self._lines)

    def swap_days_and_months(self) -> None:
        self._lines = dates.swapped(self._file, self._lines)

    def rows(self) -> Iterator[Row]:
        return self._split() if self._separator is None else self._tidied(self._separator)

    def _find_separator(self, warn: Warn) -> str | None:
        """Returns the separator, or None for a file in the official form, whose cells need no tidying."""
        if separators.is_plain("".join(self._lines)):
            return None
        if declared := separators.declared_separator(self._lines[0]):
            self._lines[0] = ""
        if first_column := separators.first_column(self._lines):
            self._lines, noted = first_column
            for line in noted:
                warn(line, "column A holds the whole line, so column B and any after it are ignored")
            return separators.find_separator(self._lines)
        return declared or separators.find_separator(self._lines)

    def _split(self) -> Iterator[Row]:
        if self._separator is None:
            return separators.plain_rows(self._lines)
        return separators.split_rows(
            self._lines, self._separator, dates_alone=self._file in names.FILES_OF_DATES_ALONE
        )

    def _skip_headings(self, warn: Warn) -> None:
        first = list(islice(self._split(), headings.ROWS_LOOKED_AT))
        count, self.header = headings.count_headings(self._file, first)
        self.skipped = first[:count]
        for line, cells in self.skipped:
            warn(line, f"{quoted(' '.join(cells).strip())} is taken as a title or a header, and skipped")
            self.header_line = line
        if count:
            above = first[count][0] - 1 if count < len(first) else len(self._lines)
            self._lines[:above] = [""] * above

    def _tidied(self, separator: str) -> Iterator[Row]:
        marks = decimals.marks_used(cells for _, cells in self._split())
        margin = self._empty_columns()
        for line, cells in self._split():
            try:
                yield line, [decimals.with_point(cell, marks, separator) for cell in cells[margin:]]
            except LineError as error:
                raise LineError(str(error), line) from None

    def _empty_columns(self) -> int:
        """Returns the number of empty columns to the left of the table."""
        margins = (len(list(takewhile("".__eq__, cells))) for _, cells in self._split())
        first = next(margins, 0)
        return first and min(first, min(margins, default=first))
