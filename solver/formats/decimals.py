"""Decimal commas and marks between thousands. The file's other numbers say which ``1,250`` is."""

import re
from collections.abc import Iterable

from solver.formats.problems import LineError, quoted
from solver.formats.text import Cells

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_DECIMAL = re.compile(r"[+-]?\d+([.,])\d+(?:[eE][+-]?\d+|%)?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,'\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")


def decimal_marks(rows: Iterable[Cells]) -> set[str]:
    """Those that the file uses beyond doubt."""
    marks = set()
    for row in rows:
        for cell in row:
            if ("," in cell or "." in cell) and not _EITHER.fullmatch(cell):
                if decimal := _DECIMAL.fullmatch(cell):
                    marks.add(decimal[1])
                elif (grouped := _GROUPED.fullmatch(cell)) and grouped[3]:
                    marks.add(grouped[3])
    return marks


def with_point(cell: str, marks: set[str], separator: str) -> str:
    """A number as the official files write it. Anything else is left as it is."""
    if cell.isalnum():
        return cell
    if either := _EITHER.fullmatch(cell):
        # Semicolons come from the countries that write decimal commas.
        if (marks or {"," if separator == ";" else "."}) != {either[1]}:
            raise LineError(
                f"{quoted(cell)} could be a decimal or thousands; "
                f"write it as {cell}0 or as {cell.replace(either[1], '')}"
            )
    elif grouped := _GROUPED.fullmatch(cell):
        return grouped[1].replace(grouped[2], "") + (f".{grouped[4]}" if grouped[4] else "")
    return cell.replace(",", ".") if "," in cell and _DECIMAL.fullmatch(cell) else cell
