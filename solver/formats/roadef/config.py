"""``config.csv``: the recovery window, the cost tables and the weights."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import combinations, product
from typing import Any

from solver.formats.limits import MAX_WINDOW_DAYS
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table, groups
from solver.model.clock import DAY
from solver.model.flights import CABINS, LEG_TYPES
from solver.model.instance import CostTables, Instance, Period, PositionPenalties, Weights

_BY_CABIN = tuple(product(CABINS, LEG_TYPES))
_BY_DOWNGRADE = tuple((*pair, leg_type) for pair in combinations(CABINS, 2) for leg_type in LEG_TYPES)


def read_config(table: Table) -> tuple[Period, CostTables] | None:
    """Returns the recovery window and the costs, or None if the file has an error."""
    by_cabin = partial(_prices, table, _BY_CABIN, ("cabin", "type", "cost"))
    expected: dict[str, Callable[[Cells], Any]] = {
        "recovery window": partial(_window, table),
        "delay costs": by_cabin,
        "outbound cancellation costs": by_cabin,
        "inbound cancellation costs": by_cabin,
        "downgrading costs": partial(
            _prices, table, _BY_DOWNGRADE, ("from cabin", "to cabin", "type", "cost")
        ),
        "position penalties": lambda row: PositionPenalties(*_amounts(table, row, PositionPenalties._fields)),
        "weights": lambda row: Weights(*_amounts(table, row, ("alpha", "beta", "gamma"))),
    }
    parsers = iter(expected.values())

    def ignore(_: Cells) -> Any:
        table.warn("lines after the weights are ignored")

    values = table.read(lambda row: next(parsers, ignore)(row))
    if not table.errors and len(values) < len(expected):
        table.fail(f"the file ends before the line with the {list(expected)[len(values)]}")
    return None if table.errors else (values[0], CostTables(*values[1 : len(expected)]))


def config_rows(instance: Instance) -> Iterator[str]:
    costs = instance.costs
    yield cells.show_period(*instance.window)
    yield _show_prices(costs.delay_per_minute)
    yield _show_prices(costs.outbound_cancellation)
    yield _show_prices(costs.inbound_cancellation)
    yield _show_prices(costs.downgrading)
    yield " ".join(map(cells.show_amount, costs.position))
    yield " ".join(map(cells.show_amount, costs.weights))


def _window(table: Table, row: Cells) -> Period:
    window = cells.period(table.columns(row, ("date", "time", "date", "time")), "the recovery window")
    if window.end - window.start > MAX_WINDOW_DAYS * DAY:
        raise LineError(f"the recovery window is longer than {MAX_WINDOW_DAYS} days, which is the limit")
    return window


def _prices(
    table: Table, keys: tuple[tuple[str, ...], ...], fields: tuple[str, ...], row: Cells
) -> dict[tuple[str, ...], float]:
    prices = {}
    size = len(keys) * len(fields)
    if row[size:] and row[size] not in CABINS:
        table.warn("columns after the last cost are ignored")
        row = row[:size]
    for group in groups(row, fields, "cost"):
        key, shown = group[:-1], quoted(" ".join(group[:-1]))
        if key not in keys:
            raise LineError(f"expected {', '.join(fields[:-1])}, such as {' '.join(keys[0])}, not {shown}")
        if key in prices:
            raise LineError(f"there are two costs for {shown}")
        prices[key] = cells.amount(group[-1], f"the cost for {shown}")
    if missing := [" ".join(key) for key in keys if key not in prices]:
        raise LineError(f"there is no cost for {', '.join(missing)}")
    return prices


def _amounts(table: Table, row: Cells, names: tuple[str, ...]) -> list[float]:
    return [
        cells.amount(cell, f"the {name} value")
        for name, cell in zip(names, table.columns(row, names), strict=True)
    ]


def _show_prices(prices: Mapping[Any, float]) -> str:
    return " ".join(f"{' '.join(key)} {cells.show_amount(price)}" for key, price in prices.items())
