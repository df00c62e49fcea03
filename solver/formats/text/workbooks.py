"""Excel workbooks, whose sheets are turned into text and then read like any other file."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from functools import partial
from itertools import repeat
from typing import Any

from solver.formats import names
from solver.formats.limits import MAX_BYTES, MAX_CELLS, MAX_LINES, MAX_WORKBOOK_BYTES, MEGABYTE
from solver.formats.problems import InputError, LineError, quoted
from solver.formats.text.lines import END
from solver.formats.text.members import Member, zip_members
from solver.model.clock import HOUR

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_INDEX = "xl/workbook.xml"
_OTHER_KINDS = (b"application/vnd.oasis.opendocument.spreadsheet", b"xl/workbook.bin")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_TO_BE_CALCULATED = re.compile(rb"fullCalcOnLoad=.(?:1|true)")
_LARGEST_PIECE = 2 * MEGABYTE
"""The most bytes in anything that openpyxl loads whole: a row, a string, or a part such as the styles."""


def is_workbook(data: bytes) -> bool:
    if not data.startswith(_ZIP):
        return data.startswith(_OLD_EXCEL)
    # The names of a zip's own files stand at its end, and an OpenDocument's kind at its start.
    is_excel = _INDEX.encode() in data[-MEGABYTE:] or _OTHER_KINDS[1] in data[-MEGABYTE:]
    return _OTHER_KINDS[0] in data[:100] or (is_excel and _has_index(data))


def sheet_titles(data: bytes) -> list[str]:
    """Returns the titles of a workbook's sheets without reading the sheets."""
    from defusedxml.ElementTree import fromstring

    with _opening():
        index = _parts(data)[_INDEX]
        _check_pieces(index.path, index.size)
        return [each.get("name", "") for each in fromstring(index.read()).iterfind(".//{*}sheet")]


class Workbook:
    """An open Excel workbook. Making one raises ``LineError`` if the file is damaged or too large."""

    def __init__(self, data: bytes) -> None:
        import openpyxl  # seldom needed, and slow to import

        with _opening():
            copy, has_formulas = _vetted(data)
            load = partial(openpyxl.load_workbook, copy, read_only=True, keep_links=False)
            self._book = load(data_only=True)
            # openpyxl gives either the formulas or their saved values, so both need a reading of their own.
            self._formulas = load(data_only=False) if has_formulas else None
            self._awaits_calculation = bool(_TO_BE_CALCULATED.search(_parts(data)[_INDEX].read()))
        self._cells = 0

    def as_text(self, file: str) -> bytes:
        """Returns the sheet for a ROADEF file as text, with a line for each row."""
        with _opening():
            # The official form lets the window undo a swap of day and month that the spreadsheet made.
            # Seats that it took for a date must not come out looking like seats.
            text = self._text(self._sheet_for(file), iso_dates=file in (names.FLEET, names.POSITIONS))
        return f"{text}{END}".encode(errors="replace")

    def filled_sheets(self) -> list[str]:
        """Returns the titles of the visible sheets that hold anything."""
        with _opening():
            return [sheet.title for sheet in self._book.worksheets if self._is_filled(sheet)]

    def sheet_as_csv(self, title: str) -> bytes:
        """Returns a sheet as CSV with ISO dates, with a line for each row."""
        with _opening():
            return self._text(self._book[title], iso_dates=True).encode(errors="replace")

    def _text(self, sheet: Any, iso_dates: bool) -> str:
        text = io.StringIO()
        writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
        for row, formulas in zip(self._rows(sheet), self._formula_cells(sheet), strict=False):
            self._require_values(row, formulas)
            writer.writerow([_show(cell, iso_dates, self._book.epoch) for cell in _filled(row)])
            if text.tell() > MAX_BYTES:
                raise LineError(f"the sheet holds more than {MAX_BYTES // MEGABYTE} MB, which is the limit")
        return text.getvalue()

    def _is_filled(self, sheet: Any) -> bool:
        return sheet.sheet_state == "visible" and any(map(_filled, self._rows(sheet)))

    def _formula_cells(self, sheet: Any) -> Iterator[list[Any]]:
        """Returns the cells with formulas in each row, one row after another."""
        if self._formulas is None:
            return repeat([])
        written = self._formulas[sheet.title]
        written.reset_dimensions()
        return ([cell for cell in row if cell.data_type == "f"] for row in written.iter_rows())

    def _require_values(self, row: tuple[Any, ...], formulas: list[Any]) -> None:
        """Raises ``LineError`` for a formula that was never calculated, and so has no value or a zero."""
        for formula in formulas:
            saved = row[formula.column - 1]
            is_missing = saved.value is None and saved.data_type != "str"
            if is_missing or (self._awaits_calculation and saved.value in (0, time(), timedelta())):
                raise LineError(
                    f"the formula in cell {formula.coordinate} was never calculated; open the workbook in a "
                    "spreadsheet, recalculate it and save it, or type the value",
                    formula.row,
                )

    def _sheet_for(self, file: str) -> Any:
        sheets = [sheet for sheet in self._book.worksheets if names.sheet_name(sheet.title) == file]
        sheets = sheets or list(filter(self._is_filled, self._book.worksheets))
        if len(sheets) > 1:
            titles = ", ".join(quoted(sheet.title) for sheet in sheets[:10])
            raise LineError(
                f"the workbook has the sheets {titles}; name one of them {file.partition('.')[0]}"
            )
        return (sheets or self._book.worksheets)[0]

    def _rows(self, sheet: Any) -> Iterator[tuple[Any, ...]]:
        sheet.reset_dimensions()  # some programs declare them wrong, and rows would be lost
        for number, row in enumerate(sheet.iter_rows(), start=1):
            self._cells += len(row)
            if number > MAX_LINES:
                raise LineError(f"the sheet has more than {MAX_LINES:,} rows, which is the limit")
            if self._cells > MAX_CELLS:
                raise LineError(f"the workbook has more than {MAX_CELLS:,} cells, which is the limit")
            yield row


