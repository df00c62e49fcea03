"""What the disruptions do if nobody optimises: the cost that every plan is measured against."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

from solver.analysis.baseline import expected_flights
from solver.control.reseating import Reseating
from solver.control.rolling import Rolling, plan_lines
from solver.model.clock import Moment
from solver.model.flights import MIN_CONNECTION, Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.model.timing import ground_time
from solver.problem.demand import Demand, Group
from solver.rules import Report, check_plan

_CAUSES = {
    "disruption": "the disruption itself",
    "clock": "its time has passed",
    "aircraft": "its aircraft is late",
    "position": "its aircraft is elsewhere",
    "outage": "its aircraft is out of service",
    "visit": "its aircraft is in maintenance",
    "appointment": "its aircraft would miss its maintenance or a flight that cannot move",
    "closure": "an airport is closed",
    "reduced_capacity": "an airport's capacity is reduced",
    "full_slot": "no slot is free",
}


class Hit(NamedTuple):
    flight: Flight
    """As it was expected: in the timetable, or in the parent plan."""
    how: Literal["delayed", "cancelled"]
    delay: int | None
    cause: str
    """The last thing that held it, as a key; ``why`` has it in words."""

    @property
    def why(self) -> str:
        return _CAUSES[self.cause]


class MissedConnection(NamedTuple):
    inbound: Flight
    onward: Flight
    passengers: int

    @property
    def minutes(self) -> int:
        """On the ground between the two; negative if the onward flight has left."""
        return self.onward.departure - self.inbound.arrival


@dataclass(frozen=True, kw_only=True)
class Damage:
    """The plan may break rules: some scenarios need a swap or a ferry flight, and some have no valid plan."""

    plan: Plan
    report: Report
    flights: tuple[Hit, ...]
    """In order of expected departure."""
    connections: tuple[MissedConnection, ...]
    """Between flights that both fly, with the most passengers first."""
    passengers_delayed: int
    """Like the next two, of those who have still to fly, and against their bookings."""
    passengers_stranded: int
    passengers_not_travelling: int


def damage(situation: Situation) -> Damage:
    """Delays roll down each route, what cannot fly is cancelled, and passengers take the next free seat.

    Pins are decisions, so they play no part. A parent plan's visits and duties stay as they are.
    """
    if situation.pins:
        situation = replace(situation, pins=())
    parent = situation.parent or Plan((), ())
    routes, held_by = _rolled_routes(situation, parent.visits)
    flights = Plan(plan_lines(situation, routes), (), parent.visits, parent.duties)
    demand = Demand(situation, "operations")
    booked = [Group(index, each.passengers, each.booked) for index, each in enumerate(demand.journeys)]
    groups = Reseating(situation, demand, flights).seat(booked)
    plan = replace(flights, trips=demand.trips(groups))
    fates = _fates(demand, groups, plan)
    return Damage(
        plan=plan,
        report=check_plan(situation, plan),
        flights=tuple(sorted(_hits(situation, plan, held_by), key=lambda hit: hit.flight.departure)),
        connections=_missed_connections(demand, plan),
        passengers_delayed=fates["delayed"],
        passengers_stranded=fates["stranded"],
        passengers_not_travelling=fates["not travelling"],
    )


def _rolled_routes(
    situation: Situation, visits: Sequence[PlannedVisit]
) -> tuple[dict[str, list[Flight]], dict[FlightKey, str]]:
    """Rolls the day again and again, without the flights that made an aircraft miss an appointment."""
    wanted, dropped = _standing_routes(situation), set[FlightKey]()
    while True:
        rolling = Rolling(situation, visits, cancels=True)
        routes = rolling.fly(wanted)
        to_drop = {
            flight.key
            for name, route in routes.items()
            for flight in _in_the_way(situation, name, route, rolling.obstacles.visits[name])
        }
        if not to_drop:
            return routes, rolling.held_by | dict.fromkeys(dropped, "appointment")
        dropped |= to_drop
        wanted = {name: [each for each in route if each.key not in to_drop] for name, route in wanted.items()}


def _standing_routes(situation: Situation) -> dict[str, list[Flight]]:
    """In the order that was planned, which a delay does not change."""
    expected = expected_flights(situation)
    references = [standing.reference for standing in situation.standings.values()]
    routes: dict[str, list[Flight]] = {name: [] for name in situation.instance.fleet}
    for flight in sorted(references, key=lambda flight: expected.get(flight.key, flight).departure):
        if flight.aircraft is not None:
            routes[flight.aircraft].append(flight)
    return routes


class _Appointment(NamedTuple):
    """A visit or a frozen flight, which an aircraft must be in place for."""

    place: int
    """How many flights of the route come before it."""
    airport: str
    start: Moment
    flight: Flight | None = None
    minutes_left: int | None = None


def _in_the_way(
    situation: Situation, name: str, route: Sequence[Flight], visits: Sequence[PlannedVisit]
) -> Sequence[Flight]:
    """The fewest last flights before a missed appointment that the aircraft must skip to keep it."""
    for appointment in _appointments(situation, name, route, visits):
        for kept in range(appointment.place, -1, -1):
            if _is_kept(situation, name, appointment, route[:kept]):
                if kept < appointment.place:
                    return route[kept : appointment.place]
                break
            if kept and situation.is_frozen(route[kept - 1].key):
                break
    return ()


def _appointments(
    situation: Situation, name: str, route: Sequence[Flight], visits: Sequence[PlannedVisit]
) -> Iterator[_Appointment]:
    for place, flight in enumerate(route):
        if place and situation.is_frozen(flight.key) and not situation.is_frozen(route[place - 1].key):
            yield _Appointment(place, flight.origin, flight.departure, flight)
    fixed = situation.open_visit(situation.instance.fleet[name])
    for visit in visits:
        place = sum(flight.departure < visit.start for flight in route)
        minutes_left = fixed.minutes_left if fixed and fixed.start == visit.start else None
        yield _Appointment(place, visit.airport, visit.start, minutes_left=minutes_left)


def _is_kept(situation: Situation, name: str, appointment: _Appointment, before: Sequence[Flight]) -> bool:
    aircraft = situation.instance.fleet[name]
    if not before:
        return aircraft.start_airport == appointment.airport
    last, allowed = before[-1], appointment.minutes_left
    ready = last.arrival + (ground_time(aircraft, last, appointment.flight) if appointment.flight else 0)
    within_allowance = allowed is None or sum(flight.duration for flight in before) <= allowed
    return last.destination == appointment.airport and ready <= appointment.start and within_allowance


def _hits(situation: Situation, plan: Plan, held_by: dict[FlightKey, str]) -> Iterator[Hit]:
    for key, expected in expected_flights(situation).items():
        flight, cause = plan.flown.get(key), held_by.get(key, "disruption")
        if flight is None:
            yield Hit(expected, "cancelled", None, cause)
        elif flight.departure > expected.departure:
            yield Hit(expected, "delayed", flight.departure - expected.departure, cause)


def _missed_connections(demand: Demand, plan: Plan) -> tuple[MissedConnection, ...]:
    """A booking counts where it first breaks."""
    missed: Counter[tuple[Flight, Flight]] = Counter()
    for journey in demand.journeys:
        for first, second in pairwise(journey.flown[-1:] + journey.booked):
            inbound, onward = plan.flown.get(first.flight), plan.flown.get(second.flight)
            if inbound is None or onward is None:
                break
            if onward.departure < inbound.arrival + MIN_CONNECTION:
                missed[inbound, onward] += journey.passengers
                break
    return tuple(MissedConnection(*pair, passengers) for pair, passengers in missed.most_common())


def _fates(demand: Demand, groups: Sequence[Group], plan: Plan) -> Counter[str]:
    fates: Counter[str] = Counter()
    for index, passengers, legs in groups:
        journey = demand.journeys[index]
        if not legs:
            fates["stranded" if journey.flown else "not travelling"] += passengers
        elif plan.flown[legs[-1].flight].arrival > journey.due:
            fates["delayed"] += passengers
    return fates
