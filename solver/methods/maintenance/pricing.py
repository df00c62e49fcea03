"""An aircraft's cheapest route at the master's prices: a resource-constrained elementary shortest path.

Section 3.3 of Bierlaire, Eggenberg and Salani, "Column generation methods for disrupted airline
schedules". A label is a way to be at a node, with what it leaves of each counter. Nodes are in order of
time and arcs in order of their heads, so one pass settles each node's labels side by side.
"""

from __future__ import annotations

from solver.methods.maintenance.graph import (
    END,
    FIXED_VISIT,
    FLIGHT,
    FROZEN_FLIGHT,
    NONE,
    UNREACHABLE,
    VISIT,
    WAIT,
    Arc,
    Flyer,
    Graph,
    Label,
    Node,
    price_arcs,
    tabulate_to_go,
    to_go_for,
)
from solver.methods.maintenance.settings import DEFAULTS
from solver.native import entry, kernel, new_item

NO_CHECK = 2**30
"""The moment at which no check is due. It equals ``planes.NEVER``."""
_TIE = 1e-6
"""Two costs that differ by less than this count as equal."""
_LEAST_MARGIN = 50.0
"""The first step of the ceiling. The ceiling rises geometrically, so any size of money is soon reached."""
# A kernel can read a number but not a settings object.
_WIDENING, _ROUGH_SHARE, _CROWD = DEFAULTS.widening, DEFAULTS.rough_share, DEFAULTS.crowd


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
    """Ends a route, and says whether it may end here.

    Only an idle aircraft, or one that awaits a check, may end without its reserve.
    """
    reserve, awaits_check = flyer.reserve, label.check_due != NO_CHECK
    is_short = label.minutes < reserve.minutes or label.cycles < reserve.cycles
    label.grounded = awaits_check or is_short or label.land_by < graph.window_end + reserve.calendar
    label.cost += label.grounded * graph.grounding_cost
    return awaits_check or label.idle or not label.grounded


@kernel
def _forget_surplus(graph: Graph, flyer: Flyer, label: Label, node: Node) -> None:
    """Caps each counter at what a route from here could use up, so that more labels are dominated."""
    reserve, ripe = flyer.reserve, flyer.ripe
    label.minutes = min(label.minutes, node.most_minutes + max(reserve.minutes, ripe.minutes + 1))
    label.cycles = min(label.cycles, node.most_cycles + max(reserve.cycles, ripe.cycles + 1))
    label.land_by = min(label.land_by, graph.window_end + max(reserve.calendar, ripe.calendar))
    label.minutes_before_fixed = min(label.minutes_before_fixed, node.most_minutes)


@kernel
def _extend(graph: Graph, flyer: Flyer, index: int, place: int) -> bool:
    """Sets ``trial`` to a label extended by an arc, and says whether the arc can be taken."""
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
    if one.cost > other.cost + _TIE or one.land_by < other.land_by or one.check_due != other.check_due:
        return False
    # The scale is logarithmic: a difference matters more, the less is left.
    minutes = _ROUGH_SHARE * abs(other.minutes) if graph.is_rough else 0.0
    cycles = _ROUGH_SHARE * abs(other.cycles) if graph.is_rough else 0.0
    if one.minutes + minutes < other.minutes or one.cycles + cycles < other.cycles:
        return False
    if one.minutes_before_fixed < other.minutes_before_fixed or (other.idle and not one.idle):
        return False
    if one.flown & ~other.flown and not graph.is_rough:
        return False
    # Under the threshold rule, having more left can put a visit out of reach.
    alike = one.minutes - minutes <= other.minutes and one.cycles - cycles <= other.cycles
    return not graph.has_threshold or _is_ripe(flyer, one) or (alike and one.land_by == other.land_by)


@kernel
def _is_under_ceiling(graph: Graph, number: int) -> bool:
    least = graph.trial.cost + to_go_for(graph, graph.trial, number)
    graph.was_cut = graph.was_cut or graph.ceiling < least < UNREACHABLE / 2
    return least <= graph.ceiling


