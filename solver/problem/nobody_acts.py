"""The plan that comes about if nobody acts: delays roll down each route, and what cannot fly is cancelled."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from solver.model.clock import Moment
from solver.model.crew import Duty
from solver.model.flights import Flight, FlightKey
from solver.model.maintenance import PlannedVisit
from solver.model.options import FLIGHTS_ONLY, Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.model.timing import ground_time
from solver.problem.crew_rolling import Crewed, RollingCrews
from solver.problem.crew_state import CrewState
from solver.problem.demand import Demand, PassengerGroup
from solver.problem.duties import CrewRules
from solver.problem.lines import plan_lines
from solver.problem.reseating import Reseating
from solver.problem.rolling import Rolling, Routes


class Unattended(NamedTuple):
    """The plan that results if nobody acts, with its passengers and the causes of its delays."""

    plan: Plan
    """The resulting plan, which may break rules."""
    held_by: dict[FlightKey, str]
    """What last held or stopped each flight."""
    demand: Demand
    groups: list[PassengerGroup]


class RolledDay(NamedTuple):
    """A day's flights and duties after the delays have rolled through it."""

    routes: dict[str, list[Flight]]
    held_by: dict[FlightKey, str]
    duties: tuple[Duty, ...] = ()
    attempts: Sequence[CrewState] = ()
    """The state of each flight's crew after it, also for the flights that would go beyond a limit."""


def nobody_acts(situation: Situation) -> Unattended:
    """Returns the plan in which passengers take the next free seat, and crews and visits stay as they are."""
    day, visits = day_if_nobody_acts(situation), situation.parent.visits if situation.parent else ()
    flights = Plan(plan_lines(situation, chain(*day.routes.values())), (), visits, day.duties)
    demand = Demand(situation, Options(prices=FLIGHTS_ONLY))
    groups = next_free_seats(situation, demand, flights)
    return Unattended(replace(flights, trips=demand.trips(groups)), day.held_by, demand, groups)


def day_if_nobody_acts(situation: Situation) -> RolledDay:
    """Returns the flights and duties of that plan, which take much less time than its passengers."""
    rules = CrewRules(situation) if situation.instance.crew else None
    crewed = Crewed(rules, rules.roster.duties) if rules else None
    visits = situation.parent.visits if situation.parent else ()
    return rolled_day(situation, standing_routes(situation), visits, crewed)


def next_free_seats(situation: Situation, demand: Demand, plan: Plan) -> list[PassengerGroup]:
    """Seats everybody on the plan's flights: as booked where that works, or else on the next free trip."""
    booked = [
        PassengerGroup(index, each.passengers, each.booked) for index, each in enumerate(demand.journeys)
    ]
    return Reseating(situation.instance, demand, plan).seat(booked)


def rolled_day(
    situation: Situation, wanted: Routes, visits: Sequence[PlannedVisit], crewed: Crewed | None = None
) -> RolledDay:
    """Flies the day repeatedly, dropping flights that make an aircraft miss a visit or a frozen flight."""
    dropped = set[FlightKey]()
    while True:
        crews = crewed and RollingCrews(crewed, {each.key: each for each in chain(*wanted.values())})
        rolling = Rolling(situation, visits, cancels=True, crews=crews)
        routes = rolling.fly(wanted)
        to_drop = {
            flight.key
            for name, route in routes.items()
            for flight in _in_the_way(situation, name, route, rolling.obstacles.visits[name])
        }
        if not to_drop:
            held_by = rolling.held_by | dict.fromkeys(dropped, "appointment")
            return (
                RolledDay(routes, held_by, crews.duties(), crews.attempts)
                if crews
                else RolledDay(routes, held_by)
            )
        dropped |= to_drop
        wanted = {name: [each for each in route if each.key not in to_drop] for name, route in wanted.items()}


def standing_routes(situation: Situation, flights: Sequence[Flight] = ()) -> dict[str, list[Flight]]:
    """Returns each aircraft's current or given flights in the planned order, whatever their delays."""
    expected = situation.instance.schedule if situation.parent is None else situation.parent.flown
    references = flights or [status.reference for status in situation.statuses.values()]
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
    """Returns the fewest flights just before an appointment that the aircraft must skip to keep it."""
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
