"""Which crews will run out of hours, and how late each flight may leave with the crew that it has."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.crew import duties_by_crew
from solver.model.flights import FlightKey
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.crew_state import CrewState
from solver.problem.cumulative import UNLIMITED
from solver.problem.duties import CrewRules
from solver.problem.nobody_acts import day_if_nobody_acts
from solver.rules.duties import hours_and_minutes


class OutOfHours(NamedTuple):
    """The first flight of a duty that its crew cannot finish within its limits."""

    crew: str
    flight: FlightKey
    at: Moment
    """When the limit is reached."""
    minutes_over: int
    message: str


class CrewOutlook(NamedTuple):
    """What the duty rules mean for the flights that have not left."""

    latest_departures: Mapping[FlightKey, Moment]
    """The last departure at which each flight lands within its crew's duty limit, with no extension.

    The crew's report is taken as it stands. A flight has no entry if it is outside the rules, or if no
    time would be legal.
    """
    out_of_hours: list[OutOfHours]
    """The duties that go beyond a limit, with the earliest first."""


def crew_outlook(situation: Situation, plan: Plan | None = None) -> CrewOutlook:
    """Works out the latest legal departures, and who goes out of hours. Without crew data both are empty.

    Args:
        situation: The day, with its disruptions and its clock.
        plan: The flights as they are expected to leave, which need not be valid. If it has no duties, the
            crews keep theirs. Without a plan, the delays roll on as they do if nobody acts.
    """
    if situation.instance.crew is None:
        return CrewOutlook({}, [])
    rules = CrewRules(replace(situation, pins=()) if situation.pins else situation)
    states = _along(rules, plan) if plan else day_if_nobody_acts(rules.situation).attempts
    latest, beyond = {}, dict[tuple[str, Moment], OutOfHours]()
    for state in states:
        assert state.last is not None and state.duty is not None
        duty_left, flying_left = rules.spare_duty(state), rules.spare_flying(state)
        if flying_left >= 0 and duty_left < UNLIMITED and not state.duty.outside:
            latest[state.last.key] = state.last.departure + duty_left
        if min(duty_left, flying_left) < 0:
            key = state.crew.name, state.duty.report
            beyond.setdefault(key, _out_of_hours(situation, state, duty_left, flying_left))
    return CrewOutlook(latest, sorted(beyond.values(), key=lambda each: (each.at, each.crew)))


def _along(rules: CrewRules, plan: Plan) -> Iterator[CrewState]:
    """Yields each crew's state after each flight that it is still to work, legal or not."""
    roster, flown = rules.roster, plan.flown
    for name, duties in duties_by_crew(roster.with_reports(plan.duties or roster.duties, flown)).items():
        flying = [
            replace(duty, legs=tuple(leg for leg in duty.legs if leg.flight in flown)) for duty in duties
        ]
        yield from _working(rules, rules.replay(name, flying, flown))


def _working(rules: CrewRules, states: Iterable[CrewState]) -> Iterator[CrewState]:
    for state in states:
        leg = state.duty.legs[-1] if state.duty and state.duty.legs else None
        if leg and leg.cabin is None and not rules.roster.has_left(leg.flight):
            yield state


def _out_of_hours(situation: Situation, state: CrewState, duty_left: int, flying_left: int) -> OutOfHours:
    assert state.last is not None and state.duty is not None
    naming, flight, name = situation.instance.naming, state.last, state.crew.name
    left = min(duty_left, flying_left)
    limit, at = "duty" if left == duty_left else "flying", flight.arrival + left
    message = (
        f"Crew {name} reaches its {limit} limit at {naming.time(at, flight.origin)}. "
        f"Flight {naming.leg(flight)} would leave at {naming.clock(flight.departure, flight.origin)} "
        f"and land {hours_and_minutes(-left)} beyond it."
    )
    return OutOfHours(name, flight.key, at, -left, message)
