"""How much an aircraft may fly between the maintenance visits that a plan has chosen for it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.flights import Flight
from solver.model.maintenance import Allowance, Counters, PlannedVisit
from solver.model.situation import Situation
from solver.problem.ground_periods import LONG_AGO, NEVER

UNLIMITED = 2**29
"""An amount of minutes or cycles that no aircraft reaches. The sum of two still fits in 32 bits."""

_NO_LIMITS = Counters(Allowance(UNLIMITED, UNLIMITED, UNLIMITED), 0, 0, 0, Allowance(0, 0, 0))


class MaintenanceInterval(NamedTuple):
    """The limits on an aircraft's flights that leave from ``opens`` to just before ``until``."""

    opens: Moment
    until: Moment
    minutes: int
    """The most flying minutes that these flights may have together."""
    cycles: int
    """The most flights that there may be."""
    land_by: Moment
    """The last arrival allowed to a flight that is not frozen."""
    airport: str | None
    """Where the aircraft must be at ``until``, if a visit starts then."""

    def covers(self, flight: Flight) -> bool:
        """Returns whether the flight leaves within the interval."""
        return self.opens <= flight.departure < self.until


def counters_of(situation: Situation, aircraft: str) -> Counters:
    """Returns the aircraft's counters, with limits that nothing reaches if the instance gives none."""
    data = situation.instance.maintenance
    return data.counters.get(aircraft, _NO_LIMITS) if data else _NO_LIMITS


def checks_of(situation: Situation, aircraft: str) -> tuple[Moment, ...]:
    """Returns the moments before the window's end from which the aircraft needs a check, in order."""
    end, dues = situation.instance.window.end, situation.instance.disruptions.checks_due
    return tuple(sorted(due.start for due in dues if due.aircraft == aircraft and due.start < end))


def maintenance_intervals(
    situation: Situation, aircraft: str, visits: Iterable[PlannedVisit]
) -> Iterator[MaintenanceInterval]:
    """Yields the intervals into which its own among ``visits`` divide the aircraft's route, in order.

    A whole route that keeps them and flies during no visit keeps every rule on counters. An aircraft
    with no counters, checks or visits has no intervals.
    """
    own = sorted((visit for visit in visits if visit.aircraft == aircraft), key=lambda visit: visit.start)
    counters, checks = counters_of(situation, aircraft), checks_of(situation, aircraft)
    if counters is _NO_LIMITS and not (own or checks):
        return
    limit = counters.limit
    minutes, cycles = limit.minutes - counters.minutes_used, limit.cycles - counters.cycles_used
    opens, land_by = LONG_AGO, counters.last_visit + limit.calendar
    for visit in [*own, None]:
        until, airport = (visit.start, visit.airport) if visit else (NEVER, None)
        interval = MaintenanceInterval(opens, until, minutes, cycles, land_by, airport)
        frozen = list(filter(interval.covers, situation.frozen_routes[aircraft]))
        departed = [flight for flight in frozen if flight.departure < situation.clock]
        due = next((moment for moment in checks if opens < moment < until), None)
        if due is not None:
            yield _allowing(departed, interval._replace(until=due, airport=None))
            interval = interval._replace(opens=due, minutes=0, cycles=0)
        elif visit is None:
            interval = _with_reserve(interval, counters.reserve, frozen, situation.instance.window.end)
        yield _allowing(departed, interval)
        if visit:
            opens, minutes, cycles, land_by = until, limit.minutes, limit.cycles, visit.end + limit.calendar


def _with_reserve(
    interval: MaintenanceInterval, reserve: Allowance, frozen: Sequence[Flight], window_end: Moment
) -> MaintenanceInterval:
    """Takes off what must be left at the end. An aircraft that lacks it may fly only its frozen flights."""
    minutes, cycles = interval.minutes - reserve.minutes, interval.cycles - reserve.cycles
    flown = sum(flight.duration for flight in frozen)
    if flown > minutes or len(frozen) > cycles or interval.land_by < window_end + reserve.calendar:
        minutes, cycles = min(interval.minutes, flown), min(interval.cycles, len(frozen))
    return interval._replace(minutes=minutes, cycles=cycles)


def _allowing(departed: Sequence[Flight], interval: MaintenanceInterval) -> MaintenanceInterval:
    """Raises any limit that departed flights have already passed, since no plan can undo that."""
    flown = [flight.duration for flight in departed if interval.covers(flight)]
    minutes, cycles = max(interval.minutes, sum(flown)), max(interval.cycles, len(flown))
    return interval._replace(minutes=minutes, cycles=cycles)
