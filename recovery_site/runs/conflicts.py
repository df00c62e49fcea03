"""The pins that a failed run names."""

from typing import NamedTuple

from recovery_site.pins.keeping import pins_of
from recovery_site.pins.stored import read_pins
from recovery_site.runs.models import Run
from solver.rules.pin_wording import describe_pin


class BlamedPin(NamedTuple):
    id: int | None
    """None if the scenario does not have it: it has been removed, or it is the run's own question."""
    description: str


def blamed_pins(run: Run) -> list[BlamedPin]:
    """A set that cannot hold together if the conflict is proved, and else those that were in the way."""
    places = (run.conflict or {}).get("pins", ())
    if not places:
        return []
    given = read_pins(run.snapshot.get("pins", ()))
    ids = {kept.pin: kept.id for kept in pins_of(run.scenario)}
    return [
        BlamedPin(ids.get(given[place]), describe_pin(given[place]))
        if place < len(given)
        else BlamedPin(None, f"The question: {run.forbidden}.")
        for place in places
    ]
