"""The part of the paper's model that is written out. A delay reaches few flights, so little is needed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import inf

from solver.methods.cruise.network import Cabin, Connection, Network, Swap
from solver.methods.cruise.tails import TOLERANCE, RouteBound, own_tail

_TANGENT_DIGITS = 4
"""Cuts are rounded to this many decimals, so that nearly equal tangents count as one."""


class Scope:
    """The part that is modelled exactly, which only grows. The rest is ignored or charged a lower bound."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.own_tails = [own_tail(network, sectors.start, airframe) for airframe, sectors in network.routes]
        self.routes: set[int] = set()
        """The routes whose times are variables."""
        self.swaps: set[Swap] = set()
        """The swaps that are modelled with their aircraft's own engines."""
        self.connections: set[Connection] = set()
        self.cabins: set[Cabin] = set()
        """The cabins whose seats are counted."""
        self.parties: set[int] = set()
        """The parties that can be spilled: all on these connections and in these cabins."""
        self.tangents: defaultdict[int, set[float]] = defaultdict(set)
        """The cuts at which each sector's fuel cost is exact."""
        self.inbound_worth = [0.0] * len(network.sectors)
        """For each sector, the most that breaking the scope's connections to it can cost."""
        self._loads_outside = [list(loads) for loads in network.loads]
        self._spill_shares = _spill_shares(network)
        for route, tail in enumerate(self.own_tails):
            if not self._is_undisturbed(route):
                self.routes.add(route)
            self._follow(tail)
        self.add_missed({n: s.earliest + s.duration for n, s in enumerate(network.sectors)}, {})

    @property
    def size(self) -> int:
        tangents = sum(map(len, self.tangents.values()))
        return len(self.routes) + len(self.swaps) + len(self.connections) + len(self.cabins) + tangents

    def add_swap(self, swap: Swap, tails: Iterable[RouteBound]) -> None:
        self.swaps.add(swap)
        self.routes.update(self.network.sectors[number].route for number in swap)
        for tail in tails:
            self._follow(tail)

    def add_missed(self, arrivals: Mapping[int, float], departures: Mapping[int, float]) -> None:
        """Adds the connections that these times break."""
        sectors = self.network.sectors
        for landing, arrival in arrivals.items():
            for leaving in self.network.connections_from[landing]:
                if (
                    arrival + sectors[leaving].connection
                    > departures.get(leaving, sectors[leaving].earliest) + TOLERANCE
                ):
                    self._add_connection((landing, leaving))

    def add_tangent(self, sector: int, cut: float) -> None:
        self.tangents[sector].add(round(cut, _TANGENT_DIGITS))

    def spill_floor(self, tail: RouteBound) -> float:
        """Returns a lower bound on the cost of the seats that the parties outside the scope lack."""
        floor = 0.0
        for reach in tail.reaches:
            for cabin, (load, seats) in enumerate(
                zip(self._loads_outside[reach.sector], tail.airframe.seats, strict=True)
            ):
                if load > seats:
                    floor += (load - seats) * self._spill_shares[reach.sector, cabin]
        return floor

    def _is_undisturbed(self, route: int) -> bool:
        """Says whether every flight can leave at its earliest, and is then on time at its planned speed."""
        airframe, numbers = self.network.routes[route]
        landed = -inf
        for number in numbers:
            sector = self.network.sectors[number]
            ready = max(landed + sector.turn(airframe), sector.own_aircraft_from)
            landed = sector.earliest + sector.duration
            if ready > sector.earliest or landed > min(sector.due, sector.land_by):
                return False
        return True

    def _follow(self, tail: RouteBound) -> None:
        """Adds the connections and cabins that are sure to fail if this aircraft flies these sectors."""
        self.add_missed({reach.sector: reach.arrival for reach in tail.reaches}, {})
        for reach in tail.reaches:
            for cabin, load in enumerate(self.network.loads[reach.sector]):
                if load > tail.airframe.seats[cabin]:
                    self.cabins.add((reach.sector, cabin))
                    self.routes.add(self.network.sectors[reach.sector].route)
                    self._add_parties(self.network.seated[reach.sector, cabin])

    def _add_connection(self, connection: Connection) -> None:
        if connection not in self.connections:
            self.connections.add(connection)
            self.inbound_worth[connection[1]] += self.network.worth(connection)
            self.routes.update(self.network.sectors[number].route for number in connection)
            self._add_parties(self.network.connections[connection])

    def _add_parties(self, numbers: Iterable[int]) -> None:
        for number in set(numbers) - self.parties:
            self.parties.add(number)
            party = self.network.parties[number]
            for sector, cabin in party.cabins:
                self._loads_outside[sector][cabin] -= party.size


def _spill_shares(network: Network) -> dict[Cabin, float]:
    """Returns the least cost of a missing seat in each cabin. A spill's cost is shared among its legs."""
    shares: dict[Cabin, float] = {}
    for party in network.parties:
        for cabin in party.cabins:
            shares[cabin] = min(shares.get(cabin, inf), party.spill_cost / len(party.cabins))
    return shares
