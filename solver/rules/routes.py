"""Rules on each aircraft's sequence of flights."""

from collections.abc import Iterator
from itertools import pairwise

from solver.model.clock import DAY, show_moment
from solver.model.flights import Flight
from solver.rules.findings import Finding, Official, breach
from solver.rules.review import Review
from solver.rules.wording import counted, named


def route_starts(review: Review) -> Iterator[Finding]:
    for name, route in review.routes.items():
        start = review.instance.fleet[name].start_airport
        if route and route[0].origin != start:
            message = f"{name} starts at {start}, but its first flight is {named(route[0])}."
            yield _route_breach(review, "route_start", Official.ROTATION, message, route[0])


def first_flights_are_first_legs(review: Review) -> Iterator[Finding]:
    for name, route in review.routes.items():
        if route and route[0].previous_leg:
            message = (
                f"{name} cannot begin with flight {named(route[0])}, which continues flight "
                f"{route[0].previous_leg}. The official checker crashes on this."
            )
            yield _route_breach(review, "first_flight_is_later_leg", Official.CRASH, message, route[0])


def route_continuity(review: Review) -> Iterator[Finding]:
    for name, route in review.routes.items():
        for before, after in pairwise(route):
            if before.destination != after.origin:
                message = (
                    f"{name} is at {before.destination} after flight {before.key}, "
                    f"but its next flight is {named(after)}."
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
                message = f"{_stop(before, after)}, but needs {needed} on the ground."
                yield _route_breach(review, "ground_time", Official.ROTATION, message, before, after)
            elif ground < aircraft.turn_round and after.previous_leg != before.key.number:
                message = (
                    f"{_stop(before, after)}, but needs {aircraft.turn_round} on the ground: "
                    f"the transit time is enough only after flight {after.previous_leg}."
                )
                yield _route_breach(review, "transit_after_other_flight", None, message, before, after)


def _stop(before: Flight, after: Flight) -> str:
    ground = after.departure - before.arrival
    if ground < 0:
        early = counted(-ground, "minute")
        return f"{after.aircraft} leaves on flight {named(after)} {early} before flight {before.key} lands"
    return f"{after.aircraft} has {counted(ground, 'minute')} between flights {before.key} and {named(after)}"


def ranges(review: Review) -> Iterator[Finding]:
    for name, route in review.routes.items():
        reach = review.instance.fleet[name].range
        for flight in route:
            if flight.duration > reach:
                message = (
                    f"Flight {named(flight)} takes {counted(flight.duration, 'minute')}, "
                    f"but the range of {name} is {reach}."
                )
                yield _route_breach(review, "range", Official.ROTATION, message, flight)


def landings_within_window(review: Review) -> Iterator[Finding]:
    end = review.instance.window.end
    for flight in review.operated:
        if flight.arrival <= end:
            continue
        # A flight with a later date escapes the official test. A created one has a rule of its own.
        report = Official.ROTATION if flight.key.day <= end // DAY else None
        if report or flight.key.number in review.instance.timetable:
            message = (
                f"Flight {named(flight)} lands at {show_moment(flight.arrival)}, "
                f"after the recovery window closes at {show_moment(end)}."
            )
            yield _route_breach(review, "lands_after_window", report, message, flight)


def _route_breach(
    review: Review, rule: str, report: Official | None, message: str, *flights: Flight
) -> Finding:
    keys = [flight.key for flight in flights]
    return breach(
        rule, report, message, flights=keys, aircraft=[flights[0].aircraft], force=review.force_on(keys)
    )
