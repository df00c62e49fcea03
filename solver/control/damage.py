"""What the disruptions do if nobody optimises: the cost that every plan is measured against."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

from solver.analysis.baseline import expected_flights
from solver.model.flights import Flight, FlightKey
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand, PassengerGroup
from solver.problem.nobody_acts import nobody_acts
from solver.rules import Report, check_plan

_CAUSES = {
    "disruption": "the disruption itself",
    "clock": "its time has passed",
    "aircraft": "its aircraft is late",
    "position": "its aircraft is elsewhere",
    "crew": "its crew is late, elsewhere or missing",
    "crew_hours": "its crew is out of hours",
    "barred": "its aircraft may not use one of its airports",
    "outage": "its aircraft is out of service",
    "visit": "its aircraft is in maintenance",
    "appointment": "its aircraft would miss its maintenance or a flight that cannot move",
    "closure": "an airport is closed",
    "curfew": "an airport has a curfew",
    "reduced_capacity": "an airport's capacity is reduced",
    "full_slot": "no slot is free",
}


class Hit(NamedTuple):
    """A flight that is delayed or cancelled if nobody acts."""

    flight: Flight
    """The flight as it was expected, in the timetable or in the parent plan."""
    how: Literal["delayed", "cancelled"]
    delay: int | None
    cause: str
    """The key of the last thing that held the flight. ``why`` has it in words."""

    @property
    def why(self) -> str:
        return _CAUSES[self.cause]


class MissedConnection(NamedTuple):
    """Two flights between which booked passengers can no longer connect."""

    inbound: Flight
    onward: Flight
    passengers: int

    @property
    def minutes(self) -> int:
        """The minutes on the ground between the two flights, negative if the onward one has left."""
        return self.onward.departure - self.inbound.arrival


@dataclass(frozen=True, kw_only=True)
class Damage:
    """The day on which nobody acts.

    Its plan may break rules: some scenarios need a swap or a ferry flight, and some have no valid plan.
    """

    plan: Plan
    report: Report
    flights: tuple[Hit, ...]
    """The delayed and cancelled flights, in order of expected departure."""
    connections: tuple[MissedConnection, ...]
    """The missed connections between flights that both fly, those with the most passengers first."""
    passengers_delayed: int
    """The passengers who arrive later than booked. All three counts are of those who have still to fly."""
    passengers_stranded: int
    passengers_not_travelling: int


def damage(situation: Situation) -> Damage:
    """Returns what the disruptions do if nobody acts.

    Delays roll down each route, what cannot fly is cancelled, and passengers take the next free seat. Visits
    stay as they are. Flights wait for their crews, and are cancelled if those are out of hours.

    Args:
        situation: The day and its disruptions. Its pins are decisions, so they play no part.
    """
    if situation.pins:
        situation = replace(situation, pins=())
    plan, held_by, demand, groups = nobody_acts(situation)
    fates = _fates(demand, groups, plan)
    return Damage(
        plan=plan,
        report=check_plan(situation, plan),
        flights=tuple(sorted(hits(situation, plan, held_by), key=lambda hit: hit.flight.departure)),
        connections=_missed_connections(demand, plan),
        passengers_delayed=fates["delayed"],
        passengers_stranded=fates["stranded"],
        passengers_not_travelling=fates["not travelling"],
    )


def hits(situation: Situation, plan: Plan, held_by: dict[FlightKey, str]) -> Iterator[Hit]:
    """Yields the expected flights that the plan cancels or delays, each with what last held it."""
    for key, expected in expected_flights(situation).items():
        flight, cause = plan.flown.get(key), held_by.get(key, "disruption")
        if flight is None:
            yield Hit(expected, "cancelled", None, cause)
        elif flight.departure > expected.departure:
            yield Hit(expected, "delayed", flight.departure - expected.departure, cause)


def _missed_connections(demand: Demand, plan: Plan) -> tuple[MissedConnection, ...]:
    """Returns the missed connections. A booking counts only where it first breaks."""
    missed: Counter[tuple[Flight, Flight]] = Counter()
    for journey in demand.journeys:
        for first, second in pairwise(journey.flown[-1:] + journey.booked):
            inbound, onward = plan.flown.get(first.flight), plan.flown.get(second.flight)
            if inbound is None or onward is None:
                break
            if onward.departure < inbound.arrival + demand.connections[onward.origin]:
                missed[inbound, onward] += journey.passengers
                break
    return tuple(MissedConnection(*pair, passengers) for pair, passengers in missed.most_common())


def _fates(demand: Demand, groups: Sequence[PassengerGroup], plan: Plan) -> Counter[str]:
    fates: Counter[str] = Counter()
    for index, passengers, legs in groups:
        journey = demand.journeys[index]
        if not legs:
            fates["stranded" if journey.flown else "not travelling"] += passengers
        elif plan.flown[legs[-1].flight].arrival > journey.due:
            fates["delayed"] += passengers
    return fates
