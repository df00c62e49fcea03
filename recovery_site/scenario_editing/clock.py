"""Sets and resets a scenario's clock and its plan being flown."""

from django.core.exceptions import ValidationError

from recovery_site.instances import display
from recovery_site.pins.created import renumber_added_flights
from recovery_site.pins.keeping import drop_pins_on
from recovery_site.plans.labels import label_plan
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import solution_of
from recovery_site.scenario_editing.past import keeping_the_past
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import snapshot_now
from recovery_site.scenarios.wording import show_period
from solver.model import HOUR, FlightKey, Moment


def set_clock(scenario: Scenario, parent: Plan, now: Moment, correct_past: bool = False) -> None:
    """Sets the clock and the plan being flown, which becomes the chosen one.

    Later runs keep departed flights as ``parent`` flew them.
    """
    with keeping_the_past(scenario, correct_past):
        _check(scenario, parent, now)
        _fly(scenario, parent, now)
        label_plan(parent, chosen=True)


def reset_clock(scenario: Scenario, correct_past: bool = False) -> None:
    """Moves the clock back to the start of the window, so that changes count against the timetable."""
    with keeping_the_past(scenario, correct_past):
        _fly(scenario, None, None)


def suggested_clock(scenario: Scenario) -> Moment:
    return min((scenario.clock // HOUR + 1) * HOUR, scenario.window_end - 1)


def _fly(scenario: Scenario, parent: Plan | None, now: Moment | None) -> None:
    drop_pins_on(scenario, _created_flights_lost(scenario, parent))
    scenario.parent, scenario.now = parent, now
    scenario.save(update_fields=["parent", "now"])
    renumber_added_flights(scenario)


def _created_flights_lost(scenario: Scenario, parent: Plan | None) -> list[FlightKey]:
    """Returns the created flights of the plan flown so far that the new plan lacks.

    The new plan may use their numbers for other flights.
    """
    if scenario.parent is None:
        return []
    scheduled, flown = scenario.airline().rotations, solution_of(parent).flown if parent else {}
    return [
        key
        for key, old in solution_of(scenario.parent).flown.items()
        if key not in scheduled
        and not ((new := flown.get(key)) and (new.origin, new.destination) == (old.origin, old.destination))
    ]


def _check(scenario: Scenario, parent: Plan, now: Moment) -> None:
    if not parent.valid:
        raise ValidationError({"plan": f"Plan {parent.number} breaks a rule, so it cannot be flown."})
    if not scenario.window_start <= now < scenario.window_end:
        raise ValidationError({"now": f"This lies outside the window, {show_period(*scenario.window)}."})
    made_at = snapshot_now(parent.snapshot)
    if made_at is not None and now < made_at:
        when = display.of(scenario.airline()).time(made_at)
        too_early = f"Plan {parent.number} was made at {when}. The clock cannot go back."
        raise ValidationError({"now": too_early})
