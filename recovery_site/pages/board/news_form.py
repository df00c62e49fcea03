"""The one form in which every kind of news is entered and edited."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError

from recovery_site.instances import display, lookup
from recovery_site.pages.board.forms import read_time
from recovery_site.pages.scenarios.fields import CauseField, LimitField
from recovery_site.scenarios.checks import LONGEST_DELAY
from recovery_site.scenarios.snapshots import Entry
from solver.model import (
    DAY,
    UNCHANGED,
    CapacityChange,
    DepartureSlot,
    FlightDisruption,
    FlightKey,
    Instance,
    Moment,
    Movement,
    Outage,
    OutageEnd,
)


class Kind(NamedTuple):
    title: str
    fields: tuple[str, ...]
    at_destination: bool = False
    """Whether its time is local to the flight's destination."""


KINDS = {
    "delay": Kind("Delay", ("minutes", "cause")),
    "estimate": Kind("New estimate of departure", ("time", "cause")),
    "slot": Kind("Departure slot", ("time",)),
    "cancellation": Kind("Cancellation", ("cause",)),
    "off_block": Kind("Actual off-block time", ("time",)),
    "arrival_estimate": Kind("New estimate of arrival", ("time", "cause"), True),
    "on_block": Kind("Actual on-block time", ("time",), True),
    "diversion": Kind("Diversion", ("airport", "time", "cause")),
    "return_to_gate": Kind("Return to the gate", ("time", "cause")),
    "outage": Kind("Out of service", ("start", "end", "cause")),
    "outage_end": Kind("New end of the outage", ("end",)),
    "closure": Kind("Closure", ("start", "end", "cause")),
    "capacity": Kind("Less capacity", ("start", "end", "departures", "arrivals", "cause")),
}
BEFORE_LEAVING = ("delay", "estimate", "slot", "cancellation", "off_block")
AFTER_LEAVING = ("arrival_estimate", "on_block", "diversion", "return_to_gate", "off_block")
OF_AIRCRAFT = ("outage", "outage_end")
OF_AIRPORT = ("closure", "capacity")
_REPORTED = ("off_block", "on_block", "return_to_gate")


class Subject(NamedTuple):
    """What the news is about: a flight, or an aircraft or airport by its name."""

    name: FlightKey | str
    origin: str | None = None
    """The airport whose clock applies to typed times."""
    destination: str | None = None
    expected: Moment | None = None


class NewsForm(forms.Form):
    """It holds the fields of all its kinds. The page shows those of the chosen kind, and only they count."""

    kind = forms.ChoiceField(label="News")
    minutes = forms.IntegerField(label="Minutes after the timetable", min_value=1, max_value=LONGEST_DELAY)
    airport = forms.CharField(label="Lands at (code)", max_length=10)
    time = forms.CharField(label="Time")
    start = forms.CharField(label="From", widget=forms.TextInput({"placeholder": "now"}))
    end = forms.CharField(label="Until")
    departures = LimitField("Departures an hour, or %")
    arrivals = LimitField("Arrivals an hour, or %")
    cause = CauseField()
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, kinds: Sequence[str], subject: Subject, data: Any = None, initial: Any = None) -> None:
        super().__init__(data, initial=initial, auto_id="news_%s")
        self.subject = subject
        self.fields["kind"] = forms.ChoiceField(label="News", choices=[(k, KINDS[k].title) for k in kinds])
        for name, field in list(self.fields.items())[1:]:
            field.required = False
            shown_for = [kind for kind in kinds if name in KINDS[kind].fields]
            field.widget.attrs |= {"data-kinds": " ".join(shown_for), "autocomplete": "off"}
            if not shown_for and name != "revision":
                del self.fields[name]

    def entry(self, airline: Instance, now: Moment) -> Entry:
        """Returns the news, or raises ``ValidationError``. The form must be valid."""
        kind, values, name = self.cleaned_data["kind"], self.cleaned_data, self.subject.name
        cause = values["cause"] if "cause" in KINDS[kind].fields else ""
        if isinstance(name, FlightKey):
            return self._of_flight(airline, name, kind, cause, now)
        start = self._time("start", self.subject.origin, now, default=now) if kind != "outage_end" else now
        end = self._time("end", self.subject.origin, start + DAY // 2)
        if kind == "outage_end":
            return OutageEnd(name, end)
        if kind == "outage":
            return Outage(name, start, end, cause)
        if kind == "closure":
            return CapacityChange(name, start, end, 0, 0, cause=cause)
        limits = values["departures"], values["arrivals"]
        units = {limit.percent for limit in limits if limit.value != UNCHANGED}
        if len(units) != 1:
            raise ValidationError({"departures": "Give a limit, and both as numbers or both as percentages."})
        return CapacityChange(name, start, end, limits[0].value, limits[1].value, units.pop(), cause=cause)

    def _of_flight(self, airline: Instance, key: FlightKey, kind: str, cause: str, now: Moment) -> Entry:
        if kind in ("delay", "cancellation"):
            return FlightDisruption(key, self._needed("minutes") if kind == "delay" else None, cause)
        airport = _airport(airline, self._needed("airport")) if kind == "diversion" else ""
        usual = self.subject.destination if KINDS[kind].at_destination else self.subject.origin
        if airport and airport not in airline.airports:
            usual = self.subject.destination
        place = airport if airport in airline.airports else usual
        if kind in _REPORTED:
            time = self._time("time", place, now, default=now)
        else:
            time = self._time("time", place, max(now, self.subject.expected or now))
        return DepartureSlot(key, time) if kind == "slot" else Movement(key, kind, time, airport, cause=cause)

    def _needed(self, name: str) -> Any:
        if self.cleaned_data[name] in (None, ""):
            raise ValidationError({name: "This is needed."})
        return self.cleaned_data[name]

    def _time(self, name: str, airport: str | None, near: Moment, default: Moment | None = None) -> Moment:
        if default is not None and not self.cleaned_data[name]:
            return default
        text = self._needed(name)
        try:
            return read_time(text, airport, near)
        except ValidationError as refusal:
            raise ValidationError({name: refusal.messages}) from None


def _airport(airline: Instance, typed: str) -> str:
    """A diversion may go to an airport that the day does not have."""
    try:
        return lookup.find_airport(airline, typed)
    except ValidationError:
        return typed.upper()


def values_of(entry: Entry, subject: Subject) -> dict[str, Any] | None:
    """Returns the form's values for news that is edited, or None if the form has no such kind."""
    time, origin = display.current().time, subject.origin
    match entry:
        case FlightDisruption(_, minutes, cause):
            return {
                "kind": "cancellation" if minutes is None else "delay",
                "minutes": minutes,
                "cause": cause,
            }
        case DepartureSlot():
            return {"kind": "slot", "time": time(entry.time, origin)}
        case Movement(kind=kind, airport=airport, cause=cause) if kind in KINDS:
            place = airport or (subject.destination if KINDS[kind].at_destination else origin)
            return {"kind": kind, "time": time(entry.time, place), "airport": airport, "cause": cause}
        case OutageEnd():
            return {"kind": "outage_end", "end": time(entry.end, origin)}
        case Outage() | CapacityChange():
            values = {
                "start": time(entry.start, origin),
                "end": time(entry.end, origin),
                "cause": entry.cause,
            }
            if isinstance(entry, Outage):
                return values | {"kind": "outage"}
            limits = ("" if most == UNCHANGED else f"{most}{'%' * entry.percent}" for most in entry.movements)
            kind = "closure" if entry.movements == (0, 0) else "capacity"
            return values | {"kind": kind, **dict(zip(("departures", "arrivals"), limits, strict=True))}
    return None
