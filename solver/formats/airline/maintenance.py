"""``maintenance.csv`` of an airline: a table with headers and local times, or the ROADEF form in UTC."""

from collections.abc import Iterator

from solver.formats.airline import names, values
from solver.formats.airline.headers import AIRCRAFT_HEADERS, Columns
from solver.formats.airline.references import TimeReader
from solver.formats.airline.sources import Sources
from solver.formats.airline.tables import Fields, HeadedTable, write_fields
from solver.formats.airline.times import read_time
from solver.formats.names import MAINTENANCE_DISRUPTIONS
from solver.formats.problems import LineError
from solver.formats.roadef import maintenance as positional
from solver.formats.text import cells
from solver.formats.text.table import Table
from solver.model.clock import DAY, HOUR, show_moment, show_time
from solver.model.instance import Instance
from solver.model.zones import to_local

_LIMITS = ("most_hours", "most_cycles", "most_calendar_hours")
_USED = ("hours_used", "cycles_used")
_RESERVES = ("hours_to_end_with", "cycles_to_end_with", "calendar_hours_to_end_with")
_COLUMNS: Columns = {
    "kind": "",
    "airport": "station",
    **dict.fromkeys(("opens", "closes", "visit_length", "cost", "bays"), ""),
    "families": "fleets",
    "aircraft": f"{AIRCRAFT_HEADERS} name",
    **dict.fromkeys((*_LIMITS, *_USED, "last_visit", *_RESERVES), ""),
}


def read(sources: Sources, instance: Instance) -> Instance:
    """Returns the instance with its maintenance data, if the file is there."""
    if names.MAINTENANCE not in sources.files:
        return instance
    if headed := sources.table_if_headed(names.MAINTENANCE, _COLUMNS, ("opens", "most_hours")):
        rows = dict(headed.read(lambda row: (headed.line, _positional_row(headed, row, instance))))
        table: Table | None = sources.keep_positional(headed.positional(names.MAINTENANCE, rows))
    else:
        table = sources.positional(names.MAINTENANCE)
    tables = {names.MAINTENANCE: table, MAINTENANCE_DISRUPTIONS: sources.positional(MAINTENANCE_DISRUPTIONS)}
    return positional.read({name: each for name, each in tables.items() if each}, instance)


def _positional_row(table: HeadedTable, row: Fields, instance: Instance) -> str:
    times = TimeReader(instance)

    def figures(fields: tuple[str, ...], usual: str = "") -> list[str]:
        if missing := [field for field in fields if not (row[field] or usual)]:
            raise LineError(f"{missing[0]} is missing")
        return [cells.name(table.number(row[field] or usual), field) for field in fields]

    if row["aircraft"]:
        aircraft = times.aircraft(row["aircraft"])
        if not read_time(row["last_visit"], "the last visit").date:
            raise LineError("the last visit needs its date")
        last_visit = show_moment(times.moment(row["last_visit"], instance.fleet[aircraft].start_airport))
        return " ".join(
            ["aircraft", aircraft, *figures(_LIMITS + _USED), last_visit, *figures(_RESERVES, "0")]
        )
    airport = times.airport(row["airport"])
    opens, closes = (read_time(row[field] or "00:00", field).minutes for field in ("opens", "closes"))
    start = (opens - _offset(instance, airport)) % DAY
    hours = cells.show_offset(start), cells.show_offset(start + ((closes - opens) % DAY or DAY))
    families = [
        values.word(name, "a family") for name in row["families"].replace(",", " ").split() if name != "*"
    ]
    return " ".join(
        ["station", airport, *hours, *figures(("visit_length", "cost", "bays")), *(families or "*")]
    )


def _offset(instance: Instance, airport: str) -> int:
    """Returns the airport's minutes ahead of UTC when the window opens, which apply to a station's hours."""
    return to_local(instance.window.start, instance.airports[airport].zone) - instance.window.start


def render(instance: Instance) -> dict[str, bytes]:
    """Returns the file by its name, or nothing if the instance has no maintenance data."""
    return {names.MAINTENANCE: write_fields(tuple(_COLUMNS), _rows(instance))} if instance.maintenance else {}


def _rows(instance: Instance) -> Iterator[dict[str, object]]:
    assert instance.maintenance is not None
    for code, station in instance.maintenance.stations.items():
        offset = _offset(instance, code)
        yield {
            **{"kind": "station", "airport": code, "opens": show_time(station.opens + offset)},
            **{"closes": show_time(station.closes + offset), "visit_length": _hours(station.minutes)},
            **{"cost": values.show_number(station.cost), "bays": station.bays},
            "families": " ".join(station.families),
        }
    for name, counters in instance.maintenance.counters.items():
        limit, reserve = (
            [_hours(each.minutes), each.cycles, _hours(each.calendar)]
            for each in (counters.limit, counters.reserve)
        )
        amounts = [*limit, _hours(counters.minutes_used), counters.cycles_used, *reserve]
        last_visit = TimeReader(instance).show(counters.last_visit, instance.fleet[name].start_airport)
        named = dict(zip((*_LIMITS, *_USED, *_RESERVES), amounts, strict=True))
        yield {"kind": "aircraft", "aircraft": name, "last_visit": last_visit, **named}


def _hours(minutes: int) -> str:
    return f"{minutes // HOUR}:{minutes % HOUR:02}"
