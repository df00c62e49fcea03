"""Where airports are, by IATA code."""

from functools import cache
from typing import NamedTuple

import airportsdata


class Place(NamedTuple):
    name: str
    latitude: float | None
    longitude: float | None


_CORRECTIONS = {
    "BRU": Place("Brussels Airport", 50.901, 4.484),
    "ZYR": Place("Brussels-Midi railway station", 50.836, 4.336),
}
"""The places that the ``airportsdata`` package has wrong or lacks."""


def place_of(code: str, position: tuple[float, float] | None = None) -> Place:
    """Returns an airport's name and place. A ``position`` from an airline's own files is preferred."""
    listed = _places().get(code, Place("", None, None))
    return Place(listed.name, *position) if position else listed


@cache
def _places() -> dict[str, Place]:
    known = airportsdata.load("IATA")
    return {
        code: Place(entry["name"], entry["lat"], entry["lon"]) for code, entry in known.items()
    } | _CORRECTIONS
