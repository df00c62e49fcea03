"""Adds the pins that users enter, and refuses with the cause those that plainly cannot hold."""

from collections.abc import Sequence
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile

from recovery_site.instances import display
from recovery_site.pins.keeping import Instead, KeptPin, add_pins, log_pins, pins_of, replacements
from recovery_site.plans.solutions import situation_of
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import without_pins
from recovery_site.scenarios.stored_pins import PIN_FILE
from solver.control import clashes
from solver.formats import check_size, parse_pins, refusal
from solver.model import Pin, Situation
from solver.rules import describe_pin

_MOST_NAMED = 5


def enter_pins(scenario: Scenario, new: Sequence[Pin], instead: Instead | None = None) -> list[KeptPin]:
    """Adds all of the pins, or raises ``ValidationError`` and adds none."""
    if why := _why_impossible(scenario, new, instead):
        raise ValidationError(why)
    added = add_pins(scenario, new, instead)
    log_pins(scenario, "pinned", added)
    return added


def upload_pins(scenario: Scenario, upload: UploadedFile) -> list[KeptPin]:
    """Adds all the pins of a file, or raises ``InputError`` and adds none."""
    name, situation = upload.name or PIN_FILE, _unpinned(scenario)
    check_size(name, upload.size or 0)
    new = parse_pins(upload.read(), situation.instance, situation.parent, name)
    if why := _why_impossible(scenario, new):
        raise refusal(name, why)
    added = add_pins(scenario, new)
    log_pins(scenario, "pinned", added)
    return added


def _unpinned(scenario: Scenario) -> Situation:
    return situation_of(scenario, without_pins(scenario.snapshot()))


def _why_impossible(scenario: Scenario, new: Sequence[Pin], instead: Instead | None = None) -> str | None:
    """Returns why a new pin cannot hold, or None.

    Earlier pins that news has made impossible are not reported here, but by the next run.
    """
    earlier = pins_of(scenario)
    outdated = {kept.id for found in replacements(earlier, new, instead).values() for kept in found}
    staying = [kept.pin for kept in earlier if kept.id not in outdated]
    together = (*staying, *dict.fromkeys(new))
    for clash in clashes(replace(_unpinned(scenario), pins=together)):
        *others, last = clash.places
        if last >= len(staying):
            return _refusal(together[last], [together[place] for place in others], clash.cause)
    return None


def _refusal(pin: Pin, others: Sequence[Pin], cause: str) -> str:
    named = " and ".join(map(_quoted, others[:_MOST_NAMED]))
    if len(others) > _MOST_NAMED:
        named += f" and {len(others) - _MOST_NAMED} more"
    beside = f" together with {named}" if others else ""
    return f"The pin {_quoted(pin)} cannot hold{beside}. {cause}".strip()


def _quoted(pin: Pin) -> str:
    return f"“{describe_pin(pin, display.current().naming).removesuffix('.')}”"