@kernel
def _keep_trial(graph: Graph, flyer: Flyer, number: int) -> None:
    labels, trial, node = graph.labels, graph.trial, graph.nodes[number]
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
        _drop_dearest(graph, number)


@kernel
def _drop_dearest(graph: Graph, number: int) -> None:
    """Drops a node's dearest label, but spares the one with most flying left, so that a route remains."""
    node = graph.nodes[number]
    labels, freshest, dearest = graph.labels, node.first_label, NONE
    for index in range(node.first_label, len(labels)):
        if labels[index].minutes > labels[freshest].minutes:
            freshest = index
    for index in range(node.first_label, len(labels)):
        if index != freshest and (dearest == NONE or labels[index].cost > labels[dearest].cost):
            dearest = index
    graph.floor = min(graph.floor, labels[dearest].cost + to_go_for(graph, labels[dearest], number))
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
            _keep_trial(graph, flyer, number)
        while place < len(graph.arcs) and graph.arcs[place].head == number:
            arc = graph.arcs[place]
            tail, rest = graph.nodes[arc.tail], arc.price + node.to_go
            for index in range(tail.first_label, tail.last_label):
                if graph.labels[index].cost + rest > graph.ceiling:
                    graph.was_cut = graph.was_cut or rest < UNREACHABLE / 2
                elif _extend(graph, flyer, index, place) and _is_under_ceiling(graph, number):
                    _keep_trial(graph, flyer, number)
            place += 1
        node.last_label = len(graph.labels)
        if node.last_label - node.first_label > _CROWD and not (graph.is_rough or graph.width):
            graph.is_crowded = True
            return


@kernel
def _cheapest_at_sink(graph: Graph) -> int:
    sink, best = graph.nodes[len(graph.nodes) - 1], NONE
    for index in range(sink.first_label, sink.last_label):
        if best == NONE or graph.labels[index].cost < graph.labels[best].cost:
            best = index
    return best


@kernel
def _wants_table(graph: Graph) -> bool:
    return graph.is_crowded and not graph.is_rough and graph.width == 0


@kernel
def _least_with_table(graph: Graph, flyer: Flyer) -> float:
    """Returns a first guess at the ceiling. It is no bound, as it may assume that the aircraft flies."""
    graph.trial = flyer.start
    graph.trial.idle = flyer.start.minutes < flyer.sure_reserve
    least = to_go_for(graph, graph.trial, flyer.source)
    return least if least < UNREACHABLE / 2 else -UNREACHABLE


@kernel
def _search(graph: Graph, flyer: Flyer) -> int:
    """Returns the cheapest label at the sink. A ceiling prunes labels, and rises until one gets there."""
    least, step = graph.nodes[flyer.source].to_go, _LEAST_MARGIN
    graph.ceiling = least + 1.2 * flyer.margin + 1.0
    while True:
        if _wants_table(graph):
            tabulate_to_go(graph, flyer)
            graph.ceiling, step = max(least, _least_with_table(graph, flyer)) + 1.0, _LEAST_MARGIN
        _set_labels(graph, flyer)
        if _wants_table(graph):
            continue
        best = _cheapest_at_sink(graph)
        if best != NONE or not graph.was_cut:
            return best
        step = _WIDENING * (step if graph.width else max(step, graph.ceiling - least) / 1.5)
        graph.ceiling += step


@entry
def find_route(graph: Graph, which: int) -> None:
    """Puts the cheapest route of the aircraft with this index in ``path``, and a bound in ``floor``."""
    flyer = graph.flyers[which]
    price_arcs(graph, flyer)
    graph.path.clear()
    graph.floor, graph.width = UNREACHABLE, 0
    least = graph.nodes[flyer.source].to_go
    best = _search(graph, flyer) if least < UNREACHABLE / 2 else NONE
    if best != NONE:
        flyer.margin = graph.labels[best].cost - least
        graph.floor = min(graph.floor, graph.labels[best].cost)
    if graph.is_rough:
        graph.floor = least
    while best != NONE and graph.labels[best].arc != NONE:
        new_item(graph.path)
        graph.path[len(graph.path) - 1] = graph.labels[best]
        best = graph.labels[best].previous
