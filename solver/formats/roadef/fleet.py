"""Reading and writing the fleet in ``aircraft.csv`` and its end positions in ``position.csv``."""

import re
from collections.abc import Iterator
from typing import TypeAlias

from solver.formats.limits import MAX_MINUTES
from solver.formats.problems import LineError, quoted
from solver.formats.roadef.network import Airports
from solver.formats.roadef.plan import CANCELLED
from solver.formats.text import cells
from solver.formats.text.lines import END, Cells
from solver.formats.text.table import Index, Table, groups
from solver.model.instance import SHUTTLE_FAMILY, Aircraft, Instance, Visit, WantedAircraft

Fleet: TypeAlias = Index[str, Aircraft]

_COLUMNS = (
    "name",
    "model",
    "family",
    "seats",
    "range",
    "cost per hour",
    "turn-round",
    "transit",
    "start airport",
    "maintenance",
)
_NO_VISIT = "NULL"
_DATE_AND_TIME = r"([\d/.]+|\d{4}-\d\d-\d\d)-([\d:+]+)"
_VISIT = re.compile(rf"(.{{1,64}}?)-{_DATE_AND_TIME}-{_DATE_AND_TIME}-([^-]+)")


def read_fleet(table: Table, airports: Airports) -> Fleet:
    return table.index(
        "aircraft",
        lambda row: cells.name(row[0], "the aircraft's name"),
        lambda _, row: _aircraft(table.columns(row, _COLUMNS), airports),
    )


def fleet_rows(instance: Instance) -> Iterator[str]:
    for aircraft in instance.fleet.values():
        yield (
            f"{aircraft.name} {aircraft.model} {aircraft.family} {cells.show_seats(aircraft.seats)} "
            f"{aircraft.range} {cells.show_amount(aircraft.hourly_cost)} {aircraft.turn_round} "
            f"{aircraft.transit} {aircraft.start_airport} {_show_visit(aircraft.maintenance)}"
        )


def read_positions(table: Table, airports: Airports, fleet: Fleet) -> dict[str, tuple[WantedAircraft, ...]]:
    models = {aircraft.model for aircraft in fleet.entries.values()}
    models_known = fleet.complete and len(fleet.entries) == len(fleet.lines)
    positions: dict[str, tuple[WantedAircraft, ...]] = {}

    def wanted(model: str, seats: str, count: str) -> WantedAircraft:
        if models_known and model not in models:
            table.warn(f"no aircraft is of the model {quoted(model)}, so its position penalty is always due")
        return WantedAircraft(model, cells.seats(seats, -1), cells.whole(count, "the number of aircraft"))

    def add(row: Cells) -> None:
        airport = airports.require(row[0])
        end = row.index(END) if END in row else len(row)
        if row[end + 1 :]:
            table.warn("columns after the # are ignored")
        if airport in positions:
            table.warn(f"this replaces an earlier line for {airport}")
        entries = groups(row[1:end], ("model", "seats", "count"), "wanted aircraft")
        positions[airport] = tuple(wanted(*entry) for entry in entries)

    table.read(add)
    return positions


def position_rows(instance: Instance) -> Iterator[str]:
    for airport, wanted in instance.positions.items():
        entries = (f"{entry.model} {cells.show_seats(entry.seats)} {entry.count}" for entry in wanted)
        yield " ".join([airport, *entries, END])


def _aircraft(row: Cells, airports: Airports) -> Aircraft:
    name, model, family, seats, longest, cost, turn_round, transit, start, visit = row
    if name == CANCELLED:
        raise LineError(f"an aircraft cannot be named {CANCELLED}, which marks a cancelled flight in a plan")
    return Aircraft(
        name,
        cells.name(model, "the model"),
        cells.name(family, "the family"),
        cells.seats(seats, -1 if family == SHUTTLE_FAMILY else 0),
        cells.minutes(longest, "the range", 0, MAX_MINUTES),
        cells.amount(cost, "the cost per hour"),
        cells.minutes(turn_round, "the turn-round time"),
        cells.minutes(transit, "the transit time"),
        airports.require(start),
        None if visit.upper() == _NO_VISIT else _visit(visit, airports),
    )


def _visit(cell: str, airports: Airports) -> Visit:
    match = _VISIT.fullmatch(cell)
    if match is None:
        raise LineError(
            f"maintenance must be {_NO_VISIT} or airport-date-time-date-time-minutes, not {quoted(cell)}"
        )
    airport, *period, minutes = match.groups()
    return Visit(
        airports.require(airport),
        *cells.period(period, "the maintenance visit"),
        cells.whole(minutes, "the flying time left before maintenance", 0, MAX_MINUTES),
    )


def _show_visit(visit: Visit | None) -> str:
    if visit is None:
        return _NO_VISIT
    return f"{visit.airport} {cells.show_period(visit.start, visit.end)} {visit.minutes_left}".replace(
        " ", "-"
    )
