"""The periods in which an aircraft may not fly, as one table that every method and kernel reads.

Outages and maintenance visits bar every flight. The official checker also tests them by a flight's date
column, which a delay does not move, and that adds periods which bar only the flights of certain dates.
"""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, Protocol

from solver.model.clock import DAY, Day, Moment
from solver.model.disruptions import Outage
from solver.model.instance import Aircraft, Visit
from solver.model.maintenance import PlannedVisit
from solver.model.situation import Situation

LONG_AGO, NEVER = -(10**12), 10**12
"""Moments before and after everything that happens."""

UNDATED: Day = -(2**15)
"""The date of a created flight while its time is open. It takes the date on which it leaves."""


class GroundPeriod(NamedTuple):
    """No flight dated from ``dated_from`` to just before ``dated_until`` may overlap this period."""

    kind: Literal["outage", "outage_by_date", "visit", "visit_by_date"]
    cause: Outage | Visit | PlannedVisit
    start: Moment
    end: Moment
    dated_from: Moment = LONG_AGO
    dated_until: Moment = NEVER


class PeriodTimes(Protocol):
    """The moments of a ``GroundPeriod``, which are all that a kernel's row holds of it."""

    @property
    def start(self) -> Moment: ...
    @property
    def end(self) -> Moment: ...
    @property
    def dated_from(self) -> Moment: ...
    @property
    def dated_until(self) -> Moment: ...


def ground_periods(
    situation: Situation, aircraft: Aircraft, visits: Iterable[PlannedVisit] = (), *, exact: bool = False
) -> Iterator[GroundPeriod]:
    """Yields the periods of the aircraft's outages, of its fixed visit, and of its own among ``visits``.

    The official test takes a flight of an earlier date to precede the fixed visit, whenever it leaves, so
    few routes pass with such a flight after the visit. A period of the kind ``visit_by_date`` bars them
    all. With ``exact`` it is left out, and the table bars nothing that the checker allows.
    """
    by_date = situation.reading == "roadef"
    for outage in situation.outages[aircraft.name]:
        if by_date:
            first, last = _midnight(outage.start), _midnight(outage.end)
            yield GroundPeriod("outage_by_date", outage, outage.start, NEVER, first, first + DAY)
            yield GroundPeriod("outage_by_date", outage, LONG_AGO, outage.end, last, last + DAY)
        yield GroundPeriod("outage", outage, outage.start, outage.end)
    if fixed := aircraft.maintenance:
        if by_date and not exact:
            yield GroundPeriod("visit_by_date", fixed, fixed.start, NEVER, LONG_AGO, _midnight(fixed.start))
        yield GroundPeriod("visit", fixed, fixed.start, fixed.end)
    for visit in visits:
        if visit.aircraft == aircraft.name:
            yield GroundPeriod("visit", visit, visit.start, visit.end)


def barred_departures(period: PeriodTimes, duration: int, day: Day) -> tuple[Moment, Moment]:
    """Returns the first departure that the period bars for such a flight, and the first one after those.

    If it bars none, the second moment is not after the first.
    """
    first = period.start - duration + 1
    if day == UNDATED:
        return max(first, period.dated_from), min(period.end, period.dated_until)
    return first, period.end if period.dated_from <= day * DAY < period.dated_until else first


def first_clear(periods: Iterable[PeriodTimes], duration: int, day: Day, departure: Moment) -> Moment:
    """Returns the first departure from this one on that no period bars. It is ``NEVER`` if there is none."""
    has_moved = True
    while has_moved:
        has_moved = False
        for period in periods:
            first, until = barred_departures(period, duration, day)
            if first <= departure < until:
                departure, has_moved = until, True
    return departure


def _midnight(moment: Moment) -> Moment:
    return moment // DAY * DAY
