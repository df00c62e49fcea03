"""Rules on each aircraft's sequence of flights."""

from collections.abc import Iterator
from itertools import pairwise

from solver.model.clock import DAY
from solver.model.flights import Flight
from solver.model.naming import Naming
from solver.rules.context import CheckContext, airports
from solver.rules.findings import Finding, Official, breach
from solver.rules.wording import counted


def route_starts(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for name, route in context.routes.items():
        start = context.instance.fleet[name].start_airport
        if route and route[0].origin != start:
            message = f"{name} starts at {start}, but its first flight is {naming.leg(route[0])}."
            yield _route_breach(context, "route_start", Official.ROTATION, message, route[0])


def first_flights_are_first_legs(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for name, route in context.routes.items():
        if route and route[0].previous_leg:
            message = (
                f"{name} cannot begin with flight {naming.leg(route[0])}, which continues flight "
                f"{naming.short(route[0].previous_leg)}."
            )
            if context.instance.airline is None:
                message += " The official checker crashes on this."
            yield _route_breach(context, "first_flight_is_later_leg", Official.CRASH, message, route[0])


def route_continuity(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for name, route in context.routes.items():
        for before, after in pairwise(route):
            if before.destination != after.origin:
                message = (
                    f"{name} is at {before.destination} after flight {naming.flight(before.key)}, "
                    f"but its next flight is {naming.leg(after)}."
                )
                yield _route_breach(context, "route_gap", Official.ROTATION, message, before, after)


def ground_times(context: CheckContext) -> Iterator[Finding]:
    """Checks that an aircraft has its turn-round between flights, or its transit before a further leg."""
    for name, route in context.routes.items():
        aircraft = context.instance.fleet[name]
        for before, after in pairwise(route):
            ground = after.departure - before.arrival
            needed = aircraft.transit if after.previous_leg else aircraft.turn_round
            if ground < needed:
                message = f"{_stop(context.naming, before, after)}, but needs {needed} on the ground."
                yield _route_breach(context, "ground_time", Official.ROTATION, message, before, after)
            elif ground < aircraft.turn_round and after.previous_leg != before.key.number:
                message = (
                    f"{_stop(context.naming, before, after)}, but needs {aircraft.turn_round} on the ground: "
                    f"the transit time is enough only after flight "
                    f"{context.naming.short(after.previous_leg)}."
                )
                yield _route_breach(context, "transit_after_other_flight", None, message, before, after)


def _stop(naming: Naming, before: Flight, after: Flight) -> str:
    ground = after.departure - before.arrival
    if ground < 0:
        early = counted(-ground, "minute")
        return (
            f"{after.aircraft} leaves on flight {naming.leg(after)} {early} before flight "
            f"{naming.flight(before.key)} lands"
        )
    return (
        f"{after.aircraft} has {counted(ground, 'minute')} between flights {naming.flight(before.key)} and "
        f"{naming.leg(after)}"
    )


def ranges(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for name, route in context.routes.items():
        reach = context.instance.fleet[name].range
        for flight in route:
            if flight.duration > reach:
                message = (
                    f"Flight {naming.leg(flight)} takes {counted(flight.duration, 'minute')}, "
                    f"but the range of {name} is {reach}."
                )
                yield _route_breach(context, "range", Official.ROTATION, message, flight)


def barred_airports(context: CheckContext) -> Iterator[Finding]:
    """Checks that no aircraft takes off from, or lands at, an airport that it may not use."""
    for name, route in context.routes.items():
        barred = context.instance.fleet[name].barred_airports
        for flight in route if barred else ():
            if used := [airport for airport in airports(flight) if airport in barred]:
                message = f"{name} may not use {' or '.join(used)}, but flies {context.naming.leg(flight)}."
                yield _route_breach(context, "barred_airport", None, message, flight)


def landings_within_window(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    end = context.instance.window.end
    for flight in context.operated:
        if flight.arrival <= end:
            continue
        # A flight with a later date escapes the official test. A created one has a rule of its own.
        report = Official.ROTATION if flight.key.day <= end // DAY else None
        if report or flight.key.number in context.instance.timetable:
            message = (
                f"Flight {naming.leg(flight)} lands at {naming.arrival(flight)}, "
                f"after the recovery window closes at {naming.time(end, flight.destination)}."
            )
            yield _route_breach(context, "lands_after_window", report, message, flight)


def _route_breach(
    context: CheckContext, rule: str, report: Official | None, message: str, *flights: Flight
) -> Finding:
    keys = [flight.key for flight in flights]
    return breach(
        rule, report, message, flights=keys, aircraft=[flights[0].aircraft], force=context.force_on(keys)
    )
