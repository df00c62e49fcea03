"""Synthetic data for movable maintenance, for any instance.

A visit is first placed in the ground time of some aircraft, with a bay to itself. Their counters are then set
so that the timetable cannot be flown without a visit. The other aircraft can fly theirs with a little to
spare.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from random import Random

from solver.model.clock import DAY, HOUR, Moment
from solver.model.flights import Flight
from solver.model.instance import Aircraft, Instance
from solver.model.maintenance import Allowance, Counters, MaintenanceData, PlannedVisit, Station
from solver.model.plan import Plan
from solver.model.situation import Situation

_AIRPORTS_PER_STATION = 5
_AIRCRAFT_PER_BAY = 30
_DUE_SHARE = 0.4
"""The share of the aircraft that are given a need for a visit, where one fits."""
_VISIT_MINUTES = 2 * HOUR
_START_STEP = 30
"""A visit starts at a multiple of this many minutes."""
_LINE_HOURS = 5 * HOUR, DAY + 3 * HOUR
"""When a station that is no family's base opens and closes, in minutes after midnight."""
_USUAL_LIMIT = Allowance(60 * HOUR, 40, 7 * DAY)
_RESERVE = Allowance(3 * HOUR, 2, 12 * HOUR)
"""What each aircraft must have left of its limits when the window closes."""


def augment(instance: Instance, seed: int) -> Instance:
    """Returns the instance with synthetic stations and counters in place of any that it had."""
    random = Random(seed)
    fleet = [aircraft for aircraft in instance.fleet.values() if not aircraft.is_shuttle]
    routes = Plan(tuple(instance.schedule.values()), ()).routes
    stations = _stations(fleet, routes, random)
    frozen = Situation(instance).frozen_routes
    visits: list[PlannedVisit] = []
    counters = {}
    for aircraft in random.sample(fleet, len(fleet)):
        route = routes.get(aircraft.name, ())
        counters[aircraft.name] = easy = _easy_counters(instance, route, random)
        bound_until = _route_fixed_until(instance, aircraft, frozen[aircraft.name])
        openings = [
            visit
            for visit in _openings(instance, aircraft, route, stations, visits)
            if bound_until is None or (route and bound_until <= visit.start < route[-1].departure)
        ]
        if route and openings and len(visits) < _DUE_SHARE * len(fleet):
            visits.append(random.choice(openings))
            counters[aircraft.name] = _needing(visits[-1], easy, route, bound_until is not None, random)
    data = MaintenanceData({aircraft.name: counters[aircraft.name] for aircraft in fleet}, stations)
    closures = tuple(each for each in instance.disruptions.station_closures if each.airport in stations)
    return replace(
        instance, maintenance=data, disruptions=replace(instance.disruptions, station_closures=closures)
    )


def _stations(
    fleet: Sequence[Aircraft], routes: Mapping[str, Sequence[Flight]], random: Random
) -> dict[str, Station]:
    """Returns stations at the busiest airports, and one that never closes at each family's busiest."""
    stops: dict[str, Counter[str]] = {aircraft.family: Counter() for aircraft in fleet}
    for aircraft in fleet:
        landings = [flight.destination for flight in routes.get(aircraft.name, ())]
        stops[aircraft.family].update([aircraft.start_airport, *landings])
    traffic = sum(stops.values(), Counter[str]())
    bases = {counts.most_common(1)[0][0] for counts in stops.values()}
    stations = {}
    for rank, (airport, _) in enumerate(traffic.most_common()):
        if airport in bases or rank < len(traffic) // _AIRPORTS_PER_STATION:
            hours = (0, DAY) if airport in bases else _LINE_HOURS
            families = tuple(family for family, counts in stops.items() if airport in counts)
            bays = 1 + len(fleet) // (_AIRCRAFT_PER_BAY * (rank + 1))
            cost = float(random.randrange(1000, 2001, 100))
            stations[airport] = Station(airport, *hours, families, _VISIT_MINUTES, cost, bays)
    return stations


def _route_fixed_until(instance: Instance, aircraft: Aircraft, frozen: Sequence[Flight]) -> Moment | None:
    """Returns until when a fixed visit or a frozen flight dictates the aircraft's route, if one does."""
    ends = [flight.arrival for flight in frozen if flight.departure >= instance.window.start]
    return max(ends + ([aircraft.maintenance.end] if aircraft.maintenance else []), default=None)


def _openings(
    instance: Instance,
    aircraft: Aircraft,
    route: Sequence[Flight],
    stations: Mapping[str, Station],
    placed: Sequence[PlannedVisit],
) -> Iterator[PlannedVisit]:
    """Yields the first visit that fits in each of the aircraft's stops."""
    window = instance.window
    stops = [(aircraft.start_airport, window.start), *((each.destination, each.arrival) for each in route)]
    leaves = [*(flight.departure for flight in route), window.end]
    for (airport, landed), until in zip(stops, leaves, strict=True):
        if (station := stations.get(airport)) and station.serves(aircraft.family):
            rivals = [visit for visit in placed if visit.airport == airport]
            first = -(-max(landed, window.start) // _START_STEP) * _START_STEP
            for start in range(first, min(until, window.end) - station.minutes + 1, _START_STEP):
                end = start + station.minutes
                taken = sum(visit.start < end and start < visit.end for visit in rivals)
                if station.is_open(start, end) and taken < station.bays:
                    yield PlannedVisit(aircraft.name, airport, start, end)
                    break


def _easy_counters(instance: Instance, route: Sequence[Flight], random: Random) -> Counters:
    """Returns counters that let the route be flown, with from a quarter to all of the slack unused."""
    first = min([instance.window.start, *(flight.departure for flight in route)])
    flown = Allowance(sum(flight.duration for flight in route), len(route), instance.window.end - first)
    needed = [amount + kept for amount, kept in zip(flown, _RESERVE, strict=True)]
    limit = Allowance(*(max(usual, 2 * need) for usual, need in zip(_USUAL_LIMIT, needed, strict=True)))
    used = [int((most - need) * random.uniform(0, 0.75)) for most, need in zip(limit, needed, strict=True)]
    return Counters(limit, used[0], used[1], first - used[2], _RESERVE)


def _needing(
    visit: PlannedVisit, easy: Counters, route: Sequence[Flight], is_bound: bool, random: Random
) -> Counters:
    """Returns counters of which one lasts until the visit, but not to the end with its reserve.

    An aircraft with a fixed visit or frozen flights (``is_bound``) can also keep its reserve by stopping
    there, so that those stay possible.
    """
    before = [flight for flight in route if flight.departure < visit.start]
    floor = _RESERVE if is_bound else Allowance(0, 0, 0)
    counter = random.choice(("minutes", "minutes", "cycles") + (() if is_bound else ("calendar",)))
    if counter == "minutes":
        least, whole = (sum(flight.duration for flight in flights) for flights in (before, route))
        left = random.randrange(least + floor.minutes, whole + _RESERVE.minutes)
        return replace(easy, minutes_used=easy.limit.minutes - left)
    if counter == "cycles":
        left = random.randrange(len(before) + floor.cycles, len(route) + _RESERVE.cycles)
        return replace(easy, cycles_used=easy.limit.cycles - left)
    expires = visit.start + random.randrange(_RESERVE.calendar)
    return replace(easy, last_visit=expires - easy.limit.calendar)
