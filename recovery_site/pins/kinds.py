"""The kinds of pin that a form or an API call can make. A pin file may hold any other."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError

from recovery_site.instances import lookup
from recovery_site.scenarios.models import Scenario
from solver.model import pins
from solver.model.clock import DAY
from solver.model.pins import Pin


class Kind(NamedTuple):
    title: str
    make: Callable[..., Pin]
    fields: tuple[str, ...] = ()
    """The arguments of ``make``. Each is a field of ``PinForm`` and of ``NewPinSerializer``."""
    advice: str = ""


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
    "no_created_flights": Kind("No created flights", pins.NoCreatedFlights, (), "But for any that you pin."),
    "no_swaps": Kind("No swaps", pins.NoSwaps, (), "Every flight keeps its aircraft, or is cancelled."),
    "longest_delay": Kind(
        "Longest delay", pins.LongestDelay, ("minutes",), "Beyond what the disruption itself imposes."
    ),
    "most_changes": Kind(
        "Most changes",
        pins.MostChanges,
        ("count",),
        "Cancelled, created, swapped and retimed flights together. One swapped and retimed counts twice.",
    ),
}


def make_pin(scenario: Scenario, kind: str, values: Mapping[str, Any]) -> Pin:
    """``flight`` is a key already. What else names a part of the airline is looked up here."""
    given = {name: values[name] for name in KINDS[kind].fields}
    if "aircraft" in given:
        given["aircraft"] = lookup.find_aircraft(scenario.airline(), given["aircraft"])
    if "booking" in given and given["booking"] not in scenario.instance.parsed().bookings:
        raise ValidationError({"booking": f"There is no booking {given['booking']} in this instance."})
    if "departure" in given and not given["flight"].day * DAY <= given["departure"] <= scenario.window_end:
        raise ValidationError({"departure": "This is before the flight's date, or after the window."})
    return KINDS[kind].make(**given)
