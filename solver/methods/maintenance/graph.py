"""A recovery network as the kernels see it, and what can be worked out backwards from its sink."""

from __future__ import annotations

from solver.native import Inline, Int64, Row, entry, kernel, resize

WAIT, FLIGHT, FROZEN_FLIGHT, VISIT, PINNED_VISIT, FIXED_VISIT, END = range(7)
"""The kinds of arc."""
NONE = -1
UNREACHABLE = 1e30
"""The price that stands for infinity."""
_FINEST_UNIT = 5
"""The fewest flying minutes between two columns of ``Graph.to_go_with``."""
_MOST_CELLS = 12_000_000
"""The table ``Graph.to_go_with`` is made coarser so as to have about this many cells at most."""


class Node(Row):
    """An aircraft's place and time, with bounds on what can follow."""

    most_minutes: int
    """The most flying minutes on any way from here to the sink. The next field is the most flights."""
    most_cycles: int
    to_go: float
    """The least price from here to the sink, counters aside."""
    first_label: int
    last_label: int


class Arc(Row):
    """A wait, a flight, a visit or the end of a route, from the node ``tail`` to the node ``head``."""

    tail: int
    head: int
    kind: int
    subject: int
    """The flight's number among the network's; for a visit or an end, the airport's."""
    start: int
    end: int
    check_due: int
    """For a visit, the moment at which the next check falls due after it."""
    cost: float
    toll: float
    """The price of the slots or the bay that it takes."""
    price: float
    mark: Int64
    """The bit of a flight that must be remembered, so as not to be flown twice."""
    remembers: Int64
    """The bits whose flights can still be flown beyond this arc."""


class Label(Row):
    """One way to reach a node, with what is left of each counter."""

    cost: float
    flown: Int64
    previous: int
    arc: int
    """The last arc that was not a wait."""
    minutes: int
    cycles: int
    minutes_before_fixed: int
    land_by: int
    check_due: int
    idle: bool
    """Whether the aircraft has flown only frozen flights since its last visit."""
    grounded: bool


class Amounts(Row):
    """An amount for each of the three maintenance counters."""

    minutes: int
    cycles: int
    calendar: int


class Flyer(Row):
    """An aircraft, with its start, its maintenance limits and its own prices."""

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
    """The network, its aircraft, and the working memory of the search."""

    nodes: list[Inline[Node]]
    arcs: list[Inline[Arc]]
    flyers: list[Inline[Flyer]]
    flight_prices: list[float]
    window_end: int
    grounding_cost: float
    has_threshold: bool
    is_rough: bool
    """Whether to use the paper's heuristic, which compares counters coarsely and ignores flights flown."""
    most_labels: int
    is_crowded: bool
    """Whether some node has had many labels, so that exact pricing first fills ``to_go_with``."""
    unit: int
    width: int
    to_go_with: list[float]
    """For each node, ``width`` prices to the sink: with 0, 1, 2 and more units of flying time left."""
    labels: list[Inline[Label]]
    trial: Inline[Label]
    ceiling: float
    was_cut: bool
    """Whether some label was dropped for passing the ceiling."""
    floor: float
    """A lower bound on the price of every route, even those that were dropped for want of room."""
    path: list[Inline[Label]]
    """The cheapest route found, last arc first."""


@entry
def survey(graph: Graph) -> None:
    """Works out the most of each counter that could still be used from each node, as the paper does."""
    for place in range(len(graph.arcs) - 1, -1, -1):
        arc = graph.arcs[place]
        tail, head = graph.nodes[arc.tail], graph.nodes[arc.head]
        flies = arc.kind in (FLIGHT, FROZEN_FLIGHT)
        tail.most_minutes = max(tail.most_minutes, head.most_minutes + flies * (arc.end - arc.start))
        tail.most_cycles = max(tail.most_cycles, head.most_cycles + flies)


@kernel
def price_arcs(graph: Graph, flyer: Flyer) -> None:
    """Prices the arcs for one aircraft, and sets each node's ``to_go``."""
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
    """Fills ``to_go_with``, a sharper ``to_go`` by flying time left. Rounding down keeps it a bound."""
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
    """Returns a lower bound on the price to the sink. An idle aircraft may end without its reserve."""
    if graph.width == 0 or label.idle or node == len(graph.nodes) - 1:
        return graph.nodes[node].to_go
    return graph.to_go_with[node * graph.width + min(label.minutes // graph.unit, graph.width - 1)]
