"""Scopes of a size that solves quickly: the aircraft and crews that meet around some flights."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf
from random import Random
from typing import NamedTuple

from solver.methods.crew.crew_plan import CrewPlan
from solver.methods.crew.scope import COPIES, Scope, changeable, crews_of, tails_of
from solver.model.clock import HOUR, Moment
from solver.model.flights import Flight, FlightKey
from solver.model.instance import Period
from solver.model.roster import report_of

_BROKEN_CREWS = 24
"""The most planned crews whose uncovered flights one window takes on."""
_NEAR = 90
"""An aircraft or a crew meets a flight if it is on the ground there within this many minutes."""
_BEFORE = 2 * HOUR
"""A window starts this many minutes before its seed, which is the flight that it is built around."""
_TO_GET_THERE = 4 * HOUR
"""Crews may deadhead from this many minutes before a window's flights until as long after."""
_LATE_BY = (10, 20, 40)
"""The delays, in minutes, that are considered for each flight."""
_CLOSE_COPIES = 6
"""The most departure times near the present one that a flight is offered."""


class Reach(NamedTuple):
    """The size of a window: its aircraft, its further crews, and its minutes after the seed leaves."""

    tails: int
    other_crews: int
    minutes: int
    delays: Sequence[int] | None
    """Delays to try besides the times when aircraft and crews are ready. None keeps all times."""


IMPROVING = Reach(8, 8, 6 * HOUR, ())
"""The size of a window that improves a plan in which every flight has a crew."""
MENDING = (
    Reach(6, 12, 8 * HOUR, COPIES),
    Reach(10, 20, 16 * HOUR, COPIES),
    Reach(14, 30, 100 * HOUR, COPIES),
)
"""The sizes of a window that finds a crew for a flight. Each is tried if the one before fails."""
_COVERING_CREWS = 36
"""The number of further crews in a window that changes no flight."""


def crew_window(crew_plan: CrewPlan, uncrewed: Sequence[Flight], random: Random) -> Scope:
    """Returns a scope that finds crews for the first of these flights, and changes no flight."""
    problem, family = crew_plan.problem, crew_plan.problem.aircraft(uncrewed[0]).family
    by_crew: defaultdict[object, list[Flight]] = defaultdict(list)
    for flight in uncrewed:
        owner = problem.roster.crew_of.get(flight.key, flight.aircraft)
        if problem.aircraft(flight).family == family and (owner in by_crew or len(by_crew) < _BROKEN_CREWS):
            by_crew[owner].append(flight)
    flights = [flight for own in by_crew.values() for flight in own]
    crews = _crews_for(crew_plan, family, flights, _COVERING_CREWS, random)
    return Scope(family, crews, _period_of(flights), uncrewed=[flight.key for flight in flights])


def window(crew_plan: CrewPlan, seed: Flight, reach: Reach, random: Random) -> Scope:
    """Returns a scope of aircraft, crews and passengers for some hours around one flight."""
    family = crew_plan.problem.aircraft(seed).family
    start, end = seed.departure - _BEFORE, seed.departure + reach.minutes
    tails = _tails_for(crew_plan, seed, Period(start, end), reach.tails, random)
    flights = [
        flight
        for flight in changeable(crew_plan, family)
        if start <= flight.departure < end and crew_plan.problem.aircraft(flight).name in tails
    ]
    crews = _crews_for(crew_plan, family, [seed, *flights], reach.other_crews, random)
    departures = _departures(crew_plan, sorted(flights, key=lambda flight: flight.departure), reach.delays)
    uncrewed = [f.key for f in crew_plan.uncrewed if f.aircraft in tails and start <= f.departure < end]
    return Scope(family, crews, _period_of([seed, *flights]), tails, departures, uncrewed)


def _period_of(flights: Sequence[Flight]) -> Period:
    first, last = min(flight.departure for flight in flights), max(flight.arrival for flight in flights)
    return Period(first - _TO_GET_THERE, last + _TO_GET_THERE)


def _tails_for(crew_plan: CrewPlan, seed: Flight, period: Period, count: int, random: Random) -> list[str]:
    """Returns the aircraft that the seed's crew is on, then those that meet them most often."""
    problem, names = crew_plan.problem, tails_of(crew_plan, crew_plan.problem.aircraft(seed).family)
    crews = filter(None, (crew_plan.crew_of.get(seed.key), problem.roster.crew_of.get(seed.key)))
    linked = [
        seed,
        problem.reference(seed),
        *(crew_plan.ahead[key] for c in crews for key, _ in crew_plan.legs[c]),
    ]
    linked = [flight for flight in linked if period.start <= flight.departure < period.end]
    own = dict.fromkeys(
        name for flight in [seed, *linked] if (name := problem.aircraft(flight).name) in names
    )
    flights = [f for name in own for f in crew_plan.routes[name] if period.start <= f.departure < period.end]
    journeys = {
        name: [
            *filter(lambda f: problem.roster.has_left(f.key), problem.situation.frozen_routes[name]),
            *crew_plan.routes[name],
        ]
        for name in names
        if name not in own
    }
    starts = {name: problem.instance.fleet[name].start_airport for name in journeys}
    return [*own, *_most_met(journeys, starts, [seed, *flights], count - len(own), random)]


