"""Rules on each aircraft's sequence of flights."""

from collections.abc import Iterator
from itertools import pairwise

from solver.model.clock import DAY
from solver.model.flights import Flight
from solver.model.naming import Naming
from solver.rules.findings import Finding, Official, breach
from solver.rules.review import Review, airports
from solver.rules.wording import counted


def route_starts(review: Review) -> Iterator[Finding]:
    naming = review.naming
    for name, route in review.routes.items():
        start = review.instance.fleet[name].start_airport
        if route and route[0].origin != start:
            message = f"{name} starts at {start}, but its first flight is {naming.leg(route[0])}."
            yield _route_breach(review, "route_start", Official.ROTATION, message, route[0])


def first_flights_are_first_legs(review: Review) -> Iterator[Finding]:
    naming = review.naming
    for name, route in review.routes.items():
        if route and route[0].previous_leg:
            message = (
                f"{name} cannot begin with flight {naming.leg(route[0])}, which continues flight "
                f"{naming.short(route[0].previous_leg)}."
            )
            if review.instance.airline is None:
                message += " The official checker crashes on this."
            yield _route_breach(review, "first_flight_is_later_leg", Official.CRASH, message, route[0])


def route_continuity(review: Review) -> Iterator[Finding]:
    naming = review.naming
    for name, route in review.routes.items():
        for before, after in pairwise(route):
            if before.destination != after.origin:
                message = (
                    f"{name} is at {before.destination} after flight {naming.flight(before.key)}, "
                    f"but its next flight is {naming.leg(after)}."
                )
                yield _route_breach(review, "route_gap", Official.ROTATION, message, before, after)


def ground_times(review: Review) -> Iterator[Finding]:
    """A turn-round between flights, or the transit time before a further leg."""
    for name, route in review.routes.items():
        aircraft = review.instance.fleet[name]
        for before, after in pairwise(route):
            ground = after.departure - before.arrival
            needed = aircraft.transit if after.previous_leg else aircraft.turn_round
            if ground < needed:
                message = f"{_stop(review.naming, before, after)}, but needs {needed} on the ground."
                yield _route_breach(review, "ground_time", Official.ROTATION, message, before, after)
            elif ground < aircraft.turn_round and after.previous_leg != before.key.number:
                message = (
                    f"{_stop(review.naming, before, after)}, but needs {aircraft.turn_round} on the ground: "
                    f"the transit time is enough only after flight {review.naming.short(after.previous_leg)}."
                )
                yield _route_breach(review, "transit_after_other_flight", None, message, before, after)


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


def ranges(review: Review) -> Iterator[Finding]:
    naming = review.naming
    for name, route in review.routes.items():
        reach = review.instance.fleet[name].range
        for flight in route:
            if flight.duration > reach:
                message = (
                    f"Flight {naming.leg(flight)} takes {counted(flight.duration, 'minute')}, "
                    f"but the range of {name} is {reach}."
                )
                yield _route_breach(review, "range", Official.ROTATION, message, flight)


def barred_airports(review: Review) -> Iterator[Finding]:
    """No aircraft takes off from, or lands at, an airport that it may not use."""
    for name, route in review.routes.items():
        barred = review.instance.fleet[name].barred_airports
        for flight in route if barred else ():
            if used := [airport for airport in airports(flight) if airport in barred]:
                message = f"{name} may not use {' or '.join(used)}, but flies {review.naming.leg(flight)}."
                yield _route_breach(review, "barred_airport", None, message, flight)


def landings_within_window(review: Review) -> Iterator[Finding]:
    naming = review.naming
    end = review.instance.window.end
    for flight in review.operated:
        if flight.arrival <= end:
            continue
        # A flight with a later date escapes the official test. A created one has a rule of its own.
        report = Official.ROTATION if flight.key.day <= end // DAY else None
        if report or flight.key.number in review.instance.timetable:
            message = (
                f"Flight {naming.leg(flight)} lands at {naming.arrival(flight)}, "
                f"after the recovery window closes at {naming.time(end, flight.destination)}."
            )
            yield _route_breach(review, "lands_after_window", report, message, flight)


def _route_breach(
    review: Review, rule: str, report: Official | None, message: str, *flights: Flight
) -> Finding:
    keys = [flight.key for flight in flights]
    return breach(
        rule, report, message, flights=keys, aircraft=[flights[0].aircraft], force=review.force_on(keys)
    )
