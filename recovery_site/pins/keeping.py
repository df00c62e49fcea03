"""A scenario's pins, for the pages and the API alike."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from django.db import transaction
from django.http import Http404, HttpResponse

from recovery_site.instances import display
from recovery_site.pins.models import ScenarioPin
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.stored_pins import PIN_FILE, read_pins, write_pin
from recovery_site.teams.log import record
from solver.analysis import flight_id
from solver.formats import render_pins
from solver.model import Flight, FlightKey, Pin, pins
from solver.rules import airports, describe_pin

_MOST_LOGGED = 20
"""More pins than this get one entry in the log between them."""
_FLYING = (pins.KeepAircraft, pins.KeepTime, pins.NeverCancel, pins.AddFlight)
_ONE_VALUE = (
    pins.KeepAircraft,
    pins.KeepTime,
    pins.LongestDelay,
    pins.MostChanges,
    pins.KeepCrew,
)


class KeptPin(NamedTuple):
    id: int
    pin: Pin
    removed: tuple["KeptPin", ...] = ()
    """The pins that made way for this one, if it has just been added."""

    @property
    def replaces(self) -> list[str]:
        """Describes the removed pins, except one that was identical to this pin."""
        return [old.description for old in self.removed if old.pin != self.pin]

    @property
    def description(self) -> str:
        return describe_pin(self.pin, display.current().naming)

    @property
    def content(self) -> dict[str, Any]:
        return write_pin(self.pin)


Instead: TypeAlias = Mapping[Pin, Sequence[KeptPin]]
"""For a new pin, earlier ones that it replaces although they do not name the same flight."""


def pins_of(scenario: Scenario) -> list[KeptPin]:
    rows = list(scenario.pins.all())
    parsed = read_pins(row.content for row in rows)
    return [KeptPin(row.id, pin) for row, pin in zip(rows, parsed, strict=True)]


@transaction.atomic
def add_pins(scenario: Scenario, new: Sequence[Pin], instead: Instead | None = None) -> list[KeptPin]:
    """Adds pins without checking them. They replace earlier ones that say the same or the opposite."""
    # Locking the scenario makes simultaneous requests replace each other's pins in turn.
    Scenario.objects.select_for_update().only("id").get(pk=scenario.pk)
    replaced = replacements(pins_of(scenario), new, instead)
    scenario.pins.filter(id__in=[kept.id for found in replaced.values() for kept in found]).delete()
    rows = ScenarioPin.objects.bulk_create(
        ScenarioPin(scenario=scenario, content=write_pin(pin)) for pin in replaced
    )
    return [KeptPin(row.id, pin, replaced[pin]) for row, pin in zip(rows, replaced, strict=True)]


def replacements(
    earlier: Iterable[KeptPin], new: Iterable[Pin], instead: Instead | None = None
) -> dict[Pin, tuple[KeptPin, ...]]:
    """Returns, for each new pin, the earlier pins that it replaces."""
    on_subject = by_subject(earlier)

    def outdated(pin: Pin) -> tuple[KeptPin, ...]:
        overruled = (kept for kept in on_subject.get(_subject(pin), ()) if _overrules(pin, kept.pin))
        return tuple(dict.fromkeys((*overruled, *(instead or {}).get(pin, ()))))

    return {pin: outdated(pin) for pin in new}


@transaction.atomic
def remove_pins(scenario: Scenario, pin_id: int | None = None) -> None:
    """Removes one pin, or all of them, and logs that. Raises ``Http404`` for an unknown ``pin_id``."""
    gone = [kept for kept in pins_of(scenario) if pin_id in (None, kept.id)]
    if pin_id is not None and not gone:
        raise Http404("This scenario has no such pin.")
    scenario.pins.filter(id__in=[kept.id for kept in gone]).delete()
    log_pins(scenario, "unpinned", gone)


def log_pins(scenario: Scenario, action: str, changed: Sequence[KeptPin]) -> None:
    """Writes an entry in the scenario's log for each pin, or one entry for all if they are many."""
    if len(changed) > _MOST_LOGGED:
        record(scenario, action, f"{len(changed)} pins were {action} at once.")
        return
    for kept in changed:
        about = _subject(kept.pin)
        subject = f"flight:{flight_id(about)}" if isinstance(about, FlightKey) else ""
        replaced = f" This replaces: {' '.join(kept.replaces)}" if kept.replaces else ""
        record(scenario, action, kept.description + replaced, subject=subject)


def restore_pins(scenario: Scenario, old: Iterable[Pin]) -> None:
    """Puts back pins that were replaced, except where a pin made since says the same or the opposite."""
    add_pins(scenario, [pin for pin, later in replacements(pins_of(scenario), old).items() if not later])


def pin_file(scenario: Scenario) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{PIN_FILE}"'}
    content = render_pins((kept.pin for kept in pins_of(scenario)), scenario.airline())
    return HttpResponse(content, "text/plain; charset=utf-8", headers=headers)


def drop_pins_on(scenario: Scenario, flights: Iterable[FlightKey]) -> None:
    """Deletes the pins on these flights, except a pin that adds its flight."""
    kept = by_subject(pins_of(scenario))
    gone = [
        each.id for key in flights for each in kept.get(key, ()) if not isinstance(each.pin, pins.AddFlight)
    ]
    scenario.pins.filter(id__in=gone).delete()


def by_subject(kept: Iterable[KeptPin]) -> dict[Hashable, list[KeptPin]]:
    """Groups pins by flight key, aircraft name or booking number. The rest are under None."""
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
    """Returns whether the later of two pins on one subject replaces the earlier."""
    if isinstance(later, pins.KeepVisit) and isinstance(earlier, pins.KeepVisit):
        new, old = later.visit, earlier.visit
        return new.aircraft == old.aircraft and new.start < old.end and old.start < new.end
    if isinstance(earlier, pins.AddFlight):
        return _overrules_added(later, earlier.line)
    if type(later) is type(earlier):
        return later == earlier or isinstance(later, _ONE_VALUE)
    pair = later, earlier
    return any(isinstance(pin, pins.Cancel) for pin in pair) and any(isinstance(pin, _FLYING) for pin in pair)


def _overrules_added(later: Pin, line: Flight) -> bool:
    match later:
        case pins.AddFlight(other):
            return airports(other) == airports(line)
        case pins.KeepTime(_, departure):
            return departure != line.departure
        case pins.KeepAircraft(_, aircraft):
            return aircraft != line.aircraft
    return isinstance(later, pins.Cancel)
