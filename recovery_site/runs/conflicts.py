"""The pins that a failed run names, and those that a question leaves out."""

from typing import NamedTuple

from recovery_site.instances import display
from recovery_site.pins.keeping import pins_of
from recovery_site.runs.models import Run
from recovery_site.scenarios.stored_pins import read_pins
from solver.rules import describe_pin


class BlamedPin(NamedTuple):
    id: int | None
    """None if the scenario does not have it: it has been removed, or it is the run's own edit or question."""
    description: str
    is_edit: bool = False
    """Whether the pin held one of the edits that were being mended."""


def blamed_pins(run: Run) -> list[BlamedPin]:
    """Returns the pins behind a failed run: a set proved to conflict, or else those that were in the way."""
    places = (run.conflict or {}).get("pins", ())
    if not places:
        return []
    given = read_pins(run.snapshot.get("pins", ()))
    ids = {kept.pin: kept.id for kept in pins_of(run.scenario)}
    # A mend's pins are added last, just before its snapshot is taken.
    first_edit = len(given) - len(run.pinned.get("added", ()))
    return [
        BlamedPin(
            ids.get(given[place]), describe_pin(given[place], display.current().naming), place >= first_edit
        )
        if place < len(given)
        else BlamedPin(None, f"The question: {run.forbidden}.")
        for place in places
    ]


def pins_set_aside(run: Run) -> list[str]:
    """Describes the pins of the questioned plan that would have forced the change in question."""
    if run.question is None or run.based_on is None:
        return []
    given = read_pins(run.snapshot.get("pins", ()))
    return [
        describe_pin(pin, display.current().naming)
        for pin in read_pins(run.based_on.snapshot.get("pins", ()))
        if pin not in given
    ]
