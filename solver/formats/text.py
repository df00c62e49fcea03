"""Between a file's bytes and its rows of cells. Encodings, line ends and separators are known here alone."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from solver.formats.limits import MAX_LINE_LENGTH, MAX_LINES
from solver.formats.problems import LineError

Cells: TypeAlias = list[str]
Warn: TypeAlias = Callable[[int | None, str], None]

END = "#"

_DELIMITED = re.compile(r"[,;]($|.*[,;])")
"""A first cell that is a whole row, or that ends in a separator."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark begins the same
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_rows(data: bytes, warn: Warn) -> Iterator[tuple[int, Cells]]:
    """The line number and cells of each row before the closing ``#``."""
    lines = enumerate(_lines(_decode(data, warn)), start=1)
    for number, line in lines:
        cells = line.split()
        if not cells or cells[0].startswith("%"):
            continue
        if cells[0].startswith(END):
            _warn_of_leftovers(number, lines, warn)
            return
        if number == 1 and _DELIMITED.search(cells[0]):
            raise LineError("fields must be separated by blanks or tabs, not by commas or semicolons")
        yield number, cells
    warn(None, "there is no closing #; check that the file is complete")


def write_rows(rows: Iterable[str]) -> bytes:
    return "\n".join([*rows, END, ""]).encode()


def _decode(data: bytes, warn: Warn) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise LineError("this is a workbook or an archive; save it as text")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise LineError(f"the text is damaged: it starts as {encoding} but does not go on so") from None
        warn(None, "the text is not UTF-8 and was read as Windows-1252; check names with accents")
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise LineError("this is not a text file")
    return text


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of the first character.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data.find(b"\0", 0, 2), "utf-8")


def _lines(text: str) -> list[str]:
    # Not splitlines(), which also breaks at form feeds and the like, where no editor counts a line.
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise LineError(f"the file has more than {MAX_LINES:,} lines, which is the limit")
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_LINE_LENGTH:
        raise LineError(f"a line has more than {MAX_LINE_LENGTH:,} characters, which is the limit")
    return lines


def _warn_of_leftovers(end: int, rest: Iterable[tuple[int, str]], warn: Warn) -> None:
    numbers = [number for number, line in rest if line.strip() and not line.lstrip().startswith((END, "%"))]
    if numbers:
        rows = "1 row is" if len(numbers) == 1 else f"{len(numbers)} rows are"
        warn(numbers[0], f"{rows} ignored, since the # on line {end} ends the file")
