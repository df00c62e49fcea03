"""The method: repair greedily, let the MIP decide what that leaves in conflict, and repeat."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from solver.methods.feasibility.board import Board
from solver.methods.feasibility.explain import explain, out_of_time
from solver.methods.feasibility.frozen import frozen_conflict
from solver.methods.feasibility.lines import Routing
from solver.methods.feasibility.neighbourhood import Impasse, Neighbourhood
from solver.methods.feasibility.network import Network
from solver.methods.feasibility.pins import conflicts
from solver.methods.feasibility.pins.terms import Terms
from solver.methods.feasibility.repair import improve, keep_timetable, repair
from solver.model.options import Options, Prices
from solver.model.pins import MostChanges
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation
from solver.problem.money import prohibitive_price
from solver.rules import check_flights
from solver.rules.wording import counted
from solver.stopping.budget import Budget, OutOfTime

ADVICE_SECONDS = 5.0
"""For finding a conflict's cause, and again for trying the ``plain`` reading."""

_GUIDED_SHARE = 0.3
"""Of the time, for a MIP that follows the pins or a plan, and so can prove nothing."""


def find_routes(
    situation: Situation,
    options: Options,
    deadline: float,
    should_stop: Callable[[], bool],
    start: Plan | None = None,
) -> Routing | Conflict:
    """Routes that keep the pins and every rule on flights and aircraft, or why there are none.

    Stage 1 of Mansi et al., "Disruptions in the airline industry: math-heuristics for re-assigning
    aircraft and passengers simultaneously". ``deadline`` is on the clock of ``time.monotonic``.
    It and ``should_stop`` do not bind the greedy repair, which is quick and always runs to its end.
    ``start`` need not be valid. If its flights are, they come back as they are.
    """
    if start is not None and _is_valid(situation, start):
        return Routing(start.flights, "The plan to start from needed no repair.")
    budget, routings = Budget(deadline, should_stop), partial(_routings, options, start)
    if situation.pins:
        return conflicts.keep_pins(situation, options, budget, routings)
    return next(routings(situation, budget))


def _is_valid(situation: Situation, plan: Plan) -> bool:
    """The checker needs trips to judge a protected booking, where here its flights are enough."""
    return not (check_flights(situation, plan.flights) or Terms(situation).faults(plan.flown))


def _routings(
    options: Options, start: Plan | None, situation: Situation, budget: Budget
) -> Iterator[Routing | Conflict]:
    """Routings that keep the rules and perhaps the pins, the likeliest first; or what bars every one."""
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
    """Returns prices at which the number of changes matters more than their cost."""
    price = prohibitive_price(situation.instance, options.prices) / 10
    return Prices(cancel=price, create=price, swap=price, retime=price)


def _guided(network: Network, options: Options, budget: Budget) -> Routing | None:
    board = Board(network)
    with suppress(Impasse, OutOfTime):
        return _route(board, Neighbourhood(board, budget.share(_GUIDED_SHARE), options.seed))
    return None


def _explained(network: Network, options: Options, budget: Budget) -> Routing | Conflict:
    board = Board(network)
    neighbourhood = Neighbourhood(board, budget, options.seed)
    try:
        return _route(board, neighbourhood)
    except Impasse as impasse:
        conflict = explain(network, impasse, budget.at_most(ADVICE_SECONDS))
        # The proofs take every flight at its planned speed.
        return replace(conflict, proved=False) if network.instance.cruise else conflict
    except OutOfTime:
        return out_of_time(network, neighbourhood.unrouted, stopped=budget.should_stop())


def _route(board: Board, neighbourhood: Neighbourhood) -> Routing:
    broken = keep_timetable(board)
    stuck = repair(board, broken)
    mended = len(broken) - len(stuck)
    # An aircraft in the neighbourhood is never stuck again, so this ends.
    while stuck:
        stuck = repair(board, neighbourhood.settle(stuck))
    for tail in neighbourhood.pool:
        improve(board, tail)
    return Routing(board.flights(), _note(board, mended, neighbourhood))


def _with_advice(
    conflict: Conflict, situation: Situation, options: Options, budget: Budget, only_frozen: bool = False
) -> Conflict:
    verdict = "No valid plan exists." if conflict.proved else "No valid plan was found, though one may exist."
    advice = _advice(situation, options, budget, only_frozen)
    return replace(
        conflict, message=f"{verdict} {conflict.message} {advice}".strip(), plain_helps=bool(advice)
    )


def _advice(situation: Situation, options: Options, budget: Budget, only_frozen: bool) -> str:
    """Tries the ``plain`` reading, so as to offer it only where it helps."""
    if situation.reading == "plain":
        return ""
    network = Network(replace(situation, reading="plain"), options.prices)
    outcome = _explained(network, options, budget.at_most(ADVICE_SECONDS))
    if isinstance(outcome, Routing):
        aside = ", the pins aside" if situation.pins else ""
        return f"The plain reading of the rules (--rules plain) has a valid plan{aside}."
    if only_frozen:
        remains = f", but there another conflict remains. {outcome.message}" if outcome.proved else "."
        return f"The plain reading of the rules (--rules plain) lifts this{remains}"
    return ""


def _note(board: Board, mended: int, neighbourhood: Neighbourhood) -> str:
    if not neighbourhood.pool:
        repaired = f"The greedy repair mended {counted(mended, 'route')}" if mended else "No route was broken"
        return f"{repaired}; the MIP was not needed."
    moves = [move for route in board.routes.values() for move in route]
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