def _filled(row: tuple[Any, ...]) -> tuple[Any, ...]:
    """Returns the row without the empty cells at its end."""
    return row[: max((place for place, cell in enumerate(row, start=1) if cell.value is not None), default=0)]


@contextmanager
def _opening() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which do not matter here
            yield
    except (LineError, MemoryError):
        raise
    except InputError as error:
        raise LineError(error.problems[0].message) from None
    except Exception as error:  # openpyxl raises whatever its parsers happen to
        raise LineError("the workbook is damaged or incomplete") from error


def _has_index(data: bytes) -> bool:
    """Says whether the zip has a workbook's index, which an archive that only contains a workbook lacks."""
    try:
        with _opening():
            return any(part.path in (_INDEX, _OTHER_KINDS[1].decode()) for part in zip_members("", data))
    except LineError:
        return False


def _parts(data: bytes) -> dict[str, Member]:
    parts = {} if data.startswith(_OLD_EXCEL) else {part.path: part for part in zip_members("", data)}
    if _INDEX not in parts:
        raise LineError("this kind of workbook cannot be read; save it as .xlsx with no password, or as text")
    return parts


def _vetted(data: bytes) -> tuple[io.BytesIO, bool]:
    """Returns a copy of the data parts, each within its declared size, and whether any has formulas."""
    parts = [part for path, part in _parts(data).items() if path.endswith((".xml", ".rels"))]
    parts = [part for part in parts if not part.path.startswith(("xl/calcChain", "xl/pivotCache"))]
    if sum(part.size for part in parts) > MAX_WORKBOOK_BYTES:
        limit = MAX_WORKBOOK_BYTES // MEGABYTE
        raise LineError(f"the workbook unpacks to more than {limit} MB, which is the limit")
    copy, has_formulas = io.BytesIO(), False
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for part in parts:
            content = part.read()
            _check_pieces(part.path, _longest_piece(part.path, content))
            archive.writestr(part.path, content)
            has_formulas = has_formulas or bool(_FORMULA.search(content))
    return copy, has_formulas


def _longest_piece(path: str, content: bytes) -> int:
    """Returns the bytes that must be parsed at once. It is 0 for sheets and strings within the limit."""
    if not path.startswith(("xl/worksheets/", "xl/sharedStrings")):
        return len(content)
    closing, start = b"row>" if path.startswith("xl/worksheets/") else b"si>", 0
    while len(content) - start > _LARGEST_PIECE:
        last = content.rfind(closing, start + 1, start + _LARGEST_PIECE)
        if last < 0:
            return len(content) - start
        start = last
    return 0


def _check_pieces(path: str, longest: int) -> None:
    if longest > _LARGEST_PIECE:
        limit = _LARGEST_PIECE // MEGABYTE
        raise LineError(
            f"{quoted(path)} in the workbook has over {limit} MB in one piece, which is the limit"
        )


def _show(cell: Any, iso_dates: bool, epoch: datetime) -> str:
    match value := cell.value:
        case None:
            return ""
        case datetime() if value.year == max(epoch.year, 1900):
            # This is a time of 24:00 or later. Day 1 is 1 January 1900, or 2 January in the 1904 date system.
            return f"{_show_time(value.time())}+{value.timetuple().tm_yday - (epoch.year == 1904)}"
        case datetime():
            official = 2000 <= value.year <= 2099 and not iso_dates
            day = f"{value:%d/%m/%y}" if official else value.date().isoformat()
            has_time = value.time() != time() or "h" in cell.number_format.lower()
            return f"{day} {_show_time(value.time())}" if has_time else day
        case time():
            return _show_time(value)
        case timedelta():
            return _show_seconds(value.total_seconds())
        case float():
            return f"{value:.0f}" if value.is_integer() else _show_fraction(value)
    return " ".join(str(value).split())


def _show_fraction(value: float) -> str:
    """Returns a fraction as text, but never with three decimals, which could be taken for thousands."""
    return f"{value}0" if len(str(value).partition(".")[2]) == 3 and "e" not in str(value) else str(value)


def _show_time(value: time) -> str:
    return _show_seconds((value.hour * HOUR + value.minute) * 60 + value.second + value.microsecond / 1e6)


def _show_seconds(total: float) -> str:
    minutes, seconds = divmod(round(total), 60)
    return f"{minutes // HOUR:02}:{minutes % HOUR:02}" + (f":{seconds:02}" if seconds else "")
