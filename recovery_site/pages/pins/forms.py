from typing import Any, cast

from django import forms

from recovery_site.instances import lookup
from recovery_site.pages.scenarios.fields import Finder, MomentField, connect_finders
from recovery_site.pins.kinds import KINDS, make_pin
from recovery_site.scenarios.checks import LONGEST_DELAY
from recovery_site.scenarios.models import Scenario
from solver.formats import MAX_COUNT
from solver.model import Pin


class PinForm(forms.Form):
    """The form for a pin. It keeps only the fields that its kind of pin needs."""

    flight = forms.CharField(widget=Finder(attrs={"placeholder": "Number, airport or tail"}))
    aircraft = forms.CharField(widget=Finder(attrs={"placeholder": "Tail or model"}))
    departure = MomentField(label="Leaves at")
    airport = forms.ChoiceField(label="Station")
    start = MomentField(label="From")
    end = MomentField(label="Until")
    crew = forms.CharField(widget=Finder(attrs={"placeholder": "Name, base or family"}))
    booking = forms.IntegerField(label="Booking number")
    minutes = forms.IntegerField(label="Minutes, at most", min_value=0, max_value=LONGEST_DELAY)
    count = forms.IntegerField(label="Changes, at most", min_value=0, max_value=MAX_COUNT)

    def __init__(self, scenario: Scenario, kind: str, data: Any = None) -> None:
        super().__init__(data)
        self.scenario, self.kind = scenario, kind
        cast(forms.ChoiceField, self.fields["airport"]).choices = lookup.station_choices(scenario.airline())
        self.fields = {name: self.fields[name] for name in KINDS[kind].fields}
        connect_finders(self, scenario.pk)

    def pin(self) -> Pin:
        """Returns the pin that the form describes, or raises ``ValidationError``."""
        values = dict(self.cleaned_data)
        if "flight" in values:
            values["flight"] = lookup.read_flight(self.scenario.airline(), values["flight"])
        return make_pin(self.scenario, self.kind, values)
