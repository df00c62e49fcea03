"""One crew's duties, worked out from the times of the flights: their length, their faults and their pay."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.model.clock import HOUR, Moment
from solver.model.crew import Crew, CrewLeg, Duty, DutyRules
from solver.model.flights import Flight, FlightKey
from solver.model.naming import ROADEF_NAMING, Naming
from solver.rules.wording import counted


class TimedDuty(NamedTuple):
    """A duty with its times. It takes in the crew's earlier work if no rest lies between them."""

    duty: Duty
    legs: tuple[CrewLeg, ...]
    """Those of the duty that are flown."""
    flights: tuple[Flight, ...]
    start: Moment
    end: Moment
    flying: int


class Fault(NamedTuple):
    rule: str
    message: str
    duty: Duty
    flights: tuple[FlightKey, ...]


def timed_duties_of(
    crew: Crew, rules: DutyRules, duties: Iterable[Duty], flown: Mapping[FlightKey, Flight]
) -> list[TimedDuty]:
    """In order of time. Earlier work that a rest has ended comes first, with no legs."""
    timed_duties = []
    for duty in duties:
        if legs := tuple(leg for leg in duty.legs if leg.flight in flown):
            flights = tuple(flown[leg.flight] for leg in legs)
            flying = sum(flown[leg.flight].duration for leg in legs if leg.cabin is None)
            start = flights[0].departure - rules.briefing
            timed_duties.append(TimedDuty(duty, legs, flights, start, flights[-1].arrival, flying))
    timed_duties.sort(key=lambda timed: timed.start)
    if (earlier := crew.earlier) is None:
        return timed_duties
    if timed_duties and timed_duties[0].start - earlier.end < rules.rest:
        return [
            timed_duties[0]._replace(start=earlier.start, flying=earlier.flying + timed_duties[0].flying),
            *timed_duties[1:],
        ]
    return [TimedDuty(Duty(crew.name, ()), (), (), *earlier), *timed_duties]


def paid_hours(rules: DutyRules, flying: float, length: float) -> float:
    """Equation (20) of Maher, from minutes."""
    return max(flying, rules.duty_share * length, rules.guarantee) / HOUR


def extra_hours(rules: DutyRules, timed_duties: Iterable[TimedDuty], planned: Iterable[TimedDuty]) -> float:
    """A crew that works less than planned is still paid as planned."""
    worked, due = (
        sum(paid_hours(rules, timed.flying, timed.end - timed.start) for timed in some)
        for some in (timed_duties, planned)
    )
    return max(0.0, worked - due)


def last_airport(crew: Crew, timed_duties: Sequence[TimedDuty]) -> str:
    return (
        timed_duties[-1].flights[-1].destination
        if timed_duties and timed_duties[-1].flights
        else crew.start_airport
    )


def may_rest_at(crew: Crew, rules: DutyRules, airport: str) -> bool:
    return airport == crew.base or airport in rules.overnight


def duty_faults(
    crew: Crew, rules: DutyRules, timed_duties: Sequence[TimedDuty], naming: Naming = ROADEF_NAMING
) -> Iterator[Fault]:
    timed_duties = [timed for timed in timed_duties if timed.flights]
    if timed_duties:
        yield from _first_leg(naming, crew, rules, timed_duties[0])
    for timed in timed_duties:
        yield from _limits(naming, crew, rules, timed)
        for before, after in pairwise(timed.flights):
            yield from _gap(naming, crew, timed, before, after)
            yield from _sit(naming, crew, rules, timed, before, after)
    for first, second in pairwise(timed_duties):
        yield from _gap(naming, crew, second, first.flights[-1], second.flights[0])
        yield from _rest(naming, crew, rules, first, second)


def hours_and_minutes(minutes: int) -> str:
    return f"{minutes // HOUR} h {minutes % HOUR:02}"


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


def _limits(naming: Naming, crew: Crew, rules: DutyRules, timed: TimedDuty) -> Iterator[Fault]:
    worked = tuple(leg.flight for leg in timed.legs if leg.cabin is None)
    every = tuple(leg.flight for leg in timed.legs)
    for rule, verb, minutes, limit, keys in (
        ("crew_flying_limit", "flies", timed.flying, rules.flying_limit, worked),
        ("crew_duty_limit", "is on duty for", timed.end - timed.start, rules.duty_limit, every),
    ):
        if minutes > limit and keys:
            message = (
                f"Crew {crew.name} {verb} {hours_and_minutes(minutes)} up to flight "
                f"{naming.flight(keys[-1])}, "
                f"but its limit is {hours_and_minutes(limit)}."
            )
            yield Fault(rule, message, timed.duty, keys)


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
    if second.start - first.end < rules.rest:
        message = (
            f"Crew {crew.name} rests {hours_and_minutes(max(0, second.start - first.end))} before the "
            f"briefing for flight {naming.leg(after)}, but needs {hours_and_minutes(rules.rest)}."
        )
        yield Fault("crew_rest", message, second.duty, keys)
    if not may_rest_at(crew, rules, before.destination):
        message = (
            f"Crew {crew.name} rests at {before.destination} after flight {naming.flight(before.key)}, "
            "which is neither its base nor an overnight airport."
        )
        yield Fault("crew_overnight", message, first.duty, keys)
