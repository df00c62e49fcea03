"""``skymend_settings.csv``: the rules and prices of a downloaded scenario. Other programs ignore it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from solver.formats import names
from solver.formats.limits import MAX_MINUTES
from solver.formats.text import cells
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table
from solver.model.clock import show_moment
from solver.model.instance import Instance, Settings
from solver.model.options import AMOUNTS, FLIGHTS_ONLY_NAME, PRICE_SETS, READINGS, Prices

PIN_FILE = "pins.txt"
FLOWN_FOLDER = "being_flown"
"""Where a download has the scenario's pins, and the plan that is being flown."""

_PRICES = {f"price_{change}": change for change in AMOUNTS}
_SETTINGS = ("rules", "prices", "longest_delay", *_PRICES, "pins", "clock")


def read(tables: Mapping[str, Table], instance: Instance) -> Instance:
    """Returns the instance with the file's settings, if it is among the tables. Errors are left there."""
    table = tables.get(names.SETTINGS)
    if table is None:
        return instance
    given = table.index(
        "the setting",
        lambda row: cells.choice(row[0], "the setting", _SETTINGS),
        lambda setting, row: _value(table, setting, row),
    ).entries
    prices = Prices(**{change: given[setting] for setting, change in _PRICES.items() if setting in given})
    prices = replace(
        prices,
        flights_only=given.get("prices") == FLIGHTS_ONLY_NAME,
        longest_delay=given.get("longest_delay"),
    )
    return replace(instance, settings=Settings(given.get("rules", Settings().rules), prices))


def rows(instance: Instance) -> dict[str, Iterable[str]]:
    """Returns the file's lines under its name, or nothing if every setting has its default."""
    return {} if instance.settings == Settings() else {names.SETTINGS: _rows(instance.settings)}


def _rows(settings: Settings) -> Iterator[str]:
    yield f"rules {settings.rules}"
    for setting, change in _PRICES.items():
        if (amount := getattr(settings.prices, change)) is not None:
            yield f"{setting} {cells.show_amount(amount)}"
    if settings.prices.flights_only:
        yield f"prices {FLIGHTS_ONLY_NAME}"
    if settings.prices.longest_delay is not None:
        yield f"longest_delay {settings.prices.longest_delay}"
    if settings.pins:
        yield f"pins {settings.pins}"
    if settings.clock is not None:
        yield f"clock {show_moment(settings.clock)}"


def _value(table: Table, setting: str, row: Cells) -> Any:
    """Reads a setting. An instance holds no pins or clock, so their lines only give a warning."""
    if setting == "clock":
        when = show_moment(cells.moment(*table.columns(row, ("setting", "date", "time"))[1:]))
        table.warn(
            f"the scenario's clock was at {when}, which an instance does not keep; to go on from there, "
            f"upload the plan in the folder {FLOWN_FOLDER} and set the clock, or give --from and --now"
        )
        return None
    value = table.columns(row, ("setting", "value"))[1]
    if setting == "pins":
        table.warn(
            f"the scenario had pins, which an instance does not keep; to bring them back, upload {PIN_FILE} "
            "on the page of pins, or give --pins"
        )
        return None
    if setting == "prices":
        return cells.choice(value, setting, PRICE_SETS)
    if setting == "longest_delay":
        return value if value == "none" else cells.minutes(value, setting, highest=MAX_MINUTES)
    return cells.choice(value, setting, READINGS) if setting == "rules" else cells.amount(value, setting)
