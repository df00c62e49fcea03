"""A recovery network in the kernel's memory: prices go in, and routes come out."""

import gc
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.methods.maintenance.graph import (
    FLIGHT,
    NONE,
    PINNED_VISIT,
    UNREACHABLE,
    VISIT,
    Arc,
    Flyer,
    Graph,
    Label,
    Node,
    survey,
)
from solver.methods.maintenance.network import RecoveryNetwork, State
from solver.methods.maintenance.planes import Plane
from solver.methods.maintenance.pricing import find_route
from solver.methods.maintenance.routes import Route
from solver.methods.maintenance.scope import Bay, Scope
from solver.model.capacity import DEPARTURES
from solver.model.maintenance import Allowance, PlannedVisit
from solver.native import Heap, Rows
from solver.problem.end_positions import PositionTarget
from solver.problem.slots import SlotQuota

_MARKS = 63
"""The number of bits with which a label remembers the flights that it has flown."""


class Found(NamedTuple):
    """An aircraft's cheapest route, if a valid one was found, and its price."""

    route: Route | None
    price: float
    floor: float
    """A lower bound on the price of the aircraft's routes. After an exact search it equals ``price``."""


def load_pricing() -> None:
    """Compiles the kernels, or reads them from the cache."""
    heap = Heap()
    graph, flyers = heap.table(Graph, 1), heap.table(Flyer, 1).rows
    heap.lend(graph.rows["nodes"], heap.table(Node, 1).rows)
    heap.lend(graph.rows["flyers"], flyers)
    graph.rows["most_labels"], flyers["start"]["arc"] = 2, NONE
    survey(graph.handle())
    find_route(graph.handle(), 0)


def pricers_for(scope: Scope) -> list["Pricer"]:
    """Returns a pricer for each set of aircraft that can share a network."""
    alike: dict[object, list[Plane]] = {}
    for name, services in scope.offered.items():
        plane = scope.fleet.planes[name]
        aircraft = plane.aircraft
        kind = (
            aircraft.family,
            aircraft.turn_round,
            aircraft.transit,
            plane.required_stops,
            plane.checks,
            services,
        )
        alike.setdefault(name if plane.periods else kind, []).append(plane)
    # The networks make many small tuples and no cycles, so collecting meanwhile only doubles the time.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return [Pricer(scope, planes) for planes in alike.values()]
    finally:
        if was_collecting:
            gc.enable()


