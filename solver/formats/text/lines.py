"""Splitting a file's text into the lines that hold its rows, and joining rows into a file."""

import re
from collections.abc import Iterable
from itertools import islice, takewhile
from typing import NamedTuple, TypeAlias

from solver.formats.limits import MAX_LINE_LENGTH, MAX_LINES, MAX_REMARKS
from solver.formats.problems import LineError, Warn, quoted
from solver.formats.text.spelling import respelt

Cells: TypeAlias = list[str]
Row: TypeAlias = tuple[int, Cells]
"""A line's number, and its cells."""

END = "#"
SKIPPED_REMARK = "is taken as a header or a comment, and skipped"

# A spreadsheet puts quotes and empty cells before the first character.
_MARGIN = r'\n(?:[^\S\n]|[",;])*+'
_MARKED = re.compile(_MARGIN + "(#.*)")
_BARE_END = re.compile(r'#[\s",;]*(?:(?:end|eof|fin)\b(?: of \w+)?\W*)?', re.IGNORECASE)
_FIGURE = re.compile(r'[\s",;]-?\d')
_COMMENT = re.compile(_MARGIN + "%.*")
_LEFTOVER = re.compile(_MARGIN + r"[^#\n]")
_FAILED_FORMULA = re.compile(r"#(?:N/A|REF!|VALUE!|NAME\?|NUM!|NULL!|DIV/0!)")


class Lines(NamedTuple):
    rows: list[str]
    """The lines before the closing ``#``. Comments are left blank, so that the line numbers stay right."""
    remarks: dict[int, str]
    """The text after each ``#`` above the data, which may be a header, by its line number."""


def read_lines(text: str, warn: Warn) -> Lines:
    """Splits a file's text into lines, up to its closing ``#`` and with its comments blanked."""
    # splitlines() would also break at form feeds and the like, where no editor counts a line.
    text = "\n" + text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES + 1:
        raise LineError(f"the file has more than {MAX_LINES:,} lines, which is the limit")
    if "%" in text:
        text = _COMMENT.sub("\n", text)
    text, remarks = _without_remarks(text, warn)
    lines = respelt(_before_the_end(text, warn)).split("\n")[1:]
    if max(map(len, lines), default=0) > MAX_LINE_LENGTH:
        raise LineError(f"a line has more than {MAX_LINE_LENGTH:,} characters, which is the limit")
    return Lines(lines, remarks)


def write_rows(rows: Iterable[str]) -> bytes:
    return "\n".join([*rows, END, ""]).encode()


def _without_remarks(text: str, warn: Warn) -> tuple[str, dict[int, str]]:
    """Blanks each ``#`` comment that has data below it. Any other ``#`` still ends the file."""
    worded = takewhile(lambda mark: not _ends_the_file(mark[1]), _MARKED.finditer(text))
    marked = list(islice(worded, MAX_REMARKS + 1))
    if len(marked) > MAX_REMARKS:
        raise LineError(
            f"more than {MAX_REMARKS:,} lines start with #, which is the limit; use % for comments"
        )
    if not marked:
        return text, {}
    closing = _MARKED.search(text, marked[-1].end())
    ends = [*(mark.start() for mark in marked[1:]), closing.start() if closing else len(text)]
    blocks = [text[: marked[0].start()], *(text[m.end() : end] for m, end in zip(marked, ends, strict=True))]
    # Words with no figure below the data are somebody's notes, and no reason to read on.
    first = next((place for place, block in enumerate(blocks) if _LEFTOVER.search(block)), 0)
    last = max((place for place, block in enumerate(blocks) if _FIGURE.search(block)), default=first)
    line = 0
    remarks: dict[int, str] = {}
    for place, mark in enumerate(marked[:last]):
        line += blocks[place].count("\n") + 1
        warn(line, f"{quoted(mark[1])} {SKIPPED_REMARK}, since rows follow it; only a bare # ends a file")
        if not _FIGURE.search(blocks[place]) and len(remarks) == place:
            remarks[line] = mark[1].removeprefix(END)
    return "\n".join(blocks[: last + 1]) + text[ends[last - 1] if last else marked[0].start() :], remarks


def _ends_the_file(marked: str) -> bool:
    return bool(_BARE_END.fullmatch(marked) or _FAILED_FORMULA.match(marked))


def _before_the_end(text: str, warn: Warn) -> str:
    end = _MARKED.search(text)
    if end is None:
        warn(None, "there is no closing #; check that the file is complete")
        return text
    line = text.count("\n", 0, end.end())
    if failure := _FAILED_FORMULA.match(end[1]):
        raise LineError(f"the row starts with {failure[0]}, from a formula that failed", line)
    if first := _LEFTOVER.search(text, end.end()):
        count = sum(1 for _ in _LEFTOVER.finditer(text, end.end()))
        rows = "1 row is" if count == 1 else f"{count} rows are"
        warn(text.count("\n", 0, first.end()), f"{rows} ignored, since the # on line {line} ends the file")
    return text[: end.start()]
