"""Airline disruption recovery for an airline's own day or a ROADEF 2009 instance.

The names here are the library's whole public interface; the modules below it are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solver.formats import InputError, read_instance, read_plan, write_instance, write_plan
from solver.formats.pins import read_pins
from solver.model.crew import CrewLeg, Duty
from solver.model.duty_rules import with_duty_rules
from solver.model.flights import Flight, FlightKey, Leg
from solver.model.instance import Instance
from solver.model.maintenance import PlannedVisit
from solver.model.options import Options, Prices
from solver.model.plan import Plan, Trip
from solver.model.result import Progress, Result
from solver.rules import Report, check

if TYPE_CHECKING:
    from solver.analysis.notebook import cost_curve, gantt, tables
    from solver.engine.solving import solve

__all__ = [
    "CrewLeg",
    "Duty",
    "Flight",
    "FlightKey",
    "InputError",
    "Instance",
    "Leg",
    "Options",
    "Plan",
    "PlannedVisit",
    "Prices",
    "Progress",
    "Report",
    "Result",
    "Trip",
    "check",
    "cost_curve",
    "gantt",
    "read_instance",
    "read_pins",
    "read_plan",
    "solve",
    "tables",
    "with_duty_rules",
    "write_instance",
    "write_plan",
]


def __getattr__(name: str) -> Any:
    """Loads the search and the charts on first use, so that reading and checking files starts quickly."""
    if name == "solve":
        return import_module("solver.engine.solving").solve
    if name in ("cost_curve", "gantt", "tables"):
        return getattr(import_module("solver.analysis.notebook"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
