"""Seeded storms on a given network: closures, groundings and waves of delays, all synthetic.

A storm is kept only if it has a valid plan under the ``roadef`` reading.
"""

import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

from solver.methods.feasibility.method import find_routes
from solver.methods.feasibility.result import Routing
from solver.model.clock import DAY, HOUR, Moment
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.flights import Flight
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.situation import Situation
from solver.model.timing import leaving_at
from solver.problem.obstacles import Obstacles

KINDS = ("closures", "groundings", "delays", "everything")
TUNING_SEEDS, REPORTING_SEEDS = range(1000), range(1000, 2000)
"""The seeds to tune on and those to report on, kept apart so that no result is on a tuning storm."""

_DRAWS = 20
"""The most storms that are drawn for one seed."""
_SECONDS_TO_ROUTE = 60.0
_BUSIEST = 6
"""A closure hits one of this many busiest airports."""
_CLOSED_HOURS = (2, 5)
_GROUNDED_SHARE, _DELAYED_SHARE = (0.01, 0.04), (0.1, 0.3)
_DELAY_MINUTES = (15, 150)


def storm_kind(seed: int) -> str:
    return KINDS[seed % len(KINDS)]


def make_storm(network: Instance, seed: int) -> Instance:
    """Returns the instance with a storm in place of its disruptions. Raises ``ValueError`` if none fits."""
    quiet, random = Situation(replace(network, disruptions=Disruptions())), Random(seed)
    for _ in range(_DRAWS):
        storm = replace(network, disruptions=_draw(quiet, storm_kind(seed), random))
        if storm.disruptions and _has_valid_plan(storm):
            return storm
    raise ValueError(f"none of {_DRAWS} storms of {storm_kind(seed)} leaves this network a valid plan")


def _has_valid_plan(storm: Instance) -> bool:
    """Says whether valid routes are found. That is enough, since passengers can always be left behind."""
    deadline = time.monotonic() + _SECONDS_TO_ROUTE
    return isinstance(find_routes(Situation(storm), Options(threads=1), deadline, lambda: False), Routing)


def _draw(quiet: Situation, kind: str, random: Random) -> Disruptions:
    """Draws a storm. An aircraft gets one disruption at most, and none if it has a visit to keep."""
    fleet = quiet.instance.fleet
    names = [name for name, each in fleet.items() if not each.is_shuttle and each.maintenance is None]
    random.shuffle(names)
    drawn = Disruptions()
    if kind in ("closures", "everything"):
        drawn = replace(drawn, capacity_changes=tuple(_closures(quiet, random)))
    if kind in ("groundings", "everything"):
        count = _share_of(names, _GROUNDED_SHARE, random)
        drawn = replace(drawn, outages=tuple(_grounding(quiet, name, random) for name in names[:count]))
        names = names[count:]
    if kind in ("delays", "everything"):
        so_far = Situation(replace(quiet.instance, disruptions=drawn))
        late = names[: _share_of(names, _DELAYED_SHARE, random)]
        drawn = replace(drawn, flights=tuple(_wave(so_far, late, random)))
    return drawn


def _share_of(names: Sequence[str], shares: tuple[float, float], random: Random) -> int:
    return max(1, round(len(names) * random.uniform(*shares)))


def _airborne(situation: Situation) -> list[Flight]:
    """Returns every flight but the shuttles, in order of departure."""
    fleet = situation.instance.fleet
    flights = (status.reference for status in situation.statuses.values())
    return [flight for flight in flights if flight.aircraft and not fleet[flight.aircraft].is_shuttle]


def _closures(quiet: Situation, random: Random) -> Iterator[CapacityChange]:
    """Yields closures of busy airports for whole hours of one day, after the frozen flights land there."""
    flights, window = _airborne(quiet), quiet.instance.window
    busiest = [code for code, _ in Counter(flight.origin for flight in flights).most_common(_BUSIEST)]
    for airport in random.sample(busiest, min(len(busiest), random.randint(1, 2))):
        inbound = [
            each.arrival for each in flights if each.destination == airport and quiet.is_frozen(each.key)
        ]
        clear = max((window.start - 1, *inbound))
        hours = [each.departure // HOUR * HOUR for each in flights if each.origin == airport]
        if starts := [
            hour for hour in hours if clear < hour < min(clear + DAY, _last_hour(hour), window.end)
        ]:
            start = random.choice(starts)
            end = min(start + random.randint(*_CLOSED_HOURS) * HOUR, _last_hour(start))
            yield CapacityChange(airport, start, end, departures=0, arrivals=0)


def _last_hour(moment: Moment) -> Moment:
    """Returns 23:00 of that day, since officially a closure that reaches midnight takes whole days."""
    return (moment // DAY + 1) * DAY - HOUR


def _grounding(quiet: Situation, name: str, random: Random) -> Outage:
    """Returns an outage until a later date, since officially one within a day takes all of that day."""
    window = quiet.instance.window
    start = max((window.start, *(flight.arrival for flight in quiet.frozen_routes[name])))
    midnight = (start // DAY + 1) * DAY
    return Outage(name, start, random.randrange(midnight, max(midnight, window.end) + 1, HOUR))


def _wave(situation: Situation, names: Sequence[str], random: Random) -> Iterator[FlightDisruption]:
    """Yields a delay for each aircraft's flight at the window's opening, if the late flight has slots."""
    flights, slots = _airborne(situation), Obstacles(situation, ())
    opening: dict[str | None, Flight] = {}
    for flight in flights:
        if situation.is_frozen(flight.key):
            slots.take_slots(flight)
            if flight.departure >= situation.clock - HOUR:
                opening[flight.aircraft] = flight
        else:
            opening.setdefault(flight.aircraft, flight)
    for flight in (opening[name] for name in names if name in opening):
        late = leaving_at(flight, flight.departure + random.randint(*_DELAY_MINUTES))
        if late.arrival <= situation.instance.window.end and not slots.in_the_way(late, late.departure):
            slots.take_slots(late)
            yield FlightDisruption(flight.key, late.departure - flight.departure)
