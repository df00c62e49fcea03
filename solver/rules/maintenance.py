"""The rule that an aircraft keeps its maintenance visit: as it is meant, and as officially tested."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.model.clock import DAY, Day, Moment
from solver.model.flights import Flight
from solver.model.instance import Aircraft, Visit
from solver.rules.context import CheckContext
from solver.rules.findings import Finding, Force, Official, breach
from solver.rules.wording import counted


class _Fault(NamedTuple):
    rule: str
    blind_spot: str
    """The rule's name where the official test misses the fault."""
    message: str
    flights: Sequence[Flight]
    force: Force


def maintenance_visits(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for name, route in context.routes.items():
        aircraft = context.instance.fleet[name]
        visit = aircraft.maintenance
        if visit is None:
            continue
        objection = None if context.instance.airline else _official_objection(aircraft, visit, route)
        faults = [
            *_flights_during_visit(context, visit, route),
            *_wrong_place(context, aircraft, visit, route),
            *_overdue(context, aircraft, visit, route),
        ]
        if objection and not faults:
            message = (
                f"{name} keeps its maintenance at {visit.airport} "
                f"{naming.period(visit.start, visit.end, visit.airport)}, but the "
                f"official checker, which goes by the flights' dates and order, finds that {objection}."
            )
            faults = [_Fault("maintenance_by_date", "", message, route, context.quirk_force)]
        for fault in faults:
            rule, report = (
                (fault.rule, Official.ROTATION)
                if objection or context.instance.airline
                else (fault.blind_spot, None)
            )
            keys = [flight.key for flight in fault.flights]
            yield breach(rule, report, fault.message, flights=keys, aircraft=[name], force=fault.force)


def _flights_during_visit(context: CheckContext, visit: Visit, route: Sequence[Flight]) -> Iterator[_Fault]:
    naming = context.naming
    for flight in route:
        if flight.arrival > visit.start and flight.departure < visit.end:
            message = (
                f"{flight.aircraft} is in maintenance "
                f"{naming.period(visit.start, visit.end, visit.airport)}, "
                f"but flies {naming.leg(flight)} {naming.airborne(flight)}."
            )
            force = context.force_on([flight.key])
            yield _Fault("maintenance_overlap", "flies_during_maintenance", message, [flight], force)


def _wrong_place(
    context: CheckContext, aircraft: Aircraft, visit: Visit, route: Sequence[Flight]
) -> Iterator[_Fault]:
    naming = context.naming
    before = _flights_before(visit, route)
    place = before[-1].destination if before else aircraft.start_airport
    if place != visit.airport:
        message = (
            f"{aircraft.name} is due for maintenance at {visit.airport} at "
            f"{naming.time(visit.start, visit.airport)}, "
            f"but its route leaves it at {place}."
        )
        force = Force.BINDING if context.situation.open_visit(aircraft) else Force.SETTLED
        yield _Fault("maintenance_place", "maintenance_skipped", message, before[-1:], force)


def _overdue(
    context: CheckContext, aircraft: Aircraft, visit: Visit, route: Sequence[Flight]
) -> Iterator[_Fault]:
    naming = context.naming
    before = _flights_before(visit, route)
    minutes = _minutes(before)
    if minutes > visit.minutes_left:
        message = (
            f"{aircraft.name} flies {counted(minutes, 'minute')} before its maintenance at "
            f"{naming.time(visit.start, visit.airport)}, but has only {visit.minutes_left} left."
        )
        owed = context.situation.open_visit(aircraft)
        force = Force.BINDING if owed and minutes > owed.minutes_left else Force.SETTLED
        yield _Fault("maintenance_minutes", "maintenance_overdue", message, before, force)


def _flights_before(visit: Visit, route: Sequence[Flight]) -> list[Flight]:
    return [flight for flight in route if flight.departure < visit.start]


def _minutes(flights: Sequence[Flight]) -> int:
    return sum(flight.duration for flight in flights)


def _official_objection(aircraft: Aircraft, visit: Visit, route: Sequence[Flight]) -> str | None:
    """Returns why the official test fails, if it does."""
    if not route:
        return _arrival_objection(visit, aircraft.start_airport, route)
    start, end = divmod(visit.start, DAY), divmod(visit.end, DAY)
    for flight in route:
        if flight.key.day == start[0] and _lands(flight) > start and _leaves(flight)[1] < end[1]:
            return f"flight {flight.key} overlaps the visit"
    resumes = next((place for place in range(1, len(route)) if _leaves(route[place]) >= start), len(route))
    before, after = route[:resumes], route[resumes:]
    if after:
        visit_comes_first = _leaves(route[0]) >= end or route[0].key.day > start[0]
        place = aircraft.start_airport if visit_comes_first else before[-1].destination
        if objection := _arrival_objection(visit, place, before):
            return objection
        if after[0].key.day == end[0] and _leaves(after[0]) < end:
            return f"flight {after[0].key} leaves before the visit ends"
    if _lands(route[-1]) <= start:
        return _arrival_objection(visit, route[-1].destination, [*before, *after[1:]])
    return None


def _arrival_objection(visit: Visit, place: str, before: Sequence[Flight]) -> str | None:
    if place != visit.airport:
        return f"it is at {place} for the visit"
    if _minutes(before) > visit.minutes_left:
        return f"it flies {counted(_minutes(before), 'minute')} first, with {visit.minutes_left} left"
    return None


def _leaves(flight: Flight) -> tuple[Day, int]:
    return _by_date_column(flight, flight.departure)


def _lands(flight: Flight) -> tuple[Day, int]:
    return _by_date_column(flight, flight.arrival)


def _by_date_column(flight: Flight, moment: Moment) -> tuple[Day, int]:
    """Returns a time as officially compared, so that 06:00+1 on the 10th comes before 00:30 on the 11th."""
    return flight.key.day, moment - flight.key.day * DAY
