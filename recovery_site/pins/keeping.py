"""A scenario's pins, for the pages and the API alike."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponse

from recovery_site.instances.data import with_data
from recovery_site.pins.models import ScenarioPin
from recovery_site.pins.stored import PIN_FILE, read_pins, write_pin
from recovery_site.plans.solutions import solution_of
from recovery_site.scenarios.models import Scenario
from solver.formats.archives import check_size
from solver.formats.pins import parse_pins, render_pins
from solver.model import pins
from solver.model.flights import FlightKey
from solver.model.pins import Pin
from solver.rules.pin_wording import describe_pin

_FLYING = (pins.KeepAircraft, pins.KeepTime, pins.NeverCancel, pins.AddFlight)
_ONE_VALUE = (
    pins.KeepAircraft,
    pins.KeepTime,
    pins.AddFlight,
    pins.LongestDelay,
    pins.MostChanges,
    pins.KeepCrew,
)


class KeptPin(NamedTuple):
    id: int
    pin: Pin

    @property
    def description(self) -> str:
        return describe_pin(self.pin)

    @property
    def content(self) -> dict[str, Any]:
        return write_pin(self.pin)


def pins_of(scenario: Scenario) -> list[KeptPin]:
    rows = list(scenario.pins.all())
    parsed = read_pins(row.content for row in rows)
    return [KeptPin(row.id, pin) for row, pin in zip(rows, parsed, strict=True)]


@transaction.atomic
def add_pins(scenario: Scenario, new: Sequence[Pin]) -> list[KeptPin]:
    """The later word counts: these replace earlier pins that say the same or the opposite."""
    earlier = by_subject(pins_of(scenario))
    outdated = [
        kept.id for pin in new for kept in earlier.get(_subject(pin), ()) if _overrules(pin, kept.pin)
    ]
    scenario.pins.filter(id__in=outdated).delete()
    distinct = list(dict.fromkeys(new))
    rows = ScenarioPin.objects.bulk_create(
        ScenarioPin(scenario=scenario, content=write_pin(pin)) for pin in distinct
    )
    return [KeptPin(row.id, pin) for row, pin in zip(rows, distinct, strict=True)]


def upload_pins(scenario: Scenario, upload: UploadedFile) -> list[KeptPin]:
    """Add those of a pin file, or none. Raises ``InputError``."""
    name = upload.name or PIN_FILE
    check_size(name, upload.size or 0)
    parent = solution_of(scenario.parent) if scenario.parent else None
    return add_pins(
        scenario,
        parse_pins(
            upload.read(),
            with_data(scenario.instance, scenario.instance.parsed(), scenario.data),
            parent,
            name,
        ),
    )


def pin_file(scenario: Scenario) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{PIN_FILE}"'}
    content = render_pins(kept.pin for kept in pins_of(scenario))
    return HttpResponse(content, "text/plain; charset=utf-8", headers=headers)


def drop_pins_on(scenario: Scenario, flights: Iterable[FlightKey]) -> None:
    """A pin that adds its flight stands by itself, and stays."""
    kept = by_subject(pins_of(scenario))
    gone = [
        each.id for key in flights for each in kept.get(key, ()) if not isinstance(each.pin, pins.AddFlight)
    ]
    scenario.pins.filter(id__in=gone).delete()


def by_subject(kept: Iterable[KeptPin]) -> dict[Hashable, list[KeptPin]]:
    """Under a flight's key, an aircraft's name or a booking's number. The rest are under None."""
    found: dict[Hashable, list[KeptPin]] = {}
    for each in kept:
        found.setdefault(_subject(each.pin), []).append(each)
    return found


def _subject(pin: Pin) -> Hashable:
    if isinstance(pin, pins.AddFlight):
        return pin.line.key
    return next(
        (getattr(pin, name) for name in ("flight", "aircraft", "booking") if hasattr(pin, name)), None
    )


def _overrules(later: Pin, earlier: Pin) -> bool:
    """Of two pins on one subject."""
    if isinstance(later, pins.KeepVisit) and isinstance(earlier, pins.KeepVisit):
        new, old = later.visit, earlier.visit
        return new.aircraft == old.aircraft and new.start < old.end and old.start < new.end
    if type(later) is type(earlier):
        return later == earlier or isinstance(later, _ONE_VALUE)
    pair = later, earlier
    return any(isinstance(pin, pins.Cancel) for pin in pair) and any(isinstance(pin, _FLYING) for pin in pair)
