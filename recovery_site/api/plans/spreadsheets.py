"""Rows as CSV and as a workbook, in which nobody's text can become a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from rest_framework.serializers import Serializer

from recovery_site.api.fields import MomentField
from recovery_site.instances import display
from solver.model import as_datetime

Sheet: TypeAlias = Iterable[Sequence[Any]]
"""The headings, then the rows."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def sheet_of(columns: type[Serializer], rows: Iterable[Any]) -> Iterator[Sequence[Any]]:
    """Yields the headings and rows of the API's fields, with times that a spreadsheet can calculate with.

    A cell's time cannot have a zone, so an airline's day keeps the API's text with its offset.
    """
    fields = columns().fields
    if display.current().is_airline:
        yield list(fields)
        yield from (list(row.values()) for row in columns(list(rows), many=True).data)
        return
    moments = {name for name, field in fields.items() if isinstance(field, MomentField)}
    names = list(fields)
    yield names
    for row in rows:
        values = ((name, getattr(row, name)) for name in names)
        yield [
            as_datetime(value) if name in moments and value is not None else value for name, value in values
        ]


def write_csv(sheet: Sheet) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_defused(value) for value in row] for row in sheet)
    # Without the byte-order mark, Excel reads the file in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def _defused(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def write_workbook(sheets: Mapping[str, Sheet], heading: str = "") -> bytes:
    """Returns the sheets as an Excel workbook. ``heading`` is printed at the top of every page."""
    # This import is here so that a fresh server's first page does not wait for it.
    from xlsxwriter import Workbook

    file = io.BytesIO()
    options = {
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "default_date_format": "yyyy-mm-dd hh:mm",
        "in_memory": True,
    }
    with Workbook(file, options) as workbook:
        bold = workbook.add_format({"bold": True})
        for title, rows in sheets.items():
            worksheet = workbook.add_worksheet(title)
            # In a header, & starts a code unless it is doubled, and Excel allows 255 characters in all.
            worksheet.set_header(f"&L{heading[:120].replace('&', '&&')}&R&A")
            _fill(worksheet, rows, bold)
    return file.getvalue()


def _fill(worksheet: Any, sheet: Sheet, heading_format: Any) -> None:
    headings, *rows = sheet
    # Whatever the options, write() takes "{=...}" for an array formula.
    worksheet.add_write_handler(str, lambda worksheet, *cell: worksheet.write_string(*cell))
    worksheet.write_row(0, 0, headings, heading_format)
    for place, row in enumerate(rows, start=1):
        worksheet.write_row(place, 0, row)
    for place, column in enumerate(zip(headings, *rows[:200], strict=True)):
        worksheet.set_column(place, place, min(60, 3 + max(len(str(value)) for value in column)))
    worksheet.freeze_panes(1, 0)
    worksheet.autofilter(0, 0, len(rows), len(headings) - 1)
