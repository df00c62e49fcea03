"""The kinds of pin that a form or an API call can make. A pin file may hold any other."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError

from recovery_site.instances import lookup
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.needs import lacking
from solver.model import DAY, Instance, Moment, Pin, PlannedVisit, pins


class Kind(NamedTuple):
    title: str
    make: Callable[..., Pin]
    fields: tuple[str, ...] = ()
    """The arguments of ``make``. Each is a field of ``PinForm`` and of ``NewPinSerializer``."""
    advice: str = ""
    needs: str = ""
    """The kind of further data without which it is not offered."""


def _keep_visit(aircraft: str, airport: str, start: Moment, end: Moment) -> Pin:
    return pins.KeepVisit(PlannedVisit(aircraft, airport, start, end))


KINDS = {
    "keep_aircraft": Kind("Keep an aircraft", pins.KeepAircraft, ("flight", "aircraft")),
    "keep_time": Kind("Keep a time", pins.KeepTime, ("flight", "departure")),
    "never_cancel": Kind("Never cancel", pins.NeverCancel, ("flight",)),
    "cancel": Kind("Cancel", pins.Cancel, ("flight",)),
    "keep_route": Kind(
        "Leave a route alone",
        pins.KeepRoute,
        ("aircraft",),
        "The aircraft flies its flights of the timetable, or of the plan being flown, and no others. "
        "They may leave later.",
    ),
    "protect_booking": Kind(
        "Protect a booking",
        pins.ProtectBooking,
        ("booking",),
        "Its passengers keep the flights and cabins that they booked, or have in the plan being flown.",
    ),
    "no_created_flights": Kind(
        "No created flights", pins.NoCreatedFlights, (), "Only the created flights that you pin are allowed."
    ),
    "no_swaps": Kind("No swaps", pins.NoSwaps, (), "Every flight keeps its aircraft, or is cancelled."),
    "longest_delay": Kind(
        "Longest delay",
        pins.LongestDelay,
        ("minutes",),
        "It counts only delay beyond what the disruption imposes.",
    ),
    "most_changes": Kind(
        "Most changes",
        pins.MostChanges,
        ("count",),
        "Cancelled, created, swapped and retimed flights together. One swapped and retimed counts twice.",
    ),
    "keep_speed": Kind("Keep planned speed", pins.KeepSpeed, ("flight",), needs="cruise"),
    "keep_visit": Kind(
        "Keep a visit",
        _keep_visit,
        ("aircraft", "airport", "start", "end"),
        "The aircraft is in maintenance at this station for this period.",
        "maintenance",
    ),
    "keep_crew": Kind(
        "Keep a crew",
        pins.KeepCrew,
        ("flight", "crew"),
        "If the flight is flown, this crew works it.",
        "crew",
    ),
    "keep_duties": Kind(
        "Leave a crew alone",
        pins.KeepDuties,
        ("crew",),
        "The crew works its planned flights, or those of the plan being flown, and no others.",
        "crew",
    ),
}


def offered_kinds(airline: Instance) -> dict[str, Kind]:
    return {name: kind for name, kind in KINDS.items() if not kind.needs or getattr(airline, kind.needs)}


def make_pin(scenario: Scenario, kind: str, values: Mapping[str, Any]) -> Pin:
    """Makes a pin from a form's values. ``flight`` is already a key, and other names are looked up here."""
    airline = scenario.airline()
    if kind not in offered_kinds(airline):
        raise ValidationError({"kind": f"This needs {KINDS[kind].needs} data, which the scenario lacks."})
    given = lookup.with_names_found(airline, {name: values[name] for name in KINDS[kind].fields})
    if "booking" in given and given["booking"] not in scenario.instance.parsed().bookings:
        raise ValidationError({"booking": f"There is no booking {given['booking']} in this instance."})
    if "departure" in given and not given["flight"].day * DAY <= given["departure"] <= scenario.window_end:
        raise ValidationError({"departure": "This is before the flight's date, or after the window."})
    pin = KINDS[kind].make(**given)
    if faults := lacking(airline, pin):
        raise ValidationError(faults)
    if isinstance(pin, pins.KeepVisit):
        _check_visit(airline, pin.visit)
    return pin


def _check_visit(airline: Instance, visit: PlannedVisit) -> None:
    assert airline.maintenance is not None
    station = airline.maintenance.stations[visit.airport]
    if not station.serves(airline.fleet[visit.aircraft].family):
        raise ValidationError({"airport": f"The station at {visit.airport} does not serve {visit.aircraft}."})
    if visit.end - visit.start < station.minutes:
        raise ValidationError({"end": f"A visit takes {station.minutes} minutes at {visit.airport}."})
    is_in_window = airline.window.start <= visit.start and visit.end <= airline.window.end
    if not (is_in_window and station.is_open(visit.start, visit.end)):
        raise ValidationError({"start": "A visit must lie within the window and the station's hours."})
