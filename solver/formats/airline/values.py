"""The names and figures in an airline's cells. A cell that cannot be read raises ``LineError``."""

import re
from functools import lru_cache

from solver.formats.limits import MAX_NAME_LENGTH
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells

_NOTHING = {"na", "n/a", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "?", "null", "nan", "none", "tba", "tbd"}
_YES, _NO = {"yes", "y", "true", "1", "x", "1.0"}, {"no", "n", "false", "0", "", "-", "0.0"}
# No name may start with a sign, or a spreadsheet would take it for a formula.
_NAME = re.compile(r"[^\W_][\w ./#()+-]*")
_AIRPORT = re.compile(r"[A-Z0-9]{3,4}")
_CARRIER = re.compile(r"[A-Z]{3}(?= ?\d)|[A-Z][A-Z0-9](?=[ -]?\d)|\d[A-Z](?=[ -]?\d)")
_WHOLE_NUMBER = re.compile(r"(\d+)\.0+")

_remembered = lru_cache(maxsize=1 << 15)


def given(cell: str) -> str:
    """Returns the cell, or nothing if it only says that there is no value."""
    return "" if cell.lower() in _NOTHING else cell


@_remembered
def label(cell: str, what: str) -> str:
    """Reads a name that may have several words, such as a flight's."""
    if not cell:
        raise LineError(f"{what} is missing")
    if len(cell) > MAX_NAME_LENGTH or not _NAME.fullmatch(cell):
        rule = f"be up to {MAX_NAME_LENGTH} letters and digits, with only blanks or . / - _ among them"
        raise LineError(f"{what} must {rule}, not {quoted(cell)}")
    return whole[1] if (whole := _WHOLE_NUMBER.fullmatch(cell)) else cell


def type_name(cell: str) -> str:
    """Reads the name of an aircraft type, which may be any text that a spreadsheet takes for text."""
    if len(cell) > MAX_NAME_LENGTH or not (cell[0].isalnum() and cell.isprintable()):
        rule = f"start with a letter or a digit, and have up to {MAX_NAME_LENGTH} characters"
        raise LineError(f"the type must {rule}, not {quoted(cell)}")
    return whole[1] if (whole := _WHOLE_NUMBER.fullmatch(cell)) else cell


def word(cell: str, what: str) -> str:
    """Reads a name of one word, such as a tail's. Hyphens take the place of blanks."""
    return label(cell, what).replace(" ", "-")


@_remembered
def airport(cell: str, what: str) -> str:
    if not cell:
        raise LineError(f"{what} is missing")
    if not _AIRPORT.fullmatch(code := cell.upper()):
        raise LineError(f"{what} must be an IATA or ICAO code, such as JFK or KJFK, not {quoted(cell)}")
    return code


def listed(cell: str) -> list[str]:
    """Returns the entries of a cell such as ``LCY, FLR``."""
    return re.findall(r"[^\s,;|/]+", given(cell))


def yes_or_no(cell: str, what: str) -> bool:
    """Reads ``yes`` or ``no``. An empty cell is no."""
    if cell.lower() not in _YES | _NO:
        raise LineError(f"{what} must be yes or no, not {quoted(cell)}")
    return cell.lower() in _YES


def count(cell: str, what: str, highest: int) -> int | None:
    """Reads a whole number, or gives None for an empty cell."""
    return cells.whole(cell, what, 0, highest) if given(cell) else None


def comparable(name: str) -> str:
    """Returns a name without what people vary in it, so that ``b6 98`` finds ``B698``."""
    return name.replace(" ", "").upper()


@_remembered
def carrier_of(designator: str) -> str:
    """Returns the carrier's code at the start of a flight's designator, if there is one."""
    found = _CARRIER.match(designator.upper())
    return found[0] if found else ""


def show_number(value: float) -> str:
    """Returns a number that reads back the same. It never has three decimals, which could be thousands."""
    text = repr(float(value)).removesuffix(".0")
    return f"{text}0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text
