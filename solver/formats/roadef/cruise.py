"""``cruise.csv``: a line for each flight, each aircraft and each of the paper's costs."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

from solver.formats import names
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table
from solver.model.cruise import MAX_CUT, MAX_EXPONENT, ByCabin, Cruise, CruiseData, Engines, ModelCosts
from solver.model.instance import Instance

FindFlights: TypeAlias = Callable[[Cells], list[int]]
"""A function that returns the numbers of the flights that some words name by their designators."""

_FLIGHT, _AIRCRAFT = "flight", "aircraft"
_COLUMNS = {
    _FLIGHT: ("flight", "number", "cruise minutes", "fuel cost"),
    _AIRCRAFT: ("aircraft", "name", "largest cut", "fuel exponent"),
    "flight_delay": ("flight_delay", "cost per minute"),
    "passenger_delay": ("passenger_delay", *ByCabin._fields),
    "spill": ("spill", *ByCabin._fields),
    "swap": ("swap", "cost"),
}


def read(tables: Mapping[str, Table], instance: Instance, numbers_of: FindFlights | None = None) -> Instance:
    """Returns the instance with its cruise data, if the file is among the tables. Errors are left there."""
    table = tables.get(names.CRUISE)
    return (
        instance if table is None else replace(instance, cruise=_Reader(table, instance, numbers_of).read())
    )


def rows(instance: Instance) -> dict[str, Iterable[str]]:
    """Returns the file's lines under its name, or nothing if the instance has no cruise data."""
    return {} if instance.cruise is None else {names.CRUISE: _rows(instance.cruise)}


def _rows(data: CruiseData) -> Iterator[str]:
    for kind, cost in data.costs._asdict().items():
        yield _row(kind, cost if isinstance(cost, ByCabin) else [cost])
    for name, engines in data.aircraft.items():
        yield _row(f"{_AIRCRAFT} {name}", engines)
    for number, cruise in data.flights.items():
        yield _row(f"{_FLIGHT} {number}", cruise)


def _row(subject: str, amounts: Iterable[float]) -> str:
    return " ".join([subject, *map(cells.show_amount, amounts)])


class _Reader:
    def __init__(self, table: Table, instance: Instance, numbers_of: FindFlights | None) -> None:
        self._table, self._instance, self._numbers_of = table, instance, numbers_of
        self._flights: dict[int, Cruise] = {}
        self._aircraft: dict[str, Engines] = {}
        self._costs: dict[str, Any] = {}
        self._lines: dict[str, int | None] = {}

    def read(self) -> CruiseData:
        self._table.read(self._add)
        if not (self._flights and self._aircraft):
            self._table.warn("no flight can be sped up without a line for it and a line for its aircraft")
        return CruiseData(self._flights, self._aircraft, ModelCosts(**self._costs))

    def _add(self, row: Cells) -> None:
        kind = cells.choice(row[0].lower(), "the first field", tuple(_COLUMNS))
        if kind == _FLIGHT and self._numbers_of and len(row) >= len(_COLUMNS[kind]):
            for number in self._numbers_of(row[1:-2]):
                self._add_flight(str(number), *row[-2:])
            return
        _, *values = self._table.columns(row, _COLUMNS[kind])
        if kind == _FLIGHT:
            self._add_flight(*values)
        elif kind == _AIRCRAFT:
            self._add_aircraft(*values)
        else:
            self._claim(f"the {kind} cost")
            amounts = [cells.amount(value, f"the {kind} cost") for value in values]
            self._costs[kind] = ByCabin(*amounts) if len(amounts) > 1 else amounts[0]

    def _add_flight(self, number_cell: str, minutes_cell: str, fuel_cell: str) -> None:
        number = cells.any_whole(number_cell, "the flight number")
        line = self._instance.timetable.get(number)
        if line is None:
            raise LineError(f"flight {number} is not in {names.TIMETABLE}")
        name = self._instance.naming.short(number)
        self._claim(f"flight {name}")
        minutes, duration = cells.amount(minutes_cell, "the cruise time"), line.arrival - line.departure
        if not 0 < minutes <= duration:
            raise LineError(
                f"the cruise must be above 0 and within the {duration} minutes that flight {name} takes, "
                f"not {minutes:g}"
            )
        self._flights[number] = Cruise(minutes, cells.amount(fuel_cell, "the fuel cost"))

    def _add_aircraft(self, name: str, cut_cell: str, exponent_cell: str) -> None:
        aircraft = self._instance.fleet.get(name)
        if aircraft is None:
            raise LineError(f"aircraft {quoted(name)} is not in {names.FLEET}")
        if aircraft.is_shuttle:
            raise LineError(f"{quoted(name)} is a shuttle, which cannot be sped up")
        self._claim(f"aircraft {quoted(name)}")
        self._aircraft[name] = Engines(_largest_cut(cut_cell), _exponent(exponent_cell))

    def _claim(self, subject: str) -> None:
        if subject in self._lines:
            raise LineError(f"{subject} is already on line {self._lines[subject]}")
        self._lines[subject] = self._table.line


def _largest_cut(cell: str) -> float:
    share = cells.amount(cell.removesuffix("%"), "the largest cut") / (100 if cell.endswith("%") else 1)
    if share > MAX_CUT:
        fault = "is longer than the cruise" if share > 1 else "more than doubles the speed"
        raise LineError(
            f"a largest cut of {quoted(cell)} {fault}; "
            f"give a share of the cruise up to {MAX_CUT}, such as 0.06 or 6%"
        )
    return share


def _exponent(cell: str) -> float:
    exponent = cells.amount(cell.removeprefix("-"), "the fuel exponent")
    if cell.startswith("-") or not 1 <= exponent <= MAX_EXPONENT:
        raise LineError(f"the fuel exponent must be from 1 to {MAX_EXPONENT}, not {quoted(cell)}")
    return exponent
