"""The controller's tools: the damage, edits, reasons, decisions, actions and alternatives.

The names here are those that the site and the command use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solver.control.action import CREW, PASSENGERS, Action
from solver.control.actions import action_list
from solver.control.damage import Damage, Hit, MissedConnection
from solver.control.damage import damage as find_damage
from solver.control.decisions import Decision, explain
from solver.control.decisions import decisions as find_decisions
from solver.control.edited_routes import EditedRoutes
from solver.control.edits import (
    Add,
    Cancel,
    Edit,
    Edited,
    Restore,
    Retime,
    Swap,
    apply_edits,
    edit_as_dict,
    edit_from_dict,
    exchange_pins,
    pins_for,
)
from solver.control.judging import beyond_longest_delay
from solver.control.pin_checks import clashes
from solver.control.reasons import Reason
from solver.control.reasons import reasons as find_reasons
from solver.control.rebookings import Rebooking
from solver.control.steps import Step, steps_of

if TYPE_CHECKING:
    from solver.control.alternatives import alternatives as find_alternatives
    from solver.control.alternatives import preferred
    from solver.control.what_if import what_if_not
    from solver.engine.solving import prepare

__all__ = [
    "CREW",
    "PASSENGERS",
    "Action",
    "Add",
    "Cancel",
    "Damage",
    "Decision",
    "Edit",
    "Edited",
    "EditedRoutes",
    "Hit",
    "MissedConnection",
    "Reason",
    "Rebooking",
    "Restore",
    "Retime",
    "Step",
    "Swap",
    "action_list",
    "apply_edits",
    "beyond_longest_delay",
    "clashes",
    "edit_as_dict",
    "edit_from_dict",
    "exchange_pins",
    "explain",
    "find_alternatives",
    "find_damage",
    "find_decisions",
    "find_reasons",
    "pins_for",
    "preferred",
    "prepare",
    "steps_of",
    "what_if_not",
]


_LOADED_ON_USE = {
    "find_alternatives": ("solver.control.alternatives", "alternatives"),
    "preferred": ("solver.control.alternatives", "preferred"),
    "prepare": ("solver.engine.solving", "prepare"),
    "what_if_not": ("solver.control.what_if", "what_if_not"),
}


def __getattr__(name: str) -> Any:
    """Loads the functions that need the search on first use, so that a web request does not load Numba."""
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module, function = _LOADED_ON_USE[name]
    return getattr(import_module(module), function)
