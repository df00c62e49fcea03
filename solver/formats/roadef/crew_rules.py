"""``crew_rules.csv``: a family, a setting and its value on each line."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from solver.formats import names
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.formats.text.cells import EVERY_FAMILY
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table, require_columns
from solver.model.clock import DAY
from solver.model.crew import DutyRules
from solver.model.instance import Instance

SETTINGS = tuple(field.name for field in fields(DutyRules))

_COLUMNS = ("family", "setting", "value")
_LONGEST = 7 * DAY
_ABOVE_ZERO = ("flying_limit", "duty_limit", "crew_size")


def crewed_families(instance: Instance) -> list[str]:
    return list({aircraft.family: None for aircraft in instance.fleet.values() if not aircraft.is_shuttle})


def known_family(cell: str, instance: Instance) -> str:
    if not any(aircraft.family == cell and not aircraft.is_shuttle for aircraft in instance.fleet.values()):
        raise LineError(f"family {quoted(cell)} has no aircraft in {names.FLEET} that needs a crew")
    return cell


def known_airport(cell: str, what: str, instance: Instance) -> str:
    if cell not in instance.airports:
        raise LineError(f"{what} {quoted(cell)} is not in {names.AIRPORTS}")
    return cell


def read_rules(table: Table | None, instance: Instance) -> dict[str, DutyRules]:
    """A family's own line counts before one for every family, and that before the default."""
    given = _settings(table, instance) if table else {}

    def of(family: str) -> dict[str, Any]:
        return {setting: value for (subject, setting), value in given.items() if subject == family}

    return {family: DutyRules(**of(EVERY_FAMILY) | of(family)) for family in crewed_families(instance)}


def rule_rows(rules: Mapping[str, DutyRules]) -> Iterator[str]:
    for family, own in rules.items():
        for setting in SETTINGS:
            value = getattr(own, setting)
            yield " ".join([family, setting, *(sorted(value) if setting == "overnight" else [repr(value)])])


def _settings(table: Table, instance: Instance) -> dict[tuple[str, str], Any]:
    lines: dict[tuple[str, str], int | None] = {}

    def entry(row: Cells) -> tuple[tuple[str, str], Any]:
        require_columns(row, _COLUMNS[:2])
        family = row[0] if row[0] == EVERY_FAMILY else known_family(row[0], instance)
        setting = cells.choice(row[1], "the setting", SETTINGS)
        if (first := lines.setdefault((family, setting), table.line)) != table.line:
            raise LineError(f"{setting} for {quoted(family)} is already on line {first}")
        if setting == "overnight":
            return (family, setting), frozenset(known_airport(cell, "airport", instance) for cell in row[2:])
        return (family, setting), _number(setting, table.columns(row, _COLUMNS)[2])

    return dict(table.read(entry))


def _number(setting: str, cell: str) -> float:
    if isinstance(getattr(DutyRules(), setting), int):
        return cells.whole(cell, setting, int(setting in _ABOVE_ZERO), _LONGEST)
    value = cells.amount(cell, setting)
    if setting == "duty_share" and value > 1:
        raise LineError(f"duty_share must be from 0 to 1, not {quoted(cell)}")
    return value
