"""The crews of a day that is flown without a search: each stays on its own flights for as long as it may."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from solver.model.clock import Moment
from solver.model.crew import CrewLeg, Duty, duties_by_crew, working_crews
from solver.model.flights import Flight, FlightKey
from solver.model.timing import leaving_at
from solver.problem.crew_state import CrewState
from solver.problem.duties import CrewRules

_LOOK_AGAIN = 15
"""A flight whose crew has not set off towards it waits this many minutes. No flight is quicker than that."""


class Crewed(NamedTuple):
    """The rules and the duties with which a day is flown."""

    rules: CrewRules
    duties: Sequence[Duty]


class CrewObstacle(NamedTuple):
    """A crew that is not there, or that would go beyond its limits."""

    kind: Literal["crew", "crew_hours"]
    retry: Moment | None
    """When to try the flight again, or None if it cannot fly."""


class RollingCrews:
    """Follows the crews while flights leave in order of time. Reports move, but no duty is extended."""

    def __init__(self, crewed: Crewed, flights: Mapping[FlightKey, Flight]) -> None:
        self._rules, given = crewed.rules, duties_by_crew(crewed.duties)
        self._states = {name: self._rules.start(name) for name in self._rules.roster.data.crews}
        self._ahead = {
            name: deque(self._rules.legs_ahead(given.get(name, ()), flights)) for name in self._states
        }
        duties = [duty for name in self._states for duty in given.get(name, ())]
        self._crew_of = working_crews(duties)
        self._first_legs = {duty.legs[0].flight for duty in duties if duty.legs}
        self._aboard: defaultdict[FlightKey, list[tuple[str, CrewLeg]]] = defaultdict(list)
        for name, legs in self._ahead.items():
            for leg in legs:
                self._aboard[leg.flight].append((name, leg))
        self._flights, self._settled = dict(flights), set[FlightKey]()
        self.attempts: list[CrewState] = []
        """The state of each flight's crew after it, also where that was beyond the crew's limits."""

    def in_the_way(self, flight: Flight, moment: Moment) -> CrewObstacle | None:
        """Returns what keeps the flight's crew from leaving with it at this moment, if anything does."""
        rules, name = self._rules, self._crew_of.get(flight.key)
        if rules.roster.instance.fleet[flight.aircraft or ""].is_shuttle:
            return None
        if name is None:
            return CrewObstacle("crew", None)
        if self._next_leg(name) != flight.key:
            return CrewObstacle("crew", moment + _LOOK_AGAIN)
        state, leg, flight = self._states[name], CrewLeg(flight.key), leaving_at(flight, moment)
        if state.airport != flight.origin:
            return CrewObstacle("crew", None)
        if moment < (ready := self._ready(state, flight)):
            return CrewObstacle("crew", ready)
        report = rules.report_for(state, flight)
        if (report is None and state.duty is None) or not rules.can_board(state, leg, flight):
            return CrewObstacle("crew", None)
        after = rules.moved(state, leg, flight, report)
        if rules.spare_duty(after) >= 0 and rules.after_report(state, leg, flight, report):
            return None
        self.attempts.append(after)
        return CrewObstacle("crew_hours", None)

    def depart(self, flight: Flight) -> None:
        """Takes along each crew that is due on the flight and may be on it."""
        self._flights[flight.key] = flight
        for name, leg in self._aboard.get(flight.key, ()):
            if after := self._rules.after(self._states[name], leg, flight):
                self._states[name] = after
            elif leg.cabin is None and self._rules.can_board(state := self._states[name], leg, flight):
                after = self._rules.moved(state, leg, flight, self._rules.report_for(state, flight))
            if after and leg.cabin is None:
                self.attempts.append(after)
        self._settled.add(flight.key)

    def cancel(self, key: FlightKey) -> None:
        """Takes the flight out of its crews' duties."""
        self._settled.add(key)

    def duties(self) -> tuple[Duty, ...]:
        """Returns the duties that the crews have flown, past ones too."""
        return tuple(
            duty for state in self._states.values() for duty in self._rules.duties(state, self._flights)
        )

    def _next_leg(self, name: str) -> FlightKey | None:
        ahead = self._ahead[name]
        while ahead and ahead[0].flight in self._settled:
            ahead.popleft()
        return ahead[0].flight if ahead else None

    def _ready(self, state: CrewState, flight: Flight) -> Moment:
        """Returns when the crew is ready for the flight, after any change of aircraft or planned rest."""
        roster, name = self._rules.roster, state.crew.name
        ready = state.duty.end + self._rules.sit_time(state, flight) if state.duty else 0
        goes_on = state.last is None and self._rules.after(state, CrewLeg(flight.key), flight)
        if state.duty and (goes_on or flight.key not in self._first_legs or not self._rules.may_rest(state)):
            return ready
        report = max(self._rules.rested_at(state), roster.status(name).earliest_report)
        return max(ready, report + roster.briefing(roster.rules_of(name), flight.key))
