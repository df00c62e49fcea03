"""Sums up a benchmark's runs, as CSV, Markdown and LaTeX."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import astuple, fields
from statistics import fmean, median, stdev
from typing import NamedTuple

from recovery_site.cli.bench.published import BEST_PUBLISHED
from recovery_site.cli.bench.runs import Run

_HEADINGS = (
    *("Instance", "Solver", "Limit, s", "Valid runs", "Best", "Mean", "Median", "Deviation"),
    *("Best published", "Gap", "Source"),
)
_TOTAL = "Total"


class Line(NamedTuple):
    """The runs of one solver on one instance. The figures are those of the valid runs."""

    instance: str
    solver: str
    time_limit: float
    runs: int
    valid_runs: int
    best: float | None
    mean: float | None
    median: float | None
    deviation: float | None
    """The sample standard deviation, which needs two runs."""
    best_published: float | None
    gap: float | None
    """The mean less the best published cost. Costs can be near zero, so it is not a percentage."""
    source: str


def summary(runs: Iterable[Run]) -> list[Line]:
    """Returns a line for each instance, solver and limit, and then the totals over the instances."""
    costs = defaultdict[tuple[str, str, float], list[float | None]](list)
    for run in runs:
        costs[run.instance, run.solver, run.time_limit].append(run.cost)
    lines = [_line(*key, found) for key, found in sorted(costs.items())]
    columns = defaultdict[tuple[str, float], list[Line]](list)
    for line in lines:
        columns[line.solver, line.time_limit].append(line)
    return lines + [_total(column) for column in columns.values() if len(column) > 1]


def _line(instance: str, solver: str, time_limit: float, found: Sequence[float | None]) -> Line:
    costs = [cost for cost in found if cost is not None]
    best, mean, middle = (round(of(costs), 2) if costs else None for of in (min, fmean, median))
    deviation = round(stdev(costs), 2) if len(costs) > 1 else None
    published, source = BEST_PUBLISHED.get(instance, (None, ""))
    gap = None if mean is None or published is None else round(mean - published, 2)
    counts = len(found), len(costs)
    return Line(instance, solver, time_limit, *counts, best, mean, middle, deviation, published, gap, source)


def _total(lines: Sequence[Line]) -> Line:
    """A total is left out where an instance lacks its figure, since it would flatter the solver."""

    def total(name: str) -> float | None:
        figures = [getattr(line, name) for line in lines]
        return None if None in figures else round(sum(figures), 2)

    names = "runs", "valid_runs", "best", "mean", "median", "best_published", "gap"
    sums: dict = {name: total(name) for name in names}
    return lines[0]._replace(instance=_TOTAL, deviation=None, source="", **sums)


def files_of(runs: Sequence[Run]) -> dict[str, bytes]:
    """Returns the content of the benchmark's tables, by the names of their files."""
    lines = summary(runs)
    cells = [_cells(line) for line in lines]
    texts = {
        "runs.csv": as_csv([each.name for each in fields(Run)], map(astuple, runs)),
        "summary.csv": as_csv(Line._fields, lines),
        "summary.md": as_markdown(_HEADINGS, cells) + "\n",
        "summary.tex": _as_latex(_HEADINGS, cells),
    }
    return {name: text.encode() for name, text in texts.items()}


def _cells(line: Line) -> list[str]:
    amounts = line.best, line.mean, line.median, line.deviation, line.best_published, line.gap
    runs = f"{line.valid_runs} of {line.runs}"
    return [line.instance, line.solver, f"{line.time_limit:g}", runs, *map(figure, amounts), line.source]


def figure(value: float | None, decimals: int = 0) -> str:
    """Returns the number with commas between its thousands, or a dash if there is none."""
    return "-" if value is None else f"{value:,.{decimals}f}"


def as_csv(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Returns the table as the text of a CSV file."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([headings, *rows])
    return text.getvalue()


def as_markdown(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Returns the table in Markdown, with the columns of numbers set to the right."""
    body = list(rows)
    rule = ["---" if is_text else "--:" for is_text in _text_columns(headings, body)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, rule, *body))


def _as_latex(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    is_text = _text_columns(headings, rows)

    def line(cells: Iterable[str]) -> str:
        return " & ".join(cells).replace("_", r"\_") + r" \\"

    def with_minus_signs(row: Sequence[str]) -> list[str]:
        return [cell if text else cell.replace("-", "$-$") for cell, text in zip(row, is_text, strict=True)]

    opening = rf"\begin{{tabular}}{{{''.join('l' if text else 'r' for text in is_text)}}}"
    body = (line(with_minus_signs(row)) for row in rows)
    return "\n".join([opening, r"\hline", line(headings), r"\hline", *body, r"\hline", r"\end{tabular}", ""])


def _text_columns(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[bool]:
    return [any(row[place][:1].isalpha() for row in rows) for place in range(len(headings))]
