"""Reading and writing a whole ROADEF instance."""

from collections.abc import Mapping

from solver.formats import names
from solver.formats.problems import Problem, refusal
from solver.formats.roadef import (
    bookings,
    config,
    crew,
    cruise,
    disruptions,
    fleet,
    maintenance,
    movements,
    network,
    schedule,
    settings,
)
from solver.formats.roadef.consistency import warn_of_contradictions
from solver.formats.roadef.readings import reads_differently
from solver.formats.text.dates import DAY_FIRST, DateOrder, as_window, window_order
from solver.formats.text.decoding import guess_code_page
from solver.formats.text.finding import pick
from solver.formats.text.lines import write_rows
from solver.formats.text.table import Table, conclude
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.instance import Instance

_ROWS = {
    names.CONFIG: config.config_rows,
    names.AIRPORTS: network.airport_rows,
    names.DISTANCES: network.distance_rows,
    names.TIMETABLE: schedule.timetable_rows,
    names.FLEET: fleet.fleet_rows,
    names.ROTATIONS: schedule.rotation_rows,
    names.BOOKINGS: bookings.booking_rows,
    names.POSITIONS: fleet.position_rows,
    names.FLIGHT_DISRUPTIONS: disruptions.flight_disruption_rows,
    names.OUTAGES: disruptions.outage_rows,
    names.CAPACITY_CHANGES: disruptions.capacity_change_rows,
}
_EXTRAS = (cruise, maintenance, crew, movements, settings)


def parse_instance(
    files: Mapping[str, bytes], dates: DateOrder | None = None
) -> tuple[Instance, list[Problem]]:
    """Returns an instance in which every reference resolves, and the warnings. Raises ``InputError``.

    ``dates`` is the order of day and month in the window, for files that leave it in doubt.
    """
    tables = _tables(files)
    _settle_dates(tables, dates)
    configured = config.read_config(tables[names.CONFIG])
    airports = network.read_airports(tables[names.AIRPORTS])
    distances = network.read_distances(tables[names.DISTANCES], airports)
    timetable = schedule.read_timetable(tables[names.TIMETABLE], airports, distances)
    aircraft = fleet.read_fleet(tables[names.FLEET], airports)
    window = configured[0] if configured else None
    rotations = schedule.read_rotations(tables[names.ROTATIONS], timetable, aircraft, window)
    booked = bookings.read_bookings(tables[names.BOOKINGS], timetable, rotations)
    positions = fleet.read_positions(tables[names.POSITIONS], airports, aircraft)
    delays = disruptions.read_flight_disruptions(tables[names.FLIGHT_DISRUPTIONS], rotations)
    outages = disruptions.read_outages(tables[names.OUTAGES], aircraft)
    changes = disruptions.read_capacity_changes(tables[names.CAPACITY_CHANGES], airports)
    conclude(tables.values())
    assert configured is not None, "conclude() raises the errors of the configuration"

    instance = Instance(
        *configured,
        airports.entries,
        distances.entries,
        timetable.entries,
        aircraft.entries,
        rotations.entries,
        booked,
        positions,
        Disruptions(tuple(delays.values()), tuple(outages.values()), tuple(changes.values())),
    )
    for extra in _EXTRAS:
        instance = extra.read(tables, instance)
    warn_of_contradictions(instance, tables)
    disruptions.warn_of_capacity_changes(tables[names.CAPACITY_CHANGES], instance, changes)
    _warn_of_readings(instance, tables[names.FLIGHT_DISRUPTIONS], delays)
    _warn_of_readings(instance, tables[names.OUTAGES], outages)
    _warn_of_readings(instance, tables[names.CAPACITY_CHANGES], changes)
    return instance, conclude(tables.values())


def render_instance(instance: Instance) -> dict[str, bytes]:
    """Returns the eleven files that the official checkers read, and the files of any further data."""
    files = {name: write_rows(rows(instance)) for name, rows in _ROWS.items()}
    return files | {
        name: write_rows(rows) for extra in _EXTRAS for name, rows in extra.rows(instance).items()
    }


def _tables(files: Mapping[str, bytes]) -> dict[str, Table]:
    found = pick(files, names.INSTANCE_FILES, "instance", "the instance")
    if not found:
        raise refusal("the instance", f"none of its files is there: {names.WHAT_IS_NEEDED}")
    code_page = guess_code_page(found.values())
    return {
        name: Table(name, found.get(name), optional=name in names.OPTIONAL_FILES, code_page=code_page)
        for name in names.INSTANCE_FILES
        if name in found or name in names.ROADEF_FILES
    }


def _settle_dates(tables: Mapping[str, Table], order: DateOrder | None) -> None:
    """Decides the order of day and month for the window, and then for each file by the window."""
    configuration, *others = tables.values()
    written = configuration.dates[:2]
    hints = [date for table in others for date in table.dates]
    order = order or window_order(written, tables[names.ROTATIONS].dates, hints)
    window = as_window(written, configuration.settle_dates(None, order or DAY_FIRST))
    for table in others:
        table.settle_dates(window, order if window else DAY_FIRST)


def _warn_of_readings(
    instance: Instance, table: Table, entries: Mapping[int | None, FlightDisruption | Outage | CapacityChange]
) -> None:
    for line, entry in entries.items():
        if difference := reads_differently(instance, entry):
            table.warn_at(line, difference)
