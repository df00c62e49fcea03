"""The connection network and its labels, as the two shortest-path kernels share them."""

from __future__ import annotations

from math import inf

from solver.native import Inline, Row, kernel, new_item

NONE = -1
DEADHEAD, NEW_DUTY, STEP = 1, 2, 4
"""A step of a path is ``STEP`` times its node, plus the first two as flags."""


class Arc(Row):
    """A connection that is short or was planned. All others go through the airport's gate."""

    before: int
    aircraft_price: float
    crew_price: float


class Node(Row):
    """A flight at one departure time. A price is infinite where that use is barred."""

    origin: int
    destination: int
    departure: int
    arrival: int
    number: int
    previous_leg: int
    report: int
    """The last report for a duty that begins with this flight."""
    local_report: int
    """The same time, in minutes after local midnight."""
    outside: int
    """The flying that is allowed to its duty if the flight is outside the rules, and otherwise 0."""
    aircraft_price: float
    work_price: float
    ride_price: float
    arcs: list[Inline[Arc]]
    first_label: int
    last_label: int


class Label(Row):
    """The end of a path, with all that its continuation depends on."""

    cost: float
    """The cost so far, without the pay and the extension of the duty under way."""
    value: float
    """The whole cost, if the path ended here."""
    credit: float
    """The planned pay that has not been worked off."""
    previous: int
    step: int
    airport: int
    start: int
    """The report of the duty under way."""
    flying: int
    sectors: int
    band: int
    """The row of the tables of limits that the report falls in."""
    outside: int
    ready: int
    """When the rest is over, for a crew that is resting."""
    is_called: bool
    """Whether the crew is still bound to a report that cannot be put back."""
    extension: int
    """The longest extension that is still allowed."""
    duty_used: int
    """The minutes of the finished duties on this path, for a crew that is near a cumulative limit."""
    flying_used: int


class Gate(Row):
    """The labels that are ready to leave an airport."""

    aircraft: int
    on_duty: list[int]
    rested: list[int]


class Path(Row):
    """A path that was found. Its steps are a slice of ``Graph.steps``."""

    owner: int
    value: float
    first_step: int
    last_step: int


class Graph(Row):
    """The network, with the labels and the paths of the last search."""

    nodes: list[Inline[Node]]
    """The nodes, in order of departure."""
    by_arrival: list[int]
    gates: list[Inline[Gate]]
    labels: list[Inline[Label]]
    most_paths: int
    paths: list[Inline[Path]]
    steps: list[int]
    """The steps of each path, from the last to the first."""


@kernel
def begin(graph: Graph, node: int, airport: int) -> Label:
    """Clears the graph, and makes label 0: after the last flight that has left, if there is one."""
    graph.labels.clear()
    for gate in graph.gates:
        gate.aircraft = NONE
        gate.on_duty.clear()
        gate.rested.clear()
    for each in graph.nodes:
        each.first_label = 0
        each.last_label = 0
    if node != NONE:
        graph.nodes[node].last_label = 1
    return add_label(graph, 0.0, NONE, NONE, airport)


@kernel
def add_label(graph: Graph, cost: float, previous: int, step: int, airport: int) -> Label:
    """Appends a label with no duty under way, and returns it."""
    label = new_item(graph.labels)
    label.cost = cost
    label.value = cost
    label.credit = 0.0
    label.previous = previous
    label.step = step
    label.airport = airport
    label.start = 0
    label.flying = 0
    label.sectors = 0
    label.band = 0
    label.outside = 0
    label.ready = 0
    label.is_called = False
    label.extension = 0
    label.duty_used = 0
    label.flying_used = 0
    return label


@kernel
def report_paths(graph: Graph, owner: int, endings: list[float], fee: float) -> None:
    """Notes the cheapest paths, each with another last node. Any but the empty one pays the fee."""
    for _ in range(graph.most_paths):
        best, lowest = NONE, inf
        for index in range(len(graph.labels)):
            label = graph.labels[index]
            value = label.value + endings[label.airport] + (fee if index > 0 else 0.0)
            if value < lowest:
                best, lowest = index, value
        if best == NONE:
            return
        _note_path(graph, owner, best, lowest)
        graph.labels[best].value = inf
        if best > 0:
            node = graph.nodes[graph.labels[best].step // STEP]
            for index in range(node.first_label, node.last_label):
                graph.labels[index].value = inf


@kernel
def _note_path(graph: Graph, owner: int, last: int, value: float) -> None:
    path = new_item(graph.paths)
    path.owner = owner
    path.value = value
    path.first_step = len(graph.steps)
    label = graph.labels[last]
    while label.previous != NONE:
        if label.step != NONE:
            graph.steps.append(label.step)
        label = graph.labels[label.previous]
    path.last_step = len(graph.steps)
