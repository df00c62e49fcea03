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
_DAY, _HOUR = 1440, 60


class Team(Row):
    """A crew, or several reserves that are alike. Its rules are those of ``solver.problem.duties``."""

    is_active: bool
    start_node: int
    start_airport: int
    base: int
    duty_start: int
    """The report of the duty under way. The next four fields describe that duty too."""
    flying: int
    sectors: int
    local_report: int
    outside: int
    extension: int
    """The longest extension that is allowed to the crew."""
    credit: float
    """The planned pay that the finished duties have not used up."""
    owed: float
    """The cost of the finished duties."""
    fee: float
    """The price of calling the crew out."""
    earliest_report: int
    called: int
    """The report that can no longer be put back, or ``NONE``."""
    rested: int
    last_report: int
    may_rest_at_start: bool
    is_near_limits: bool
    """Whether a cumulative limit can be reached."""
    duty_left: list[int]
    """What is left of the cumulative limit, by the hour after ``Pool.origin``."""
    flying_left: list[int]
    work_fares: list[float]
    """What this crew pays to work each node, on top of the node's price."""
    ride_fares: list[float]
    endings: list[float]
    """The price of ending the crew's work at each airport."""
    may_rest: list[bool]


class Pool(Row):
    """The crews of one family, with their rules."""

    bands: list[int]
    """The row of the two tables of limits, for each local minute of report."""
    flying_limits: list[int]
    duty_limits: list[int]
    """Each row has an entry for 0 to ``most_sectors`` sectors."""
    most_sectors: int
    origin: int
    longest_duty: int
    sit_time: int
    shortest_briefing: int
    longest_briefing: int
    rest: int
    rest_at_base: int
    rest_as_long_as_duty: bool
    short_extension: int
    extension_cost: float
    extension_minute_cost: float
    guarantee: int
    duty_share: float
    pay_per_minute: float
    most_labels: int
    """The most labels that a node or a gate keeps."""
    is_exact: bool
    """After a search, this says that no label was lost to that limit."""
    settled: int
    """No duty that is yet to be looked at has a report before this, unless its crew has been called."""
    teams: list[Inline[Team]]
    next: Inline[Label]


@kernel
def _pay(pool: Pool, flying: int, length: int) -> float:
    return pool.pay_per_minute * max(max(flying, pool.guarantee), pool.duty_share * length)


@kernel
def _overrun(pool: Pool, label: Label, end: int) -> int:
    if label.outside > 0:
        return 0
    return end - label.start - pool.duty_limits[label.band * (pool.most_sectors + 1) + label.sectors]


@kernel
def _value(pool: Pool, label: Label, end: int) -> float:
    """Returns the cost of a path whose last duty ends at this time."""
    value = label.cost + max(0.0, _pay(pool, label.flying, end - label.start) - label.credit)
    extension = min(_overrun(pool, label, end), label.extension)
    if extension > 0:
        value += pool.extension_cost + pool.extension_minute_cost * extension
    return value


@kernel
def _dominates(pool: Pool, one: Label, other: Label) -> bool:
    return (
        one.start >= other.start
        and one.flying <= other.flying
        and one.cost + max(0.0, other.credit - one.credit) <= other.cost
        and one.band == other.band
        and one.sectors <= other.sectors
        and one.outside == other.outside
        and one.extension >= other.extension
        and one.duty_used <= other.duty_used
        and one.flying_used <= other.flying_used
        and (other.is_called or not one.is_called)
        and (one.ready <= other.ready or (one.ready <= pool.settled and not one.is_called))
    )


@kernel
def _keep_next(graph: Graph, pool: Pool, first: int) -> None:
    """Adds ``pool.next`` to the labels of the node in hand, unless one of them is as good."""
    labels, index, worst = graph.labels, first, first
    while index < len(labels):
        if _dominates(pool, labels[index], pool.next):
            return
        if _dominates(pool, pool.next, labels[index]):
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
        if _dominates(pool, other, labels[new]):
            return
        if (now - other.start >= pool.longest_duty and other.outside == 0) or _dominates(
            pool, labels[new], other
        ):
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
def _report(pool: Pool, team: Team, node: Node, label: Label) -> bool:
    """Begins a duty with this node, and says whether the crew may report for it."""
    label.start = node.report
    if label.is_called and node.report < team.rested:
        label.start = min(team.called, node.report)
    label.band = pool.bands[(node.local_report + 4 * _DAY - (node.report - label.start)) % _DAY]
    is_free = max(label.ready, team.earliest_report) <= label.start <= team.last_report
    label.is_called = False
    label.ready = 0
    return is_free


