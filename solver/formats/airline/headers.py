"""Finding a table's columns by their headers, however these are spelt."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TypeAlias

from solver.formats.airline.choices import Times

Columns: TypeAlias = Mapping[str, str]
"""Each field with its other headers, between blanks, as ``spelling`` gives them. Earlier ones win.

The field's own name comes first, unless the list places it.
"""

LEG_COLUMNS: Columns = {
    "flight": "flightnumber flightno flightnum flightnr flt fltno fltnum fltnr fltnumber flightdesignator "
    "designator flightid flightcode fn number no flug flugnummer flugnr vol vuelo volo voo",
    "date": "flightdate departuredate depdate fltdate fldate dateofflight operatingdate opdate "
    "scheduleddate day dof datum fecha data",
    "origin": "from orig org ori adep departureairport depairport depapt depap departurestation depstation "
    "depstn originairport fromairport departure dep von origen origine de",
}
"""The three columns by which every file names a leg."""
AIRCRAFT_HEADERS = (
    "registration reg tail tailnumber tailnum tailno acreg aircraftreg aircraftregistration regn rego regno "
    "kennzeichen immatriculation matricula aircraft ac aircraftid plane"
)
DESTINATION_HEADERS = (
    "to dest des dst ades arrivalairport arrairport arrapt arrap arrivalstation arrstation arrstn "
    "destinationairport destairport toairport arrival arr nach destino"
)

_UTC, _LOCAL = {"utc", "gmt", "z", "zulu"}, {"local", "lt", "loc", "l"}
_ASIDES = _UTC | _LOCAL | {"iata", "icao", "min", "mins", "hhmm", "hh", "mm", "eur", "usd", "gbp"}
_AIRPORT_FIELDS, _TIME_FIELDS = ("origin", "destination"), ("departure", "arrival")
_PLACE_OR_TIME = {"departure", "dep", "arrival", "arr", "from", "to"}


@lru_cache(maxsize=1 << 12)
def spelling(header: str) -> str:
    """Returns ``deptime`` for ``Dep. Time (UTC)``: the letters and digits, without clocks and units."""
    words = _words(header)
    return "".join([word for word in words if word not in _ASIDES] or words)


def clock_of(header: str) -> Times | None:
    """Returns the clock that a header names, as ``STD (UTC)`` does."""
    words = set(_words(header))
    return "utc" if words & _UTC else "local" if words & _LOCAL else None


def recognised(
    header: Sequence[str], columns: Columns, below: Sequence[Sequence[str]], chosen: Mapping[str, str]
) -> dict[str, int]:
    """Returns the place of each field that the header has.

    Args:
        header: The cells of the header.
        columns: The fields that are sought.
        below: The first rows of data. They tell whether a column such as ``Dep`` has airports or times.
        chosen: The header that the user gave for some fields. An empty one rules the field out.
    """
    spelt = [spelling(cell) for cell in header]
    places = {}
    for field, name in chosen.items():
        same = [place for place, cell in enumerate(header) if cell.casefold() == name.strip().casefold()]
        if field in columns and name and same:
            places[field] = same[0]
    for field, others in columns.items():
        if field in places or chosen.get(field) == "":
            continue
        own, names = spelling(field), others.split()
        found = (
            place
            for name in (names if own in names else [own, *names])
            if name in spelt
            for place, cell in enumerate(spelt)
            if cell == name and place not in places.values()
            if name not in _PLACE_OR_TIME or _suits(field, [row[place] for row in below if row[place:]])
        )
        if (place := next(found, None)) is not None:
            places[field] = place
    return places


def _suits(field: str, cells: Sequence[str]) -> bool:
    codes, times = sum(map(str.isalpha, cells)), sum(cell[:1].isdigit() for cell in cells)
    if field in _AIRPORT_FIELDS:
        return codes > times
    return times >= codes if field in _TIME_FIELDS else True


def _words(header: str) -> list[str]:
    plain = "".join(each for each in unicodedata.normalize("NFKD", header) if not unicodedata.combining(each))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold())
