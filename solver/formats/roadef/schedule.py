"""Reading and writing the timetable in ``flights.csv`` and the dated flights in ``rotations.csv``."""

from collections.abc import Iterator
from typing import TypeAlias

from solver.formats.limits import MAX_DAYS_FROM_WINDOW, MAX_FLIGHT_NUMBER
from solver.formats.names import ROTATIONS
from solver.formats.problems import LineError
from solver.formats.roadef import flight_times
from solver.formats.roadef.fleet import Fleet
from solver.formats.roadef.network import Airports, Distances
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Index, Table, require_columns
from solver.model.clock import DAY, HOUR
from solver.model.flights import LEG_TYPES, FlightKey
from solver.model.instance import Distance, Instance, Period, TimetableLine

Timetable: TypeAlias = Index[int, TimetableLine]
Rotations: TypeAlias = Index[FlightKey, str]

_TIMETABLE_COLUMNS = ("number", "origin", "destination", "departure", "arrival", "previous leg")
_ONE_CLOCK = "all times are on one clock, and the next day is written as hh:mm+1"
_ROTATION_COLUMNS = ("flight number", "date", "aircraft")


def read_timetable(table: Table, airports: Airports, distances: Distances) -> Timetable:
    def line(number: int, row: Cells) -> TimetableLine:
        if flight_times.has_dated_times(row):
            row = flight_times.from_own_date(row)
            table.warn(f"a date beside a time only tells the days in the air; {ROTATIONS} dates each flight")
        _, origin, destination, leaves, lands, previous = table.columns(row, _TIMETABLE_COLUMNS)
        route = airports.require(origin), airports.require(destination)
        if origin != destination:
            distances.require(route)
        departure, arrival = cells.time(leaves), cells.time(lands)
        if arrival <= departure:
            if not _lands_next_day(departure, arrival, distances.entries.get(route)):
                raise LineError(f"the arrival {lands} must be after the departure {leaves}; {_ONE_CLOCK}")
            table.warn("the arrival is before the departure, so it is taken as on the next day (+1)")
            arrival += DAY
        if origin == destination:  # A round flight needs no line of its own, but its costs need a type.
            distances.entries.setdefault(route, Distance(arrival - departure, LEG_TYPES[0]))
        previous_leg = cells.whole(previous, "the previous leg", 0, MAX_FLIGHT_NUMBER)
        return TimetableLine(number, origin, destination, departure, arrival, previous_leg)

    table.expect(_TIMETABLE_COLUMNS)
    timetable = table.index(
        "flight",
        lambda row: cells.whole(row[0], "the flight number", 1, MAX_FLIGHT_NUMBER),
        line,
        "; each leg needs a number of its own, and names the leg before it in the last field",
    )
    _check_previous_legs(table, timetable)
    return timetable


def timetable_rows(instance: Instance) -> Iterator[str]:
    for line in instance.timetable.values():
        times = f"{cells.show_offset(line.departure)} {cells.show_offset(line.arrival)}"
        yield f"{line.number} {line.origin} {line.destination} {times} {line.previous_leg}"


def read_rotations(table: Table, timetable: Timetable, fleet: Fleet, window: Period | None) -> Rotations:
    def flight(row: Cells) -> FlightKey:
        require_columns(row, _ROTATION_COLUMNS)
        return cells.flight_key(row[0], row[1])

    def aircraft(key: FlightKey, row: Cells) -> str:
        timetable.require(key.number)
        if window and max(window.start // DAY - key.day, key.day - window.end // DAY) > MAX_DAYS_FROM_WINDOW:
            raise LineError(f"{row[1]} is more than {MAX_DAYS_FROM_WINDOW} days from the recovery window")
        return fleet.require(table.columns(row, _ROTATION_COLUMNS)[2])

    table.expect(_ROTATION_COLUMNS)
    return table.index("flight", flight, aircraft)


def rotation_rows(instance: Instance) -> Iterator[str]:
    for key, aircraft in instance.rotations.items():
        yield f"{key.number} {cells.show_date(key.day)} {aircraft}"


def _lands_next_day(departure: int, arrival: int, distance: Distance | None) -> bool:
    """Says whether the route's flying time suggests that a spreadsheet dropped the arrival's ``+1``."""
    return distance is not None and 0 < arrival + DAY - departure <= 2 * distance.minutes + HOUR


def _check_previous_legs(table: Table, timetable: Timetable) -> None:
    for number, line in timetable.entries.items():
        if timetable.complete and line.previous_leg and line.previous_leg not in timetable.lines:
            message = f"the previous leg, flight {line.previous_leg}, is not in {table.file}"
            table.fail_at(timetable.lines[number], message)
