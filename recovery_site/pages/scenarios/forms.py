"""The forms of the scenario editor, one for each action (called a verb) that a controller can take."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from recovery_site.instances import display, lookup
from recovery_site.pages.scenarios.fields import CauseField, Finder, LimitField, MomentField, connect_finders
from recovery_site.plans.models import Plan
from recovery_site.scenario_editing import clock, editing
from recovery_site.scenario_editing.past import CONFIRMATION
from recovery_site.scenarios.checks import LONGEST_DELAY
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.snapshots import Entry, flight_entry, timed_entry
from recovery_site.scenarios.wording import show_period
from solver.model import HOUR, FlightDisruption, Period


class Outcome(NamedTuple):
    confirmation: str
    why_switched: str | None = None
    warnings: Sequence[str] = ()


def is_confirmed(posted: Mapping[str, Any]) -> bool:
    return forms.BooleanField().to_python(posted.get(CONFIRMATION))


class VerbForm(forms.Form):
    title: str
    button: str
    advice = ""
    needs = ""
    """The kind of further data without which it is not offered."""
    is_listed = True
    """Whether the editor's row of verbs shows it. If not, a button elsewhere on the page leads to it."""
    next_verb = ""
    """The form to show afterwards, if not this one again."""

    def __init__(self, scenario: Scenario, data: Any = None) -> None:
        self.scenario = scenario
        super().__init__(data, initial=self.defaults())
        connect_finders(self, scenario.pk)

    @property
    def correct_past(self) -> bool:
        """Whether the user has seen which departed flights this changes, and has confirmed it."""
        return is_confirmed(self.data)

    def defaults(self) -> dict[str, Any]:
        return {}

    def apply(self) -> Outcome:
        """Changes the scenario, or raises ``ValidationError``."""
        raise NotImplementedError


