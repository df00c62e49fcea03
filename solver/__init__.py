"""Airline disruption recovery for ROADEF 2009 instances.

The names here are the library's whole public interface; the modules below it are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solver.formats import InputError, read_instance, read_plan, write_instance, write_plan
from solver.formats.pins import read_pins
from solver.model.instance import Instance
from solver.model.options import Options, Prices
from solver.model.plan import Plan
from solver.model.result import Progress, Result
from solver.rules import Report, check

if TYPE_CHECKING:
    from solver.engine.solving import solve

__all__ = [
    "InputError",
    "Instance",
    "Options",
    "Plan",
    "Prices",
    "Progress",
    "Report",
    "Result",
    "check",
    "read_instance",
    "read_pins",
    "read_plan",
    "solve",
    "write_instance",
    "write_plan",
]


def __getattr__(name: str) -> Any:
    """Numba and HiGHS take a second to load, which reading and checking files need not wait for."""
    if name == "solve":
        return import_module("solver.engine.solving").solve
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
