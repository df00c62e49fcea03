"""Decimal commas and marks between thousands. The file's other numbers say which ``1,250`` is."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from solver.formats.problems import LineError, quoted
from solver.formats.text.cells import CURRENCY_SIGNS, without_currency
from solver.formats.text.lines import Cells

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+(?:[eE][+-]?\d+|%)?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,'\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")


class Marks(NamedTuple):
    """The marks that a file uses beyond doubt."""

    decimal: set[str]
    thousands: set[str]


def marks_used(rows: Iterable[Cells]) -> Marks:
    marks = Marks(set(), set())
    for row in rows:
        for cell in row:
            if ("," in cell or "." in cell) and not _EITHER.fullmatch(number := without_currency(cell)):
                if decimal := _DECIMAL.fullmatch(number):
                    marks.decimal.add(decimal[1])
                elif grouped := _GROUPED.fullmatch(number):
                    marks.thousands.add(grouped[2])
                    marks.decimal.update(grouped[3] or "")
    return marks


def with_point(cell: str, marks: Marks, separator: str) -> str:
    """Returns a number as the official files write it, keeping any currency sign. Other text is unchanged."""
    if cell.isalnum():
        return cell
    number = without_currency(cell)
    return cell.replace(number, _with_point(number, marks, separator))


def currencies(lines: list[str]) -> list[str]:
    text = "\n".join(lines)
    return [
        sign for sign in CURRENCY_SIGNS if sign in text and re.search(rf"[{sign}] ?\d|\d ?[{sign}]", text)
    ]


def _with_point(number: str, marks: Marks, separator: str) -> str:
    if either := _EITHER.fullmatch(number):
        mark = either[1]
        if mark in marks.thousands - marks.decimal:
            return number.replace(mark, "")
        # Semicolons come from the countries that write decimal commas.
        if (marks.decimal or {"," if separator == ";" else "."}) != {mark} or mark in marks.thousands:
            raise LineError(
                f"{quoted(number)} could be a decimal or thousands; "
                f"write it as {number}0 or as {number.replace(mark, '')}"
            )
    elif grouped := _GROUPED.fullmatch(number):
        return grouped[1].replace(grouped[2], "") + (f".{grouped[4]}" if grouped[4] else "")
    return number.replace(",", ".") if "," in number and _DECIMAL.fullmatch(number) else number
