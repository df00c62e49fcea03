"""An aircraft's cheapest route at the master's prices: a resource-constrained elementary shortest path.

Section 3.3 of Bierlaire, Eggenberg and Salani, "Column generation methods for disrupted airline
schedules". A label is a way to be at a node, with what it leaves of each counter. Nodes are in order of
time and arcs in order of their heads, so one pass settles each node's labels side by side.
"""

from __future__ import annotations

from solver.native import Inline, Int64, Row, entry, kernel, new_item

WAIT, FLIGHT, FROZEN_FLIGHT, VISIT, PINNED_VISIT, FIXED_VISIT, END = range(7)
NONE = -1
UNREACHABLE = 1e30
NO_CHECK = 2**30
_TIE = 1e-6
_WIDENING = 3.0
_LEAST_MARGIN = 50.0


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
    most_labels: int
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
def _price_arcs(graph: Graph, flyer: Flyer) -> None:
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
def _fly(label: Label, arc: Arc) -> bool:
    label.minutes -= arc.end - arc.start
    label.minutes_before_fixed -= arc.end - arc.start
    label.cycles -= 1
    label.idle = label.idle and arc.kind == FROZEN_FLIGHT
    has_allowance = label.minutes >= 0 and label.minutes_before_fixed >= 0 and label.cycles >= 0
    return has_allowance and arc.end <= label.land_by and arc.start < label.check_due


@kernel
def _is_ripe(flyer: Flyer, label: Label) -> bool:
    return label.minutes <= flyer.ripe.minutes or label.cycles <= flyer.ripe.cycles


@kernel
def _visit(graph: Graph, flyer: Flyer, label: Label, arc: Arc) -> bool:
    is_due = arc.start >= min(label.check_due, label.land_by - flyer.ripe.calendar)
    if graph.has_threshold and arc.kind == VISIT and not (is_due or _is_ripe(flyer, label)):
        return False
    label.minutes = flyer.limit.minutes
    label.cycles = flyer.limit.cycles
    label.land_by = arc.end + flyer.limit.calendar
    label.check_due = arc.check_due
    label.idle = True
    return True


@kernel
def _finish(graph: Graph, flyer: Flyer, label: Label) -> bool:
    """Only an idle aircraft, or one that awaits a check, may end without its reserve."""
    reserve, awaits_check = flyer.reserve, label.check_due != NO_CHECK
    is_short = label.minutes < reserve.minutes or label.cycles < reserve.cycles
    label.grounded = awaits_check or is_short or label.land_by < graph.window_end + reserve.calendar
    label.cost += label.grounded * graph.grounding_cost
    return awaits_check or label.idle or not label.grounded


@kernel
def _forget_surplus(graph: Graph, flyer: Flyer, label: Label, node: Node) -> None:
    """What no route from here could use up makes no difference, and would hinder dominance."""
    reserve, ripe = flyer.reserve, flyer.ripe
    label.minutes = min(label.minutes, node.most_minutes + max(reserve.minutes, ripe.minutes + 1))
    label.cycles = min(label.cycles, node.most_cycles + max(reserve.cycles, ripe.cycles + 1))
    label.land_by = min(label.land_by, graph.window_end + max(reserve.calendar, ripe.calendar))
    label.minutes_before_fixed = min(label.minutes_before_fixed, node.most_minutes)


@kernel
def _extend(graph: Graph, flyer: Flyer, index: int, place: int) -> bool:
    """Makes ``trial`` of a label and an arc, if the arc can be taken."""
    graph.trial = graph.labels[index]
    label, arc = graph.trial, graph.arcs[place]
    if label.flown & arc.mark:
        return False
    label.flown = (label.flown | arc.mark) & arc.remembers
    if arc.kind == WAIT:
        return True
    label.cost += arc.price
    label.previous = index
    label.arc = place
    if arc.kind in (FLIGHT, FROZEN_FLIGHT):
        return _fly(label, arc)
    if arc.kind == END:
        return _finish(graph, flyer, label)
    if arc.kind == FIXED_VISIT:
        label.minutes_before_fixed = NO_CHECK
        return True
    return _visit(graph, flyer, label, arc)


