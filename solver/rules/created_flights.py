"""Rules on the flights that a plan adds to the schedule."""

from collections.abc import Iterator

from solver.model.clock import DAY
from solver.rules.context import CheckContext, airports
from solver.rules.findings import Finding, Official, breach
from solver.rules.wording import counted


def created_durations(context: CheckContext) -> Iterator[Finding]:
    """Checks that a created flight takes the time that the distance table gives for its direction."""
    naming = context.naming
    for flight in context.created:
        if context.is_as_flown(flight):
            continue
        distance = context.instance.distances.get(airports(flight))
        if distance is None:
            message = f"Created flight {naming.leg(flight)} is on a route with no known flying time."
            yield breach("created_without_distance", None, message, flights=[flight.key])
        elif flight.duration != distance.minutes:
            message = (
                f"Created flight {naming.leg(flight)} must take {counted(distance.minutes, 'minute')}, "
                f"not {flight.duration}."
            )
            yield breach("created_duration", Official.FLIGHT, message, flights=[flight.key])


def created_single_legs(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for flight in context.created:
        if flight.previous_leg:
            message = (
                f"Created flight {naming.leg(flight)} cannot be a further leg of flight "
                f"{naming.short(flight.previous_leg)}."
            )
            yield breach("created_previous_leg", Official.FLIGHT, message, flights=[flight.key])


def created_within_window(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    window, situation = context.instance.window, context.situation
    for flight in context.created:
        if flight.departure < window.start and not situation.is_reported(flight.key):
            message = (
                f"Created flight {naming.leg(flight)} leaves at {naming.departure(flight)}, "
                f"before the recovery window opens at {naming.time(window.start, flight.origin)}."
            )
            yield breach("created_before_window", None, message, flights=[flight.key])
        elif flight.departure < situation.clock and not situation.is_frozen(flight.key):
            message = (
                f"Created flight {naming.leg(flight)} leaves at {naming.departure(flight)}, "
                f"but it is already {naming.time(situation.clock, flight.origin)}."
            )
            yield breach("created_in_the_past", None, message, flights=[flight.key])
        elif flight.key.day > window.end // DAY:
            message = (
                f"Created flight {naming.leg(flight)} is dated after the recovery window, "
                f"which closes at {naming.time(window.end, flight.origin)}."
            )
            yield breach("created_after_window", None, message, flights=[flight.key])


def no_created_shuttles(context: CheckContext) -> Iterator[Finding]:
    naming = context.naming
    for flight in context.created:
        if flight.aircraft and context.instance.fleet[flight.aircraft].is_shuttle:
            message = f"Created flight {naming.leg(flight)} is given to {flight.aircraft}, a ground shuttle."
            yield breach("created_shuttle", None, message, flights=[flight.key], aircraft=[flight.aircraft])


def created_numbers(context: CheckContext) -> Iterator[Finding]:
    """Checks that a created flight has a number that is not in the timetable and serves one route."""
    naming = context.naming
    instance = context.instance
    for flight in context.operated:
        if flight.key in instance.rotations:
            continue
        first = context.first_of_number[flight.key.number]
        if flight.key.number in instance.timetable:
            message = (
                f"Flight {naming.leg(flight)} is not scheduled on that date: "
                "as a created flight it needs a number that is not in the timetable."
            )
            yield breach("created_reuses_number", None, message, flights=[flight.key])
        elif airports(first) != airports(flight):
            message = (
                f"Created flights {naming.leg(first)} and {naming.leg(flight)} share a number on different "
                "routes."
            )
            yield breach("number_on_two_routes", None, message, flights=[first.key, flight.key])
