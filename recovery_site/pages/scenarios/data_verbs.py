"""The editor's forms for further data: the cruise defaults, and the disruptions of maintenance and crews."""

from typing import Any, cast

from django import forms

from recovery_site.instances import lookup
from recovery_site.pages.scenarios.fields import AmountField, Finder, MomentField
from recovery_site.pages.scenarios.forms import EntryForm, Outcome, VerbForm
from recovery_site.scenario_editing.data import set_cruise_defaults
from recovery_site.scenarios import cruise_defaults
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Entry
from solver.model import CheckDue, CrewAbsence, StationClosure


class CheckDueForm(EntryForm):
    title = "Needs a check"
    button = "Call for the check"
    advice = "The aircraft needs a visit to a station before any flight that leaves from this time on."
    needs = "maintenance"

    aircraft = forms.CharField(widget=Finder(attrs={"placeholder": "Tail or model"}))
    start = MomentField(label="From")

    def entry(self) -> Entry:
        data = self.cleaned_data
        return CheckDue(lookup.find_aircraft(self.scenario.airline(), data["aircraft"]), data["start"])


class StationForm(EntryForm):
    title = "Close a station"
    button = "Close the station"
    advice = "No movable visit can take place there in this period. The airport stays open."
    needs = "maintenance"

    airport = forms.ChoiceField(label="Station")
    start = MomentField(label="From")
    end = MomentField(label="Until")

    def __init__(self, scenario: Scenario, data: Any = None) -> None:
        super().__init__(scenario, data)
        cast(forms.ChoiceField, self.fields["airport"]).choices = lookup.station_choices(scenario.airline())

    def entry(self) -> Entry:
        return StationClosure(**self.cleaned_data)


class AbsenceForm(EntryForm):
    title = "Crew unavailable"
    button = "Take the crew off"
    needs = "crew"

    crew = forms.CharField(widget=Finder(attrs={"placeholder": "Name, base or family"}))
    start = MomentField(label="From")
    end = MomentField(label="Until")

    def entry(self) -> Entry:
        data = self.cleaned_data
        return CrewAbsence(
            lookup.find_crew(self.scenario.airline(), data["crew"]), data["start"], data["end"]
        )


class CruiseForm(VerbForm):
    title = "Cruise speed"
    button = "Let flights fly faster"
    advice = (
        "Plans may then buy back minutes with fuel. "
        "These defaults replace the scenario's cruise data for every flight and aircraft."
    )

    def __init__(self, scenario: Scenario, data: Any = None) -> None:
        super().__init__(scenario, data)
        self.fields = {name: _field(number) for name, number in cruise_defaults.NUMBERS.items()}

    def defaults(self) -> dict[str, Any]:
        return cruise_defaults.of_scenario(self.scenario)

    def apply(self) -> Outcome:
        set_cruise_defaults(self.scenario, self.cleaned_data)
        return Outcome("The cruise data is saved. The next run may speed flights up.")


def _field(number: cruise_defaults.Number) -> forms.Field:
    label, usual, help_text, lowest, highest = number
    if isinstance(usual, int):
        return forms.IntegerField(
            label=label, help_text=help_text, min_value=int(lowest), max_value=int(highest)
        )
    return AmountField(label, help_text, lowest, highest)
