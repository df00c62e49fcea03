"""Synthetic crews for any timetable: legal duties that cover every flight, and reserves at the bases."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from math import ceil
from random import Random

from solver.generate.duty_building import DutyBuilder
from solver.generate.duty_checks import DutyChecks
from solver.model.clock import HOUR, started_hours
from solver.model.crew import Crew, CrewData, CrewLeg, Duty, DutyRules
from solver.model.duty_rules import known_rule_set
from solver.model.flights import Flight
from solver.model.instance import Aircraft, Instance

_LONG_HAUL = 6 * HOUR
"""A family is long-haul if one of its flights lasts more minutes than this."""
_SIT_BEYOND_TURN = 15
"""A crew that changes aircraft needs at least this many minutes beyond the shortest turn-round."""
_AIRCRAFT_PER_BASE = 14
_CREWS_PER_RESERVE = 10

_Line = list[list[Flight]]
"""The duties of one crew, in order."""


def augment(instance: Instance, seed: int, duty_rules: str = "paper") -> Instance:
    """Returns the instance with synthetic crews in place of any that it had.

    The duties are legal as scheduled, and stay legal on the frozen flights as those are really flown.

    Args:
        instance: The instance to find crews for.
        seed: Equal seeds give equal crews.
        duty_rules: The name of the rule set that the crews fly under.
    """
    instance = replace(instance, crew=None, disruptions=replace(instance.disruptions, crew_absences=()))
    fleets, flights = defaultdict[str, list[Aircraft]](list), defaultdict[str, list[Flight]](list)
    for aircraft in instance.fleet.values():
        if not aircraft.is_shuttle:
            fleets[aircraft.family].append(aircraft)
    for flight in sorted(instance.schedule.values(), key=lambda flight: flight.departure):
        flights[instance.fleet[flight.aircraft or ""].family].append(flight)
    rules = {family: _rules_for(duty_rules, fleet, flights[family]) for family, fleet in fleets.items()}
    checks, random, numbers = DutyChecks(instance, rules), Random(seed), count(1)
    crews, duties = list[Crew](), list[Duty]()
    for family, fleet in fleets.items():
        traffic = Counter([flight.origin for flight in flights[family]] or [fleet[0].start_airport])
        bases = [code for code, _ in traffic.most_common(max(2, ceil(len(fleet) / _AIRCRAFT_PER_BASE)))]
        lines = _lines(DutyBuilder(checks, flights[family], bases, random).duties(), checks)
        homes = [_base_of(line, bases) for line in lines]
        for line, base in zip(lines, homes, strict=True):
            crews.append(Crew(f"C{next(numbers):03}", family, base, line[0][0].origin))
            duties += (Duty(crews[-1].name, tuple(CrewLeg(flight.key) for flight in duty)) for duty in line)
        for base, airport in _reserves(lines, bases, traffic, checks):
            crews.append(Crew(f"R{next(numbers):03}", family, base, airport, is_reserve=True))
        layovers = frozenset(duty[-1].destination for line in lines for duty in line)
        rules[family] = replace(rules[family], overnight=layovers)
    return replace(instance, crew=CrewData(rules, {crew.name: crew for crew in crews}, tuple(duties)))


def _rules_for(name: str, fleet: Sequence[Aircraft], flights: Sequence[Flight]) -> DutyRules:
    """Returns a family's rules. The paper's are no regulation, so they are widened to fit long flights."""
    usual = known_rule_set(name)
    sit_time = max(usual.sit_time, min(aircraft.turn_round for aircraft in fleet) + _SIT_BEYOND_TURN)
    rules = replace(usual, kept_bonus=10.0, sit_time=sit_time)
    longest_flight = max((flight.duration for flight in flights), default=0)
    if longest_flight <= _LONG_HAUL or name != "paper":
        return rules
    flying = max(usual.flying_limit, started_hours(longest_flight) * HOUR) + 2 * HOUR
    return replace(
        rules,
        flying_limit=flying,
        duty_limit=flying + usual.duty_limit - usual.flying_limit,
        briefing=HOUR,
        rest=12 * HOUR,
        crew_size=3,
        hourly_pay=2 * usual.hourly_pay,
    )


def _lines(duties: Sequence[list[Flight]], checks: DutyChecks) -> list[_Line]:
    """Gives each duty to the crew that has rested longest at its airport, or else to a new crew."""
    lines: list[_Line] = []
    resting: defaultdict[str, list[_Line]] = defaultdict(list)
    for duty in sorted(duties, key=lambda duty: duty[0].departure):
        there = resting[duty[0].origin]
        place = next((place for place, line in enumerate(there) if checks.may_follow(line, duty)), None)
        if place is None:
            lines.append([])
        line = lines[-1] if place is None else there.pop(place)
        line.append(duty)
        resting[duty[-1].destination].append(line)
    return lines


def _base_of(line: _Line, bases: Sequence[str]) -> str:
    airports = (code for duty in line for flight in duty for code in (flight.origin, flight.destination))
    return next((code for code in airports if code in bases), bases[0])


def _reserves(
    lines: Sequence[_Line], bases: Sequence[str], traffic: Mapping[str, int], checks: DutyChecks
) -> Iterator[tuple[str, str]]:
    """Yields each reserve's base and airport. The bases share them by their traffic.

    One more stands wherever a frozen flight leaves too late for its own crew, as no plan may cancel it.
    """
    given = Counter[str]()
    for _ in range(max(1, round(len(lines) / _CREWS_PER_RESERVE))):
        base = max(bases, key=lambda base: traffic[base] / (2 * given[base] + 1))
        given[base] += 1
        yield base, base
    for line in lines:
        for duty in line:
            if late := checks.too_late_for_its_crew(duty):
                yield _base_of(line, bases), late.origin
