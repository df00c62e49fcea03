"""Synthetic crews for any timetable: legal duties that cover every flight, and reserves at the bases.

An aircraft's route is cut into tours from base to base, and a crew takes a tour whole. Duties are
legal as scheduled, and stay legal on the frozen flights as those are really flown.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import ceil
from random import Random
from typing import TypeAlias

from solver.model.clock import HOUR, started_hours
from solver.model.crew import Crew, CrewData, CrewLeg, Duty, DutyRules
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Aircraft, Instance
from solver.model.situation import Situation
from solver.model.timing import leaving_at

_Tour: TypeAlias = list[Flight]

_LONG_HAUL = 6 * HOUR
_SIT_BEYOND_TURN = 15
_AIRCRAFT_PER_BASE = 14
_CREWS_PER_RESERVE = 15
_SPARE_DUTY = (HOUR, 4 * HOUR)
"""What a planned duty leaves of its limit."""
_LONGEST_WAIT = 3 * HOUR
_CHANGE_SHARE = 0.25
"""Of the tours, those for which a crew comes over from another aircraft if one is there."""


def augment(instance: Instance, seed: int) -> Instance:
    random, situation = Random(seed), Situation(instance)
    routes: defaultdict[str, list[Flight]] = defaultdict(list)
    for flight in sorted(instance.schedule.values(), key=lambda flight: flight.departure):
        routes[flight.aircraft or ""].append(flight)
    families: defaultdict[str, list[Aircraft]] = defaultdict(list)
    for aircraft in instance.fleet.values():
        if not aircraft.is_shuttle:
            families[aircraft.family].append(aircraft)
    rules: dict[str, DutyRules] = {}
    crews: dict[str, Crew] = {}
    duties: list[Duty] = []
    for family, fleet in families.items():
        planner = _Planner(situation, fleet, [routes[aircraft.name] for aircraft in fleet], random)
        rules[family] = planner.cover()
        for crew, own in planner.crews(first_number=len(crews) + 1):
            crews[crew.name] = crew
            duties += own
    disruptions = replace(instance.disruptions, crew_absences=())
    return replace(instance, crew=CrewData(rules, crews, tuple(duties)), disruptions=disruptions)


def _rules_for(fleet: Sequence[Aircraft], longest_flight: int) -> DutyRules:
    usual = DutyRules(kept_bonus=10.0)
    sit_time = max(usual.sit_time, min(aircraft.turn_round for aircraft in fleet) + _SIT_BEYOND_TURN)
    if longest_flight <= _LONG_HAUL:
        return replace(usual, sit_time=sit_time)
    flying = max(usual.flying_limit, started_hours(longest_flight) * HOUR) + 2 * HOUR
    return replace(
        usual,
        flying_limit=flying,
        duty_limit=flying + usual.duty_limit - usual.flying_limit,
        sit_time=sit_time,
        briefing=HOUR,
        rest=12 * HOUR,
        crew_size=3,
        hourly_pay=2 * usual.hourly_pay,
    )


def _as_flown(situation: Situation, aircraft: Aircraft, route: Sequence[Flight]) -> Iterator[Flight]:
    """Up to the last frozen flight, since those before it must be flown too, however late."""
    frozen = [place for place, flight in enumerate(route) if situation.is_frozen(flight.key)]
    ready = 0
    for planned in route[: max(frozen, default=-1) + 1]:
        status = situation.statuses[planned.key]
        if status.reference.aircraft is not None:
            leaves = status.earliest if status.frozen else max(status.earliest, ready)
            ready = leaves + planned.duration + aircraft.turn_round
            yield leaving_at(planned, leaves)


@dataclass(eq=False)
class _Line:
    """A crew's work so far."""

    longest_duty: int
    duties: list[list[Flight]] = field(default_factory=list)

    @property
    def last(self) -> Flight:
        return self.duties[-1][-1]


