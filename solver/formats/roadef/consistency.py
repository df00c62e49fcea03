"""Warnings of what cannot be flown or travelled even on a day with no disruption.

A solver would repair such faults along with the disruptions, and so hide a mistake in the files.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from solver.formats import names
from solver.formats.problems import quoted
from solver.formats.text.table import Table
from solver.model.clock import DAY
from solver.model.disruptions import Disruptions
from solver.model.flights import OUTBOUND, Leg
from solver.model.instance import Instance, TimetableLine
from solver.model.plan import Plan, Trip
from solver.model.situation import Situation
from solver.rules import maintenance, routes, slots, trips
from solver.rules.context import CheckContext
from solver.rules.findings import Violation

_NOTABLE = 45
"""The minutes by which a flight must differ from its route before a wrong clock is suspected."""
_ROUTE_RULES = (
    routes.route_starts,
    routes.first_flights_are_first_legs,
    routes.route_continuity,
    routes.ground_times,
    routes.ranges,
    routes.landings_within_window,
)
_UNDISTURBED = "even with no disruption, "


def warn_of_contradictions(instance: Instance, tables: Mapping[str, Table]) -> None:
    """Adds a warning for each contradiction to the table of the file that holds its line."""
    for file, key, message in _contradictions(instance):
        tables[file].warn_at(tables[file].line_of(key), message)


def _contradictions(instance: Instance) -> Iterator[tuple[str, object, str]]:
    """Yields the file, the key of the line in it, and the message of each contradiction."""
    for line, message in (*_durations(instance), *_previous_legs(instance)):
        yield names.TIMETABLE, line.number, message
    for aircraft, message in _misspellings(instance):
        yield names.FLEET, aircraft, message
    context = _undisturbed_day(instance)
    for rule in _ROUTE_RULES:
        for violation, _ in rule(context):
            yield names.ROTATIONS, violation.flights[-1], _worded(violation)
    for violation, _ in maintenance.maintenance_visits(context):
        yield names.FLEET, violation.aircraft[0], _worded(violation)
    for violation, _ in slots.airport_capacity(context):
        yield names.AIRPORTS, violation.slots[0].airport, _worded(violation)
    for violation, _ in trips.seats(context):
        yield names.ROTATIONS, violation.flights[0], _worded(violation)
    for booking, message in _missed_connections(instance):
        yield names.BOOKINGS, booking, _UNDISTURBED + message


def _undisturbed_day(instance: Instance) -> CheckContext:
    """Returns the timetable and the bookings as a plan, for the checker's own rules to judge."""
    quiet = replace(instance, disruptions=Disruptions(), cruise=None, maintenance=None, crew=None)
    loads: defaultdict[Leg, int] = defaultdict(int)
    for booking in instance.bookings.values():
        for leg in booking.legs:
            loads[leg] += booking.count
    # One trip for each cabin of a flight fills the same seats as the bookings, and is much quicker to check.
    cabins = tuple(Trip(0, OUTBOUND, 0, count, (leg,)) for leg, count in loads.items())
    return CheckContext(Situation(quiet, "plain"), Plan(tuple(instance.schedule.values()), cabins))


def _worded(violation: Violation) -> str:
    """Returns a warning from the violation's first sentence. Any second one is about the official checker."""
    sentence = violation.message.partition(". ")[0].removesuffix(".")
    return _UNDISTURBED + (f"f{sentence[1:]}" if sentence.startswith("Flight ") else sentence)


def _durations(instance: Instance) -> Iterator[tuple[TimetableLine, str]]:
    """Yields the flights whose duration is far from their route's, with a message for each.

    A route's flying time is about that of its slowest flight, so shorter flights get more leeway.
    """
    timed = [
        (line, line.arrival - line.departure, instance.distances[line.origin, line.destination].minutes)
        for line in instance.timetable.values()
        if line.origin != line.destination
    ]
    slow_routes = {
        (line.origin, line.destination) for line, taken, usual in timed if taken - usual >= _NOTABLE
    }
    for line, taken, usual in timed:
        # Local clocks make a flight as much too short one way as they make it too long the other way.
        mirrors_slow_route = usual - taken >= _NOTABLE and (line.destination, line.origin) in slow_routes
        is_far_too_short = usual - taken > max(60, usual // 5) or (3 * taken < usual >= taken + _NOTABLE)
        if taken - usual >= _NOTABLE or mirrors_slow_route or is_far_too_short:
            yield line, _wrong_duration(line, taken, usual)


def _wrong_duration(line: TimetableLine, taken: int, usual: int) -> str:
    if taken > DAY and taken - usual > DAY // 2:
        advice = f"check the +{line.arrival // DAY} after its arrival time"
    else:
        advice = "all times must be on one clock, not in each airport's local time"
    return (
        f"flight {line.number} takes {taken:,} minutes, but {names.DISTANCES} gives {usual:,} "
        f"from {line.origin} to {line.destination}; {advice}"
    )


def _previous_legs(instance: Instance) -> Iterator[tuple[TimetableLine, str]]:
    for line in instance.timetable.values():
        before = instance.timetable.get(line.previous_leg)
        if before and before.destination != line.origin:
            message = (
                f"flight {line.number} leaves from {line.origin}, "
                f"but its previous leg, flight {before.number}, lands at {before.destination}"
            )
            yield line, message


def _misspellings(instance: Instance) -> Iterator[tuple[str, str]]:
    """Yields the aircraft whose family or model is spelt almost like another, and so will not match it."""
    spellings: dict[tuple[str, str], str] = {}
    for aircraft in instance.fleet.values():
        for what, name in (("family", aircraft.family), ("model", aircraft.model)):
            plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
            if (first := spellings.setdefault((what, plain), name)) != name:
                yield aircraft.name, f"{quoted(name)} counts as another {what} than {quoted(first)}"


def _missed_connections(instance: Instance) -> Iterator[tuple[int, str]]:
    """Yields each booking with too short a connection. Those on one connection get the same message."""
    schedule = instance.schedule
    for booking in instance.bookings.values():
        if len(booking.legs) == 1:
            continue
        for (first, _), (second, _) in pairwise(booking.legs):
            wait = schedule[second].departure - schedule[first].arrival
            if wait < (needed := instance.connections[schedule[second].origin]):
                when = f"{wait:,} minutes after" if wait >= 0 else f"{-wait:,} minutes before"
                message = (
                    f"flight {second} leaves {when} flight {first} lands, "
                    f"but passengers need {needed} to connect"
                )
                yield booking.id, message