def _crews_for(
    crew_plan: CrewPlan, family: str, flights: Sequence[Flight], others: int, random: Random
) -> list[str]:
    """Returns the crews of these flights, the free reserves, and some others that meet them."""
    roster, names, keys = (
        crew_plan.problem.roster,
        crews_of(crew_plan, family),
        {flight.key for flight in flights},
    )
    own = {roster.crew_of.get(key) for key in keys} | {crew for key, crew in roster.pinned if key in keys}
    own |= {name for name in names if any(leg.flight in keys for leg in crew_plan.legs[name])}
    own |= {name for name in names if roster.data.crews[name].is_reserve and not crew_plan.legs[name]}
    journeys: dict[str, list[Flight]] = {name: [] for name in names if name not in own}
    for duty in crew_plan.duties:
        if duty.crew in journeys:
            journeys[duty.crew] += [crew_plan.flights[leg.flight] for leg in duty.legs]
    starts = {name: roster.data.crews[name].start_airport for name in journeys}
    own |= set(_most_met(journeys, starts, flights, others, random))
    return [name for name in names if name in own]


def _most_met(
    journeys: Mapping[str, Sequence[Flight]],
    starts: Mapping[str, str],
    flights: Iterable[Flight],
    count: int,
    random: Random,
) -> list[str]:
    """Returns those most often on the ground where these flights leave, with some randomness."""
    stays: defaultdict[str, list[tuple[float, float, str]]] = defaultdict(list)
    for name, journey in journeys.items():
        airport, since = starts[name], -inf
        for flight in journey:
            stays[airport].append((since, flight.departure, name))
            airport, since = flight.destination, flight.arrival
        stays[airport].append((since, inf, name))
    met = Counter(
        name
        for flight in flights
        for since, until, name in stays[flight.origin]
        if since - _NEAR <= flight.departure <= until + _NEAR
    )
    return sorted(journeys, key=lambda name: -(met[name] + 0.5) * random.uniform(0.3, 1))[: max(0, count)]


def _departures(
    crew_plan: CrewPlan, flights: Sequence[Flight], delays: Sequence[int] | None
) -> dict[FlightKey, list[Moment]]:
    """Returns each flight's times: its present one, its earliest, and when others are just ready."""
    if delays is None:
        return {flight.key: [flight.departure] for flight in flights if flight.aircraft}
    problem = crew_plan.problem
    landings: defaultdict[str, set[Moment]] = defaultdict(set)
    for flight in flights:
        landings[flight.destination].add(flight.arrival)
    last_landings: dict[str, list[Moment]] = {}
    found = {}
    for flight in flights:
        aircraft, earliest = problem.aircraft(flight), problem.freedom(flight).earliest
        waits = aircraft.turn_round, problem.roster.data.rules[aircraft.family].sit_time
        ready = {landed + wait for landed in landings[flight.origin] for wait in waits}
        ready |= {landed + aircraft.turn_round for landed in last_landings.get(aircraft.name, ())}
        ready |= set(_crew_ready(crew_plan, flight))
        ready |= {flight.departure + minutes for minutes in _LATE_BY}
        close = sorted((time for time in ready if time > earliest), key=lambda t: abs(t - flight.departure))
        first = max(earliest, flight.departure)
        times = {flight.departure, earliest, *close[:_CLOSE_COPIES], *(first + delay for delay in delays)}
        found[flight.key] = sorted(times)
        last_landings[aircraft.name] = [time + flight.duration for time in times]
    return found


def _crew_ready(crew_plan: CrewPlan, flight: Flight) -> Iterator[Moment]:
    """Yields when a crew that is called now could leave, and when the flight's own is free again."""
    roster = crew_plan.problem.roster
    rules = roster.data.rules[crew_plan.problem.aircraft(flight).family]
    yield crew_plan.problem.situation.clock + rules.briefing
    name = roster.crew_of.get(flight.key, "")
    yield from (absence.end for absence in roster.absences.get(name, ()))
    for before, after in pairwise(roster.reference.get(name, ())):
        if after.legs[0].flight == flight.key and (last := crew_plan.flights.get(before.legs[-1].flight)):
            rest = rules.rest_after(
                last.arrival - report_of(before), last.destination == roster.data.crews[name].base
            )
            yield last.arrival + rest + roster.briefing(rules, flight.key)
