"""``cruise.csv`` of an airline: a table with headers, or the ROADEF form with designators."""

from collections.abc import Iterator

from solver.formats.airline import names
from solver.formats.airline.headers import AIRCRAFT_HEADERS, LEG_COLUMNS, Columns
from solver.formats.airline.references import LegIndex, TimeReader
from solver.formats.airline.sources import Sources
from solver.formats.airline.tables import Fields, HeadedTable, write_fields
from solver.formats.airline.times import is_date
from solver.formats.airline.values import show_number
from solver.formats.roadef import cruise as positional
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table
from solver.model.cruise import ByCabin, CruiseData
from solver.model.instance import Instance

_AMOUNTS = {
    "flight": ("cruise_minutes", "fuel_cost"),
    "aircraft": ("largest_cut", "fuel_exponent"),
    "flight_delay": ("cost",),
    "swap": ("cost",),
    "passenger_delay": ByCabin._fields,
    "spill": ByCabin._fields,
}
"""The columns of the amounts in each kind of row."""
_COLUMNS: Columns = {
    "kind": "",
    **LEG_COLUMNS,
    "aircraft": AIRCRAFT_HEADERS,
    **{field: "" for fields in _AMOUNTS.values() for field in fields},
}


def read(sources: Sources, instance: Instance) -> Instance:
    """Returns the instance with its cruise data, if the file is there."""
    if names.CRUISE not in sources.files:
        return instance
    if headed := sources.table_if_headed(names.CRUISE, _COLUMNS, ("cruise_minutes", "largest_cut")):
        rows = dict(headed.read(lambda row: (headed.line, _positional_row(headed, row, instance))))
        table = sources.keep_positional(headed.positional(names.CRUISE, rows))
    else:
        table = sources.keep_positional(Table(names.CRUISE, sources.files[names.CRUISE]))
    legs = LegIndex(instance)

    def numbers_of(words: Cells) -> list[int]:
        """Returns the numbers of the named flight's legs. A flight without a date stands for all of them."""
        dated = next((place for place, word in enumerate(words) if place and is_date(word)), len(words))
        date, origin = [*words[dated:], "", ""][:2]
        return [flight.key.number for flight in legs.all(" ".join(words[:dated]), legs.date(date), origin)]

    return positional.read({names.CRUISE: table}, instance, numbers_of)


def _positional_row(table: HeadedTable, row: Fields, instance: Instance) -> str:
    kind = row["kind"].lower() or ("flight" if row["flight"] else "aircraft")
    fields = _AMOUNTS[cells.choice(kind, "the kind", tuple(_AMOUNTS))]
    amounts = [cells.name(table.number(row[field]), field) for field in fields]
    if kind == "flight":
        named = (row["flight"], row["date"], row["date"] and row["origin"])
        return " ".join([kind, *(cell.replace(" ", "") for cell in named if cell), *amounts])
    return " ".join(
        [kind, *([TimeReader(instance).aircraft(row["aircraft"])] if kind == "aircraft" else []), *amounts]
    )


def render(instance: Instance) -> dict[str, bytes]:
    """Returns the file by its name, or nothing if the instance has no cruise data."""
    if instance.cruise is None:
        return {}
    return {names.CRUISE: write_fields(tuple(_COLUMNS), _rows(instance, instance.cruise))}


def _rows(instance: Instance, data: CruiseData) -> Iterator[dict[str, object]]:
    def row(kind: str, amounts: tuple[float, ...]) -> dict[str, object]:
        return {"kind": kind, **dict(zip(_AMOUNTS[kind], map(show_number, amounts), strict=True))}

    for kind, cost in data.costs._asdict().items():
        yield row(kind, cost if isinstance(cost, ByCabin) else (cost,))
    for name, engines in data.aircraft.items():
        yield row("aircraft", engines) | {"aircraft": name}
    legs = LegIndex(instance)
    for key in instance.rotations:
        if key.number in data.flights:
            yield row("flight", data.flights[key.number]) | dict(
                zip(LEG_COLUMNS, legs.cells(key), strict=True)
            )