class Pricer:
    """Finds the cheapest routes of the aircraft that share one recovery network."""

    def __init__(self, scope: Scope, planes: Sequence[Plane]) -> None:
        self._scope, self.planes = scope, planes
        network = RecoveryNetwork(scope, planes)
        self.services, self._airports = network.services, list(network.airports)
        self._heap = heap = Heap()
        self.graph = heap.table(Graph, 1)
        numbers = {state: number for number, state in enumerate(network.states)}
        self._times = np.array([state.time for state in network.states])
        self.arcs = self._arc_rows(network, numbers)
        self._prices = np.zeros(len(self.services))
        aircraft_cost = scope.fleet.costs.aircraft_cost
        costs = [[aircraft_cost(each, plane.name) for each in self.services] for plane in planes]
        self._plain_costs = np.minimum(np.array(costs).reshape(len(planes), -1), UNREACHABLE)
        self._costs = self._plain_costs.copy()
        self._end_prices = np.zeros((len(planes), len(self._airports)))
        self._ends = [
            (which, number, state)
            for which, plane in enumerate(planes)
            for number, airport in enumerate(self._airports)
            for state in scope.fleet.states_at(plane.name, airport)
            if state in scope.wanted
        ]
        self._fill_graph(self._flyer_rows([numbers[source] for source in network.sources]))
        self._users: dict[SlotQuota | Bay, NDArray[np.intp]] = {}
        self._is_tolled = False
        self._marked: list[list[tuple[int, int]]] = [[] for _ in range(_MARKS)]

    def set_prices(
        self,
        flights: NDArray[np.float64],
        states: Mapping[PositionTarget, float],
        tolls: Mapping[SlotQuota | Bay, float],
        change: float,
    ) -> None:
        """Sets what each flight and final state earns, and what each slot, bay and change costs."""
        self._prices[:] = flights
        self._end_prices[:] = 0
        for which, airport, state in self._ends:
            self._end_prices[which, airport] += states[state]
        if self._is_tolled:
            self.arcs["toll"] = 0
            self._costs[:] = self._plain_costs
        self._is_tolled = bool(tolls or change)
        for limit, toll in tolls.items():
            self.arcs["toll"][self._arcs_using(limit)] += toll
        if change:
            self._charge_changes(change)

    def cheapest(self, which: int, roughly: bool = False) -> Found:
        """Returns the cheapest route of the aircraft with this index, by heuristic pricing if ``roughly``.

        It uses decremental state-space relaxation: a flight is remembered only once some route repeats it.
        """
        plane, graph = self.planes[which], self.graph.rows
        graph["is_rough"] = roughly
        while True:
            find_route(self.graph.handle(), which)
            path, floor = self._heap.copy_of(graph["path"], Label), float(graph["floor"][0])
            if not len(path):
                return Found(None, UNREACHABLE, floor)
            arcs, price = self.arcs[path["arc"][::-1]], float(path["cost"][0])
            flights = arcs["subject"][arcs["kind"] == FLIGHT].tolist()
            if len(set(flights)) == len(flights):
                route = self._route(plane.name, arcs, bool(path["grounded"][0]))
                return Found(route if plane.keeps_dates(route) else None, price, floor)
            repeated = [flight for flight, count in Counter(flights).items() if count > 1]
            if not sum(map(self._remember, repeated)):
                return Found(None, price, floor)

    def _route(self, name: str, arcs: Rows, grounded: bool) -> Route:
        steps = arcs[["kind", "subject", "start", "end"]].tolist()
        legs = tuple([(self.services[flight], start) for kind, flight, start, _ in steps if kind == FLIGHT])
        visits = [
            PlannedVisit(name, self._airports[at], *times) for kind, at, *times in steps if kind == VISIT
        ]
        return Route(name, legs, tuple(visits), grounded)

    def _remember(self, flight: int) -> bool:
        """Gives a flight a bit that no other has while it can leave, and says whether one was free."""
        arcs, times = self.arcs, self._times
        copies = (arcs["kind"] == FLIGHT) & (arcs["subject"] == flight)
        leaves = times[arcs["tail"][copies]]
        first, last = int(leaves.min()), int(leaves.max())
        for bit, holders in enumerate(self._marked):
            if all(end < first or last < start for start, end in holders):
                holders.append((first, last))
                arcs["mark"][copies] = 1 << bit
                arcs["remembers"][(times[arcs["tail"]] >= first) & (times[arcs["head"]] <= last)] |= 1 << bit
                return True
        return False

    def _arcs_using(self, limit: SlotQuota | Bay) -> NDArray[np.intp]:
        if limit not in self._users:
            arcs = self.arcs
            if isinstance(limit, Bay):
                here = (arcs["kind"] == VISIT) & (arcs["subject"] == self._airports.index(limit.airport))
                uses = here & (arcs["start"] <= limit.moment) & (limit.moment < arcs["end"])
            else:
                leaving = limit.subject.direction == DEPARTURES
                places = [each.line.origin if leaving else each.line.destination for each in self.services]
                flights = [number for number, place in enumerate(places) if place == limit.subject.airport]
                moments = arcs["start" if leaving else "end"]
                here = (arcs["kind"] == FLIGHT) & np.isin(arcs["subject"], flights)
                uses = here & (limit.limit.start <= moments) & (moments < limit.limit.end)
            self._users[limit] = np.flatnonzero(uses)
        return self._users[limit]

    def _charge_changes(self, price: float) -> None:
        flies = np.flatnonzero(self.arcs["kind"] == FLIGHT)
        flights = self.arcs["subject"][flies]
        planned = np.array([each.line.departure for each in self.services], dtype=int)
        is_old = np.array([not each.is_new for each in self.services], dtype=bool)
        self.arcs["toll"][flies] += price * (
            is_old[flights] & (self.arcs["start"][flies] != planned[flights])
        )
        for costs, plane in zip(self._costs, self.planes, strict=True):
            costs += [price * each.changes(plane.name, each.line.departure) for each in self.services]

    def _arc_rows(self, network: RecoveryNetwork, numbers: Mapping[State, int]) -> Rows:
        arcs = np.zeros(len(network.steps), self._heap.dtype(Arc))
        if network.steps:
            tails, heads, *others = zip(*network.steps, strict=True)
            arcs["tail"], arcs["head"] = [numbers[tail] for tail in tails], [numbers[head] for head in heads]
            for field, values in zip(("kind", "subject", "start", "end", "cost"), others, strict=True):
                arcs[field] = values
        visits = np.isin(arcs["kind"], (VISIT, PINNED_VISIT))
        arcs["check_due"][visits] = [self.planes[0].check_after(at) for at in arcs["start"][visits].tolist()]
        return arcs[np.argsort(arcs["head"], kind="stable")]

    def _flyer_rows(self, sources: Sequence[int]) -> Rows:
        flyers = self._heap.table(Flyer, len(self.planes)).rows
        flyers["source"] = sources
        start = flyers["start"]
        start["previous"], start["arc"], start["idle"] = NONE, NONE, True
        for field in ("minutes", "cycles", "minutes_before_fixed", "land_by", "check_due"):
            start[field] = [getattr(plane, field) for plane in self.planes]
        flyers["sure_reserve"] = [plane.sure_reserve for plane in self.planes]
        threshold = self._scope.settings.threshold
        for field in Allowance._fields:
            limits = np.array([getattr(plane.counters.limit, field) for plane in self.planes])
            flyers["limit"][field] = limits
            flyers["reserve"][field] = [getattr(plane.counters.reserve, field) for plane in self.planes]
            flyers["ripe"][field] = limits - np.ceil(np.round(threshold * limits, 6)) if threshold else -1
        self._heap.lend(flyers["flight_costs"], self._costs)
        self._heap.lend(flyers["end_prices"], self._end_prices)
        return flyers

    def _fill_graph(self, flyers: Rows) -> None:
        heap, graph, scope = self._heap, self.graph.rows, self._scope
        heap.lend(graph["nodes"], heap.table(Node, len(self._times)).rows)
        heap.lend(graph["arcs"], self.arcs)
        heap.lend(graph["flyers"], flyers)
        heap.lend(graph["flight_prices"], self._prices)
        graph["window_end"] = scope.fleet.situation.instance.window.end
        graph["grounding_cost"] = scope.fleet.grounding_cost
        graph["has_threshold"] = bool(scope.settings.threshold)
        graph["most_labels"] = scope.settings.most_labels
        survey(self.graph.handle())
