"""An aircraft's day of flying, which ends where it began so that it can be flown again."""

from collections.abc import Iterator
from itertools import count, pairwise
from random import Random

from solver.generate.fleet import LONG_HAUL
from solver.generate.network import Network, distance
from solver.model.clock import HOUR
from solver.model.flights import MIN_CONNECTION
from solver.model.instance import Aircraft, TimetableLine

_FIRST_NUMBER = 1001
_LAST_LANDING = 22 * HOUR + 45
"""The last landing of a short-haul day, in minutes after midnight."""
_SHORTEST_ROUTE = 45
"""The fewest minutes that a flight lasts. The next two limits are in minutes too."""
_LONGEST_SHORT_HAUL = 180
_LONGEST_LONG_HAUL = 500
_LONGEST_HOP = 75
"""The most flying minutes between the two outstations of a multi-leg flight."""

_NIGHT_STOP_SHARE = 0.35
"""The share of the short-haul aircraft that spend the night at an outstation."""
_MULTI_LEG_SHARE = 0.08
"""The chance that a tour from the hub calls at two outstations."""
_SLACK = (0, 5, 10, 10, 15, 20, 25, 35, 50)
"""The minutes on the ground beyond the turn-round are drawn from these."""
_REST_SHARE = 0.15
"""The share of the stops at the hub that last hours, which gives a recovery room for swaps."""


class Planner:
    """Draws up days of flying, numbering the flights as it goes."""

    def __init__(self, network: Network, random: Random) -> None:
        self._network = network
        self._random = random
        self._numbers = count(_FIRST_NUMBER)

    def day_of(self, aircraft: Aircraft) -> list[TimetableLine]:
        """Returns a day of tours from the aircraft's hub. It may start and end at an outstation."""
        hub, random = aircraft.start_airport, self._random
        if aircraft.family == LONG_HAUL:
            far = random.choice(_within(hub, self._network.overseas, _LONGEST_LONG_HAUL))
            return list(self._tour(aircraft, [hub, far, hub], random.randrange(8 * HOUR, 11 * HOUR, 5), 0))

        places = self._network.outstations + self._network.hubs
        near = _within(hub, places, min(aircraft.range, _LONGEST_SHORT_HAUL))
        night_stop = self._outstation(hub, near) if random.random() < _NIGHT_STOP_SHARE else None
        ready = random.randrange(6 * HOUR, 8 * HOUR, 5)
        if night_stop is None:
            return self._tours(aircraft, near, ready, _LAST_LANDING)
        first = self._line(night_stop, hub, ready)
        last_call = _LAST_LANDING - distance(hub, night_stop).minutes - aircraft.turn_round
        day = [first, *self._tours(aircraft, near, first.arrival + self._ground_time(aircraft), last_call)]
        leaves = min(day[-1].arrival + self._ground_time(aircraft), last_call + aircraft.turn_round)
        return [*day, self._line(hub, night_stop, leaves)]

    def _tours(self, aircraft: Aircraft, near: list[str], ready: int, home_by: int) -> list[TimetableLine]:
        lines: list[TimetableLine] = []
        while True:
            stops = self._stops(aircraft.start_airport, near)
            slack = self._random.choice(_SLACK)
            longest_stop = max(aircraft.turn_round, MIN_CONNECTION) + slack
            flying = sum(distance(*route).minutes for route in pairwise(stops))
            if ready + flying + longest_stop * (len(stops) - 2) > home_by:
                return lines
            lines += self._tour(aircraft, stops, ready, slack)
            ready = lines[-1].arrival + self._ground_time(aircraft)
            if self._random.random() < _REST_SHARE:
                ready += self._random.randrange(HOUR, 3 * HOUR, 5)

    def _stops(self, hub: str, near: list[str]) -> list[str]:
        first = self._outstation(hub, near)
        if self._random.random() < _MULTI_LEG_SHARE and (onward := _within(first, near, _LONGEST_HOP)):
            return [hub, first, self._random.choice(onward), hub]
        return [hub, first, hub]

    def _tour(self, aircraft: Aircraft, stops: list[str], leaves: int, slack: int) -> Iterator[TimetableLine]:
        """Yields a tour's flights. With two outstations, the way to the second is one flight of two legs."""
        line = self._line(stops[0], stops[1], leaves)
        yield line
        if len(stops) > 3:
            # Passengers who stay on board need the connection time too.
            leaves = line.arrival + max(aircraft.transit, MIN_CONNECTION)
            line = self._line(stops[1], stops[2], leaves, line.number)
            yield line
        yield self._line(stops[-2], stops[-1], line.arrival + aircraft.turn_round + slack)

    def _outstation(self, hub: str, near: list[str]) -> str:
        """Draws an outstation, favouring those near the hub."""
        return self._random.choices(near, [distance(hub, airport).minutes ** -2 for airport in near])[0]

    def _ground_time(self, aircraft: Aircraft) -> int:
        return aircraft.turn_round + self._random.choice(_SLACK)

    def _line(self, origin: str, destination: str, leaves: int, previous_leg: int = 0) -> TimetableLine:
        lands = leaves + distance(origin, destination).minutes
        return TimetableLine(next(self._numbers), origin, destination, leaves, lands, previous_leg)


def _within(origin: str, airports: list[str], minutes: int) -> list[str]:
    return [
        airport for airport in airports if _SHORTEST_ROUTE <= distance(origin, airport).minutes <= minutes
    ]
