"""Maintenance visits, outages and delays, chosen so that a valid recovery always exists.

That recovery is to fly only what has left, bring each aircraft with a visit home on its own scheduled
flights, and cancel the rest. So an aircraft gets one trouble at most, only its last flight before the
window is delayed, and no flight that the recovery needs meets the closure.

Every entry means the same under both readings of the rules.
"""

from collections.abc import Mapping, Sequence
from random import Random
from typing import NamedTuple

from solver.generate.days import CLOSURE, FIRST_DAY, WINDOW
from solver.generate.fleet import LONG_HAUL
from solver.model.clock import DAY, HOUR
from solver.model.disruptions import CapacityChange, Disruptions, FlightDisruption, Outage
from solver.model.flights import Flight
from solver.model.instance import Aircraft, Visit

_AIRCRAFT_PER_OUTAGE = 200
_AIRCRAFT_PER_VISIT = 10
_AIRCRAFT_PER_DELAY = 7
_SHORTEST_DELAY, _LONGEST_DELAY = 20, 120
"""The range of a delay, in minutes."""
_VISIT_END = (FIRST_DAY + 1) * DAY + 5 * HOUR


class Troubles(NamedTuple):
    visits: dict[str, Visit]
    disruptions: Disruptions


def draw_troubles(
    fleet: Mapping[str, Aircraft], first_day: Mapping[str, Sequence[Flight]], hubs: list[str], random: Random
) -> Troubles:
    """Draws visits and disruptions, given each aircraft's flights of the first day. The first hub closes."""
    names = [name for name, aircraft in fleet.items() if aircraft.family != LONG_HAUL]
    random.shuffle(names)
    broken = names[: 1 + len(fleet) // _AIRCRAFT_PER_OUTAGE]
    visits: dict[str, Visit] = {}
    delays: list[FlightDisruption] = []
    for name in names[len(broken) :]:
        flights = first_day[name]
        if len(visits) * _AIRCRAFT_PER_VISIT < len(fleet) and _can_get_home(flights, hubs):
            visits[name] = _night_visit(flights, random)
        elif len(delays) * _AIRCRAFT_PER_DELAY < len(fleet) and (delay := _delay(flights, random)):
            delays.append(delay)
    outages = tuple(_outage(name, first_day[name]) for name in broken)
    closure = CapacityChange(hubs[0], *CLOSURE, departures=0, arrivals=0)
    return Troubles(
        visits, Disruptions(tuple(sorted(delays, key=lambda delay: delay.flight)), outages, (closure,))
    )


def _have_left(flights: Sequence[Flight]) -> list[Flight]:
    return [flight for flight in flights if flight.departure < WINDOW.start]


def _can_get_home(flights: Sequence[Flight], hubs: list[str]) -> bool:
    """Says whether the aircraft spends the night at a hub, and is back there before the closure."""
    home = flights[0].origin
    from_last_to_leave = flights[len(_have_left(flights)) - 1 :]
    return home in hubs and any(
        flight.destination == home and flight.arrival < CLOSURE.start for flight in from_last_to_leave
    )


def _night_visit(flights: Sequence[Flight], random: Random) -> Visit:
    minutes_left = sum(flight.duration for flight in flights) + random.randrange(30, 4 * HOUR, 10)
    return Visit(flights[-1].destination, flights[-1].arrival + HOUR, _VISIT_END, minutes_left)


def _delay(flights: Sequence[Flight], random: Random) -> FlightDisruption | None:
    """Delays the last flight before the window. It still leaves before it, so lands before the closure."""
    flight = _have_left(flights)[-1]
    longest = min(_LONGEST_DELAY, WINDOW.start - 1 - flight.departure)
    if longest < _SHORTEST_DELAY:
        return None
    return FlightDisruption(flight.key, random.randint(max(_SHORTEST_DELAY, longest // 2), longest))


def _outage(name: str, flights: Sequence[Flight]) -> Outage:
    return Outage(name, max(WINDOW.start, _have_left(flights)[-1].arrival), WINDOW.end)
