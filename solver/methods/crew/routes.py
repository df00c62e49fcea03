"""The columns for aircraft routes: what each aircraft may fly, at what price, and where it ends."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

import numpy as np
from numpy.typing import NDArray

from solver.methods.crew.graph import Found, NativeGraph
from solver.methods.crew.labels import NONE, STEP
from solver.methods.crew.network import Network
from solver.methods.crew.positions import PositionRows
from solver.methods.crew.route_search import Fleet, Stop, Tail
from solver.methods.crew.rows import Column, Name, Prices, of, worth
from solver.mip import column_generation as generation
from solver.model.clock import DAY, Moment
from solver.model.flights import Flight, FlightKey
from solver.native import Heap
from solver.problem.availability import Availability

_PATHS_EACH = 1
"""The number of routes that a search returns for each aircraft."""


class Routes:
    """Finds and prices routes for the aircraft of a scope. Maintenance visits stay where they are."""

    def __init__(self, network: Network, graph: NativeGraph, changes_row: int) -> None:
        self._network, self._graph, self._changes_row = network, graph, changes_row
        problem, crew_plan = network.problem, network.crew_plan
        self.fleet = [problem.instance.fleet[name] for name in network.scope.tails]
        self.rows = network.rows.exactly([1] * len(self.fleet))
        self.positions = PositionRows(network, self.fleet)
        self._availability = [Availability(problem.situation, each, crew_plan.visits) for each in self.fleet]
        shape = len(self.fleet), len(network.nodes)
        names = np.array(network.scope.tails, dtype=object)[:, None]
        self._is_own = names == np.array([node.aircraft for node in network.nodes], dtype=object)
        owners = np.array([problem.reference(node).aircraft for node in network.nodes], dtype=object)
        self._is_swap = (names != owners) & np.array(
            [not problem.pricing.is_new(n.key) for n in network.nodes], bool
        )
        self.fares = self._fares()
        """The price of each aircraft flying each node. It is infinite where that is not allowed."""
        self._fares_now = np.zeros(shape)
        self._endings = np.zeros((len(self.fleet), len(network.airports)))
        self._build_tails()

    def present(self) -> list[Column]:
        """Return a column for each aircraft with as much of its present route as is legal."""
        network = self._network
        is_present = np.zeros(len(network.nodes), dtype=bool)
        is_present[
            [node for key in network.needs_aircraft if (node := network.present_node(key)) != NONE]
        ] = True
        return self._unpriced(self._is_own & is_present)

    def idle(self) -> list[Column]:
        """Return an empty route for each aircraft that may stay where it is."""
        return self._unpriced(np.zeros_like(self._is_own))

    def along(self, paths: Sequence[Sequence[Sequence[int]]]) -> Iterator[Column]:
        """Yield, for each path of each aircraft, the legal route that keeps most of its nodes."""
        for turn in zip_longest(*paths, fillvalue=()):
            wanted = np.zeros_like(self._is_own)
            for owner, nodes in enumerate(turn):
                wanted[owner, list(nodes)] = True
            yield from self._unpriced(wanted)

    def ready_at(self) -> Iterator[tuple[str, Moment]]:
        """Yield where each aircraft is, and the first moment at which it could leave."""
        for aircraft in self.fleet:
            last = self._network.last_flights.get(aircraft.name)
            turn = min(aircraft.turn_round, aircraft.transit)
            yield (last.destination, last.arrival + turn) if last else (aircraft.start_airport, 0)

    def cheapest(
        self, prices: Prices, allowed: NDArray[np.bool_], active: NDArray[np.bool_]
    ) -> tuple[list[Found], float]:
        """Return legal routes, and a lower bound on the sum of the aircraft's least reduced costs.

        The search ignores flying limits. An aircraft whose best route passes one also tries its own flights.
        """
        self._set_prices(prices, allowed)
        found = self._search(active, _PATHS_EACH)
        best = {path.owner: path for path in reversed(found)}
        overrun = np.zeros(len(self.fleet), dtype=bool)
        overrun[[owner for owner, path in best.items() if not self._is_legal(path)]] = True
        if overrun.any():
            self._fares_now[~self._is_own] = np.inf
            found += self._search(overrun, _PATHS_EACH)
        return [path for path in found if self._is_legal(path)], sum(path.value for path in best.values())

    def column(self, path: Found, prices: list[float]) -> Column:
        """Return the column of a path that was found at these prices."""
        rows = self.rows_of(path.owner, path.steps)
        cost = path.value + worth(rows, prices) - prices[self.rows[path.owner]]
        return generation.Column(Name("route", path.owner, path.steps), cost, rows)

    def rows_of(self, owner: int, steps: Sequence[int]) -> dict[int, float]:
        """Return the coefficients, by row, of this route of an aircraft."""
        network, tail = self._network, self._tails[owner]
        nodes = [step // STEP for step in steps]
        rows = {network.aircraft[node]: 1.0 for node in nodes}
        for pair in pairwise([int(tail["start_node"]), *nodes]):
            if pair in network.short_rows:
                rows[network.short_rows[pair]] = -1.0
        end = network.airports[network.nodes[nodes[-1]].destination] if nodes else int(tail["start_airport"])
        rows |= dict.fromkeys([self.rows[owner], *self.positions.rows_met(owner, end)], 1.0)
        if self._changes_row != NONE and (swaps := self._is_swap[owner, nodes].sum()):
            rows[self._changes_row] = float(swaps)
        return rows

    def _unpriced(self, wanted: NDArray[np.bool_]) -> list[Column]:
        prices = np.zeros(len(self._network.rows))
        keep = self._network.problem.pricing.prohibitive
        self._set_prices(prices, np.asarray(wanted.any(axis=0)))
        self._fares_now[:] = np.where(wanted, self.fares - keep, np.inf)
        found = self._search(np.ones(len(self.fleet), dtype=bool), 1)
        paths, zeros = [p._replace(value=p.value + keep * len(p.steps)) for p in found], prices.tolist()
        return [self.column(path, zeros) for path in paths if self._is_legal(path)]

    def _is_legal(self, path: Found) -> bool:
        available, nodes = self._availability[path.owner], self._network.nodes
        if not (available.intervals or available.dated_visit):
            return True
        return available.keeps_maintenance([nodes[step // STEP] for step in path.steps])

    def _set_prices(self, prices: Prices, allowed: NDArray[np.bool_]) -> None:
        self._graph.price_connections(prices)
        self._graph.nodes["aircraft_price"] = np.where(allowed, -of(prices, self._network.aircraft), np.inf)
        self._fares_now[:] = self.fares
        if self._changes_row != NONE:
            self._fares_now -= prices[self._changes_row] * self._is_swap
        self._endings[:] = -self.positions.values(prices)

    def _search(self, active: NDArray[np.bool_], most: int) -> list[Found]:
        self._tails["is_active"] = active
        return list(self._graph.routes(self._table.handle(), most))

    def _fares(self) -> NDArray[np.float64]:
        network = self._network
        fares = np.full((len(self.fleet), len(network.nodes)), np.inf)
        for key in network.needs_aircraft:
            fares[:, network.copies[key]] = np.array(list(self._fares_for(key)))[:, None]
        days = np.array([node.key.day for node in network.nodes], dtype=np.int64)
        is_free = np.array(
            [not network.problem.situation.is_frozen(n.key) for n in network.nodes], dtype=bool
        )
        for own, available in zip(fares, self._availability, strict=True):
            own[is_free & self._barred_nodes(available, days * DAY)] = np.inf
        return fares

    def _barred_nodes(self, available: Availability, dates: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Mark the nodes that overlap a period on the ground, or land after a calendar limit."""
        departures, arrivals = (self._graph.nodes[name].astype(np.int64) for name in ("departure", "arrival"))
        barred = np.zeros(len(dates), dtype=bool)
        for period in available.periods:
            applies = (period.dated_from <= dates) & (dates < period.dated_until)
            barred |= applies & (arrivals > period.start) & (departures < period.end)
        for each in available.intervals:
            barred |= (each.opens <= departures) & (departures < each.until) & (arrivals > each.land_by)
        return barred

    def _fares_for(self, key: FlightKey) -> Iterator[float]:
        """Yield the price of the flight on each aircraft."""
        loads, problem, flight = (
            self._network.loads,
            self._network.problem,
            self._network.crew_plan.flights[key],
        )
        pinned, by_kind = problem.freedom(flight).aircraft, {}
        for aircraft in self.fleet:
            is_allowed = (
                pinned == aircraft.name if pinned else aircraft.name not in problem.constraints.closed_routes
            )
            kind = aircraft.hourly_cost, aircraft.seats, problem.is_swap(flight, aircraft.name)
            if kind not in by_kind:
                by_kind[kind] = problem.pricing.assigning(flight, aircraft) + loads.overflow_cost(
                    key, aircraft
                )
            is_in_range = flight.duration <= aircraft.range or flight.aircraft == aircraft.name
            is_able = is_in_range and aircraft.may_use(flight.origin, flight.destination)
            yield by_kind[kind] if is_allowed and is_able else np.inf

    def _build_tails(self) -> None:
        network, heap = self._network, self._graph.heap
        self._tails = tails = heap.table(Tail, len(self.fleet)).rows
        lasts = [network.last_flights.get(aircraft.name) for aircraft in self.fleet]
        tails["start_node"] = [network.start_node(last) for last in lasts]
        tails["start_airport"] = [
            network.airports[last.destination if last else aircraft.start_airport]
            for aircraft, last in zip(self.fleet, lasts, strict=True)
        ]
        for name in ("turn_round", "transit"):
            tails[name] = [getattr(aircraft, name) for aircraft in self.fleet]
        visits = [
            [stop for stop in available.required_stops if not isinstance(stop, Flight)]
            for available in self._availability
        ]
        stops = [(visit.start, network.airports[visit.airport]) for own in visits for visit in own]
        sizes = [len(own) for own in visits]
        heap.lend(tails["stops"], np.array(stops, dtype=Heap.dtype(Stop)), np.array(sizes, dtype=np.int64))
        heap.lend(tails["fares"], self._fares_now)
        heap.lend(tails["endings"], self._endings)
        self._table = heap.table(Fleet, 1)
        self._table.rows["gate_time"] = network.gate_time
        heap.lend(self._table.rows["tails"], tails)
