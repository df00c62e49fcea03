"""The passengers whose flights or cabins are not those that they expect."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.analysis.flights import flight_id
from solver.analysis.trips import write_legs
from solver.model.clock import Moment
from solver.model.flights import CABINS, Leg
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand, Journey, PassengerGroup

SOONER = "they arrive sooner this way"
"""The reason of those whose own trip still works, and who are moved for their own good."""


class Rebooking(NamedTuple):
    """Passengers whose trip changes, as flat JSON values.

    The legs are those still to fly, as text: see ``solver.analysis.parse_legs``.
    """

    due: Moment
    """The first departure that the old trip and the new one do not share."""
    airport: str
    booking: int
    passengers: int
    destination: str
    flight: str | None
    """The id of the first flight that they lose, if they had any."""
    number: int | None
    booked_legs: str
    legs: str
    outcome: str
    """One of ``rebooked``, ``other cabin``, ``stranded`` and ``not travelling``."""
    delay: int | None
    """The minutes after the booked arrival, or None for those who do not arrive."""
    reason: str


def rebookings(situation: Situation, plan: Plan, demand: Demand | None = None) -> list[Rebooking]:
    """Returns the rebookings in order of their deadlines. Passing a ``demand`` saves building one."""
    demand = demand or Demand(situation, Options(profile="challenge"))
    groups = [group for group in demand.groups(plan) if group.passengers > 0]
    rows = [
        _row(situation, plan, demand.journeys[group.journey], group)
        for group in (*groups, *_without_a_trip(demand, groups))
        if group.legs != demand.journeys[group.journey].booked
    ]
    return sorted(rows, key=lambda row: row[:3])


def _without_a_trip(demand: Demand, groups: Sequence[PassengerGroup]) -> list[PassengerGroup]:
    """Returns the passengers whom an invalid plan leaves out, or seats on flights that it does not fly."""
    waiting = [journey.passengers for journey in demand.journeys]
    for group in groups:
        waiting[group.journey] -= group.passengers
    return [
        PassengerGroup(index, passengers, ()) for index, passengers in enumerate(waiting) if passengers > 0
    ]


def _row(situation: Situation, plan: Plan, journey: Journey, group: PassengerGroup) -> Rebooking:
    booked, legs = journey.booked, group.legs
    shared = next((place for place, leg in enumerate(booked) if legs[place : place + 1] != (leg,)), 0)
    lost = situation.statuses[booked[shared].flight].reference if booked else None
    gained = plan.flown.get(legs[shared].flight) if shared < len(legs) else None
    last = plan.flown.get(legs[-1].flight) if legs else None
    parting = min((flight.departure for flight in (lost, gained) if flight), default=journey.ready)
    return Rebooking(
        due=max(situation.clock, parting),
        airport=lost.origin if lost else journey.origin,
        booking=journey.booking.id,
        passengers=group.passengers,
        destination=journey.destination,
        flight=flight_id(lost.key) if lost else None,
        number=lost.key.number if lost else None,
        booked_legs=write_legs(booked),
        legs=write_legs(legs),
        outcome=_outcome(journey, legs),
        delay=max(0, last.arrival - journey.due) if last else None,
        reason=_reason(situation, plan, journey, legs),
    )


def _outcome(journey: Journey, legs: Sequence[Leg]) -> str:
    if not legs:
        return "stranded" if journey.flown else "not travelling"
    same_flights = [leg.flight for leg in legs] == [leg.flight for leg in journey.booked]
    return "other cabin" if same_flights else "rebooked"


def _reason(situation: Situation, plan: Plan, journey: Journey, legs: Sequence[Leg]) -> str:
    if not journey.booked:
        return "a seat has been found"
    name = situation.instance.naming.short
    for key, _ in journey.booked:
        if key not in plan.flown:
            return f"flight {name(key.number)} is cancelled"
    path = [plan.flown[key] for key, _ in journey.flown[-1:] + journey.booked if key in plan.flown]
    for inbound, onward in pairwise(path):
        if onward.departure < inbound.arrival + situation.instance.connections[onward.origin]:
            first, second = name(inbound.key.number), name(onward.key.number)
            return f"the connection from flight {first} to {second} is missed"
    new = plan.flown.get(legs[-1].flight) if legs else None
    if new and new.arrival < path[-1].arrival:
        return SOONER
    for key, cabin in journey.booked:
        fleet, had = situation.instance.fleet, situation.statuses[key].reference.aircraft
        has, place = fleet.get(plan.flown[key].aircraft or ""), CABINS.index(cabin)
        if had and has and 0 <= has.seats[place] < fleet[had].seats[place]:
            return f"{has.name} has fewer seats on flight {name(key.number)}"
    return "their flights still connect, but the plan does not keep their seats"
