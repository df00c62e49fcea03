"""A recovery network as the kernels see it, and what can be worked out backwards from its sink."""

from __future__ import annotations

from solver.native import Inline, Int64, Row, entry, kernel, resize

WAIT, FLIGHT, FROZEN_FLIGHT, VISIT, PINNED_VISIT, FIXED_VISIT, END = range(7)
NONE = -1
UNREACHABLE = 1e30
_FINEST_UNIT = 5
_MOST_CELLS = 12_000_000


class Node(Row):
    most_minutes: int
    """On any way from here to the sink, like the next."""
    most_cycles: int
    to_go: float
    """The least price from here to the sink, counters aside."""
    first_label: int
    last_label: int


class Arc(Row):
    tail: int
    head: int
    kind: int
    subject: int
    """The flight's number among the network's; for a visit or an end, the airport's."""
    start: int
    end: int
    check_due: int
    """After a visit."""
    cost: float
    toll: float
    """The price of the slots or the bay that it takes."""
    price: float
    mark: Int64
    """The bit of a flight that must be remembered, so as not to be flown twice."""
    remembers: Int64
    """The bits whose flights can still be flown beyond this arc."""


class Label(Row):
    cost: float
    flown: Int64
    previous: int
    arc: int
    """The last one that was not a wait."""
    minutes: int
    cycles: int
    minutes_before_fixed: int
    land_by: int
    check_due: int
    idle: bool
    """Since its last visit it has flown frozen flights alone."""
    grounded: bool


class Amounts(Row):
    minutes: int
    cycles: int
    calendar: int


class Flyer(Row):
    source: int
    start: Inline[Label]
    limit: Inline[Amounts]
    reserve: Inline[Amounts]
    ripe: Inline[Amounts]
    """Under the threshold rule, a visit waits until some counter has no more than this left."""
    flight_costs: list[float]
    end_prices: list[float]
    sure_reserve: int
    """The flying minutes that it must end with once it has flown, whatever its route."""
    margin: float
    """How far above ``to_go`` its last cheapest route was."""


class Graph(Row):
    nodes: list[Inline[Node]]
    arcs: list[Inline[Arc]]
    flyers: list[Inline[Flyer]]
    flight_prices: list[float]
    window_end: int
    grounding_cost: float
    has_threshold: bool
    is_rough: bool
    """The paper's quick heuristic: counters are compared on a coarse scale, and memories not at all."""
    most_labels: int
    is_crowded: bool
    """Some node has had many labels, so exact pricing first fills ``to_go_with``."""
    unit: int
    width: int
    to_go_with: list[float]
    """For each node, ``width`` prices to the sink: with 0, 1, 2 and more units of flying time left."""
    labels: list[Inline[Label]]
    trial: Inline[Label]
    ceiling: float
    was_cut: bool
    """Some label was dropped for passing the ceiling."""
    floor: float
    """No route costs less, even of those that were dropped for want of room."""
    path: list[Inline[Label]]
    """The cheapest route found, last arc first."""


@entry
def survey(graph: Graph) -> None:
    """The paper's preprocessing: the most of each counter that could still be used from each node."""
    for place in range(len(graph.arcs) - 1, -1, -1):
        arc = graph.arcs[place]
        tail, head = graph.nodes[arc.tail], graph.nodes[arc.head]
        flies = arc.kind in (FLIGHT, FROZEN_FLIGHT)
        tail.most_minutes = max(tail.most_minutes, head.most_minutes + flies * (arc.end - arc.start))
        tail.most_cycles = max(tail.most_cycles, head.most_cycles + flies)


@kernel
def price_arcs(graph: Graph, flyer: Flyer) -> None:
    for node in graph.nodes:
        node.to_go = UNREACHABLE
    graph.nodes[len(graph.nodes) - 1].to_go = 0.0
    for place in range(len(graph.arcs) - 1, -1, -1):
        arc = graph.arcs[place]
        price = arc.cost + arc.toll
        if arc.kind == FLIGHT:
            price += flyer.flight_costs[arc.subject] - graph.flight_prices[arc.subject]
        elif arc.kind == END:
            price -= flyer.end_prices[arc.subject]
        arc.price = price
        tail = graph.nodes[arc.tail]
        tail.to_go = min(tail.to_go, price + graph.nodes[arc.head].to_go)


@kernel
def tabulate_to_go(graph: Graph, flyer: Flyer) -> None:
    """A sharper ``to_go``, which minds the flying time. Rounding down keeps it a floor."""
    most = min(flyer.limit.minutes, graph.nodes[flyer.source].most_minutes + flyer.sure_reserve)
    graph.unit = _FINEST_UNIT * (1 + most * len(graph.nodes) // (_FINEST_UNIT * _MOST_CELLS))
    width = graph.width = most // graph.unit + 1
    table = graph.to_go_with
    resize(table, len(graph.nodes) * width)
    for cell in range(len(table)):
        table[cell] = UNREACHABLE
    for place in range(len(graph.arcs) - 1, -1, -1):
        arc = graph.arcs[place]
        tail, head, price = arc.tail * width, arc.head * width, arc.price
        if arc.kind == END:
            for left in range(flyer.sure_reserve // graph.unit, width):
                table[tail + left] = min(table[tail + left], price)
        elif arc.kind in (VISIT, PINNED_VISIT):
            price += table[head + width - 1]
            for left in range(width):
                table[tail + left] = min(table[tail + left], price)
        elif price + graph.nodes[arc.head].to_go < UNREACHABLE / 2:
            used = (arc.end - arc.start) // graph.unit if arc.kind in (FLIGHT, FROZEN_FLIGHT) else 0
            for left in range(used, width):
                table[tail + left] = min(table[tail + left], price + table[head + left - used])


@kernel
def to_go_for(graph: Graph, label: Label, node: int) -> float:
    """A floor under the price from a node to the sink. An idle aircraft may end without its reserve."""
    if graph.width == 0 or label.idle or node == len(graph.nodes) - 1:
        return graph.nodes[node].to_go
    return graph.to_go_with[node * graph.width + min(label.minutes // graph.unit, graph.width - 1)]
