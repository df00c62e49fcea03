"""Finds new routes for a few aircraft that break as few pins as possible, and cost little."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ortools.sat.python.cp_model import IntVar, LinearExpr

from solver.methods.feasibility.network import Network
from solver.methods.feasibility.pin_terms import PinTerms
from solver.methods.feasibility.sat_model import Choice, RoutingProgram
from solver.methods.feasibility.sat_pins import bind, changes
from solver.methods.feasibility.sat_scope import Scope
from solver.methods.feasibility.sat_solving import Objectives
from solver.methods.feasibility.settings import SETTINGS
from solver.model.flights import Flight
from solver.problem.lines import plan_lines, with_frozen
from solver.stopping.budget import Budget

_DEAREST = 10**7
"""The limit on any price, which keeps sums within CP-SAT's whole numbers."""


def reroute(
    network: Network,
    terms: PinTerms,
    scope: Scope,
    is_gain: Callable[[tuple[Flight, ...]], bool],
    budget: Budget,
    effort: float,
    seed: int,
) -> tuple[Flight, ...] | None:
    """Return the lines of the whole plan, or None if none were found that are a gain.

    The objectives are minimised one after another, since with a weighted sum the search would creep along by
    the minute.
    """
    program, literals = RoutingProgram(network, scope), []
    model = program.model
    program.close_routes()

    def holds(_place: int) -> IntVar:
        literals.append(model.new_bool_var(""))
        return literals[-1]

    bind(program, terms, holds)
    made = [changes(program, choice) for choice in program.choices]
    excess = _excess(program, terms, made) if terms.most_changes else None
    _hint(program)
    objectives = Objectives(model, budget, seed)
    if not objectives.minimise(len(literals) - sum(literals), effort):
        return None
    if excess is not None:
        objectives.minimise(excess, effort)
    if not is_gain(_lines(program, objectives)):
        return None
    costs = (_cost(program, choice, kinds) for choice, kinds in zip(program.choices, made, strict=True))
    objectives.minimise(sum(costs), SETTINGS.effort_for_cost)
    objectives.settle(link.is_taken for link in program.links)
    objectives.minimise(
        sum(choice.departure - choice.node.earliest for choice in program.choices), SETTINGS.effort_for_cost
    )
    return _lines(program, objectives)


def _lines(program: RoutingProgram, objectives: Objectives) -> tuple[Flight, ...]:
    lines = [
        replace(
            choice.flight,
            departure=objectives.value(choice.departure),
            arrival=objectives.value(choice.arrival),
            aircraft=name,
        )
        for choice in program.choices
        for name, is_on in choice.on.items()
        if objectives.value(is_on)
    ]
    situation = program.network.situation
    return plan_lines(situation, with_frozen(situation, [*program.scope.fixed.values(), *lines]))


def _cost(program: RoutingProgram, choice: Choice, kinds: dict[str, LinearExpr]) -> LinearExpr:
    """Return the prices of the flight's changes, less what flying it is worth. No change is free."""
    network, flight = program.network, choice.flight
    gain = network.worth[flight.key]
    if flight.key not in network.instance.rotations:
        hourly = max((program.tails[name].aircraft.hourly_cost for name in choice.on), default=0.0)
        gain -= network.instance.charged_hours(flight.duration) * hourly
    prices = (_whole(1 + getattr(network.prices, kind) / network.unit) * made for kind, made in kinds.items())
    return sum(prices) - _whole(gain / network.unit) * choice.flies


def _whole(amount: float) -> int:
    return round(max(-_DEAREST, min(_DEAREST, amount)))


def _excess(program: RoutingProgram, terms: PinTerms, made: Sequence[dict[str, LinearExpr]]) -> IntVar:
    scope, inside = program.scope, {choice.flight.key for choice in program.choices}
    keys = {*terms.situation.statuses, *scope.fixed} - inside
    outside = sum(terms.changes(key, scope.fixed.get(key)) for key in keys)
    total = outside + sum(change for kinds in made for change in kinds.values())
    excess = program.model.new_int_var(0, outside + 2 * len(made), "")
    program.model.add(excess >= total - min(terms.most_changes.values()))
    return excess


def _hint(program: RoutingProgram) -> None:
    """Hint the routes as they are."""
    model, held = program.model, program.scope.held
    for choice in program.choices:
        line = held.get(choice.flight.key)
        model.add_hint(choice.departure, line.departure if line else choice.node.earliest)
        for name, is_on in choice.on.items():
            model.add_hint(is_on, line is not None and line.aircraft == name)
