"""A part's section of the page: its tables, where the figures came from, and its verdict."""

from collections.abc import Iterator, Sequence

from benchmarks.solver.cases import SKYMEND
from benchmarks.solver.contenders import Contenders
from benchmarks.solver.parts.part import Outcome
from benchmarks.solver.results import Row


def faults(outcome: Outcome) -> list[str]:
    """A bad plan from Skymend fails any part."""
    return [
        f"{row.case.name}: {fault}"
        for row in outcome.rows
        if row.case.contender == SKYMEND
        for fault in row.faults
    ]


def verdict(outcome: Outcome) -> str:
    if not outcome.rows:
        return "**Not measured.**"
    missed = [*faults(outcome), *outcome.missed]
    if missed:
        word = "Missed" if outcome.coverage.is_whole else "Missed so far"
    elif outcome.has_target:
        word = "Met" if outcome.coverage.is_whole else "Holds so far, on part of the runs"
    else:
        word = "No target"
    head = f"**{word}**, {outcome.coverage}. {outcome.finding}".strip()
    return "\n".join([head, "", *(f"- {each}" for each in missed)]).strip()


def section(outcome: Outcome, contenders: Contenders) -> str:
    parts = [verdict(outcome)]
    if outcome.rows:
        parts += [*outcome.tables, " ".join(provenance(outcome.rows, contenders))]
    return "\n\n".join(filter(None, parts))


def provenance(rows: Sequence[Row], contenders: Contenders) -> Iterator[str]:
    machines = "; ".join(sorted({row.machine for row in rows}))
    sources = sorted({row.fingerprint or "unknown" for row in rows if row.case.contender == SKYMEND})
    yield f"Measured on {machines}, with solver sources {', '.join(f'`{each}`' for each in sources)}."
    present = {name: contenders.fingerprint(name) for name in {row.case.contender for row in rows}}
    if stale := sum(present[row.case.contender] not in (None, row.fingerprint) for row in rows):
        yield f"**{stale} of these {len(rows)} runs are of an earlier solver or another peer command.**"
