"""The results as Markdown."""

from collections.abc import Mapping, Sequence

from benchmarks.solver.results import Row
from benchmarks.solver.targets import missed_targets

_CHANGE_KINDS = ("cancelled", "created", "swapped", "retimed")


def render(rows: Sequence[Row], records: Mapping[str, float]) -> str:
    machines = "; ".join(sorted({row.machine for row in rows}))
    parts = [f"Measured on {machines}."]
    groups: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: (row.case.quiet, row.case.profile, row.size, row.case.instance)):
        groups.setdefault(_caption(row), []).append(row)
    for caption, group in groups.items():
        parts += [caption, _markdown([_cells(row, records) for row in group])]
    return "\n\n".join([*parts, summary(rows, records)])


def summary(rows: Sequence[Row], records: Mapping[str, float]) -> str:
    missed = [f"- {row.case.label}: {target}" for row in rows for target in missed_targets(row, records)]
    if missed:
        return "\n".join(["Targets missed:", "", *missed])
    return f"Every run met every target ({len(rows)} in all)."


def _caption(row: Row) -> str:
    quiet = " with the disruptions removed" if row.case.quiet else ""
    return f"**`{row.case.profile}`{quiet}, time limit {row.case.time_limit:g} s**"


def _cells(row: Row, records: Mapping[str, float]) -> dict[str, str]:
    cells = {"Instance": row.case.instance, "Cost": _figure(row.cost, 2)}
    if row.case.profile == "challenge":
        cells["Best published"] = _figure(records.get(row.case.instance), 2)
    return {
        **cells,
        **{kind.capitalize(): _figure(row.changes.get(kind), 0) for kind in _CHANGE_KINDS},
        "First valid, s": _figure(row.first_valid_seconds, 1),
        "Wall time, s": _figure(row.seconds, 1),
        "Memory, MB": _figure(row.peak_megabytes, 0),
        "Targets": "missed" if missed_targets(row, records) else "met",
    }


def _figure(value: float | None, decimals: int) -> str:
    return "-" if value is None else f"{value:,.{decimals}f}"


def _markdown(rows: Sequence[Mapping[str, str]]) -> str:
    headings = list(rows[0])
    lines = [headings, ["---", *["--:"] * (len(headings) - 2), "---"], *(list(row.values()) for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
