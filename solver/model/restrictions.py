"""Curfews, percentages and spread capacities, worked out as limits on parts of an hour.

Unlike a plain change of capacity, a restriction replaces nothing: it holds beside the other limits.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from solver.model.clock import DAY, HOUR, Moment
from solver.model.instance import Airport
from solver.model.zones import offset_periods


class Limit(NamedTuple):
    """At most ``movements`` from ``start`` to just before ``end``, both within one clock hour."""

    movements: int
    start: Moment
    end: Moment


class Restriction(NamedTuple):
    """At most ``rate`` movements an hour in one direction, from ``start`` to just before ``end``."""

    rate: int
    start: Moment
    end: Moment
    spread: bool = False


def curfew_periods(airport: Airport, start: Moment, end: Moment) -> Iterator[tuple[Moment, Moment]]:
    """Yields the parts of a period in which the airport's clocks show a time within its curfew."""
    if airport.curfew is None:
        return
    length = (airport.curfew.end - airport.curfew.start) % DAY
    for first, last, offset in offset_periods(airport.zone, start, end):
        latest_before = first - (first + offset - airport.curfew.start) % DAY
        for closes in range(latest_before, last, DAY):
            if (since := max(first, closes)) < (until := min(last, closes + length)):
                yield since, until


def share_of(movements: int, percent: int) -> int:
    """Returns a percentage of an hourly limit, rounded down. Only 0% closes an airport that was open."""
    return max(movements * percent // 100, min(1, movements, percent))


def restricted(limits: Sequence[Limit], restrictions: Sequence[Restriction], hour: int) -> list[Limit]:
    """Returns one hour's limits with the restrictions added.

    The added limits do not overlap each other. Of the given ones, only what still says more is kept.
    """
    added = [limit for part in _strictest_parts(restrictions, hour) for limit in _as_limits(part)]
    kept = [_open_part(limit, added) for limit in limits if not _is_implied(limit, added)]
    return kept + [limit for limit in added if not any(_is_implied(limit, [other]) for other in kept)]


def _strictest_parts(restrictions: Sequence[Restriction], hour: int) -> Iterator[Restriction]:
    """Splits the hour where restrictions start or end, and gives each part the lowest rate."""
    start, end = hour * HOUR, (hour + 1) * HOUR
    edges = sorted({min(end, max(start, edge)) for each in restrictions for edge in (each.start, each.end)})

    def strictest(part: tuple[Moment, Moment]) -> tuple[int, bool] | None:
        holding = [each for each in restrictions if each.start <= part[0] < each.end]
        if not holding:
            return None
        rate = min(each.rate for each in holding)
        return rate, rate > 0 and any(each.spread for each in holding)

    for terms, group in groupby(pairwise(edges), strictest):
        if terms is not None:
            parts = list(group)
            yield Restriction(terms[0], parts[0][0], parts[-1][1], terms[1])


def _as_limits(part: Restriction) -> Iterator[Limit]:
    """Gives each movement of a spread restriction an equal share of the period, of at least a minute."""
    if not part.spread:
        yield Limit(part.rate, part.start, part.end)
        return
    minutes = part.end - part.start
    movements = -(-part.rate * minutes // HOUR)
    shares = min(movements, minutes)
    for one, after in pairwise(range(shares + 1)):
        yield Limit(
            movements * after // shares - movements * one // shares,
            part.start + minutes * one // shares,
            part.start + minutes * after // shares,
        )


def _is_implied(limit: Limit, others: Sequence[Limit]) -> bool:
    """Says whether limits that do not overlap each other cover this one, and together allow no more."""
    meeting = [other for other in others if other.start < limit.end and limit.start < other.end]
    covered = sum(min(other.end, limit.end) - max(other.start, limit.start) for other in meeting)
    return covered == limit.end - limit.start and sum(other.movements for other in meeting) <= limit.movements


def _open_part(limit: Limit, others: Sequence[Limit]) -> Limit:
    """Cuts the closed minutes off both ends of a limit."""
    movements, start, end = limit
    for other in others:
        if other.movements == 0 and other.start <= start < other.end:
            start = other.end
        elif other.movements == 0 and other.start < end <= other.end:
            end = other.start
    return Limit(movements, start, end)
