"""Rules on the maintenance visits that a plan chooses: their stations, times and bays."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from solver.model.clock import DAY, Moment
from solver.model.maintenance import PlannedVisit, Station
from solver.model.pins import KeepVisit
from solver.rules.context import CheckContext
from solver.rules.findings import Finding, Force, breach
from solver.rules.maintenance_intervals import place_at
from solver.rules.wording import counted

_Fault = tuple[str, str]
"""The name of a broken rule, and the end of a sentence about the visit."""


def visit_findings(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    parent, clock = context.situation.parent, context.situation.clock
    begun = [visit for visit in parent.visits if visit.start < clock] if parent else []
    for visit in context.plan.visits:
        force = Force.SETTLED if visit in begun else Force.BINDING
        for rule, fault in _faults(context, visit):
            yield _breach(context, rule, visit, fault, force)
        if visit.start < clock and visit not in begun:
            yield _breach(
                context,
                "visit_in_the_past",
                visit,
                f"cannot start before {naming.time(clock, visit.airport)}",
            )
        yield from _flights_during(context, visit)
    for visit in begun:
        if visit not in context.plan.visits:
            yield _breach(context, "begun_visit", visit, "has begun, but is not in the plan")
    for pin in context.situation.pins:
        if isinstance(pin, KeepVisit) and pin.visit not in context.plan.visits:
            yield _breach(context, "pinned_visit", pin.visit, "is pinned, but is not in the plan")
    yield from _double_visits(context)
    yield from _bays(context)


def _faults(context: CheckContext, visit: PlannedVisit) -> Iterator[_Fault]:
    naming = context.naming
    data, aircraft = context.instance.maintenance, context.instance.fleet.get(visit.aircraft)
    if data is None:
        yield "visit_without_data", "needs maintenance data, which this instance lacks"
    elif aircraft is None or aircraft.is_shuttle:
        yield "visit_aircraft", "is not for an aircraft of the fleet"
    elif (station := data.stations.get(visit.airport)) is None:
        yield "visit_station", "is at an airport with no station"
    else:
        yield from _station_faults(context, visit, station, aircraft.family)
        if (place := place_at(context.instance, context.plan, visit.aircraft, visit.start)) != visit.airport:
            yield "visit_place", f"finds the aircraft at {place}"
        if (fixed := aircraft.maintenance) and _overlaps(visit, fixed.start, fixed.end):
            yield (
                "visits_overlap",
                f"overlaps its fixed visit {naming.period(fixed.start, fixed.end, fixed.airport)}",
            )
        if visit.end > (end := context.instance.window.end):
            yield (
                "visit_after_window",
                f"ends after the recovery window closes at {naming.time(end, visit.airport)}",
            )


def _station_faults(
    context: CheckContext, visit: PlannedVisit, station: Station, family: str
) -> Iterator[_Fault]:
    naming = context.naming
    if not station.serves(family):
        yield "station_fleet", f"is at a station that does not serve the {family} family"
    if visit.end - visit.start < station.minutes:
        yield "visit_length", f"is shorter than the {counted(station.minutes, 'minute')} that it takes there"
    if not station.is_open(visit.start, visit.end):
        midnight = visit.start // DAY * DAY
        hours = " to ".join(
            naming.clock(midnight + at, visit.airport) for at in (station.opens, station.closes)
        )
        yield "station_hours", f"is not within the station's hours, {hours}"
    for closure in context.instance.disruptions.station_closures:
        if closure.airport == visit.airport and _overlaps(visit, closure.start, closure.end):
            yield (
                "station_closed",
                f"meets the station's closure {naming.period(closure.start, closure.end, visit.airport)}",
            )


def _flights_during(context: CheckContext, visit: PlannedVisit) -> Iterator[Finding]:
    naming = context.naming
    for flight in context.routes.get(visit.aircraft, ()):
        if _overlaps(visit, flight.departure, flight.arrival):
            message = f"{_subject(context, visit)} overlaps its flight {naming.leg(flight)}."
            yield breach("flies_during_visit", None, message, flights=[flight.key], aircraft=[visit.aircraft])


def _double_visits(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    by_aircraft = defaultdict(list)
    for visit in context.plan.visits:
        by_aircraft[visit.aircraft].append(visit)
    for visits in by_aircraft.values():
        for one, other in combinations(visits, 2):
            if _overlaps(one, other.start, other.end):
                yield _breach(
                    context,
                    "visits_overlap",
                    one,
                    f"overlaps its visit {naming.period(other.start, other.end, other.airport)}",
                )


def _bays(context: CheckContext) -> Iterator[Finding]:
    """Checks that no station holds more aircraft than it has bays, at each moment when a visit starts."""
    naming = context.naming
    data = context.instance.maintenance
    for station in data.stations.values() if data else ():
        visits = [visit for visit in context.plan.visits if visit.airport == station.airport]
        for moment in sorted({visit.start for visit in visits}):
            inside = [visit.aircraft for visit in visits if visit.start <= moment < visit.end]
            if len(inside) > station.bays:
                message = (
                    f"The station at {station.airport} has {counted(station.bays, 'bay')}, "
                    f"but at {naming.time(moment, station.airport)} it holds {', '.join(inside)}."
                )
                force = Force.SETTLED if moment < context.situation.clock else Force.BINDING
                yield breach("station_bays", None, message, aircraft=inside, force=force)


def _overlaps(visit: PlannedVisit, start: Moment, end: Moment) -> bool:
    return visit.start < end and start < visit.end


def _subject(context: CheckContext, visit: PlannedVisit) -> str:
    when = context.naming.period(visit.start, visit.end, visit.airport)
    return f"The visit of {visit.aircraft} to {visit.airport} {when}"


def _breach(
    context: CheckContext, rule: str, visit: PlannedVisit, fault: str, force: Force = Force.BINDING
) -> Finding:
    return breach(rule, None, f"{_subject(context, visit)} {fault}.", aircraft=[visit.aircraft], force=force)
