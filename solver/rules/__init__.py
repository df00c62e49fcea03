"""The checker and the cost, in plain Python. They share no code with the search, and have the last word."""

from solver.rules.changes import ChangeKind, Changes, change_kinds, change_prices
from solver.rules.checker import charges, check, check_flights, check_plan
from solver.rules.cost import COMPONENTS, Charge, Cost, component_weight
from solver.rules.findings import Violation
from solver.rules.objective import objective
from solver.rules.passenger_cost import Outcome, trip_outcomes
from solver.rules.report import Report
from solver.rules.round_trips import TurningPoint, broken_round_trips, turning_point

__all__ = [
    "COMPONENTS",
    "ChangeKind",
    "Changes",
    "Charge",
    "Cost",
    "Outcome",
    "Report",
    "TurningPoint",
    "Violation",
    "broken_round_trips",
    "change_kinds",
    "change_prices",
    "charges",
    "check",
    "check_flights",
    "check_plan",
    "component_weight",
    "objective",
    "trip_outcomes",
    "turning_point",
]
