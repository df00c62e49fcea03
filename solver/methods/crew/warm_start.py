"""The flow's prices and columns for the master, and a whole flow to guide the first dive."""

from math import inf
from random import Random

from solver.methods.crew.branching import Decision, Diver, choices_in
from solver.methods.crew.flow import Flow
from solver.methods.crew.labels import NONE
from solver.methods.crew.model import Model
from solver.methods.crew.relaxation import Generator
from solver.stopping.budget import Budget

_SHARE_FOR_FLOW = 0.4
_GOOD_DIVE = 0.025
"""A dive that ends further above the flow's LP is handed to the MIP."""


def warm_start(
    model: Model, generator: Generator, is_thorough: bool, budget: Budget, random: Random
) -> list[Decision]:
    """Answers with the cancellations, delays and routes of a whole flow, if one was sought and found."""
    if not model.routes.fleet:
        return []
    flow = Flow(model)
    if (value := flow.solve((), budget)) == inf:
        return []
    generator.centre_on(flow.prices())
    model.master.add(model.with_copies(flow.columns()))
    choices = _whole_choices(flow, value, budget.share(_SHARE_FOR_FLOW), random) if is_thorough else []
    if not choices or flow.solve(choices, budget) == inf:
        return []
    columns = flow.columns()
    nodes = {model.network.nodes[name.owner].key: name.owner for name, *_ in choices if name.kind == "copy"}
    network = model.network
    duties = model.duties.drafted(
        lambda k: nodes.get(k, NONE) if k in network.open else network.drafted_node(k)
    )
    model.master.add(model.with_copies(columns + duties))
    return choices + [Decision(column.name, True) for column in columns if column.name.kind == "route"]


def _whole_choices(flow: Flow, relaxed: float, budget: Budget, random: Random) -> list[Decision]:
    dived = Diver(flow, 0.0, random).dive(budget)
    if dived is None:
        return []
    choices = choices_in(dived.values)
    return (
        choices
        if dived.cost - relaxed <= _GOOD_DIVE * abs(relaxed)
        else flow.whole(choices, budget) or choices
    )
