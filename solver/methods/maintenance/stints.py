"""What a plan's visits leave each aircraft free to fly, in the terms of the main search."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.maintenance import Allowance, Counters, PlannedVisit
from solver.model.situation import Situation

NEVER = 2**30
"""A moment past everything, and an amount that nothing reaches. It fits in 32 bits."""

NO_LIMITS = Counters(Allowance(NEVER // 2, NEVER // 2, NEVER // 2), 0, 0, 0, Allowance(0, 0, 0))


class Stint(NamedTuple):
    """The flights, frozen ones too, that leave after the stint before and before ``until``."""

    until: Moment
    minutes: int
    """Their most flying time together."""
    cycles: int
    """Their greatest number."""
    land_by: Moment
    """For each of them that is not frozen."""
    airport: str | None
    """Where they must leave the aircraft, for the visit that starts at ``until``."""


def stints(situation: Situation, visits: Iterable[PlannedVisit]) -> Mapping[str, tuple[Stint, ...]]:
    """In order of time. A route that keeps them and flies during no visit keeps every rule on counters.

    An aircraft with no limits, checks or visits has no entry.
    """
    own: defaultdict[str, list[PlannedVisit]] = defaultdict(list)
    for visit in sorted(visits, key=lambda visit: visit.start):
        own[visit.aircraft].append(visit)
    instance = situation.instance
    limited = {*own, *(due.aircraft for due in instance.disruptions.checks_due)}
    limited.update(instance.maintenance.counters if instance.maintenance else ())
    return {name: tuple(_stints(situation, name, own[name])) for name in instance.fleet if name in limited}


def counters_of(situation: Situation, aircraft: str) -> Counters:
    data = situation.instance.maintenance
    return data.counters.get(aircraft, NO_LIMITS) if data else NO_LIMITS


def checks_of(situation: Situation, aircraft: str) -> tuple[Moment, ...]:
    """The moments before the window's end from which the aircraft needs a check, in order."""
    end, dues = situation.instance.window.end, situation.instance.disruptions.checks_due
    return tuple(sorted(due.start for due in dues if due.aircraft == aircraft and due.start < end))


def _stints(situation: Situation, aircraft: str, visits: Sequence[PlannedVisit]) -> Iterator[Stint]:
    counters, checks = counters_of(situation, aircraft), checks_of(situation, aircraft)
    frozen, limit = situation.frozen_routes[aircraft], counters.limit
    minutes, cycles = limit.minutes - counters.minutes_used, limit.cycles - counters.cycles_used
    since, land_by = -NEVER, counters.last_visit + limit.calendar
    for visit in [*visits, None]:
        until, airport = (visit.start, visit.airport) if visit else (NEVER, None)
        stint = Stint(until, minutes, cycles, land_by, airport)
        flights = [flight for flight in frozen if since <= flight.departure < until]
        due = next((moment for moment in checks if since < moment < until), None)
        if due is not None:
            left = [flight for flight in flights if flight.departure < situation.clock]
            before, after = [f for f in left if f.departure < due], [f for f in left if f.departure >= due]
            yield _allowing(before, stint._replace(until=due, airport=None))
            yield _allowing(after, stint._replace(minutes=0, cycles=0))
        else:
            if visit is None:
                stint = _with_reserve(stint, counters.reserve, flights, situation.instance.window.end)
            yield _allowing([flight for flight in flights if flight.departure < situation.clock], stint)
        if visit:
            since, minutes, cycles, land_by = until, limit.minutes, limit.cycles, visit.end + limit.calendar


def _with_reserve(stint: Stint, reserve: Allowance, frozen: Sequence[Flight], window_end: Moment) -> Stint:
    """An aircraft that cannot end with its reserve flies its frozen flights alone."""
    minutes, cycles = stint.minutes - reserve.minutes, stint.cycles - reserve.cycles
    flown = _minutes(frozen)
    if flown > minutes or len(frozen) > cycles or stint.land_by < window_end + reserve.calendar:
        minutes, cycles = min(stint.minutes, flown), min(stint.cycles, len(frozen))
    return stint._replace(minutes=minutes, cycles=cycles)


def _allowing(left: Sequence[Flight], stint: Stint) -> Stint:
    """Nobody answers for a limit that was passed by flights that have left."""
    return stint._replace(minutes=max(stint.minutes, _minutes(left)), cycles=max(stint.cycles, len(left)))


def _minutes(flights: Iterable[Flight]) -> int:
    return sum(flight.duration for flight in flights)
