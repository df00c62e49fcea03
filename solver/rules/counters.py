"""Movable maintenance: the rules on each aircraft's counters, and the cost of the visits."""

from collections.abc import Iterator

from solver.model.flights import Flight
from solver.rules.context import CheckContext
from solver.rules.cost import Charge
from solver.rules.findings import Finding, Force, breach
from solver.rules.grounding import grounding
from solver.rules.maintenance_intervals import MaintenanceInterval, maintenance_intervals, show_counter
from solver.rules.visits import visit_findings

_LIMIT_RULES = ("flying_time_limit", "cycle_limit", "calendar_limit")


def findings(context: CheckContext) -> Iterator[Finding]:
    yield from visit_findings(context)
    for interval in maintenance_intervals(context.instance, context.plan):
        faults = [*_limits_passed(context, interval), *_flights_before_check(context, interval)]
        if interval.closed_by is None and all(fault.force is Force.SETTLED for fault in faults):
            faults += list(_short_at_the_end(context, interval)) or grounding(context, interval)
        yield from faults


def charges(context: CheckContext) -> Iterator[Charge]:
    stations = context.instance.maintenance.stations if context.instance.maintenance else {}
    for visit in context.plan.visits:
        if (station := stations.get(visit.airport)) and station.cost:
            yield Charge("maintenance", station.cost, airport=visit.airport, subject=visit.aircraft)


def _limits_passed(context: CheckContext, interval: MaintenanceInterval) -> Iterator[Finding]:
    """Yields, for each counter, the first departed flight and the first future flight beyond its limit."""
    naming = context.naming
    if interval.counters is None:
        return
    told = set()
    for place, flight in enumerate(interval.flights, start=1):
        for counter, left in enumerate(interval.left(interval.flights[:place], flight.arrival)):
            if left < 0 and (counter, force := _force(context, flight)) not in told:
                told.add((counter, force))
                message = (
                    f"{interval.aircraft} lands from flight {naming.leg(flight)} "
                    f"{show_counter(counter, -left)} past its limit for maintenance."
                )
                yield _fault(_LIMIT_RULES[counter], message, flight, force)


def _flights_before_check(context: CheckContext, interval: MaintenanceInterval) -> Iterator[Finding]:
    naming = context.naming
    for flight in interval.flights:
        if interval.check_due is not None and flight.departure >= interval.check_due:
            message = (
                f"{interval.aircraft} needs a check from {naming.time(interval.check_due, flight.origin)}, "
                f"but leaves on flight {naming.leg(flight)} without one."
            )
            yield _fault("check_due", message, flight, _force(context, flight))


def _short_at_the_end(context: CheckContext, interval: MaintenanceInterval) -> Iterator[Finding]:
    """Checks the end allowance, unless the aircraft awaits a check or has only frozen flights."""
    chosen = [flight for flight in interval.flights if not context.situation.is_frozen(flight.key)]
    if interval.counters is None or interval.check_due is not None or not chosen:
        return
    for counter, left in enumerate(interval.left(interval.flights, context.instance.window.end)):
        if left < (reserve := interval.counters.reserve[counter]):
            message = (
                f"{interval.aircraft} must end the window with {show_counter(counter, reserve)} left, "
                f"but is {show_counter(counter, reserve - left)} short of that."
            )
            yield _fault("end_allowance", message, chosen[-1], Force.BINDING)


def _force(context: CheckContext, flight: Flight) -> Force:
    situation = context.situation
    has_left = situation.is_frozen(flight.key) and flight.departure < situation.clock
    return Force.SETTLED if has_left else Force.BINDING


def _fault(rule: str, message: str, flight: Flight, force: Force) -> Finding:
    return breach(rule, None, message, flights=[flight.key], aircraft=[flight.aircraft], force=force)
