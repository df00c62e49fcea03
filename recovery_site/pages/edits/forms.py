from contextlib import suppress
from typing import Any

from django import forms

from recovery_site.core.timestamps import read_day
from recovery_site.edits.kinds import KINDS, make_edit
from recovery_site.instances import lookup
from recovery_site.pages.scenarios.fields import Finder, MomentField, connect_finders
from recovery_site.plans.models import Plan
from recovery_site.plans.solutions import solution_of
from solver.control import Edit
from solver.formats import cells
from solver.model import AirlineNaming, FlightKey, Instance


class EditForm(forms.Form):
    """The form for an edit. It keeps only the fields that its kind of edit has."""

    flight = forms.CharField(widget=Finder(attrs={"placeholder": "Number, airport or tail"}))
    origin = forms.CharField(label="From", widget=Finder(attrs={"placeholder": "Code"}))
    destination = forms.CharField(label="To", widget=Finder(attrs={"placeholder": "Code"}))
    departure = MomentField(label="Leaves at")
    aircraft = forms.CharField(widget=Finder(attrs={"placeholder": "Tail or model"}))
    rest = forms.BooleanField(
        label="Exchange the rest of the two routes", initial=True, template_name="parts/check.html"
    )

    def __init__(self, plan: Plan, kind: str, data: Any = None) -> None:
        # The flight's panel, on the same page, has fields of the same names.
        super().__init__(data, auto_id="edit_%s")
        self.plan, self.scenario, self.kind = plan, plan.scenario, kind
        self.fields = {name: self.fields[name] for name in KINDS[kind].needed + KINDS[kind].optional}
        for name in KINDS[kind].optional:
            self.fields[name].required = False
        connect_finders(self, plan.scenario_id)

    def edit(self) -> Edit:
        """Returns the edit that the form describes, or raises ``ValidationError``."""
        airline, values = self.plan.scenario.instance.parsed(), dict(self.cleaned_data)
        if "flight" in values:
            values["flight"] = _read_flight(self.plan, airline, values["flight"])
        return make_edit(airline, self.kind, values)


class UndoForm(forms.Form):
    edit = forms.IntegerField(required=False)


def _read_flight(plan: Plan, airline: Instance, text: str) -> FlightKey:
    """Returns the key of a typed flight, which may be a created one that the schedule does not have."""
    if isinstance(airline.naming, AirlineNaming):
        name, *rest = text.upper().split()
        created = airline.naming.created_number(name)
        with suppress(ValueError):
            if created and rest:
                return FlightKey(created, read_day(rest[0]))
        flown = (key for key in solution_of(plan).flown if key.number == created)
        return next(flown, None) or lookup.read_flight(airline, text)
    try:
        number, day, *_ = text.split()
        return cells.flight_key(number, day)
    except ValueError:
        return lookup.read_flight(airline, text)