class EntryForm(VerbForm):
    """A form that adds a disruption, and so can be checked as it is typed."""

    def defaults(self) -> dict[str, Any]:
        first_hour = -(-self.scenario.clock // HOUR) * HOUR
        if self.scenario.instance.is_airline:
            # The time depends on the airport, which has yet to be chosen.
            return {}
        return {"start": first_hour, "end": first_hour + 2 * HOUR}

    def entry(self) -> Entry:
        raise NotImplementedError

    @property
    def may_raise(self) -> bool:
        return self.cleaned_data.get("raises_limit", False)

    def apply(self) -> Outcome:
        _, review = editing.add_disruption(self.scenario, self.entry(), self.may_raise, self.correct_past)
        replaced = [f"It replaces: {entry}." for entry in review.replaces]
        return Outcome(f"Added: {review.description}.", review.why_plain, replaced + review.warnings)


class CancelForm(EntryForm):
    title = "Cancel a flight"
    button = "Cancel the flight"

    flight = forms.CharField(widget=Finder(attrs={"placeholder": "Number, airport or tail"}))
    cause = CauseField()

    def entry(self) -> Entry:
        flight = lookup.read_flight(self.scenario.airline(), self.cleaned_data["flight"])
        return FlightDisruption(flight, self.cleaned_data.get("minutes"), self.cleaned_data["cause"])


class DelayForm(CancelForm):
    title = "Delay a flight"
    button = "Delay the flight"

    minutes = forms.IntegerField(label="Minutes late", min_value=1, max_value=LONGEST_DELAY)
    field_order = ["flight", "minutes"]

    def __init__(self, scenario: Scenario, data: Any = None) -> None:
        super().__init__(scenario, data)
        if scenario.parent_id:
            self.fields["minutes"].help_text = "After the timetable's time, not the plan's"


class SlotForm(EntryForm):
    title = "Departure slot"
    button = "Give it the slot"
    advice = "The flight leaves from 5 minutes before its slot to 10 minutes after it, or it is cancelled."

    flight = forms.CharField(widget=Finder(attrs={"placeholder": "Number, airport or tail"}))
    start = MomentField(label="Slot")
    cause = CauseField()

    def defaults(self) -> dict[str, Any]:
        return {"cause": "atc"}

    def entry(self) -> Entry:
        flight = lookup.read_flight(self.scenario.airline(), self.cleaned_data["flight"])
        return flight_entry("slot", flight, self.cleaned_data)


class GroundForm(EntryForm):
    title = "Ground an aircraft"
    button = "Ground the aircraft"

    aircraft = forms.CharField(widget=Finder(attrs={"placeholder": "Tail or model"}))
    start = MomentField(label="From")
    end = MomentField(label="Until")
    cause = CauseField()

    def entry(self) -> Entry:
        data = self.cleaned_data
        return timed_entry("outage", lookup.with_names_found(self.scenario.airline(), data))


class CloseForm(EntryForm):
    title = "Close an airport"
    button = "Close the airport"

    airport = forms.CharField(widget=Finder(attrs={"placeholder": "Code"}))
    start = MomentField(label="From")
    end = MomentField(label="Until")
    cause = CauseField()

    def entry(self) -> Entry:
        data = lookup.with_names_found(self.scenario.airline(), self.cleaned_data)
        return timed_entry("capacity", {"departures": 0, "arrivals": 0, **data})


class CapacityForm(CloseForm):
    title = "Cut capacity"
    button = "Cut the capacity"
    advice = (
        "Give movements an hour, or a share of the usual such as 50%. An empty box leaves that direction as "
        "it is. Where this meets a curfew, a closure or another cut, the strictest limit holds."
    )

    departures = LimitField(label="Departures an hour")
    arrivals = LimitField(label="Arrivals an hour")
    spread = forms.BooleanField(
        label="Spread them over the hour", required=False, initial=True, template_name="parts/check.html"
    )
    raises_limit = forms.BooleanField(
        label="Raise stricter limits to these", required=False, template_name="parts/check.html"
    )
    field_order = ["airport", "start", "end", "departures", "arrivals"]

    def entry(self) -> Entry:
        data = lookup.with_names_found(self.scenario.airline(), self.cleaned_data)
        limits = {way: data[way] for way in ("departures", "arrivals")}
        kinds = {limit.percent for limit in limits.values() if limit.value > 0}
        if len(kinds) > 1:
            raise ValidationError({"arrivals": "Give both limits as percentages, or both as movements."})
        values = {way: limit.value for way, limit in limits.items()}
        # A spread limit can only tighten others, so a limit that is to raise them is not spread.
        options = {"percent": True in kinds, "spread": data["spread"] and not self.may_raise}
        return timed_entry("capacity", data | values | options)


class WindowForm(VerbForm):
    title = "Move the window"
    button = "Move the window"
    advice = "What has left before the start cannot change. What cannot land by the end is cancelled."

    start = MomentField(label="Recovery starts")
    end = MomentField(label="Recovery ends")

    def defaults(self) -> dict[str, Any]:
        return self.scenario.window._asdict()

    def apply(self) -> Outcome:
        window = Period(**self.cleaned_data)
        why_switched = editing.move_window(self.scenario, window, self.correct_past)
        return Outcome(f"The window is now {show_period(*window)}.", why_switched)


class ClockForm(VerbForm):
    title = "Set the clock"
    button = "Set the clock"
    next_verb = "delay"
    advice = (
        "Say which plan is being flown, and what time it is. What has left stays as that plan flew it, and "
        "changes are counted against it. Then add the news, and solve again."
    )

    plan = forms.ModelChoiceField(Plan.objects.none(), label="Being flown", empty_label=None)
    now = MomentField(label="The time is now")

    def __init__(self, scenario: Scenario, data: Any = None) -> None:
        super().__init__(scenario, data)
        cast(forms.ModelChoiceField, self.fields["plan"]).queryset = self._flyable()

    def defaults(self) -> dict[str, Any]:
        likeliest = self._flyable().order_by("-chosen", "-number").first()
        return {"plan": likeliest, "now": clock.suggested_clock(self.scenario)}

    def apply(self) -> Outcome:
        plan, now = self.cleaned_data["plan"], self.cleaned_data["now"]
        clock.set_clock(self.scenario, plan, now, self.correct_past)
        return Outcome(
            f"It is {display.current().time(now)}, and plan {plan.number} is being flown. Add the news."
        )

    def _flyable(self) -> QuerySet[Plan]:
        return self.scenario.plans.filter(valid=True).defer("report", "snapshot")


class RulesForm(VerbForm):
    title = "Rules"
    button = "Save the reading"

    rules = forms.ChoiceField(
        label="Read the rules as",
        widget=forms.RadioSelect,
        choices=[
            (
                "plain",
                "plain: times mean what they say, and a delayed flight that has not left can still move.",
            ),
            (
                "roadef",
                "roadef: plans also pass the challenge's official checker, for which an outage within one "
                "date takes the whole day, and a delayed flight can never move again.",
            ),
        ],
    )

    def defaults(self) -> dict[str, Any]:
        return {"rules": self.scenario.rules}

    def apply(self) -> Outcome:
        editing.set_rules(self.scenario, self.cleaned_data["rules"], self.correct_past)
        return Outcome(f"The rules are now read as {self.scenario.rules}.")
