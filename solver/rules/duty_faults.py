"""The rules that one crew's duties must keep: connections, limits, extensions and rest."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.model.clock import DAY, HOUR
from solver.model.crew import Crew, Duty, DutyRules, EarlierWork
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Instance
from solver.model.naming import Naming
from solver.model.roster import Roster
from solver.model.situation import Situation
from solver.rules.duties import TimedDuty, hours_and_minutes, may_rest_at, timed_duties_of
from solver.rules.wording import counted

_WEEK = 7 * DAY


class Fault(NamedTuple):
    """A rule that a duty breaks, and the flights that break it together."""

    rule: str
    message: str
    duty: Duty
    flights: tuple[FlightKey, ...]


def duty_faults(roster: Roster, crew: Crew, timed_duties: Sequence[TimedDuty]) -> Iterator[Fault]:
    """Yields every fault of a crew's duties that does not depend on the clock."""
    rules, naming = roster.rules_of(crew.name), roster.instance.naming
    worked = [*crew.history, *(EarlierWork(each.start, each.end, each.flying) for each in timed_duties)]
    timed_duties = [timed for timed in timed_duties if timed.flights]
    if timed_duties:
        yield from _first_leg(naming, crew, rules, timed_duties[0])
    yield from _extensions(naming, crew, rules, timed_duties)
    for timed in timed_duties:
        yield from _briefing(roster, crew, rules, timed)
        yield from _limits(naming, crew, rules, timed)
        yield from _cumulative_limits(naming, crew, rules, timed, worked)
        yield from _long_rest(naming, crew, rules, timed, worked)
        for before, after in pairwise(timed.flights):
            yield from _gap(naming, crew, timed, before, after)
            yield from _sit(naming, crew, rules, timed, before, after)
    for first, second in pairwise(timed_duties):
        yield from _gap(naming, crew, second, first.flights[-1], second.flights[0])
        yield from _rest(naming, crew, rules, first, second)


def planned_faults(instance: Instance) -> Iterator[Fault]:
    """Yields the faults that the planned duties have even with every flight on time."""
    roster = Roster(Situation(instance))
    for name, duties in roster.planned.items():
        crew = roster.data.crews[name]
        yield from duty_faults(roster, crew, timed_duties_of(roster, crew, duties, instance.schedule))


def _first_leg(naming: Naming, crew: Crew, rules: DutyRules, timed: TimedDuty) -> Iterator[Fault]:
    flight = timed.flights[0]
    if flight.origin != crew.start_airport:
        message = (
            f"Crew {crew.name} starts at {crew.start_airport}, but its first leg is {naming.leg(flight)}."
        )
        yield Fault("crew_start", message, timed.duty, (flight.key,))
    if crew.earlier and flight.departure < crew.earlier.end + rules.sit_time:
        message = (
            f"Crew {crew.name} needs {counted(rules.sit_time, 'minute')} "
            f"between its earlier work and flight {naming.leg(flight)}."
        )
        yield Fault("crew_sit_time", message, timed.duty, (flight.key,))


def _keys(timed: TimedDuty, worked_only: bool = False) -> tuple[FlightKey, ...]:
    return tuple(key for key, cabin in timed.legs if cabin is None or not worked_only)


def _briefing(roster: Roster, crew: Crew, rules: DutyRules, timed: TimedDuty) -> Iterator[Fault]:
    naming, flight = roster.instance.naming, timed.flights[0]
    needed = min(rules.briefing, roster.briefing(rules, flight.key))
    if flight.departure - timed.start < needed and not (crew.earlier and timed.start == crew.earlier.start):
        message = (
            f"Crew {crew.name} reports at {naming.time(timed.start, flight.origin)}, but needs "
            f"{counted(needed, 'minute')} before flight {naming.leg(flight)} leaves."
        )
        yield Fault("crew_briefing", message, timed.duty, (flight.key,))


def _limits(naming: Naming, crew: Crew, rules: DutyRules, timed: TimedDuty) -> Iterator[Fault]:
    if timed.flying > timed.flying_limit and (worked := _keys(timed, worked_only=True)):
        message = (
            f"Crew {crew.name} flies {hours_and_minutes(timed.flying)} up to flight "
            f"{naming.flight(worked[-1])}, but its limit is {hours_and_minutes(timed.flying_limit)}."
        )
        yield Fault("crew_flying_limit", message, timed.duty, worked)
    length, extension = timed.end - timed.start, timed.duty.extension
    if timed.duty_limit is not None and length > timed.duty_limit + extension:
        extended = f", with an extension of {counted(extension, 'minute')}" if extension else ""
        message = (
            f"Crew {crew.name} is on duty for {hours_and_minutes(length)} from its report at "
            f"{naming.time(timed.start, timed.flights[0].origin)} up to flight "
            f"{naming.flight(timed.flights[-1].key)}, "
            f"but its limit is {hours_and_minutes(timed.duty_limit)}{extended}."
        )
        yield Fault("crew_duty_limit", message, timed.duty, _keys(timed))


