"""The paper's model within a scope, as a mixed-integer linear program whose optimum is a bound."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from solver.methods.cruise.fuel import fuel_curve
from solver.methods.cruise.network import Airframe, Cabin, Connection, Swap
from solver.methods.cruise.scope import Scope
from solver.methods.cruise.swaps import Offers, best_engines
from solver.methods.cruise.tails import Reach, RouteBound
from solver.mip.linear_model import LinearModel
from solver.model.cruise import Engines


class _Cover(NamedTuple):
    """One way of flying a sector. The variables of a sector's covers add up to 1."""

    variable: int
    airframe: Airframe
    reach: Reach
    is_exact: bool
    """Whether its own engines are used. Covers that are not exact share the best of their engines."""


class Relaxation:
    """The MIP of one round, with the numbers of its variables."""

    def __init__(self, scope: Scope, offers: Offers, ceiling: float) -> None:
        """Builds the model. ``ceiling`` is the cost of a known solution, and no dearer one is looked for."""
        self._scope, self._network = scope, scope.network
        self.model = LinearModel()
        self.swaps: dict[Swap, int] = {}
        self.wildcards: dict[int, int] = {}
        """The wildcard's variable for each sector. The next two are by sector too."""
        self.departures: dict[int, int] = {}
        self.arrivals: dict[int, int] = {}
        self._covers: defaultdict[int, list[_Cover]] = defaultdict(list)
        self._changes: defaultdict[int, list[int]] = defaultdict(list)
        """The variables of the swaps and the wildcard that begin at each sector."""
        self._last_arrivals: dict[int, float] = {}
        lost = sum(party.size * party.spill_cost for party in self._network.lost)
        self.model.variable(lost, 1, 1)
        self._add_offers(offers)
        self._add_routes(ceiling - lost)
        for swap, variable in self.swaps.items():
            self._add_handover(*swap, variable)
            self._add_handover(*swap[::-1], variable)
        self._add_passengers()

    def _add_offers(self, offers: Offers) -> None:
        for swap, tails in offers.swaps.items():
            self.swaps[swap] = self.model.variable(self._network.swap_cost, upper=1, is_integer=True)
            for tail in tails:
                self._add_tail(tail, self.swaps[swap], swap in self._scope.swaps)
        for tail, price in offers.wildcards:
            variable = self.wildcards[tail.reaches[0].sector] = self.model.variable(
                price, upper=1, is_integer=True
            )
            self._add_tail(tail, variable, is_exact=False)

    def _add_tail(self, tail: RouteBound, variable: int, is_exact: bool) -> None:
        first = tail.reaches[0].sector
        self._changes[first].append(variable)
        self.model.costs[variable] += self._scope.spill_floor(tail)
        if self._network.sectors[first].route not in self._scope.routes:
            self.model.costs[variable] += sum(reach.cost for reach in tail.reaches)
            return
        for reach in tail.reaches:
            self._covers[reach.sector].append(_Cover(variable, tail.airframe, reach, is_exact))

    def _add_routes(self, ceiling: float) -> None:
        network, timed = self._network, sorted(self._scope.routes)
        for route, (_, sectors) in enumerate(network.routes):
            changes = [variable for number in sectors for variable in self._changes.get(number, ())]
            if len(changes) > 1 and route not in self._scope.routes:
                self.model.at_least(((variable, -1) for variable in changes), -1)
        for route in timed:
            self._add_own_aircraft(self._scope.own_tails[route])
        floors = {
            number: min(cover.reach.cost for cover in covers) for number, covers in self._covers.items()
        }
        spare = max(0.0, ceiling - sum(floors.values()))
        for route in timed:
            for number in network.routes[route].sectors:
                self._add_times(number, floors[number] + spare)
                self._add_turn(number)

    def _add_own_aircraft(self, tail: RouteBound) -> None:
        """Lets an aircraft fly its own route up to the one change that the route may have."""
        changes: list[int] = []
        for reach in tail.reaches:
            changes += self._changes[reach.sector]
            variable = self.model.variable(upper=1)
            self.model.equal(((one, 1) for one in (variable, *changes)), 1)
            self._covers[reach.sector].append(_Cover(variable, tail.airframe, reach, is_exact=True))

    def _add_times(self, number: int, most_cost: float) -> None:
        model, sector, covers = self.model, self._network.sectors[number], self._covers[number]
        last = sector.land_by
        if sector.delay_cost:
            last = min(last, int(sector.due + most_cost / sector.delay_cost) + 1)
        self._last_arrivals[number] = last = min(last, sector.latest + sector.duration)
        whole = self._network.whole_minutes
        departure = self.departures[number] = model.variable(0, sector.earliest, sector.latest, whole)
        arrival = self.arrivals[number] = model.variable(0, min(c.reach.arrival for c in covers), last, whole)
        delay, corners = model.variable(sector.delay_cost), self._add_fuel(number)
        model.equal(
            [(arrival, 1), (departure, -1), *((one, cut) for one, cut, _ in corners)], sector.duration
        )
        model.at_least([(delay, 1), (arrival, -1)], -sector.due)
        # Of the next two rows, the first has the aircraft's first free moment. Both tighten the turns.
        waits = [(c.variable, sector.earliest - c.reach.departure) for c in covers]
        model.at_least([(departure, 1), *waits], sector.earliest)
        if floors := [(cover.variable, -cover.reach.cost) for cover in covers if cover.reach.cost]:
            model.at_least(
                [(delay, sector.delay_cost), *((one, cost) for one, _, cost in corners), *floors], 0
            )

    def _add_fuel(self, number: int) -> list[tuple[int, float, float]]:
        """Adds a weight for each corner of the fuel curves, and returns each with its cut and cost.

        The weights of one kind of engines add up to no more than the share of the sector that those fly.
        """
        added = []
        for engines, shares in self._by_engines(number).items():
            curve = fuel_curve(self._network, number, engines)
            tangents = self._scope.tangents.get(number, ())
            corners = curve.whole_cuts() if self._network.whole_minutes else curve.corners(tangents)
            weights = [(self.model.variable(cost), cut, cost) for cut, cost in corners]
            if weights:
                self.model.at_least([*((one, 1) for one in shares), *((one, -1) for one, _, _ in weights)], 0)
            added += weights
        return added

    def _by_engines(self, number: int) -> Mapping[Engines, list[int]]:
        covers = self._covers[number]
        best = best_engines(cover.airframe.engines for cover in covers if not cover.is_exact)
        shares = defaultdict(list)
        for cover in covers:
            shares[cover.airframe.engines if cover.is_exact else best].append(cover.variable)
        return shares

    def _add_turn(self, number: int) -> None:
        """Makes the sector wait for the one before it in the route, unless the aircraft changes here."""
        before, sector = self._network.before(number), self._network.sectors[number]
        if before is None:
            return
        turns = [(cover.variable, sector.turn(cover.airframe)) for cover in self._covers[before]]
        shortest, longest = min(turn for _, turn in turns), max(turn for _, turn in turns)
        release = max(0.0, self._last_arrivals[before] + longest - sector.earliest)
        terms = [
            (self.departures[number], 1),
            (self.arrivals[before], -1),
            *((variable, shortest - turn) for variable, turn in turns),
            *((variable, release) for variable in self._changes[number]),
        ]
        self.model.at_least(terms, shortest)

    def _add_handover(self, number: int, giver: int, swap: int) -> None:
        """Makes the sector wait, if the swap is made, for the aircraft that was to fly ``giver``."""
        before = self._network.before(giver)
        if number in self.departures and before in self.arrivals:
            turn = self._network.airframe(giver).turn_round
            release = max(0.0, self._last_arrivals[before] + turn - self._network.sectors[number].earliest)
            terms = [(self.departures[number], 1), (self.arrivals[before], -1), (swap, -release)]
            self.model.at_least(terms, turn - release)

    def _add_passengers(self) -> None:
        """Adds spills. A party that cannot lack a seat is spilled whole or not at all, so is continuous."""
        network, scope = self._network, self._scope
        spills = {}
        for number in sorted(scope.parties):
            party = network.parties[number]
            may_split = any(cabin in scope.cabins for cabin in party.cabins)
            spills[number] = self.model.variable(party.spill_cost, upper=party.size, is_integer=may_split)
        for connection in sorted(scope.connections):
            broken = self._add_connection(connection)
            for number in network.connections[connection]:
                self.model.at_least([(spills[number], 1), (broken, -network.parties[number].size)], 0)
        for cabin in sorted(scope.cabins):
            self._add_seats(cabin, spills)

    def _add_connection(self, connection: Connection) -> int:
        """Adds a connection's rows, and returns the variable that is 1 if it is broken."""
        landing, leaving = connection
        sector, departure = self._network.sectors[leaving], self.departures[leaving]
        broken = self.model.variable(upper=1, is_integer=True)
        release = max(0.0, self._last_arrivals[landing] + sector.connection - sector.earliest)
        self.model.at_least(
            [(departure, 1), (self.arrivals[landing], -1), (broken, release)], sector.connection
        )
        # That row is weak for fractions. The next is valid with any cap on the wait, and strongest with
        # the wait that costs as much as the spill.
        waits = [
            (c.variable, c.reach.arrival + sector.connection - sector.earliest) for c in self._covers[landing]
        ]
        cap = max(wait for _, wait in waits)
        if sector.delay_cost:
            cut = fuel_curve(self._network, leaving, self._network.airframe(leaving).engines).largest_cut
            cap = min(cap, cut + self._network.worth(connection) / sector.delay_cost)
        if cap > 0:
            capped = ((variable, -min(wait, cap)) for variable, wait in waits if wait > 0)
            beyond = (
                (c.variable, min(0, sector.earliest + cap - c.reach.departure)) for c in self._covers[leaving]
            )
            self.model.at_least([(departure, 1), (broken, cap), *capped, *beyond], sector.earliest)
        return broken

    def _add_seats(self, cabin: Cabin, spills: Mapping[int, int]) -> None:
        sector, place = cabin
        load = self._network.loads[sector][place]
        lacking = ((c.variable, min(0, c.airframe.seats[place] - load)) for c in self._covers[sector])
        self.model.at_least([*((spills[number], 1) for number in self._network.seated[cabin]), *lacking], 0)
