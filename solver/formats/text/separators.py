"""Splitting lines into cells at blanks, tabs, commas or semicolons, with quotes and padding."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from operator import itemgetter

from solver.formats.problems import LineError
from solver.formats.text.lines import Cells, Row

BLANKS = " "
"""The separator that stands for any run of blanks and tabs, as in the official files."""

VALUE = re.compile(r"[+-]?[.,]?\d[\d/:+.-]*(?:,\d+)?%?", re.ASCII)
"""Matches roughly a number, a date, a time or seats, which data has and headings lack."""

_SAMPLE_ROWS = 50
_DECLARED = re.compile(r'"?sep=([,;\t])', re.IGNORECASE)
_WORD = re.compile(r"[^\s,;]+")
_QUOTED_OR_BARE = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_DATE_AND_TIME = re.compile(r"(\d+[/.-]\d+[/.-]\d+)(?: +|T)(\d\d?:\d\d\S*)")
_TIME = re.compile(r"\d+:\d\d")
_NO_SECONDS = re.compile(r"(\d+:\d\d):00")
_MIDNIGHT = re.compile(r"0?0:00(?::00)?")


def is_plain(text: str) -> bool:
    """Says whether blanks alone separate the cells, so that none of them needs tidying."""
    return not any(mark in text for mark in ',;"\t')


def plain_rows(lines: list[str]) -> Iterator[Row]:
    return filter(itemgetter(1), enumerate(map(str.split, lines), start=1))


def declared_separator(line: str) -> str | None:
    """Returns the separator that a line such as Excel's ``sep=;`` declares, if it declares one."""
    declared = _DECLARED.match(line)
    return declared[1] if declared else None


def first_column(lines: list[str]) -> tuple[list[str], list[int]] | None:
    """Returns the lines of a sheet that has them whole in its first column, and the rows that have notes.

    Returns None for any other file.
    """
    sample = list(islice(filter(str.strip, lines), _SAMPLE_ROWS))
    separator = next((each for each in ";," if _has_whole_lines(sample, each)), None)
    if separator is None:
        return None
    whole, noted = [""] * len(lines), []
    for number, cells in delimited_rows(lines, separator):
        whole[number - 1] = " ".join("".join(cells[:1]).splitlines())
        if any(map(str.strip, cells[1:])):
            noted.append(number)
    return whole, noted


def _has_whole_lines(sample: list[str], separator: str) -> bool:
    try:
        rows = [[cell.strip() for cell in cells] for _, cells in delimited_rows(sample, separator) if cells]
    except LineError:
        return False
    whole = [row for row in rows if len(words := _WORD.findall(row[0])) > 2 and _has_value(words)]
    if 2 * len(whole) <= len(rows) or any(len(row[0].split()) < 2 and _has_value(row[1:]) for row in rows):
        return False
    # The separator could be part of a name or a decimal comma, unless it shows that it parts cells.
    return any(line.startswith('"') or line.rstrip().endswith(separator) for line in sample) or any(
        len(row) > 1 and row[1][:1].isalpha() and " " in row[0] and _has_value(row[0].split()[-1:])
        for row in whole
    )


def _has_value(cells: Cells) -> bool:
    return any(map(VALUE.fullmatch, cells))


def find_separator(lines: list[str]) -> str:
    """Returns the separator that best fits the first rows. A lone comma may be part of a name."""
    sample = list(islice(filter(str.strip, lines), _SAMPLE_ROWS))
    candidates = ["\t"] * _is_grid_of_tabs(sample) + [BLANKS, ";", ","]
    return max(candidates, key=lambda separator: _sense(sample, separator))


def split_rows(lines: list[str], separator: str, *, dates_alone: bool = False) -> Iterator[Row]:
    """Yields the rows that hold something. An empty cell keeps its place, so that no later one moves.

    ``dates_alone`` is for files in which no time follows a date, to drop the midnight that exports add.
    """
    rows = rows_between_blanks(lines) if separator == BLANKS else delimited_rows(lines, separator)
    for number, cells in rows:
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) == 1:  # a spreadsheet opens an official file with each line in one cell
            yield number, cells[0].split()
        elif cells:
            yield number, _dates_apart_from_times(cells, dates_alone)


def rows_between_blanks(lines: Iterable[str]) -> Iterator[Row]:
    """Yields the words of each line. Quotes keep several words in one cell."""
    for number, line in enumerate(lines, start=1):
        yield number, [bare or inside.replace('""', '"') for inside, bare in _QUOTED_OR_BARE.findall(line)]


def delimited_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Yields the cells of each row as they are written, with the number of its first line."""
    padding = re.compile(rf'" +(?={separator}|$)')
    unpadded = ((padding.sub('"', line) if '" ' in line else line) + "\n" for line in lines)
    reader = csv.reader(unpadded, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise LineError("a quote is not closed at the end of its cell", number) from None


def _dates_apart_from_times(cells: Cells, dates_alone: bool) -> Cells:
    parted = []
    for cell, following in zip(cells, [*cells[1:], ""], strict=True):
        if ":" not in cell:
            parted.append(cell)
        elif both := _DATE_AND_TIME.fullmatch(cell):
            is_filler = _MIDNIGHT.fullmatch(both[2]) and (dates_alone or _TIME.match(following))
            parted += [both[1]] if is_filler else both.groups()
        else:
            parted.append(time[1] if (time := _NO_SECONDS.fullmatch(cell)) else cell)
    return parted


def _is_grid_of_tabs(sample: list[str]) -> bool:
    """Says whether tabs separate cells as a spreadsheet writes them, and do not merely align columns."""
    rows = [line.split("\t") for line in sample]
    if len(rows) < 2 or len(set(map(len, rows))) > 1 or len(rows[0]) == 1:
        return False
    filled = "".join("x" if any(map(str.strip, column)) else " " for column in zip(*rows, strict=True))
    return " " not in filled.strip()


def _sense(sample: list[str], separator: str) -> tuple[int, int, int]:
    """Scores a separator by the values that it gives, then the single words, then the fewest other cells."""
    cells: Cells = []
    for line in sample:
        try:
            cells += [cell for _, row in split_rows([line], separator) for cell in row if cell]
        except LineError:
            continue
    values = sum(1 for cell in cells if VALUE.fullmatch(cell))
    words = sum(1 for cell in cells if VALUE.fullmatch(cell) or _WORD.fullmatch(cell))
    return values, words, words - len(cells)
