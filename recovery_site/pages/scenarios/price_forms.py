"""The forms that set what a scenario's plans minimise."""

from dataclasses import asdict
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from recovery_site.core.price_names import price_name
from recovery_site.pages.scenarios.fields import AmountField
from recovery_site.pages.scenarios.forms import Outcome, VerbForm
from recovery_site.scenario_editing import editing
from recovery_site.scenarios.checks import LONGEST_DELAY
from recovery_site.scenarios.models import Scenario
from recovery_site.scenarios.prices import default_prices, prices_of
from solver.model import AMOUNTS, CHANGE_PRICES, FLIGHTS_ONLY_NAME, PRICE_SETS, Prices

_FULL = PRICE_SETS[0]


class CostsForm(VerbForm):
    """The form for weights and prices.

    A price that the request does not mention stays as it is. One that is left empty takes its default.
    """

    title = "Weights and prices"
    button = "Save weights and prices"
    advice = (
        "Weights multiply the parts of the cost. Prices are what the operations profile adds to it, "
        "in the instance's own money. Raise a price to get less of that thing. Leave a box empty for its "
        "default."
    )

    operating = AmountField("Weight of operating cost")
    passenger = AmountField("Weight of passenger cost")
    position = AmountField("Weight of aircraft position")
    price_set = forms.ChoiceField(
        label="Prices to charge",
        required=False,
        choices=[(_FULL, "All of them"), (FLIGHTS_ONLY_NAME, "Flights only")],
        help_text="Flights only charges the first four prices, and lets passengers lose their seats.",
    )
    longest_delay = forms.CharField(
        label="Longest delay",
        required=False,
        help_text="In minutes, or none. The default is 6 hours, or 24 for a flight longer than 6 hours. "
        "With flights only, the default is none.",
    )

    def __init__(self, scenario: Scenario, data: Any = None) -> None:
        super().__init__(scenario, data)
        defaults = asdict(Prices()) | default_prices(scenario)
        self.fields.update({name: _price_field(name, defaults.get(name)) for name in AMOUNTS})

    def defaults(self) -> dict[str, Any]:
        prices = prices_of(self.scenario)
        price_set = FLIGHTS_ONLY_NAME if prices.flights_only else _FULL
        return self.scenario.weights | asdict(prices) | {"price_set": price_set}

    def clean_longest_delay(self) -> int | str | None:
        text = self.cleaned_data["longest_delay"].lower()
        if text in ("", "none"):
            return text or None
        if not (text.isdecimal() and len(text) < 10 and int(text) <= LONGEST_DELAY):
            raise ValidationError(f"Give whole minutes up to {LONGEST_DELAY:,}, such as 180, or none.")
        return int(text)

    def apply(self) -> Outcome:
        weights = {name: self.cleaned_data[name] for name in self.scenario.weights}
        prices = {name: self.cleaned_data[name] for name in (*AMOUNTS, "longest_delay") if name in self.data}
        prices |= {name: getattr(Prices(), name) for name, amount in prices.items() if amount is None}
        if price_set := self.cleaned_data["price_set"]:
            prices["flights_only"] = price_set == FLIGHTS_ONLY_NAME
        editing.set_costs(self.scenario, weights, prices)
        saved = prices_of(self.scenario)
        idle = [name for name in AMOUNTS if name not in CHANGE_PRICES and getattr(saved, name) is not None]
        warning = "With flights only, the prices after the first four are kept but not charged."
        return Outcome(
            "The weights and prices are saved.", warnings=[warning] * bool(saved.flights_only and idle)
        )


class FullPricesForm(VerbForm):
    """The button that moves a scenario from the flights-only prices to the full ones."""

    title = "Use the full prices"
    button = title
    advice = "Later runs will also price delay, rebooking and empty flights, and keep confirmed seats."
    is_listed = False
    next_verb = "costs"

    def apply(self) -> Outcome:
        editing.set_costs(self.scenario, {}, {"flights_only": False})
        return Outcome(
            "This scenario now uses the full prices. Its plans stay as they are, so solve it again."
        )


def _price_field(name: str, default: float | None) -> AmountField:
    label, charged_for = price_name(name)
    field = AmountField(label, f"For {charged_for}.")
    field.required = False
    if default is not None:
        field.widget.attrs["placeholder"] = f"{default:,.2f}"
        field.help_text += f" The default is {default:,.2f}."
    elif name == "bump":
        field.help_text += " While it is empty, nobody is moved."
    return field
