"""Reading and writing movable maintenance. The first word of a line says what the line is about."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from solver.formats import names
from solver.formats.limits import MAX_MINUTES
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.formats.text.cells import EVERY_FAMILY
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table, require_columns
from solver.model.clock import DAY, HOUR, show_moment
from solver.model.instance import Instance
from solver.model.maintenance import (
    Allowance,
    CheckDue,
    Counters,
    MaintenanceData,
    PlannedVisit,
    Station,
    StationClosure,
)

_AIRCRAFT, _STATION, _CHECK, _CLOSED = "aircraft", "station", "check", "closed"
_HOURS = re.compile(r"(\d{1,9}):([0-5]\d)", re.ASCII)
_AIRCRAFT_COLUMNS = (
    *("the word aircraft", "name", "most hours", "most cycles", "most calendar hours"),
    *("hours used", "cycles used", "date of the last visit", "its time"),
    *("hours to end with", "cycles to end with", "calendar hours to end with"),
)
_STATION_COLUMNS = (
    "the word station",
    "airport",
    "opens",
    "closes",
    "visit length",
    "cost",
    "bays",
    "fleets",
)


def read(tables: Mapping[str, Table], instance: Instance) -> Instance:
    """Returns the instance with any maintenance data among the tables. Errors are left in the tables."""
    if table := tables.get(names.MAINTENANCE):
        instance = replace(instance, maintenance=_read_data(table, instance))
    if table and table.errors:
        return instance  # a closure's station may be on a line that could not be read
    if table := tables.get(names.MAINTENANCE_DISRUPTIONS):
        entries = table.read(lambda row: _disruption(table, row, instance))
        disruptions = replace(
            instance.disruptions,
            checks_due=tuple(entry for entry in entries if isinstance(entry, CheckDue)),
            station_closures=tuple(entry for entry in entries if isinstance(entry, StationClosure)),
        )
        instance = replace(instance, disruptions=disruptions)
    return instance


def _read_data(table: Table, instance: Instance) -> MaintenanceData:
    counters: dict[str, Counters] = {}
    stations: dict[str, Station] = {}
    lines: dict[tuple[str, str], int | None] = {}

    def add(row: Cells) -> None:
        kind = cells.choice(row[0], "the first word", (_AIRCRAFT, _STATION))
        require_columns(row, _AIRCRAFT_COLUMNS if kind == _AIRCRAFT else _STATION_COLUMNS)
        if lines.setdefault((kind, row[1]), table.line) != table.line:
            raise LineError(f"{kind} {quoted(row[1])} is already on line {lines[kind, row[1]]}")
        if kind == _AIRCRAFT:
            name = _aircraft(row[1], instance)
            counters[name] = _counters(table.columns(row, _AIRCRAFT_COLUMNS)[2:], instance)
        else:
            stations[row[1]] = _station(table, row[1:], instance)

    table.read(add)
    return MaintenanceData(counters, stations)


def _aircraft(name: str, instance: Instance) -> str:
    if name not in instance.fleet:
        raise LineError(f"aircraft {quoted(name)} is not in {names.FLEET}")
    if instance.fleet[name].is_shuttle:
        raise LineError(f"{quoted(name)} is a ground shuttle, which has no maintenance")
    return name


def _counters(row: Cells, instance: Instance) -> Counters:
    limit, reserve = _allowance(row[:3], "limit on"), _allowance(row[7:], "end allowance of")
    minutes, cycles = _minutes(row[3], "the flying hours used"), cells.whole(row[4], "the cycles used")
    last_visit = cells.moment(row[5], row[6])
    counted = zip(
        ("flying hours", "cycles", "calendar hours"), limit, (minutes, cycles, 0), reserve, strict=True
    )
    for what, most, used, kept in counted:
        if most == 0:
            raise LineError(f"the limit on {what} must be above zero")
        if used > most:
            raise LineError(f"the {what} used are over the limit, which leaves a negative allowance")
        if kept > most:
            raise LineError(f"the end allowance of {what} is over the limit, so no visit could give it")
    if last_visit > instance.window.end:
        raise LineError(f"the last visit, at {show_moment(last_visit)}, is after the recovery window")
    return Counters(limit, minutes, cycles, last_visit, reserve)


def _allowance(row: Cells, what: str) -> Allowance:
    return Allowance(
        _minutes(row[0], f"the {what} flying hours"),
        cells.whole(row[1], f"the {what} cycles"),
        _minutes(row[2], f"the {what} calendar hours"),
    )


def _minutes(cell: str, what: str) -> int:
    """Reads hours, written as ``12:30`` or ``12.5``, and returns minutes."""
    if cell.startswith("-"):
        raise LineError(f"{what} must not be negative, but is {quoted(cell)}")
    match = _HOURS.fullmatch(cell)
    minutes = int(match[1]) * HOUR + int(match[2]) if match else round(cells.amount(cell, what) * HOUR)
    if minutes > MAX_MINUTES:
        raise LineError(f"{what} must be at most {MAX_MINUTES // HOUR:,} hours, not {quoted(cell)}")
    return minutes


def _station(table: Table, row: Cells, instance: Instance) -> Station:
    airport, opens_cell, closes_cell, length, cost, bays, *families = row
    if airport not in instance.airports:
        raise LineError(f"the station's airport {quoted(airport)} is not in {names.AIRPORTS}")
    opens, closes = cells.time(opens_cell), cells.time(closes_cell)
    if closes < opens or closes == 0:
        table.warn("the station closes before it opens, so it is taken to close on the next day (+1)")
        closes += DAY
    if not (opens < DAY and opens < closes <= opens + DAY):
        raise LineError("a station must close after it opens and within a day, such as 22:00 06:00+1")
    minutes = _minutes(length, "the length of a visit")
    if minutes == 0:
        raise LineError("the length of a visit must be above zero")
    if minutes > closes - opens < DAY:
        raise LineError(f"a visit of {_show_hours(minutes)} hours does not fit in the opening hours")
    known = {aircraft.family for aircraft in instance.fleet.values()} | {EVERY_FAMILY}
    if unknown := next((family for family in families if family not in known), None):
        raise LineError(f"no aircraft in {names.FLEET} is of the family {quoted(unknown)}")
    served = () if EVERY_FAMILY in families else tuple(families)
    price, room = cells.amount(cost, "the cost of a visit"), cells.whole(bays, "the number of bays")
    return Station(airport, opens, closes, served, minutes, price, room)


def _disruption(table: Table, row: Cells, instance: Instance) -> CheckDue | StationClosure:
    if instance.maintenance is None:
        raise LineError(f"this disruption needs the stations of {names.MAINTENANCE}, which is missing")
    if cells.choice(row[0], "the first word", (_CHECK, _CLOSED)) == _CHECK:
        _, aircraft, day, time = table.columns(row, ("the word check", "aircraft", "date", "time"))
        return CheckDue(_aircraft(aircraft, instance), cells.moment(day, time))
    _, airport, *period = table.columns(row, ("the word closed", "station", *cells.PERIOD))
    if airport not in instance.maintenance.stations:
        raise LineError(f"station {quoted(airport)} is not in {names.MAINTENANCE}")
    return StationClosure(airport, *cells.period(period, "the closure"))


def rows(instance: Instance) -> dict[str, Iterable[str]]:
    """Returns the lines of each file of maintenance data, or nothing if the instance has none."""
    if instance.maintenance is None:
        return {}
    return {
        names.MAINTENANCE: _data_rows(instance.maintenance),
        names.MAINTENANCE_DISRUPTIONS: _disruption_rows(instance),
    }


def _data_rows(data: MaintenanceData) -> Iterator[str]:
    yield f"% {_STATION}, {', '.join(_STATION_COLUMNS[1:])}"
    for station in data.stations.values():
        yield (
            f"{_STATION} {station.airport} {cells.show_offset(station.opens)} "
            f"{cells.show_offset(station.closes)} {_show_hours(station.minutes)} "
            f"{cells.show_amount(station.cost)} {station.bays} {' '.join(station.families) or EVERY_FAMILY}"
        )
    yield f"% {_AIRCRAFT}, {', '.join(_AIRCRAFT_COLUMNS[1:])}"
    for name, counters in data.counters.items():
        used = (
            f"{_show_hours(counters.minutes_used)} {counters.cycles_used} {show_moment(counters.last_visit)}"
        )
        limit, reserve = _show_allowance(counters.limit), _show_allowance(counters.reserve)
        yield f"{_AIRCRAFT} {name} {limit} {used} {reserve}"


def _disruption_rows(instance: Instance) -> Iterator[str]:
    for due in instance.disruptions.checks_due:
        yield f"{_CHECK} {due.aircraft} {show_moment(due.start)}"
    for closure in instance.disruptions.station_closures:
        yield f"{_CLOSED} {closure.airport} {cells.show_period(closure.start, closure.end)}"


def _show_allowance(allowance: Allowance) -> str:
    return f"{_show_hours(allowance.minutes)} {allowance.cycles} {_show_hours(allowance.calendar)}"


def _show_hours(minutes: int) -> str:
    return f"{minutes // HOUR}:{minutes % HOUR:02}"


def read_visits(table: Table) -> tuple[PlannedVisit, ...]:
    def visit(row: Cells) -> PlannedVisit:
        aircraft, airport, *period = table.columns(row, ("aircraft", "station", *cells.PERIOD))
        who, where = cells.name(aircraft, "the aircraft"), cells.name(airport, "the station")
        return PlannedVisit(who, where, *cells.period(period, "the visit"))

    return tuple(table.read(visit))


def visit_rows(visits: Iterable[PlannedVisit]) -> Iterable[str]:
    return (f"{each.aircraft} {each.airport} {cells.show_period(each.start, each.end)}" for each in visits)
