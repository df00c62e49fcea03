"""``actuals.csv``: what really became of each flight. It is kept for comparison, and is no disruption."""

from dataclasses import replace

from solver.formats.airline import names, values
from solver.formats.airline.headers import AIRCRAFT_HEADERS, LEG_COLUMNS, Columns
from solver.formats.airline.references import LegIndex, TimeReader
from solver.formats.airline.sources import Sources
from solver.formats.airline.tables import Fields, write_table
from solver.formats.text import cells
from solver.model.airline import Actual
from solver.model.clock import HOUR
from solver.model.flights import FlightKey
from solver.model.instance import Instance

_COLUMNS: Columns = {
    **LEG_COLUMNS,
    "departure": "atd",
    "arrival": "ata",
    "aircraft": AIRCRAFT_HEADERS,
    "status": "",
}
_STATUSES = ("flown", "cancelled", "diverted")
_EARLIEST = 2 * HOUR
"""A clock time alone is the first one that is at most this much before the scheduled time."""


def read(sources: Sources, instance: Instance) -> Instance:
    """Returns the instance with what the file says, if it is there."""
    table = sources.table(names.ACTUALS, _COLUMNS, ("flight",))
    if table is None or instance.airline is None:
        return instance
    legs, times = LegIndex(instance), TimeReader(instance)

    def actual(row: Fields) -> tuple[FlightKey, Actual]:
        flight = instance.schedule[legs.of_row(row)]
        status = cells.choice(row["status"].lower() or "flown", "the status", _STATUSES)
        ends = ("departure", flight.origin, flight.departure), ("arrival", flight.destination, flight.arrival)
        departure, arrival = (
            times.moment(row[field], airport, after=scheduled - _EARLIEST) if row[field] else None
            for field, airport, scheduled in ends
        )
        aircraft = values.word(row["aircraft"], "the aircraft") if row["aircraft"] else None
        return flight.key, Actual(departure, arrival, aircraft, status == "cancelled", status == "diverted")

    actuals = {**instance.airline.actuals, **dict(table.read(actual))}
    return replace(instance, airline=replace(instance.airline, actuals=actuals))


def render(instance: Instance) -> dict[str, bytes]:
    """Returns the file by its name, or nothing if it is not known what happened."""
    if instance.airline is None or not instance.airline.actuals:
        return {}
    legs, times = LegIndex(instance), TimeReader(instance)

    def row(key: FlightKey, actual: Actual) -> list[object]:
        flight = instance.schedule[key]
        ends = (actual.departure, flight.origin), (actual.arrival, flight.destination)
        shown = [None if moment is None else times.show(moment, airport) for moment, airport in ends]
        status = "cancelled" if actual.cancelled else "diverted" if actual.diverted else "flown"
        return [*legs.cells(key), *shown, actual.aircraft, status]

    rows = (row(key, actual) for key, actual in instance.airline.actuals.items())
    return {names.ACTUALS: write_table(tuple(_COLUMNS), rows)}
