"""The checker and the cost, in plain Python. They share no code with the search, and have the last word."""

from solver.model.default_prices import default_amounts
from solver.rules.changes import ChangeKind, Changes, change_kinds, change_prices, count_changes
from solver.rules.checker import Rule, charges, check, check_flights, check_plan
from solver.rules.context import CheckContext, airports
from solver.rules.cost import (
    COMPONENTS,
    EXTRA_COMPONENTS,
    Charge,
    Cost,
    component_weight,
    rounded_to_total,
    weighted_lines,
)
from solver.rules.findings import Violation
from solver.rules.objective import Objective, Part, objective
from solver.rules.outages import outages as outage_findings
from solver.rules.passenger_cost import Outcome, trip_outcomes
from solver.rules.pin_wording import describe_pin
from solver.rules.report import Report
from solver.rules.round_trips import TurningPoint, broken_round_trips, turning_point
from solver.rules.routes import ground_times, route_continuity, route_starts
from solver.rules.slots import airport_capacity
from solver.rules.wording import counted

__all__ = [
    "COMPONENTS",
    "EXTRA_COMPONENTS",
    "ChangeKind",
    "Changes",
    "Charge",
    "CheckContext",
    "Cost",
    "Objective",
    "Outcome",
    "Part",
    "Report",
    "Rule",
    "TurningPoint",
    "Violation",
    "airport_capacity",
    "airports",
    "broken_round_trips",
    "change_kinds",
    "change_prices",
    "charges",
    "check",
    "check_flights",
    "check_plan",
    "component_weight",
    "count_changes",
    "counted",
    "default_amounts",
    "describe_pin",
    "ground_times",
    "objective",
    "outage_findings",
    "rounded_to_total",
    "route_continuity",
    "route_starts",
    "trip_outcomes",
    "turning_point",
    "weighted_lines",
]
