"""The default prices of the ``operations`` profile, scaled to an instance's own money."""

from statistics import fmean

from solver.model.instance import Instance
from solver.model.objective_terms import ObjectiveTerms
from solver.model.options import AMOUNTS, CHANGE_PRICES, Options
from solver.model.situation import Situation

_BLOCK_HOUR = 6048.0
"""The dollars that an hour of flying costs, by Airlines for America for 2023. The defaults scale with it."""
_DEFAULTS = {
    "flight_delay": 32.68,  # The crew's part of a minute of block time, by Airlines for America.
    "passenger_delay": 47.0,  # The value of a passenger's hour, by Airlines for America.
    "rebook": 47.0,  # Being moved is taken to be worth that same hour.
    "positioning": _BLOCK_HOUR,
    "extra_flight": 85_570.0,  # What EUROCONTROL gives for cancelling a flight of 250 seats.
    "tail_change": _BLOCK_HOUR / 12,  # A swap is taken to be as much trouble as five minutes of flying cost.
    "type_change": 60 * 32.68,  # Another family needs another crew, which is taken to cost an hour.
}
_DEFAULTS_ONCE_FLOWN = {"tail_change": _BLOCK_HOUR / 2}
"""Stations and crews already work to a plan that is being flown, and the next news may undo the swap."""
_SHARE_SAVED = 0.5
"""A cancellation saves its cost of flying up to this share of its own price, so that it never pays."""


def objective_terms(situation: Situation, options: Options) -> ObjectiveTerms:
    """Returns what the options charge in this situation."""
    prices = options.prices
    if options.profile == "challenge":
        return ObjectiveTerms(credits=True)
    if prices.flights_only:
        return ObjectiveTerms(**{name: getattr(prices, name) for name in CHANGE_PRICES})
    given = {name: amount for name in AMOUNTS if (amount := getattr(prices, name)) is not None}
    amounts = default_amounts(situation.instance, situation.parent is not None) | given
    return ObjectiveTerms(False, _SHARE_SAVED * prices.cancel, prices.bump is None, **amounts)


def default_amounts(instance: Instance, is_being_flown: bool = False) -> dict[str, float]:
    """Returns the default of each price that has one in the instance's own money, to the cent.

    Args:
        instance: The airline whose cost of flying sets the scale.
        is_being_flown: Whether changes count from a plan that is being flown.
    """
    defaults = _DEFAULTS | _DEFAULTS_ONCE_FLOWN if is_being_flown else _DEFAULTS
    hourly = [aircraft.hourly_cost for aircraft in instance.fleet.values() if not aircraft.is_shuttle]
    block_hour = instance.costs.weights.operating * fmean(hourly or [0.0])
    scale = block_hour / _BLOCK_HOUR if block_hour > 0 else 1.0
    return {name: round(amount * scale, 2) for name, amount in defaults.items()}