@kernel
def _is_within_limits(pool: Pool, team: Team, label: Label, end: int, works: bool) -> bool:
    most_flying = label.outside if label.outside > 0 else pool.flying_limits[label.band]
    if (works and label.flying > most_flying) or _overrun(pool, label, end) > label.extension:
        return False
    if not team.is_near_limits:
        return True
    hour = min((end - pool.origin) // _HOUR, len(team.duty_left) - 1)
    return (
        label.duty_used + end - label.start <= team.duty_left[hour]
        and label.flying_used + label.flying <= team.flying_left[hour]
    )


@kernel
def _extend(graph: Graph, pool: Pool, team: Team, previous: int, step: int, price: float) -> None:
    node, works = graph.nodes[step // STEP], step & DEADHEAD == 0
    pool.next = graph.labels[previous]
    label = pool.next
    if step & NEW_DUTY and not _report(pool, team, node, label):
        return
    if works:
        label.flying += node.arrival - node.departure
        label.sectors = min(label.sectors + 1, pool.most_sectors)
        label.outside = max(label.outside, node.outside)
    if not _is_within_limits(pool, team, label, node.arrival, works):
        return
    label.cost += price
    label.value = _value(pool, label, node.arrival)
    label.previous = previous
    label.step = step
    label.airport = node.destination
    _keep_next(graph, pool, node.first_label)


@kernel
def _board(graph: Graph, pool: Pool, team: Team, step: int, price: float) -> None:
    node = graph.nodes[step // STEP]
    gate = graph.gates[node.origin]
    for label in gate.on_duty:
        _extend(graph, pool, team, label, step, price)
    for label in gate.rested:
        _extend(graph, pool, team, label, step + NEW_DUTY, price)
    for arc in node.arcs:
        if arc.crew_price < inf:
            before = graph.nodes[arc.before]
            for label in range(before.first_label, before.last_label):
                _extend(graph, pool, team, label, step, price + arc.crew_price)


@kernel
def _rest(graph: Graph, pool: Pool, team: Team, node: Node) -> None:
    """Ends each duty that has reached this node, and lets its crew rest at the airport."""
    for index in range(node.first_label, node.last_label):
        if team.may_rest[node.destination] or (index == 0 and team.may_rest_at_start):
            label = add_label(graph, graph.labels[index].value, index, NONE, node.destination)
            tired = graph.labels[index]
            length = node.arrival - tired.start
            rest = max(pool.rest, pool.rest_at_base if node.destination == team.base else 0)
            label.ready = node.arrival + max(rest, length if pool.rest_as_long_as_duty else 0)
            label.value = inf
            label.credit = max(0.0, tired.credit - _pay(pool, tired.flying, length))
            label.start = _OFF_DUTY
            label.is_called = tired.is_called
            label.extension = tired.extension
            if _overrun(pool, tired, node.arrival) > pool.short_extension:
                label.extension = min(tired.extension, pool.short_extension)
            if team.is_near_limits:
                label.duty_used = tired.duty_used + length
                label.flying_used = tired.flying_used + tired.flying
            _wait(graph, pool, graph.gates[node.destination].rested, len(graph.labels) - 1, 0)


@kernel
def _set_out(graph: Graph, pool: Pool, team: Team) -> None:
    label = begin(graph, team.start_node, team.start_airport)
    label.cost = team.owed
    label.value = team.owed
    label.credit = team.credit
    label.is_called = team.called != NONE
    label.extension = team.extension
    if team.start_node == NONE:
        label.start = _OFF_DUTY
        graph.gates[team.start_airport].rested.append(0)
    else:
        label.start = team.duty_start
        label.flying = team.flying
        label.sectors = min(team.sectors, pool.most_sectors)
        label.band = pool.bands[team.local_report]
        label.outside = team.outside
        label.value = _value(pool, label, graph.nodes[team.start_node].arrival)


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
        pool.settled = node.departure - pool.longest_briefing
        landed_by = node.departure - pool.shortest_briefing - pool.rest
        while graph.nodes[graph.by_arrival[rested]].arrival <= landed_by:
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
    """Notes the cheapest paths of each active team in the graph."""
    graph.paths.clear()
    graph.steps.clear()
    pool.is_exact = True
    for index in range(len(pool.teams)):
        team = pool.teams[index]
        if team.is_active:
            _scan(graph, pool, team)
            report_paths(graph, index, team.endings, team.fee)
