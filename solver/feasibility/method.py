"""The method: repair greedily, let the MIP decide what that leaves in conflict, and repeat."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.budget import Budget, OutOfTime
from solver.feasibility.board import Board
from solver.feasibility.explain import explain, out_of_time
from solver.feasibility.frozen import frozen_conflict
from solver.feasibility.neighbourhood import Impasse, Neighbourhood
from solver.feasibility.network import Network
from solver.feasibility.repair import improve, keep_timetable, repair
from solver.feasibility.wording import counted
from solver.model.flights import Flight
from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.result import Conflict
from solver.model.situation import Situation

ADVICE_SECONDS = 5.0
"""For finding a conflict's cause, and again for trying the ``plain`` reading."""


@dataclass(frozen=True, slots=True)
class Routing:
    flights: tuple[Flight, ...]
    """A line for every scheduled flight, cancelled ones as planned but with no aircraft, then the ferries."""
    note: str
    """What the repair and the MIP did."""


def find_routes(
    situation: Situation,
    options: Options,
    deadline: float,
    should_stop: Callable[[], bool],
    start: Plan | None = None,
) -> Routing | Conflict:
    """Routes that keep every rule on flights and aircraft, as soon as there are any, or why there are none.

    Stage 1 of Mansi et al., "Disruptions in the airline industry: math-heuristics for re-assigning
    aircraft and passengers simultaneously". ``deadline`` is on the clock of ``time.monotonic``.
    It and ``should_stop`` bind the MIP alone: the greedy repair is quick, and always runs to its end.
    """
    budget = Budget(deadline, should_stop)
    network = Network(situation, options.prices)
    frozen = frozen_conflict(network)
    outcome = frozen or _route(network, options, budget)
    if isinstance(outcome, Routing):
        return outcome
    verdict = "No valid plan exists." if outcome.proved else "No valid plan was found, though one may exist."
    advice = _advice(situation, options, budget, frozen is not None)
    return replace(outcome, message=f"{verdict} {outcome.message} {advice}".strip(), plain_helps=bool(advice))


def _route(network: Network, options: Options, budget: Budget) -> Routing | Conflict:
    board = Board(network)
    broken = keep_timetable(board)
    stuck = repair(board, broken)
    mended = len(broken) - len(stuck)
    neighbourhood = Neighbourhood(board, budget, options.seed)
    try:
        # An aircraft in the neighbourhood is never stuck again, so this ends.
        while stuck:
            stuck = repair(board, neighbourhood.settle(stuck))
    except Impasse as impasse:
        return explain(network, impasse, budget.at_most(ADVICE_SECONDS))
    except OutOfTime:
        return out_of_time(network, neighbourhood.unrouted, stopped=budget.should_stop())
    for tail in neighbourhood.pool:
        improve(board, tail)
    return Routing(board.flights(), _note(board, mended, neighbourhood))


def _advice(situation: Situation, options: Options, budget: Budget, only_frozen: bool) -> str:
    """Tries the ``plain`` reading, so as to offer it only where it helps."""
    if situation.reading == "plain":
        return ""
    network = Network(replace(situation, reading="plain"), options.prices)
    outcome = _route(network, options, budget.at_most(ADVICE_SECONDS))
    if isinstance(outcome, Routing):
        return "The plain reading of the rules (--rules plain) has a valid plan."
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
