"""Repairs the routes greedily, lets the MIP decide what that leaves in conflict, and repeats."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from solver.methods.feasibility.assignment import RouteAssignment
from solver.methods.feasibility.explain import explain, out_of_time
from solver.methods.feasibility.frozen import frozen_conflict
from solver.methods.feasibility.neighbourhood import Neighbourhood, Unroutable
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.pin_conflicts import keep_pins
from solver.methods.feasibility.pin_terms import PinTerms
from solver.methods.feasibility.repair import improve, keep_timetable, repair
from solver.methods.feasibility.result import Routing
from solver.methods.feasibility.settings import SETTINGS
from solver.model.options import Options, Prices
from solver.model.pins import MostChanges
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.problem.money import prohibitive_price
from solver.rules import check_flights
from solver.rules.wording import counted
from solver.stopping.budget import Budget, OutOfTime


def find_routes(
    situation: Situation,
    options: Options,
    deadline: float,
    should_stop: Callable[[], bool],
    start: Plan | None = None,
) -> Routing | Conflict:
    """Return routes that keep the pins and every rule on flights and aircraft, or why there are none.

    This is stage 1 of Mansi et al., "Disruptions in the airline industry: math-heuristics for re-assigning
    aircraft and passengers simultaneously".

    ``options`` gives the prices and the seed. The search ends at ``deadline``, on the clock of
    ``time.monotonic``, or when ``should_stop`` returns true, but the quick greedy repair always runs to its
    end. ``start`` is a plan to stay close to. It need not be valid; if its flights are, they come back as
    they are.
    """
    if start is not None and _is_valid(situation, start):
        return Routing(start.flights, "The plan to start from needed no repair.")
    budget, routings = Budget(deadline, should_stop), partial(_routings, options, start)
    if situation.pins:
        return keep_pins(situation, options, budget, routings)
    return next(routings(situation, budget))


def _is_valid(situation: Situation, plan: Plan) -> bool:
    """Says whether the plan's flights keep the rules and the pins. Protected bookings need no trips here."""
    return not (check_flights(situation, plan.flights) or PinTerms(situation).faults(plan.flown))


def _routings(
    options: Options, start: Plan | None, situation: Situation, budget: Budget
) -> Iterator[Routing | Conflict]:
    """Yield valid routings, the likeliest to keep the pins first, or the conflict that bars them all."""
    is_guided = start is not None or situation.has_moved_on or bool(situation.pins)
    network = Network(situation, options.prices, start, is_guided)
    if frozen := frozen_conflict(network):
        yield _with_advice(frozen, situation, options, budget, only_frozen=True)
        return
    if is_guided and (routing := _guided(network, options, budget)):
        yield routing
    else:
        outcome = _explained(Network(situation, options.prices) if is_guided else network, options, budget)
        yield outcome if isinstance(outcome, Routing) else _with_advice(outcome, situation, options, budget)
    if any(isinstance(pin, MostChanges) for pin in situation.pins) and (
        routing := _guided(Network(situation, _by_count(situation, options), is_guided=True), options, budget)
    ):
        yield routing


def _by_count(situation: Situation, options: Options) -> Prices:
    """Return prices at which the number of changes matters more than their cost."""
    price = prohibitive_price(situation.instance, options.prices) / 10
    return Prices(cancel=price, create=price, swap=price, retime=price)


def _guided(network: Network, options: Options, budget: Budget) -> Routing | None:
    assignment = RouteAssignment(network)
    with suppress(Unroutable, OutOfTime):
        return _route(
            assignment, Neighbourhood(assignment, budget.share(SETTINGS.guided_share), options.seed)
        )
    return None


def _explained(network: Network, options: Options, budget: Budget) -> Routing | Conflict:
    assignment = RouteAssignment(network)
    neighbourhood = Neighbourhood(assignment, budget, options.seed)
    try:
        return _route(assignment, neighbourhood)
    except Unroutable as failure:
        conflict = explain(network, failure, budget.at_most(SETTINGS.advice_seconds))
        # The proofs take every flight at its planned speed.
        return replace(conflict, proved=False) if network.instance.cruise else conflict
    except OutOfTime:
        return out_of_time(network, neighbourhood.unrouted, stopped=budget.should_stop())


def _route(assignment: RouteAssignment, neighbourhood: Neighbourhood) -> Routing:
    broken = keep_timetable(assignment)
    stuck = repair(assignment, broken)
    mended = len(broken) - len(stuck)
    # An aircraft in the neighbourhood is never stuck again, so this ends.
    while stuck:
        stuck = repair(assignment, neighbourhood.settle(stuck))
    for tail in neighbourhood.pool:
        improve(assignment, tail)
    return Routing(assignment.flights(), _note(assignment, mended, neighbourhood))


def _with_advice(
    conflict: Conflict, situation: Situation, options: Options, budget: Budget, only_frozen: bool = False
) -> Conflict:
    verdict = "No valid plan exists." if conflict.proved else "No valid plan was found, though one may exist."
    advice = _advice(situation, options, budget, only_frozen)
    return replace(
        conflict, message=f"{verdict} {conflict.message} {advice}".strip(), plain_helps=bool(advice)
    )


def _advice(situation: Situation, options: Options, budget: Budget, only_frozen: bool) -> str:
    """Try the ``plain`` rule set, so as to suggest it only where it helps."""
    if situation.reading == "plain":
        return ""
    network = Network(replace(situation, reading="plain"), options.prices)
    outcome = _explained(network, options, budget.at_most(SETTINGS.advice_seconds))
    if isinstance(outcome, Routing):
        aside = ", the pins aside" if situation.pins else ""
        return f"The plain rule set (--rules plain) has a valid plan{aside}."
    if only_frozen:
        remains = f", but there another conflict remains. {outcome.message}" if outcome.proved else "."
        return f"The plain rule set (--rules plain) lifts this{remains}"
    return ""


def _note(assignment: RouteAssignment, mended: int, neighbourhood: Neighbourhood) -> str:
    if not neighbourhood.pool:
        repaired = f"The greedy repair mended {counted(mended, 'route')}" if mended else "No route was broken"
        return f"{repaired}; the MIP was not needed."
    moves = [move for route in assignment.routes.values() for move in route]
    ferries = sum(move.candidate.scheduled is None for move in moves)
    swaps = sum(
        bool(move.candidate.scheduled and move.candidate.scheduled.aircraft != move.aircraft)
        for move in moves
    )
    routes = sum(map(len, neighbourhood.pool.values()))
    return (
        f"The greedy repair mended {counted(mended, 'route')}. "
        f"The MIP routed {len(neighbourhood.pool)} aircraft "
        f"from {counted(routes, 'candidate route')} in {counted(neighbourhood.solves, 'solve')}, "
        f"with {counted(ferries, 'ferry flight')} and {counted(swaps, 'swapped flight')}."
    )
