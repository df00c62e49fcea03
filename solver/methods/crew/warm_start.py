"""The flow's prices and columns for the master, and an integer flow to guide the first dive."""

from math import inf
from random import Random

from solver.methods.crew.branching import Diver, choices_in
from solver.methods.crew.flow import Flow
from solver.methods.crew.labels import NONE
from solver.methods.crew.model import Model
from solver.methods.crew.relaxation import Generator
from solver.methods.crew.rows import Name
from solver.methods.crew.settings import CrewSettings
from solver.mip.diving import Decision
from solver.stopping.budget import Budget


def warm_start(
    model: Model, generator: Generator, settings: CrewSettings, budget: Budget, random: Random
) -> list[Decision[Name]]:
    """Returns the cancellations, delays and routes of an integer flow, if one was found."""
    if not model.routes.fleet:
        return []
    flow = Flow(model)
    if (value := flow.solve((), budget)) == inf:
        return []
    generator.centre_on(flow.prices())
    model.master.add(model.with_copies(flow.columns()))
    if not settings.is_thorough:
        return []
    choices = _integer_choices(flow, value, settings, budget.share(settings.flow_share), random)
    if not choices or flow.solve(choices, budget) == inf:
        return []
    columns = flow.columns()
    nodes = {model.network.nodes[name.owner].key: name.owner for name, *_ in choices if name.kind == "copy"}
    network = model.network
    duties = model.duties.present(
        lambda k: nodes.get(k, NONE) if k in network.open else network.present_node(k)
    )
    model.master.add(model.with_copies(columns + duties))
    return choices + [Decision(column.name) for column in columns if column.name.kind == "route"]


def _integer_choices(
    flow: Flow, relaxed: float, settings: CrewSettings, budget: Budget, random: Random
) -> list[Decision[Name]]:
    dived = Diver(flow, 0.0, settings, random).dive(budget)
    if dived is None:
        return []
    choices = choices_in(dived.values)
    if dived.cost - relaxed <= settings.flow_dive_gap * abs(relaxed):
        return choices
    return flow.solve_integer(choices, budget, settings.flow_mip_gap) or choices
