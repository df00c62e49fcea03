"""The main table: every figure of single runs."""

from collections.abc import Mapping, Sequence

from benchmarks.solver.markdown import figure, table
from benchmarks.solver.results import Row
from benchmarks.solver.targets import missed_targets

_CHANGE_KINDS = ("cancelled", "created", "swapped", "retimed")


def render(rows: Sequence[Row], records: Mapping[str, float]) -> str:
    parts = []
    groups: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: (row.case.quiet, row.case.profile, row.size, row.case.instance)):
        groups.setdefault(_caption(row), []).append(row)
    for caption, group in groups.items():
        parts += [caption, table([_cells(row, records) for row in group])]
    return "\n\n".join(parts)


def _caption(row: Row) -> str:
    quiet = " with the disruptions removed" if row.case.quiet else ""
    return f"**`{row.case.profile}`{quiet}, time limit {row.case.time_limit:g} s**"


def _cells(row: Row, records: Mapping[str, float]) -> dict[str, str]:
    cells = {"Instance": row.case.instance, "Cost": figure(row.cost, 2)}
    if row.case.profile == "challenge":
        cells["Best published"] = figure(records.get(row.case.instance), 2)
    return {
        **cells,
        **{kind.capitalize(): figure(row.changes.get(kind), 0) for kind in _CHANGE_KINDS},
        "First valid, s": figure(row.first_valid_seconds, 1),
        "Wall time, s": figure(row.seconds, 1),
        "Memory, MB": figure(row.peak_megabytes, 0),
        "Targets": "missed" if missed_targets(row, records) else "met",
    }
