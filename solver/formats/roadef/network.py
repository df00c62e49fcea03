"""Reading and writing the airports in ``airports.csv`` and the flying times in ``dist.csv``."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TypeAlias

from solver.formats.limits import MAX_MINUTES
from solver.formats.problems import LineError
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Index, Table, groups, require_columns
from solver.model.clock import DAY, HOUR, show_time
from solver.model.flights import LEG_TYPES, PROXIMITY
from solver.model.instance import Airport, CapacityBand, Distance, Instance

Airports: TypeAlias = Index[str, Airport]
Distances: TypeAlias = Index[tuple[str, str], Distance]

_DISTANCE_COLUMNS = ("origin", "destination", "minutes", "type")
_BAND_COLUMNS = ("departures", "arrivals", "from", "to")
_UNLIMITED = -1


def read_airports(table: Table) -> Airports:
    return table.index(
        "airport",
        lambda row: cells.name(row[0], "the airport's code"),
        lambda code, row: _airport(code, table.without_notes(row[1:], len(_BAND_COLUMNS))),
    )


def airport_rows(instance: Instance) -> Iterator[str]:
    for airport in instance.airports.values():
        bands = (
            f"{band.departures} {band.arrivals} {show_time(band.start)} {show_time(band.end)}"
            for band in airport.bands
        )
        yield " ".join([airport.code, *bands])


def read_distances(table: Table, airports: Airports) -> Distances:
    def route(row: Cells) -> tuple[str, str]:
        require_columns(row, _DISTANCE_COLUMNS)
        return airports.require(row[0]), airports.require(row[1])

    def distance(route: tuple[str, str], row: Cells) -> Distance:
        _, _, minutes, leg_type = table.columns(row, _DISTANCE_COLUMNS)
        return Distance(
            cells.minutes(minutes, "the flying time", int(route[0] != route[1]), MAX_MINUTES),
            cells.choice(leg_type, "the type", (*LEG_TYPES, PROXIMITY)),
        )

    distances = table.index("the route", route, distance)
    # A table of every pair has a zero from each airport to itself, which is no route.
    distances.entries = {route: known for route, known in distances.entries.items() if known.minutes}
    return distances


def distance_rows(instance: Instance) -> Iterator[str]:
    for (origin, destination), distance in instance.distances.items():
        yield f"{origin} {destination} {distance.minutes} {distance.leg_type}"


def _airport(code: str, row: Cells) -> Airport:
    bands = tuple(band for group in groups(row, _BAND_COLUMNS, "band") for band in _bands(*group))
    for earlier, later in pairwise(sorted(bands, key=lambda band: band.start)):
        if later.start < earlier.end:
            raise LineError(f"two bands cover the hour from {show_time(later.start)}")
    return Airport(code, bands)


def _bands(departures: str, arrivals: str, start_cell: str, end_cell: str) -> list[CapacityBand]:
    """Reads a capacity band. One that runs over midnight, such as a night curfew, is returned as two."""
    start, end = cells.time(start_cell), cells.time(end_cell)
    if end % HOUR == HOUR - 1:  # 05:59 is the last minute of a band that ends at 06:00.
        end += 1
    if end < start or end == 0:
        end += DAY
    if start % HOUR or end % HOUR or not (start <= DAY and start < end <= start + DAY):
        raise LineError(
            f"the band {start_cell} to {end_cell} must run from a full hour to another, within 24 hours"
        )
    limits = (
        cells.whole(departures, "the limit on departures", _UNLIMITED),
        cells.whole(arrivals, "the limit on arrivals", _UNLIMITED),
    )
    parts = ((start, min(end, DAY)), (0, end - DAY))
    return [CapacityBand(*limits, first, last) for first, last in parts if first < last]