@kernel
def _dominates(graph: Graph, flyer: Flyer, one: Label, other: Label) -> bool:
    if one.cost > other.cost + _TIE or one.minutes < other.minutes or one.cycles < other.cycles:
        return False
    if one.land_by < other.land_by or one.minutes_before_fixed < other.minutes_before_fixed:
        return False
    if one.check_due != other.check_due or one.flown & ~other.flown or (other.idle and not one.idle):
        return False
    # Under the threshold rule, having more left can put a visit out of reach.
    same = one.minutes == other.minutes and one.cycles == other.cycles and one.land_by == other.land_by
    return same or not graph.has_threshold or _is_ripe(flyer, one)


@kernel
def _keep_trial(graph: Graph, flyer: Flyer, node: Node) -> None:
    labels, trial = graph.labels, graph.trial
    _forget_surplus(graph, flyer, trial, node)
    for index in range(node.first_label, len(labels)):
        if _dominates(graph, flyer, labels[index], trial):
            return
    for index in range(len(labels) - 1, node.first_label - 1, -1):
        if _dominates(graph, flyer, trial, labels[index]):
            labels[index] = labels[len(labels) - 1]
            labels.pop()
    new_item(labels)
    labels[len(labels) - 1] = trial
    if len(labels) - node.first_label > graph.most_labels:
        _drop_dearest(graph, node)


@kernel
def _drop_dearest(graph: Graph, node: Node) -> None:
    """The label with most flying time left is spared, so that some route always gets through."""
    labels, freshest, dearest = graph.labels, node.first_label, NONE
    for index in range(node.first_label, len(labels)):
        if labels[index].minutes > labels[freshest].minutes:
            freshest = index
    for index in range(node.first_label, len(labels)):
        if index != freshest and (dearest == NONE or labels[index].cost > labels[dearest].cost):
            dearest = index
    graph.floor = min(graph.floor, labels[dearest].cost + node.to_go)
    labels[dearest] = labels[len(labels) - 1]
    labels.pop()


@kernel
def _set_labels(graph: Graph, flyer: Flyer) -> None:
    graph.labels.clear()
    graph.was_cut = False
    graph.floor = UNREACHABLE
    place = 0
    for number in range(len(graph.nodes)):
        node = graph.nodes[number]
        node.first_label = len(graph.labels)
        if number == flyer.source:
            graph.trial = flyer.start
            _keep_trial(graph, flyer, node)
        while place < len(graph.arcs) and graph.arcs[place].head == number:
            arc = graph.arcs[place]
            tail, rest = graph.nodes[arc.tail], arc.price + node.to_go
            for index in range(tail.first_label, tail.last_label):
                if graph.labels[index].cost + rest > graph.ceiling:
                    graph.was_cut = graph.was_cut or rest < UNREACHABLE / 2
                elif _extend(graph, flyer, index, place):
                    _keep_trial(graph, flyer, node)
            place += 1
        node.last_label = len(graph.labels)


@kernel
def _cheapest_at_sink(graph: Graph) -> int:
    sink, best = graph.nodes[len(graph.nodes) - 1], NONE
    for index in range(sink.first_label, sink.last_label):
        if best == NONE or graph.labels[index].cost < graph.labels[best].cost:
            best = index
    return best


@entry
def find_route(graph: Graph, which: int) -> None:
    """Fills ``path`` and ``floor``. Labels that cannot end under a ceiling are dropped, and it rises."""
    flyer = graph.flyers[which]
    _price_arcs(graph, flyer)
    graph.path.clear()
    graph.floor = UNREACHABLE
    least, margin, best = graph.nodes[flyer.source].to_go, 1.2 * flyer.margin + 1.0, NONE
    while least < UNREACHABLE / 2:
        graph.ceiling = least + margin
        _set_labels(graph, flyer)
        best = _cheapest_at_sink(graph)
        if not graph.was_cut or (best != NONE and graph.labels[best].cost <= graph.ceiling):
            break
        margin = (
            max(_LEAST_MARGIN, _WIDENING * margin) if best == NONE else graph.labels[best].cost - least + 1
        )
    if best != NONE:
        flyer.margin = graph.labels[best].cost - least
        graph.floor = min(graph.floor, graph.labels[best].cost)
    while best != NONE and graph.labels[best].arc != NONE:
        new_item(graph.path)
        graph.path[len(graph.path) - 1] = graph.labels[best]
        best = graph.labels[best].previous