class _Planner:
    """The crews of one family."""

    def __init__(
        self, situation: Situation, fleet: Sequence[Aircraft], routes: Sequence[_Tour], random: Random
    ) -> None:
        self._situation, self._family, self._routes, self._random = situation, fleet[0].family, routes, random
        flights = [flight for route in routes for flight in route]
        self._rules = _rules_for(fleet, max((flight.duration for flight in flights), default=0))
        traffic = Counter([flight.origin for flight in flights] or [fleet[0].start_airport])
        self._bases = [code for code, _ in traffic.most_common(max(2, ceil(len(fleet) / _AIRCRAFT_PER_BASE)))]
        self._flown: dict[FlightKey, Flight] = {
            flight.key: flight
            for aircraft, route in zip(fleet, routes, strict=True)
            for flight in _as_flown(situation, aircraft, route)
        }
        self._lines: list[_Line] = []
        self._waiting: defaultdict[str, list[_Line]] = defaultdict(list)

    def cover(self) -> DutyRules:
        """Gives every tour a crew. Where a duty then ends is an overnight airport."""
        tours = [tour for route in self._routes for tour in self._tours(route)]
        for tour in sorted(tours, key=lambda tour: tour[0].departure):
            self._waiting[tour[-1].destination].append(self._assign(tour))
        ends = frozenset(duty[-1].destination for line in self._lines for duty in line.duties)
        return replace(self._rules, overnight=ends)

    def crews(self, first_number: int) -> Iterator[tuple[Crew, list[Duty]]]:
        number, based = first_number, Counter(dict.fromkeys(self._bases, 0))
        for line in self._lines:
            airports = [code for duty in line.duties for f in duty for code in (f.origin, f.destination)]
            base = next((code for code in airports if code in self._bases), self._bases[0])
            crew = Crew(f"C{number:03}", self._family, base, airports[0])
            yield crew, [Duty(crew.name, tuple(CrewLeg(f.key) for f in duty)) for duty in line.duties]
            number, based[base] = number + 1, based[base] + 1
        for base, count in based.items():
            for _ in range(max(1, round(count / _CREWS_PER_RESERVE))):
                yield Crew(f"R{number:03}", self._family, base, base, is_reserve=True), []
                number += 1

    def _tours(self, route: Sequence[Flight]) -> Iterator[_Tour]:
        longest = self._rules.duty_limit - _SPARE_DUTY[0]
        tour: _Tour = []
        for flight in route:
            if tour and (flight.origin in self._bases or not self._is_legal([*tour, flight], longest)):
                yield tour
                tour = []
            tour.append(flight)
        if tour:
            yield tour

    def _assign(self, tour: _Tour) -> _Line:
        """A crew on duty, else one that has rested, else a new one."""
        waiting = self._waiting[tour[0].origin]
        if on_duty := [line for line in waiting if self._can_go_on(line, tour)]:
            changes = self._random.random() < _CHANGE_SHARE
            line = min(on_duty, key=lambda line: (line.last.aircraft == tour[0].aircraft) == changes)
            line.duties[-1] += tour
        elif rested := next((line for line in waiting if self._has_rested(line, tour)), None):
            line = rested
            line.duties.append(tour)
        else:
            line = _Line(self._rules.duty_limit - self._random.randrange(*_SPARE_DUTY, 5), [tour])
            self._lines.append(line)
            return line
        waiting.remove(line)
        return line

    def _can_go_on(self, line: _Line, tour: _Tour) -> bool:
        if line.last.aircraft != tour[0].aircraft:
            wait = tour[0].departure - line.last.arrival
            if wait > _LONGEST_WAIT or not self._is_there(line, tour, self._rules.sit_time):
                return False
        return self._is_legal(line.duties[-1] + tour, line.longest_duty)

    def _has_rested(self, line: _Line, tour: _Tour) -> bool:
        return self._is_there(line, tour, self._rules.rest + self._rules.briefing)

    def _is_there(self, line: _Line, tour: _Tour, minutes_before: int) -> bool:
        """A frozen flight does not wait for a crew whose own flight a plan may change."""
        if tour[0].departure - line.last.arrival < minutes_before:
            return False
        bound = next((self._flown[flight.key] for flight in tour if flight.key in self._flown), None)
        if bound is None:
            return True
        before = self._flown.get(line.last.key)
        return (
            before is not None
            and before.departure < self._situation.clock
            and before.destination == bound.origin
            and bound.departure - before.arrival >= minutes_before
        )

    def _is_legal(self, duty: _Tour, longest: int) -> bool:
        flown = [self._flown[flight.key] for flight in duty if flight.key in self._flown]
        return all(self._fits(flights, longest) for flights in (duty, flown) if flights)

    def _fits(self, flights: _Tour, longest: int) -> bool:
        return (
            flights[-1].arrival - flights[0].departure + self._rules.briefing <= longest
            and sum(flight.duration for flight in flights) <= self._rules.flying_limit
            and all(a.destination == b.origin and a.arrival <= b.departure for a, b in pairwise(flights))
        )
