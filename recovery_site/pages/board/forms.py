"""The board's forms, but for the one that takes news."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from recovery_site.instances import display, lookup
from recovery_site.pages.scenarios.fields import MomentField
from recovery_site.scenarios.models import Scenario
from solver.control import Cancel, Edit, Restore, Retime, Swap
from solver.model import DAY, FlightKey, Instance, Moment


def cleaned(form: forms.Form) -> dict[str, Any]:
    """Returns a form's values, or raises ``ValidationError`` with all that is wrong with them."""
    if not form.is_valid():
        raise ValidationError([f"{field.label}: {error}" for field in form for error in field.errors])
    return form.cleaned_data


def read_time(text: str, airport: str | None, near: Moment) -> Moment:
    """Reads a typed time. A clock time alone means the one within twelve hours of ``near``."""
    try:
        return display.current().parse(text, airport, near - DAY // 2)
    except ValueError as error:
        raise ValidationError(f"{error}.") from None


class StartForm(forms.Form):
    now = MomentField("It is now", required=False)
    running = forms.BooleanField(
        label="Let the clock run in real time", required=False, template_name="parts/check.html"
    )

    def __init__(self, scenario: Scenario, data: Any = None) -> None:
        self.scenario = scenario
        super().__init__(data)


class ClockForm(forms.Form):
    """The clock is set to a typed time or moved on by some minutes, and is started or stopped."""

    now = forms.CharField(label="Time", required=False)
    minutes = forms.IntegerField(min_value=1, max_value=DAY, required=False)
    running = forms.NullBooleanField()

    def __init__(self, present: Moment, data: Any) -> None:
        self.present = present
        super().__init__(data)

    def clean_now(self) -> Moment | None:
        text = self.cleaned_data["now"]
        return read_time(text, None, self.present) if text else None

    def clean(self) -> None:
        if minutes := self.cleaned_data.get("minutes"):
            self.cleaned_data["now"] = self.present + minutes


class ButtonForm(forms.Form):
    """What a button beside the chart sends. Only the fields that are named are required."""

    proposal = forms.UUIDField()
    key = forms.CharField(max_length=64)
    action = forms.IntegerField(min_value=1, max_value=2**31)
    news = forms.IntegerField(min_value=1, max_value=2**31)
    revision = forms.IntegerField()
    undo = forms.BooleanField()

    def __init__(self, data: Any, *needed: str) -> None:
        super().__init__(data)
        for name, field in self.fields.items():
            field.required = name in needed


class MoveForm(forms.Form):
    """A flight's new time or aircraft, from a drag or from its panel, or its cancellation."""

    departure = forms.CharField(label="Leaves at", required=False)
    minutes = forms.IntegerField(min_value=-DAY, max_value=DAY, required=False)
    aircraft = forms.CharField(required=False)
    rest = forms.BooleanField(required=False)
    cancel = forms.BooleanField(required=False)
    seen = forms.CharField(required=False)
    """The flight's aircraft and time when the change was priced."""

    def edits(self, airline: Instance, key: FlightKey, row: dict[str, Any]) -> list[Edit]:
        """Returns the edits that make the change, or raises ``ValidationError``."""
        values = cleaned(self)
        if values["cancel"]:
            return [Cancel(key)]
        expected = row["departure"]
        departure = expected + (values["minutes"] or 0)
        if values["departure"]:
            departure = read_time(values["departure"], row["origin"], expected)
        aircraft = lookup.find_aircraft(airline, values["aircraft"]) if values["aircraft"] else None
        if row["status"] == "cancelled":
            return [Restore(key, aircraft, departure if departure != expected else None)]
        edits: list[Edit] = []
        if aircraft and aircraft != row["aircraft"]:
            edits.append(Swap(key, aircraft, values["rest"]))
        if departure != expected:
            edits.append(Retime(key, departure))
        if not edits:
            raise ValidationError("The flight has that time and that aircraft already.")
        return edits
