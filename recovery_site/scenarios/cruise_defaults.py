"""The few numbers from which a scenario's cruise data can be made, as the form and the API have them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from recovery_site.scenarios.models import Scenario
from solver.formats import MAX_AMOUNT
from solver.generate import CruiseDefaults
from solver.model import DAY, MAX_CUT, MAX_EXPONENT, ByCabin, ModelCosts


class Number(NamedTuple):
    label: str
    usual: float
    """The default value. If it is an ``int``, the number must be whole."""
    help_text: str = ""
    lowest: float = 0
    highest: float = MAX_AMOUNT


_USUAL = CruiseDefaults()
_COSTS = _USUAL.costs
_MODEL_ONLY = "For --method cruise only"

NUMBERS = {
    "largest_cut_percent": Number(
        "Largest cut, %", 100 * _USUAL.largest_cut, "Of the cruise time", highest=100 * MAX_CUT
    ),
    "fuel_per_minute": Number("Fuel a minute", _USUAL.fuel_per_minute, "Its cost, with 150 seats"),
    "exponent": Number(
        "Fuel exponent", _USUAL.exponent, "How steeply fuel rises with speed", 1, MAX_EXPONENT
    ),
    "other_minutes": Number("Minutes not in cruise", _USUAL.other_minutes, "Taxi, climb, descent", 0, DAY),
    "flight_delay": Number("A flight's minute late", _COSTS.flight_delay, _MODEL_ONLY),
    "economy_delay": Number("Economy minute late", _COSTS.passenger_delay.economy, _MODEL_ONLY),
    "premium_delay": Number("Premium minute late", _COSTS.passenger_delay.business, _MODEL_ONLY),
    "spill": Number("A spilled passenger", _COSTS.spill.economy, _MODEL_ONLY),
    "swap": Number("A swap", _COSTS.swap, _MODEL_ONLY),
}


def of_scenario(scenario: Scenario) -> dict[str, Any]:
    """Returns the values from which the scenario's cruise data was made, or else the defaults."""
    chosen = scenario.instance.data_sets.filter(digest=scenario.data.get("cruise") or "")
    given = chosen.values_list("cruise_defaults", flat=True).first()
    return {name: number.usual for name, number in NUMBERS.items()} | (given or {})


def read(values: Mapping[str, Any]) -> CruiseDefaults:
    delay = ByCabin(values["premium_delay"], values["premium_delay"], values["economy_delay"])
    return CruiseDefaults(
        other_minutes=values["other_minutes"],
        fuel_per_minute=values["fuel_per_minute"],
        largest_cut=values["largest_cut_percent"] / 100,
        exponent=values["exponent"],
        costs=ModelCosts(values["flight_delay"], delay, ByCabin(*[values["spill"]] * 3), values["swap"]),
    )
