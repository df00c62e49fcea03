"""Aircraft routes and passenger itineraries laid over each other: the input of the paper's model.

Times are minutes after the recovery window opens, and need not be whole.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple, TypeAlias

from solver.model.cruise import Cruise, Engines
from solver.model.flights import CABINS, FlightKey
from solver.model.timing import ground_minutes

PLANNED_SPEED = Engines(0.0, 1.0)
"""Engines that allow no cut."""
ANY_LOAD = (inf,) * len(CABINS)
"""Seats that are enough for any number of passengers."""

Swap: TypeAlias = tuple[int, int]
"""Two sectors, the lower first, from which on two aircraft fly each other's routes."""
Connection: TypeAlias = tuple[int, int]
"""The sector on which passengers land, and that on which they go on."""
Cabin: TypeAlias = tuple[int, int]
"""A sector's number, and an index into ``CABINS``."""


class Airframe(NamedTuple):
    """An aircraft, with what the model needs to know of it."""

    name: str
    family: str
    engines: Engines
    seats: tuple[float, ...]
    turn_round: int
    transit: int
    range: float
    barred_airports: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class Sector:
    """A flight that is flown. Sectors are numbered route by route, in the order of flying."""

    key: FlightKey
    origin: str
    destination: str
    connection: int
    """The minutes that a passenger needs at the origin to connect to it."""
    route: int
    duration: int
    cruise: Cruise | None
    """The cruise time and its fuel cost, or None if the sector keeps its speed."""
    due: int
    """The arrival from which delay counts."""
    delay_cost: float
    """The cost of a minute's delay, for the aircraft and the booked passengers together."""
    earliest: int
    latest: float
    land_by: float
    own_aircraft_from: int
    """When the route's aircraft is ready after its earlier flights, an outage or a visit."""
    last_number: int
    """The number of the flight before it in its route, or 0."""
    previous_leg: int
    may_swap: bool
    only_aircraft: str | None

    def turn(self, airframe: Airframe) -> int:
        """Returns the minutes that this aircraft needs on the ground before the sector."""
        return ground_minutes(airframe, self.last_number, self.previous_leg)


class Route(NamedTuple):
    """An aircraft, and the sectors that it flies if there is no swap."""

    airframe: Airframe
    sectors: range


class ConnectingGroup(NamedTuple):
    """Passengers on one itinerary."""

    trip: int
    """The index among the trips that the network was built from."""
    cabins: tuple[Cabin, ...]
    size: int
    spill_cost: float
    """The cost of leaving one of these passengers behind."""


@dataclass(frozen=True)
class Network:
    """The sectors, routes and passengers of one problem."""

    sectors: tuple[Sector, ...]
    routes: tuple[Route, ...]
    parties: tuple[ConnectingGroup, ...]
    lost: tuple[ConnectingGroup, ...]
    """The groups that are booked on a flight that is not flown, and so are spilled whatever is decided."""
    flight_delay_cost: float
    swap_cost: float
    whole_minutes: bool

    def airframe(self, sector: int) -> Airframe:
        """Returns the aircraft that flies the sector if there is no swap."""
        return self.routes[self.sectors[sector].route].airframe

    def onward(self, sector: int) -> range:
        """Returns the sector and the rest of its route."""
        return range(sector, self.routes[self.sectors[sector].route].sectors.stop)

    def before(self, sector: int) -> int | None:
        """Returns the sector before this one in its route, if there is one."""
        return sector - 1 if sector > self.routes[self.sectors[sector].route].sectors.start else None

    @cached_property
    def connections(self) -> Mapping[Connection, list[int]]:
        """The parties that make each connection."""
        found = defaultdict(list)
        for number, party in enumerate(self.parties):
            for (landing, _), (leaving, _) in zip(party.cabins, party.cabins[1:], strict=False):
                found[landing, leaving].append(number)
        return dict(found)

    @cached_property
    def connections_from(self) -> list[list[int]]:
        """For each sector, those on which its passengers go on."""
        found: list[list[int]] = [[] for _ in self.sectors]
        for landing, leaving in self.connections:
            found[landing].append(leaving)
        return found

    @cached_property
    def seated(self) -> Mapping[Cabin, list[int]]:
        """The parties in each cabin that has any."""
        found = defaultdict(list)
        for number, party in enumerate(self.parties):
            for cabin in party.cabins:
                found[cabin].append(number)
        return dict(found)

    @cached_property
    def loads(self) -> list[list[int]]:
        """The booked passengers, by sector and cabin."""
        loads = [[0] * len(CABINS) for _ in self.sectors]
        for party in self.parties:
            for sector, cabin in party.cabins:
                loads[sector][cabin] += party.size
        return loads

    def worth(self, connection: Connection) -> float:
        """Returns the most that breaking a connection can cost."""
        parties = (self.parties[number] for number in self.connections[connection])
        return sum(party.size * party.spill_cost for party in parties)
