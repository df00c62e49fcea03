"""The paper's method alone, on one synthetic schedule."""

import time
from dataclasses import replace
from typing import NamedTuple

from solver.budget import Budget
from solver.feasibility import Routing, find_routes
from solver.maintenance.board import Board
from solver.maintenance.repair import repair, solve_together
from solver.maintenance.settings import POLICIES, Settings
from solver.model.instance import Instance
from solver.model.options import Options
from solver.model.pins import NoCreatedFlights
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules import check_plan
from solver.stages import seated


class Measure(NamedTuple):
    seconds: float
    objective: float
    bound: float
    gap: float
    cancelled: int
    delay: int
    visits: int
    valid: bool


def measure(instance: Instance, variant: str | None, time_limit: float) -> Measure:
    """The time is from the instance to whole routes. As in the paper, no flight is created."""
    options, settings = Options(rules="plain", threads=1), Settings(threshold=POLICIES[variant])
    began = time.monotonic()
    budget = Budget(began + time_limit, lambda: False)
    situation = Situation(instance, options.rules, (NoCreatedFlights(),))
    bare = replace(situation, instance=replace(instance, maintenance=None))
    routing = find_routes(bare, options, budget.deadline, budget.should_stop)
    assert isinstance(routing, Routing), "these schedules have no frozen flight and no fixed visit"
    board = Board(situation, options, Plan(routing.flights, ()))
    repair(board, settings, budget)
    solution = solve_together(board, board.planes, settings, budget)
    seconds = time.monotonic() - began
    plan = seated(situation, options, board.plan())
    report = check_plan(situation, plan)
    delay = sum(flight.departure - instance.schedule[key].departure for key, flight in plan.flown.items())
    return Measure(
        seconds,
        solution.objective,
        solution.bound,
        solution.gap,
        report.changes.cancelled,
        delay,
        len(plan.visits),
        report.valid,
    )
