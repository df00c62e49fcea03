"""``alt_movements.csv``: estimates, actual times, returns and diversions. Other programs ignore it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from solver.formats import names
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table
from solver.model.clock import show_moment
from solver.model.disruptions import MOVEMENT_KINDS, Movement
from solver.model.instance import Instance

_COLUMNS = ("flight number", "date", "kind", "at date", "at time", "airport or aircraft")
_NOTHING = "-"


def read(tables: Mapping[str, Table], instance: Instance) -> Instance:
    """Returns the instance with the file's movements, if it is among the tables. Errors are left there."""
    table = tables.get(names.MOVEMENTS)
    if table is None:
        return instance

    def entry(row: Cells) -> Movement:
        number, day, kind, *when, detail = table.columns(row, _COLUMNS)
        key, kind = cells.flight_key(number, day), cells.choice(kind, "the kind", MOVEMENT_KINDS)
        if key not in instance.rotations:
            table.warn(
                f"flight {key} is not scheduled, so this counts only if the plan being flown creates it"
            )
        if kind == "diversion":
            if detail == _NOTHING:
                raise LineError("a diversion needs its airport")
            return Movement(key, kind, cells.moment(*when), cells.name(detail, "the airport"))
        aircraft = detail if kind == "off_block" and detail != _NOTHING else ""
        if aircraft and aircraft not in instance.fleet:
            raise LineError(f"aircraft {quoted(aircraft)} is not in {names.FLEET}")
        return Movement(key, kind, cells.moment(*when), aircraft=aircraft)

    movements = tuple(table.by_line(entry).values())
    return replace(instance, disruptions=replace(instance.disruptions, movements=movements))


def rows(instance: Instance) -> dict[str, Iterable[str]]:
    """Returns the file's lines under its name. There is no file without movements."""
    lines = [
        f"{each.flight.number} {cells.show_date(each.flight.day)} {each.kind} {show_moment(each.time)} "
        f"{each.airport or each.aircraft or _NOTHING}"
        for each in instance.disruptions.movements
    ]
    return {names.MOVEMENTS: lines} if lines else {}
