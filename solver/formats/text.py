"""Between a file's text and the lines that hold its rows."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from solver.formats.limits import MAX_LINE_LENGTH, MAX_LINES
from solver.formats.problems import LineError, Warn

Cells: TypeAlias = list[str]
Row: TypeAlias = tuple[int, Cells]
"""A line's number, and its cells."""

END = "#"

# A spreadsheet puts quotes and empty cells before the first character.
_MARGIN = r'\n(?:[^\S\n]|[",;])*+'
_END = re.compile(_MARGIN + END)
_COMMENT = re.compile(_MARGIN + "%.*")
_LEFTOVER = re.compile(_MARGIN + r"[^#\n]")
_FAILED_FORMULA = re.compile(r"#(?:N/A|REF!|VALUE!|NAME\?|NUM!|NULL!|DIV/0!)")
_HALF_DAY = re.compile(r":\d\d ?[AaPp][Mm]\b")
_TWELVE_HOURS = re.compile(r"\b(0?[1-9]|1[0-2]):(\d\d)(?::00)? ?([AaPp])[Mm]\b")


def read_lines(text: str, warn: Warn) -> list[str]:
    """The lines before the closing ``#``. Comments are left blank, so that the others keep their numbers."""
    # Not splitlines(), which also breaks at form feeds and the like, where no editor counts a line.
    text = "\n" + text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES + 1:
        raise LineError(f"the file has more than {MAX_LINES:,} lines, which is the limit")
    if "%" in text:
        text = _COMMENT.sub("\n", text)
    text = _before_the_end(text, warn)
    if _HALF_DAY.search(text):
        text = _TWELVE_HOURS.sub(_on_the_full_clock, text)
    lines = text.split("\n")[1:]
    if max(map(len, lines), default=0) > MAX_LINE_LENGTH:
        raise LineError(f"a line has more than {MAX_LINE_LENGTH:,} characters, which is the limit")
    return lines


def write_rows(rows: Iterable[str]) -> bytes:
    return "\n".join([*rows, END, ""]).encode()


def _before_the_end(text: str, warn: Warn) -> str:
    end = _END.search(text)
    if end is None:
        warn(None, "there is no closing #; check that the file is complete")
        return text
    line = text.count("\n", 0, end.end())
    if failure := _FAILED_FORMULA.match(text, end.end() - 1):
        raise LineError(f"the row starts with {failure[0]}, from a formula that failed", line)
    if first := _LEFTOVER.search(text, end.end()):
        count = sum(1 for _ in _LEFTOVER.finditer(text, end.end()))
        rows = "1 row is" if count == 1 else f"{count} rows are"
        warn(text.count("\n", 0, first.end()), f"{rows} ignored, since the # on line {line} ends the file")
    return text[: end.start()]


def _on_the_full_clock(time: re.Match[str]) -> str:
    return f"{int(time[1]) % 12 + 12 * (time[3] in 'Pp'):02}:{time[2]}"
