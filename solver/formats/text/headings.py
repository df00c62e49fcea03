"""Titles and headers above the data. A row that could be data with a mistake in it is neither."""

import re
from itertools import pairwise, takewhile

from solver.formats import names
from solver.formats.problems import quoted
from solver.formats.text.lines import END, Cells, Row
from solver.formats.text.separators import VALUE

ROWS_LOOKED_AT = 40

_MOST_HEADINGS = 10
_COLUMN_WORDS = re.compile(
    "(?:aircraft|airport|allowance|alpha|arr|arrival|band|base|bay|beta|booking|cabin|calendar|cap|capacity"
    "|class|close|code|config|cost|count|crew|cruise|cut|cycle|date|day|delay|dep|departure|dest|destination"
    "|distance|duration|duty|end|exponent|family|fare|fleet|flight|flt|from|fuel|gamma|hour|id|itinerary|key"
    "|kind|leg|length|limit|maint|maintenance|max|min|minute|model|name|no|nr|num|number|open|orig|origin"
    "|passenger|pax|prev|previous|price|range|registration|rest|round|rule|seat|setting|start|station|std|sta"
    "|tail|time|to|transit|turn|turnround|type|until|value|visit|what|window)s?"
)
_TITLE_WORDS = re.compile(
    "(?:booking|configuration|data|disruption|distance|export|exported|generated|instance|list|plan|report"
    "|roadef|scenario|schedule|sheet|table|timetable|week)s?"
)
_SAME_COLUMN = {
    "from": "origin",
    "orig": "origin",
    "to": "destination",
    "dest": "destination",
    "dep": "departure",
    "arr": "arrival",
    "pax": "passengers",
    "count": "passengers",
    "tail": "aircraft",
    "flight": "number",
    "flight number": "number",
}
_AIRPORT = re.compile(r"(?!STD|STA)[A-Z]{3}")
_CODE = re.compile(r"[A-Z]{1,4}")


def count_headings(file: str, rows: list[Row]) -> tuple[int, Cells]:
    """Returns how many of the first rows are not data, and the header among them, if any."""
    filled = [[cell for cell in cells if cell] for _, cells in rows]
    above_data = list(takewhile(lambda cells: not _is_plainly_data(cells), filled[:_MOST_HEADINGS]))
    headers = [place for place, cells in enumerate(above_data) if _is_header(cells)]
    count = headers[-1] + 1 if headers else 0
    if any(_is_like_the_data(cells, filled[count:]) for cells in filled[:count]):
        return 0, []  # a header in the midst of the data is an error, and no reason to skip what is above it
    while count < len(above_data) and (
        _is_title(file, filled[count]) or _is_foreign(file, filled[count], filled[count + 1 :])
    ):
        count += 1
    return count, max((filled[place] for place in headers), key=len, default=[])


def header_in(remark: str) -> Cells:
    """Returns the column names in the text after a ``#``, or none if it is some other comment."""
    parts = re.split(r"[,;\t]", remark) if re.search(r"[,;\t]", remark) else remark.split()
    cells = [cell for part in parts if (cell := part.strip(' "'))]
    return cells if _is_header(cells) else []


def misplaced_column(header: Cells, expected: tuple[str, ...]) -> str | None:
    """Returns an error message if the header has the expected columns in another order."""
    found = [_column(cell) for cell in header]
    places = [found.index(column) for column in map(_column, expected) if found.count(column) == 1]
    for first, second in pairwise(places):
        if second < first:
            return (
                f"the header has {quoted(header[second])} before {quoted(header[first])}, "
                f"but the columns must be in the order {', '.join(expected)}"
            )
    return None


def _is_plainly_data(cells: Cells) -> bool:
    return bool(VALUE.fullmatch(cells[0])) or sum(1 for cell in cells if VALUE.fullmatch(cell)) > 3


def _is_like_the_data(cells: Cells, below: list[Cells]) -> bool:
    shape = [bool(VALUE.fullmatch(cell)) for cell in cells]
    return any(shape) and any(
        shape == [bool(VALUE.fullmatch(cell)) for cell in row] and not set(cells).isdisjoint(row)
        for row in below
    )


def _is_header(cells: Cells) -> bool:
    # DAY is Dayton, unless the whole row is in capitals.
    if any(map(_AIRPORT.fullmatch, cells)) and not "".join(cells).isupper():
        return False
    known = sum(1 for cell in cells if any(map(_COLUMN_WORDS.fullmatch, _words(cell))))
    return known >= 2 and 2 * known > len(cells) and not any(map(VALUE.fullmatch, cells))


def _is_title(file: str, cells: Cells) -> bool:
    """Says whether a row is a title such as ``Flights, week 2``: mostly words, one naming the content."""
    words = " ".join(cells).split()
    if not words[0][0].isupper() or 2 * sum(word[0].isdigit() for word in words) > len(words):
        return False
    # The subject of alt_flights.csv is "flights". That of crews.csv is not "crew", which may start a row.
    subject = file.partition(".")[0].rpartition("_")[2]
    spelt = [word.strip(",.:()").lower() for word in words]
    return any(_TITLE_WORDS.fullmatch(word) or word in (subject, file, f"{subject}s") for word in spelt)


def _is_foreign(file: str, cells: Cells, below: list[Cells]) -> bool:
    """Says whether a row is a heading in another language. Official rows have a figure or a code."""
    words = " ".join(cells).split()
    return (
        file in names.OFFICIAL_FILES
        and len(words) > 1
        and not any(word[0].isdigit() or END in word or _CODE.fullmatch(word) for word in words)
        and any(VALUE.fullmatch(cell) for row in below for cell in row)
        and not any(map(VALUE.fullmatch, cells))
        and set(cells).isdisjoint(cell for row in below for cell in row)
    )


def _column(name: str) -> str:
    spelt = " ".join(_words(name))
    return _SAME_COLUMN.get(spelt, spelt)


def _words(text: str) -> list[str]:
    """Returns the words in lower case, also splitting ``flightNumber`` and ``flight_number``."""
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", text)]
