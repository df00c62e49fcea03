"""A plan's maintenance as rows: the visits and their reasons, the allowance left over time, and the bays."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from solver.model.clock import Moment, show_moment
from solver.model.instance import Instance
from solver.model.maintenance import Allowance
from solver.model.plan import Plan
from solver.rules.maintenance_intervals import MaintenanceInterval, maintenance_intervals, show_counter


class VisitRow(NamedTuple):
    aircraft: str
    airport: str
    start: Moment
    end: Moment
    cost: float
    reason: str
    """What the same flights would run into without it."""


class AllowanceRow(NamedTuple):
    """A point on the chart of an aircraft's allowances. Each counter is linear from one row to the next."""

    aircraft: str
    moment: Moment
    minutes: int
    """The minutes of flying left. Like the next two, it is below zero where a limit is passed."""
    cycles: int
    calendar: int
    """The minutes of calendar time left."""


class BayRow(NamedTuple):
    """A period in which nothing changes at a station."""

    airport: str
    start: Moment
    end: Moment
    used: int
    bays: int
    is_open: bool


def visit_rows(instance: Instance, plan: Plan) -> list[VisitRow]:
    """Returns a row for each of the plan's visits, in order of start."""
    stations = instance.maintenance.stations if instance.maintenance else {}
    rows = []
    for before, after in pairwise(maintenance_intervals(instance, plan)):
        if visit := before.closed_by:
            cost = stations[visit.airport].cost if visit.airport in stations else 0.0
            reason = _reason(instance, before, after)
            rows.append(VisitRow(visit.aircraft, visit.airport, visit.start, visit.end, cost, reason))
    return sorted(rows, key=lambda row: row.start)


def _reason(instance: Instance, before: MaintenanceInterval, after: MaintenanceInterval) -> str:
    if before.check_due is not None:
        return f"It needs a check before any flight from {show_moment(before.check_due)}."
    if before.counters is None:
        return "It has no limits, so its flights do not need this visit."
    flights = [*before.flights, *after.flights]
    for place, flight in enumerate(after.flights, start=len(before.flights) + 1):
        for counter, left in enumerate(before.left(flights[:place], flight.arrival)):
            if left < 0:
                excess = show_counter(counter, -left)
                return f"Without it, flight {flight.key} would land {excess} past the limit."
    if after.closed_by is None and after.check_due is None:
        at_end = before.left(flights, instance.window.end)
        for counter, (left, kept) in enumerate(zip(at_end, before.counters.reserve, strict=True)):
            if left < kept:
                lack = show_counter(counter, kept - left)
                return f"Without it, the aircraft would end {lack} short of its end allowance."
    return "Its flights in this plan would keep every limit without it."


def allowance_rows(instance: Instance, plan: Plan) -> list[AllowanceRow]:
    """Returns the allowances of each aircraft with limits, over the window and all its flights."""
    return [
        AllowanceRow(interval.aircraft, moment, *left)
        for interval in maintenance_intervals(instance, plan)
        if interval.counters
        for moment, left in _corners(instance, interval)
    ]


def _corners(instance: Instance, interval: MaintenanceInterval) -> Iterator[tuple[Moment, Allowance]]:
    flights, window = interval.flights, instance.window
    first = min([window.start, *(flight.departure for flight in flights)])
    start = interval.opened_by.end if interval.opened_by else first
    yield start, interval.left((), start)
    for place, flight in enumerate(flights):
        yield flight.departure, interval.left(flights[:place], flight.departure)
        yield flight.arrival, interval.left(flights[: place + 1], flight.arrival)
    end = (
        interval.closed_by.end
        if interval.closed_by
        else max([window.end, *(each.arrival for each in flights)])
    )
    yield end, interval.left(flights, end)


def bay_rows(instance: Instance, plan: Plan) -> list[BayRow]:
    """Returns the use of each station's bays, in periods that cover the whole window."""
    rows: list[BayRow] = []
    window = instance.window
    for station in instance.maintenance.stations.values() if instance.maintenance else ():
        closures = [each for each in instance.disruptions.station_closures if each.airport == station.airport]
        visits = [visit for visit in plan.visits if visit.airport == station.airport]
        used = _over_time(window.start, window.end, [(visit.start, visit.end) for visit in visits])
        shut = _over_time(window.start, window.end, [(closure.start, closure.end) for closure in closures])
        for minute, count, closed in zip(range(*window), used, shut, strict=True):
            state = count, station.bays, not closed and station.is_open(minute, minute + 1)
            if minute > window.start and rows[-1][3:] == state:
                rows[-1] = rows[-1]._replace(end=minute + 1)
            else:
                rows.append(BayRow(station.airport, minute, minute + 1, *state))
    return rows


def _over_time(start: Moment, end: Moment, periods: Sequence[tuple[Moment, Moment]]) -> Iterator[int]:
    """Returns, for each minute, the number of periods that contain it."""
    changes = Counter(max(start, first) for first, _ in periods)
    changes.subtract(max(start, last) for _, last in periods)
    return accumulate(changes[minute] for minute in range(start, end))
