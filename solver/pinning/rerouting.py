"""New routes for a few aircraft that break as few pins as can be, and cost little."""

from collections.abc import Sequence
from dataclasses import replace

from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, IntVar, LinearExpr

from solver.budget import Budget
from solver.feasibility.lines import plan_lines
from solver.feasibility.network import AS_BAD_AS_CANCELLING, Network
from solver.model.clock import started_hours
from solver.model.flights import Flight
from solver.pinning import sat
from solver.pinning.binding import bind, changes
from solver.pinning.program import Choice, Program
from solver.pinning.scope import Scope
from solver.pinning.terms import Terms

_CHANGE_TOO_MANY = 10**7
_BROKEN_TERM = 100 * _CHANGE_TOO_MANY
_DEAREST = _CHANGE_TOO_MANY // 10
"""No flight counts for more, so that no cost outweighs a pin."""


def reroute(
    network: Network, terms: Terms, scope: Scope, budget: Budget, effort: float, seed: int
) -> tuple[Flight, ...] | None:
    """The lines of the whole plan, or None if the effort was too little."""
    program, literals = Program(network, scope), []
    program.close_routes()

    def holds(_place: int) -> IntVar:
        literals.append(program.model.new_bool_var(""))
        return literals[-1]

    bind(program, terms, holds)
    made = [changes(program, choice) for choice in program.choices]
    cost = sum(_cost(program, choice, kinds) for choice, kinds in zip(program.choices, made, strict=True))
    excess = _excess(program, terms, made)
    program.model.minimize(cost + _CHANGE_TOO_MANY * excess - _BROKEN_TERM * sum(literals))
    _hint(program)
    status, solver = sat.run(program.model, budget, effort, seed)
    if status not in (OPTIMAL, FEASIBLE):
        return None
    lines = [
        replace(
            choice.flight,
            departure=solver.value(choice.departure),
            arrival=solver.value(choice.arrival),
            aircraft=name,
        )
        for choice in program.choices
        for name, is_on in choice.on.items()
        if solver.value(is_on)
    ]
    return plan_lines(network.situation, [*scope.fixed.values(), *lines])


def _cost(program: Program, choice: Choice, kinds: dict[str, LinearExpr]) -> LinearExpr:
    """The estimates of the greedy repair."""
    network, flight, node = program.network, choice.flight, choice.node
    worth = min(_DEAREST, network.worth[flight.key])
    cost = sum(round(min(_DEAREST, getattr(network.prices, kind))) * made for kind, made in kinds.items())
    if flight.key not in network.instance.rotations:
        hourly = max((program.tails[name].aircraft.hourly_cost for name in choice.on), default=0.0)
        cost += (1 + round(min(_DEAREST, started_hours(flight.duration) * hourly))) * choice.flies
    elif not worth:
        worth = 1.0
    per_minute = 1 + round(worth / AS_BAD_AS_CANCELLING)
    return cost - round(worth) * choice.flies + per_minute * (choice.departure - node.earliest)


def _excess(program: Program, terms: Terms, made: Sequence[dict[str, LinearExpr]]) -> IntVar | int:
    if not terms.most_changes:
        return 0
    scope, inside = program.scope, {choice.flight.key for choice in program.choices}
    keys = {*terms.situation.standings, *scope.fixed} - inside
    outside = sum(terms.changes(key, scope.fixed.get(key)) for key in keys)
    total = outside + sum(change for kinds in made for change in kinds.values())
    excess = program.model.new_int_var(0, outside + 2 * len(made), "")
    program.model.add(excess >= total - min(terms.most_changes.values()))
    return excess


def _hint(program: Program) -> None:
    """The routes as they are."""
    model, held = program.model, program.scope.held
    for choice in program.choices:
        line = held.get(choice.flight.key)
        model.add_hint(choice.departure, line.departure if line else choice.node.earliest)
        for name, is_on in choice.on.items():
            model.add_hint(is_on, line is not None and line.aircraft == name)
