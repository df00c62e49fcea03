"""Maintenance data for the tiny airlines of ``small_airline``."""

from dataclasses import replace

from solver.model.clock import DAY, HOUR
from solver.model.maintenance import (
    Allowance,
    CheckDue,
    Counters,
    MaintenanceData,
    PlannedVisit,
    Station,
    StationClosure,
)
from tests.solver.small_airline import at

LIMIT = Allowance(10 * HOUR, 10, 10 * DAY)


def counters(minutes=LIMIT.minutes, cycles=LIMIT.cycles, expires="00:00+9", reserve=(0, 0, 0), limit=LIMIT):
    """With so much left."""
    used = limit.minutes - minutes, limit.cycles - cycles
    return Counters(limit, *used, at(expires) - limit.calendar, Allowance(*reserve))


def station(airport="ORY", **changes):
    return replace(Station(airport, 0, DAY, (), HOUR, 500.0, 1), **changes)


def stay(start, end, aircraft="a", airport="ORY"):
    return PlannedVisit(aircraft, airport, at(start), at(end))


def maintained(instance, stations=None, checks=(), closures=(), **by_aircraft):
    """``checks`` are (aircraft, time), and ``closures`` (airport, from, to)."""
    data = MaintenanceData(
        by_aircraft, {each.airport: each for each in ([station()] if stations is None else stations)}
    )
    disruptions = replace(
        instance.disruptions,
        checks_due=tuple(CheckDue(name, at(time)) for name, time in checks),
        station_closures=tuple(StationClosure(code, at(start), at(end)) for code, start, end in closures),
    )
    return replace(instance, maintenance=data, disruptions=disruptions)
