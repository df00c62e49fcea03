"""``crew_rules.csv``: a family, a setting and its value on each line."""

from collections.abc import Iterator, Mapping
from typing import Any

from solver.formats import names
from solver.formats.duty_settings import (
    LISTS,
    SETTINGS,
    changed_rules,
    is_worth_writing,
    read_setting,
    show_setting,
)
from solver.formats.problems import LineError, quoted
from solver.formats.text import cells
from solver.formats.text.cells import EVERY_FAMILY
from solver.formats.text.lines import Cells
from solver.formats.text.table import Table, require_columns
from solver.model.crew import DutyRules
from solver.model.instance import Instance

_COLUMNS = ("family", "setting", "value")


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


def read_rules(
    table: Table | None, instance: Instance, usual: Mapping[str, dict[str, Any]] | None = None
) -> dict[str, DutyRules]:
    """Returns each family's rules.

    A family's own line counts first, then one for every family, and then its settings in ``usual``.
    """
    given = _settings(table, instance) if table else {}

    def of(family: str) -> dict[str, Any]:
        return {setting: value for (subject, setting), value in given.items() if subject == family}

    changes = {
        family: (usual or {}).get(family, {}) | of(EVERY_FAMILY) | of(family)
        for family in crewed_families(instance)
    }
    return {family: changed_rules(own) for family, own in changes.items()}


def rule_rows(rules: Mapping[str, DutyRules]) -> Iterator[str]:
    """Yields each family's settings. A limit that the family's rule set does not use is left out."""
    for family, own in rules.items():
        for setting in SETTINGS:
            if is_worth_writing(own, setting):
                yield " ".join([family, setting, *show_setting(own, setting)])


def _settings(table: Table, instance: Instance) -> dict[tuple[str, str], Any]:
    lines: dict[tuple[str, str], int | None] = {}

    def entry(row: Cells) -> tuple[tuple[str, str], Any]:
        require_columns(row, _COLUMNS[:2])
        family = row[0] if row[0] == EVERY_FAMILY else known_family(row[0], instance)
        setting = cells.choice(row[1], "the setting", SETTINGS)
        if (first := lines.setdefault((family, setting), table.line)) != table.line:
            raise LineError(f"{setting} for {quoted(family)} is already on line {first}")
        words = row[2:] if setting in LISTS else table.columns(row, _COLUMNS)[2:]
        return (family, setting), read_setting(setting, words, instance)

    return dict(table.read(entry))
