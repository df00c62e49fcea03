"""What every run of the main table must show."""

from collections.abc import Iterator, Mapping

from benchmarks.solver.cases import QUIET_SECONDS
from benchmarks.solver.results import Row

FIRST_VALID_SECONDS = {"A": 5, "B": 10, "X": 20}
OVERRUN = 0.05
PEAK_MEGABYTES = 2000


def missed_targets(row: Row, records: Mapping[str, float]) -> list[str]:
    missed = [*row.faults, *_resources(row)]
    if row.cost is not None:
        missed += _first_plan(row)
        missed += _quiet_day(row) if row.case.quiet else _record(row, row.cost, records)
    return missed


def overrun(row: Row) -> Iterator[str]:
    allowed = QUIET_SECONDS if row.case.quiet else row.case.seconds * (1 + OVERRUN)
    if row.seconds > allowed:
        yield f"took {row.seconds:.1f} s, over {allowed:g} s"


def _resources(row: Row) -> Iterator[str]:
    yield from overrun(row)
    if row.peak_megabytes >= PEAK_MEGABYTES:
        yield f"used {row.peak_megabytes:,.0f} MB, not under {PEAK_MEGABYTES:,} MB"


def _first_plan(row: Row) -> Iterator[str]:
    allowed = FIRST_VALID_SECONDS[row.size]
    if row.first_valid_seconds is None:
        yield "the report has no time for the first valid plan"
    elif row.first_valid_seconds > allowed:
        yield f"first valid after {row.first_valid_seconds:.1f} s, over {allowed} s"


def _record(row: Row, cost: float, records: Mapping[str, float]) -> Iterator[str]:
    record = records.get(row.case.instance)
    if row.case.profile == "challenge" and record is not None and cost >= record:
        yield f"costs {cost:,.2f}, not below the best published {record:,.2f}"


def _quiet_day(row: Row) -> Iterator[str]:
    if row.cost != 0:
        yield f"costs {row.cost:,.2f} with no disruption"
    if changes := sum(row.changes.values()):
        yield f"changes with no disruption: {changes}"
