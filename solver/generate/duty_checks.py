"""Checks that a synthetic duty is legal with time to spare, as scheduled and as its frozen flights leave."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from solver.model.clock import DAY, HOUR, Moment
from solver.model.crew import Crew, CrewData, CrewLeg, DutyRules
from solver.model.disruptions import Disruptions
from solver.model.flights import Flight
from solver.model.instance import Instance, Period
from solver.model.situation import Situation
from solver.model.timing import leaving_at
from solver.problem.crew_state import CrewState
from solver.problem.duties import CrewRules

_SPARE_DUTY = 30
"""The minutes that a planned duty leaves of its limit, unless it has only one flight."""
_SPARE_REST = 30
"""The minutes that a planned rest lasts beyond the least allowed."""
_LONGEST_WAIT = 4 * HOUR
"""The most minutes between two flights of a duty."""


class DutyChecks:
    """Asks the problem layer's rules about a crew that may start and rest anywhere, at any time."""

    def __init__(self, instance: Instance, rules: Mapping[str, DutyRules]) -> None:
        self._situation, self._fleet = Situation(instance), instance.fleet
        anywhere = {
            family: replace(
                own,
                rest=max(own.rest, own.rest_at_base) + _SPARE_REST,
                overnight=frozenset(instance.airports),
            )
            for family, own in rules.items()
        }
        self._crews = {family: Crew(family, family, "", "") for family in rules}
        first = min(
            (flight.departure for flight in instance.schedule.values()), default=instance.window.start
        )
        window, data = Period(first - DAY, instance.window.end), CrewData(anywhere, self._crews, ())
        self._rules = CrewRules(
            Situation(replace(instance, window=window, disruptions=Disruptions(), crew=data))
        )
        self._flown = {flight.key: flight for flight in _as_flown(self._situation)}

    def is_legal(self, duty: Sequence[Flight]) -> bool:
        """Says whether these flights make a duty. No flights do, and so does any single one."""
        if len(duty) < 2:
            return True
        rules, report = self._rules_of(duty[0]), self._report(duty[0])
        longest = rules.longest_duty(self._rules.roster.local_minute(report, duty[0].origin), len(duty))
        if duty[-1].arrival - report > longest - _SPARE_DUTY:
            return False
        if not all(self._connects(before, after) for before, after in pairwise(duty)):
            return False
        return self._walk(self._start(duty[0]), duty, report) is not None and self._is_legal_as_flown([duty])

    def may_follow(self, line: Sequence[Sequence[Flight]], duty: Sequence[Flight]) -> bool:
        """Says whether a crew with the duties of ``line`` may work this duty next."""
        last = line[-1][-1]
        if duty[0].departure - last.arrival < self._rules_of(last).rest or not self._is_there(last, duty):
            return False
        state: CrewState | None = self._start(line[0][0])
        for flights in (*line, duty):
            state = state and self._walk(state, flights, self._report(flights[0]))
        return state is not None and self._is_legal_as_flown([*line, duty])

    def too_late_for_its_crew(self, duty: Sequence[Flight]) -> Flight | None:
        """Returns the duty's first flight if that is yet to leave, and a fixed delay puts it out of reach."""
        is_lost = not self._situation.has_left(duty[0].key) and not self._is_legal_as_flown([duty])
        return duty[0] if is_lost else None

    def _rules_of(self, flight: Flight) -> DutyRules:
        return self._rules.roster.data.rules[self._fleet[flight.aircraft or ""].family]

    def _start(self, flight: Flight) -> CrewState:
        return CrewState(self._crews[self._fleet[flight.aircraft or ""].family], flight.origin)

    def _report(self, flight: Flight) -> Moment:
        return flight.departure - self._rules_of(flight).briefing

    def _walk(self, start: CrewState, duty: Sequence[Flight], report: Moment) -> CrewState | None:
        state: CrewState | None = start
        for place, flight in enumerate(duty):
            state = state and self._rules.after_report(
                state, CrewLeg(flight.key), flight, None if place else report
            )
        return state

    def _connects(self, before: Flight, after: Flight) -> bool:
        is_near = (
            before.destination == after.origin and 0 <= after.departure - before.arrival <= _LONGEST_WAIT
        )
        return is_near and (before.aircraft == after.aircraft or self._is_there(before, [after]))

    def _is_there(self, last: Flight, flights: Sequence[Flight]) -> bool:
        """Says whether the crew is sure to connect. A frozen flight does not wait for one that may change."""
        return self._situation.has_left(last.key) or not any(flight.key in self._flown for flight in flights)

    def _is_legal_as_flown(self, line: Sequence[Sequence[Flight]]) -> bool:
        """Says whether the duties stay legal when the crew reports as planned and its flights leave late."""
        state: CrewState | None = self._start(line[0][0])
        for duty in line:
            flown = [self._flown[flight.key] for flight in duty if flight.key in self._flown]
            state = state and self._walk(state, flown, self._report(duty[0]))
        return state is not None


def _as_flown(situation: Situation) -> Iterator[Flight]:
    """Yields each aircraft's flights up to its last frozen one, as those before it must fly too."""
    routes: defaultdict[str, list[Flight]] = defaultdict(list)
    for flight in sorted(situation.instance.schedule.values(), key=lambda flight: flight.departure):
        routes[flight.aircraft or ""].append(flight)
    for name, route in routes.items():
        statuses = [(planned, situation.statuses[planned.key]) for planned in route]
        frozen = [
            place for place, (_, each) in enumerate(statuses) if each.frozen and each.reference.aircraft
        ]
        ready = 0
        for planned, status in statuses[: max(frozen, default=-1) + 1]:
            if status.reference.aircraft is not None:
                leaves = status.earliest if status.frozen else max(status.earliest, ready)
                ready = leaves + planned.duration + situation.instance.fleet[name].turn_round
                yield leaving_at(planned, leaves)