def _extensions(
    naming: Naming, crew: Crew, rules: DutyRules, timed_duties: Iterable[TimedDuty]
) -> Iterator[Fault]:
    has_extended = crew.has_extended
    for timed in timed_duties:
        minutes = timed.duty.extension
        allowed = min(rules.extension, rules.short_extension) if has_extended else rules.extension
        if minutes > allowed:
            limit = f"at most {allowed} are allowed" if allowed else "extensions are not allowed"
            message = (
                f"The duty of crew {crew.name} up to flight {naming.flight(timed.flights[-1].key)} "
                f"is extended by {counted(minutes, 'minute')}, but {limit}"
                f"{' after its long extension' * (allowed < rules.extension)}."
            )
            yield Fault("crew_extension", message, timed.duty, _keys(timed))
        has_extended |= minutes > rules.short_extension


def _cumulative_limits(
    naming: Naming, crew: Crew, rules: DutyRules, timed: TimedDuty, worked: Sequence[EarlierWork]
) -> Iterator[Fault]:
    """Checks the cumulative limits. Of a duty across a period's start, as much flying counts as fits in."""
    for kind, limit, period in rules.cumulative:
        parts = [
            (each, each.end - max(each.start, timed.end - period)) for each in worked if each.end <= timed.end
        ]
        total = sum(max(0, min(part, each.flying) if kind == "flying" else part) for each, part in parts)
        if total > limit and (keys := _keys(timed, worked_only=kind == "flying")):
            message = (
                f"Crew {crew.name} has {hours_and_minutes(total)} of {kind} in the {period // HOUR} hours up "
                f"to flight {naming.flight(keys[-1])}, but its limit is {hours_and_minutes(limit)}."
            )
            yield Fault("crew_cumulative_limit", message, timed.duty, keys)


def _long_rest(
    naming: Naming, crew: Crew, rules: DutyRules, timed: TimedDuty, worked: Sequence[EarlierWork]
) -> Iterator[Fault]:
    """Checks the weekly long rest. Time that the crew's history does not cover counts as free."""
    free_since, longest = timed.start - _WEEK, 0
    for start, end, _ in worked:
        if start <= timed.start:
            longest, free_since = max(longest, start - free_since), max(free_since, end)
    if longest < rules.long_rest:
        message = (
            f"Crew {crew.name} needs {hours_and_minutes(rules.long_rest)} free in the week before flight "
            f"{naming.leg(timed.flights[0])}, but its longest rest is {hours_and_minutes(longest)}."
        )
        yield Fault("crew_long_rest", message, timed.duty, (timed.flights[0].key,))


def _gap(naming: Naming, crew: Crew, timed: TimedDuty, before: Flight, after: Flight) -> Iterator[Fault]:
    if before.destination != after.origin:
        message = (
            f"Crew {crew.name} is at {before.destination} after flight {naming.flight(before.key)}, "
            f"but its next leg is {naming.leg(after)}."
        )
        yield Fault("crew_gap", message, timed.duty, (before.key, after.key))


def _sit(
    naming: Naming, crew: Crew, rules: DutyRules, timed: TimedDuty, before: Flight, after: Flight
) -> Iterator[Fault]:
    ground = after.departure - before.arrival
    if ground < 0:
        fault = (
            f"leaves on flight {naming.leg(after)} {counted(-ground, 'minute')} before "
            f"{naming.flight(before.key)} lands"
        )
    elif ground < rules.sit_time and before.aircraft != after.aircraft:
        fault = (
            f"has {counted(ground, 'minute')} between flights {naming.flight(before.key)} and "
            f"{naming.leg(after)}, "
            f"but needs {rules.sit_time} to change aircraft"
        )
    else:
        return
    yield Fault("crew_sit_time", f"Crew {crew.name} {fault}.", timed.duty, (before.key, after.key))


def _rest(
    naming: Naming, crew: Crew, rules: DutyRules, first: TimedDuty, second: TimedDuty
) -> Iterator[Fault]:
    before, after = first.flights[-1], second.flights[0]
    keys = before.key, after.key
    needed = rules.rest_after(first.end - first.start, before.destination == crew.base)
    if second.start - first.end < needed:
        message = (
            f"Crew {crew.name} rests {hours_and_minutes(max(0, second.start - first.end))} before it "
            f"reports for flight {naming.leg(after)}, but needs {hours_and_minutes(needed)}."
        )
        yield Fault("crew_rest", message, second.duty, keys)
    if not may_rest_at(crew, rules, before.destination):
        message = (
            f"Crew {crew.name} rests at {before.destination} after flight {naming.flight(before.key)}, "
            "which is neither its base nor an overnight airport."
        )
        yield Fault("crew_overnight", message, first.duty, keys)
