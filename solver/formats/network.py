"""``airports.csv`` and ``dist.csv``."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TypeAlias

from solver.formats import cells
from solver.formats.limits import MAX_MINUTES
from solver.formats.problems import LineError
from solver.formats.table import Index, Table, groups, require_columns
from solver.formats.text import Cells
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
        if route[0] == route[1]:
            raise LineError("a route must join two different airports")
        return Distance(
            cells.whole(minutes, "the flying time", 1, MAX_MINUTES),
            cells.choice(leg_type, "the type", (*LEG_TYPES, PROXIMITY)),
        )

    return table.index("the route", route, distance)


def distance_rows(instance: Instance) -> Iterator[str]:
    for (origin, destination), distance in instance.distances.items():
        yield f"{origin} {destination} {distance.minutes} {distance.leg_type}"


def _airport(code: str, row: Cells) -> Airport:
    bands = tuple(_band(*group) for group in groups(row, _BAND_COLUMNS, "band"))
    for earlier, later in pairwise(sorted(bands, key=lambda band: band.start)):
        if later.start < earlier.end:
            raise LineError(f"two bands cover the hour from {show_time(later.start)}")
    return Airport(code, bands)


def _band(departures: str, arrivals: str, start_cell: str, end_cell: str) -> CapacityBand:
    start, end = cells.time(start_cell), cells.time(end_cell) or DAY
    if start % HOUR or end % HOUR or not start < end <= DAY:
        raise LineError(
            f"the band {start_cell} to {end_cell} must run from a full hour to a later one that day"
        )
    return CapacityBand(
        cells.whole(departures, "the limit on departures", _UNLIMITED),
        cells.whole(arrivals, "the limit on arrivals", _UNLIMITED),
        start,
        end,
    )
