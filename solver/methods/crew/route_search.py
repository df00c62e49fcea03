"""Each aircraft's cheapest routes at the master's prices: one label a node, in one scan through time."""

from __future__ import annotations

from math import inf

from solver.methods.crew.labels import NONE, STEP, Graph, Node, add_label, begin, report_paths
from solver.model.timing import ground_minutes
from solver.native import Inline, Row, entry, kernel


class Stop(Row):
    """An airport at which the aircraft must be by some time, for its maintenance."""

    time: int
    airport: int


class Tail(Row):
    """An aircraft, with where it starts and its own prices."""

    is_active: bool
    start_node: int
    start_airport: int
    turn_round: int
    transit: int
    fares: list[float]
    """What this aircraft pays for each node, on top of the node's price."""
    endings: list[float]
    """The price of ending the route at each airport."""
    stops: list[Inline[Stop]]


class Fleet(Row):
    """The aircraft of one scope."""

    gate_time: int
    """A connection of this many minutes suits every aircraft, and needs no arc."""
    tails: list[Inline[Tail]]


kernel(ground_minutes)


@kernel
def _fly(graph: Graph, tail: Tail, index: int) -> None:
    node = graph.nodes[index]
    best, lowest = graph.gates[node.origin].aircraft, inf
    cannot_begin = best == 0 and tail.start_node == NONE and node.previous_leg != 0
    if best != NONE and not cannot_begin:
        lowest = graph.labels[best].cost
    for arc in node.arcs:
        before = graph.nodes[arc.before]
        needed = ground_minutes(tail, before.number, node.previous_leg)
        if before.last_label > 0 and node.departure - before.arrival >= needed:
            cost = graph.labels[before.first_label].cost + arc.aircraft_price
            if cost < lowest:
                best, lowest = before.first_label, cost
    if lowest < inf:
        node.first_label = len(graph.labels)
        add_label(
            graph, lowest + node.aircraft_price + tail.fares[index], best, STEP * index, node.destination
        )
        node.last_label = len(graph.labels)


@kernel
def _reach_gate(graph: Graph, node: Node) -> None:
    gate = graph.gates[node.destination]
    if gate.aircraft == NONE or graph.labels[node.first_label].cost < graph.labels[gate.aircraft].cost:
        gate.aircraft = node.first_label


@kernel
def _drop_all_but_at(graph: Graph, airport: int) -> None:
    for label in graph.labels:
        if label.airport != airport:
            label.cost = inf
            label.value = inf


@kernel
def _scan(graph: Graph, tail: Tail, gate_time: int) -> None:
    begin(graph, tail.start_node, tail.start_airport)
    if tail.start_node == NONE:
        graph.gates[tail.start_airport].aircraft = 0
    landed = stopped = 0
    for index in range(len(graph.nodes)):
        node = graph.nodes[index]
        if node.aircraft_price + tail.fares[index] == inf:
            continue
        while stopped < len(tail.stops) and tail.stops[stopped].time <= node.departure:
            _drop_all_but_at(graph, tail.stops[stopped].airport)
            stopped += 1
        while graph.nodes[graph.by_arrival[landed]].arrival + gate_time <= node.departure:
            if graph.nodes[graph.by_arrival[landed]].last_label > 0:
                _reach_gate(graph, graph.nodes[graph.by_arrival[landed]])
            landed += 1
        _fly(graph, tail, index)
    for place in range(stopped, len(tail.stops)):
        _drop_all_but_at(graph, tail.stops[place].airport)


@entry
def search_routes(graph: Graph, fleet: Fleet) -> None:
    """Notes the cheapest routes of each active aircraft in the graph."""
    graph.paths.clear()
    graph.steps.clear()
    for index in range(len(fleet.tails)):
        tail = fleet.tails[index]
        if tail.is_active:
            _scan(graph, tail, fleet.gate_time)
            report_paths(graph, index, tail.endings, 0.0)
