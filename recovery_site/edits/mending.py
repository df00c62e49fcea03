"""The pins that hold edits during a mend. If the run ends with no plan, they turn back into edits."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError

from recovery_site.edits.drafting import editor_of
from recovery_site.pins.created import fit_to_scenario
from recovery_site.pins.keeping import KeptPin, add_pins
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import situation_of, solution_of
from recovery_site.scenarios.moving_on import moved_on
from solver.control import EditedRoutes, edit_from_dict, pins_for
from solver.model import Pin

Contents = Sequence[dict[str, Any]]


def pins_of_edits(plan: Plan, contents: Contents) -> dict[Pin, list[KeptPin]]:
    """Returns the pins that hold the edits, each with the earlier pins that added its flight.

    Raises ``ValidationError`` if an edit cannot be applied.
    """
    scenario, solution = plan.scenario, solution_of(plan)
    situation = situation_of(scenario, moved_on(plan.snapshot, scenario.snapshot()))
    edits = [edit_from_dict(content) for content in contents]
    try:
        still_flown = EditedRoutes(situation, solution, edits).decided
    except ValueError as refusal:
        raise ValidationError(str(refusal)) from refusal
    dropped = [line for key, line in solution.flown.items() if key not in still_flown]
    return fit_to_scenario(plan, pins_for(situation, solution, edits), dropped)


def pin_edits(plan: Plan, contents: Contents) -> dict[str, Any]:
    """Adds the pins to the scenario, and returns what the run must keep in ``pinned`` to take them back."""
    new = pins_of_edits(plan, contents)
    added = add_pins(plan.scenario, list(new), new)
    removed = {old.id: old.content for kept in added for old in kept.removed}
    return {
        "added": [kept.id for kept in added],
        "removed": list(removed.values()),
        "author": editor_of(plan),
    }
