"""Figures and tables as Markdown."""

import math
from collections.abc import Mapping, Sequence


def figure(value: float | None, decimals: int = 0) -> str:
    return "-" if value is None or not math.isfinite(value) else f"{value:,.{decimals}f}"


def signed(value: float) -> str:
    return f"{value:+,.0f}" if math.isfinite(value) else "-"


def table(rows: Sequence[Mapping[str, str]]) -> str:
    """The keys are the headings. A column with no words in it is set to the right."""
    if not rows:
        return ""
    headings = list(rows[0])
    rule = [
        "---" if any(row[name][:1].isalpha() or "`" in row[name] for row in rows) else "--:"
        for name in headings
    ]
    return "\n".join(f"| {' | '.join(line)} |" for line in (headings, rule, *(row.values() for row in rows)))
