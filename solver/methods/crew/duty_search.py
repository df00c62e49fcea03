"""Each crew's cheapest duties at the master's prices: a shortest path with flying, duty time and pay."""

from __future__ import annotations

from math import inf

from solver.methods.crew.labels import (
    DEADHEAD,
    NEW_DUTY,
    NONE,
    STEP,
    Graph,
    Label,
    Node,
    add_label,
    begin,
    report_paths,
)
from solver.native import Inline, Row, entry, kernel

_OFF_DUTY = 2**30
"""The start of the duty of a crew that has rested."""


class Team(Row):
    """A crew, or several reserves that are alike."""

    is_active: bool
    start_node: int
    start_airport: int
    duty_start: int
    flying: int
    credit: float
    owed: float
    """For duties that are over."""
    fee: float
    first_briefing: int
    may_rest_at_start: bool
    work_fares: list[float]
    """By node, like the next: what this crew pays on top of the node's price."""
    ride_fares: list[float]
    endings: list[float]
    """By airport, like the next."""
    may_rest: list[bool]


class Pool(Row):
    flying_limit: int
    duty_limit: int
    sit_time: int
    briefing: int
    rest: int
    guarantee: int
    duty_share: float
    pay_per_minute: float
    most_labels: int
    """At a node or a gate."""
    is_exact: bool
    """On exit: no label was lost to that limit."""
    teams: list[Inline[Team]]
    next: Inline[Label]


@kernel
def _pay(pool: Pool, flying: int, length: int) -> float:
    return pool.pay_per_minute * max(max(flying, pool.guarantee), pool.duty_share * length)


@kernel
def _dominates(one: Label, other: Label) -> bool:
    return (
        one.start >= other.start
        and one.flying <= other.flying
        and one.cost + max(0.0, other.credit - one.credit) <= other.cost
    )


@kernel
def _keep_next(graph: Graph, pool: Pool, first: int) -> None:
    """Among the labels of the node in hand, to which none refers yet."""
    labels, index, worst = graph.labels, first, first
    while index < len(labels):
        if _dominates(labels[index], pool.next):
            return
        if _dominates(pool.next, labels[index]):
            labels[index] = labels[len(labels) - 1]
            labels.pop()
        else:
            if labels[index].value > labels[worst].value:
                worst = index
            index += 1
    if len(labels) - first < pool.most_labels:
        labels.append(pool.next)
        return
    pool.is_exact = False
    if pool.next.value < labels[worst].value:
        labels[worst] = pool.next


@kernel
def _wait(graph: Graph, pool: Pool, waiting: list[int], new: int, now: int) -> None:
    labels, place, worst = graph.labels, 0, 0
    while place < len(waiting):
        other = labels[waiting[place]]
        if _dominates(other, labels[new]):
            return
        if now - other.start >= pool.duty_limit or _dominates(labels[new], other):
            waiting[place] = waiting[len(waiting) - 1]
            waiting.pop()
        else:
            if other.cost > labels[waiting[worst]].cost:
                worst = place
            place += 1
    if len(waiting) < pool.most_labels:
        waiting.append(new)
        return
    pool.is_exact = False
    if labels[new].cost < labels[waiting[worst]].cost:
        waiting[worst] = new


@kernel
def _extend(graph: Graph, pool: Pool, previous: int, step: int, price: float) -> None:
    before, node, label = graph.labels[previous], graph.nodes[step // STEP], pool.next
    label.start = node.departure - pool.briefing if step & NEW_DUTY else before.start
    label.flying = before.flying + (0 if step & DEADHEAD else node.arrival - node.departure)
    length = node.arrival - label.start
    if length > pool.duty_limit or (label.flying > pool.flying_limit and not step & DEADHEAD):
        return
    label.cost = before.cost + price
    label.credit = before.credit
    label.value = label.cost + max(0.0, _pay(pool, label.flying, length) - label.credit)
    label.previous = previous
    label.step = step
    label.airport = node.destination
    _keep_next(graph, pool, node.first_label)


@kernel
def _board(graph: Graph, pool: Pool, team: Team, step: int, price: float) -> None:
    node = graph.nodes[step // STEP]
    gate = graph.gates[node.origin]
    for label in gate.on_duty:
        _extend(graph, pool, label, step, price)
    if node.departure - pool.briefing >= team.first_briefing:
        for label in gate.rested:
            _extend(graph, pool, label, step + NEW_DUTY, price)
    for arc in node.arcs:
        if arc.crew_price < inf:
            before = graph.nodes[arc.before]
            for label in range(before.first_label, before.last_label):
                _extend(graph, pool, label, step, price + arc.crew_price)


@kernel
def _rest(graph: Graph, pool: Pool, team: Team, node: Node) -> None:
    for index in range(node.first_label, node.last_label):
        if team.may_rest[node.destination] or (index == 0 and team.may_rest_at_start):
            tired = graph.labels[index]
            credit = max(0.0, tired.credit - _pay(pool, tired.flying, node.arrival - tired.start))
            label = add_label(graph, tired.value, index, NONE, node.destination)
            label.value = inf
            label.credit = credit
            label.start = _OFF_DUTY
            _wait(graph, pool, graph.gates[node.destination].rested, len(graph.labels) - 1, 0)


@kernel
def _set_out(graph: Graph, pool: Pool, team: Team) -> None:
    label = begin(graph, team.start_node, team.start_airport)
    label.cost = team.owed
    label.value = team.owed
    label.credit = team.credit
    if team.start_node == NONE:
        label.start = _OFF_DUTY
        graph.gates[team.start_airport].rested.append(0)
    else:
        label.start = team.duty_start
        label.flying = team.flying
        length = graph.nodes[team.start_node].arrival - team.duty_start
        label.value += max(0.0, _pay(pool, team.flying, length) - team.credit)


@kernel
def _scan(graph: Graph, pool: Pool, team: Team) -> None:
    _set_out(graph, pool, team)
    seated = rested = 0
    for index in range(len(graph.nodes)):
        node = graph.nodes[index]
        work, ride = node.work_price + team.work_fares[index], node.ride_price + team.ride_fares[index]
        if work == inf and ride == inf:
            continue
        while graph.nodes[graph.by_arrival[seated]].arrival + pool.sit_time <= node.departure:
            landed = graph.nodes[graph.by_arrival[seated]]
            for label in range(landed.first_label, landed.last_label):
                _wait(graph, pool, graph.gates[landed.destination].on_duty, label, node.departure)
            seated += 1
        while graph.nodes[graph.by_arrival[rested]].arrival + pool.rest + pool.briefing <= node.departure:
            _rest(graph, pool, team, graph.nodes[graph.by_arrival[rested]])
            rested += 1
        node.first_label = len(graph.labels)
        if work < inf:
            _board(graph, pool, team, STEP * index, work)
        if ride < inf:
            _board(graph, pool, team, STEP * index + DEADHEAD, ride)
        node.last_label = len(graph.labels)


@entry
def search_duties(graph: Graph, pool: Pool) -> None:
    graph.paths.clear()
    graph.steps.clear()
    pool.is_exact = True
    for index in range(len(pool.teams)):
        team = pool.teams[index]
        if team.is_active:
            _scan(graph, pool, team)
            report_paths(graph, index, team.endings, team.fee)
