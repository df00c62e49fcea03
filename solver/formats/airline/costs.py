"""The costs that need no typing. Amounts here are euros, and a day converts them to its own currency."""

from itertools import combinations
from typing import NamedTuple

from solver.model.flights import CABINS, LEG_TYPES
from solver.model.instance import CostTables, PositionPenalties, Weights
from solver.model.rights import Entitlement

# fmt: off
EURO_RATES = {
    "EUR": 1.0, "USD": 1.08, "GBP": 0.85, "CHF": 0.95, "CAD": 1.5, "AUD": 1.65, "NZD": 1.8, "SGD": 1.45,
    "AED": 4.0, "PLN": 4.3, "BRL": 6.0, "DKK": 7.5, "CNY": 7.8, "SEK": 11.5, "NOK": 11.5, "MXN": 20.0,
    "ZAR": 20.0, "CZK": 25.0, "INR": 90.0, "ISK": 150.0, "JPY": 160.0, "HUF": 400.0, "KRW": 1500.0,
}
# fmt: on
"""Roughly the units of each currency that a euro buys. They only give assumed amounts the right size."""

_BLOCK_HOUR = 5600.0
"""The cost of flying 150 seats for an hour: 6,048 dollars, by Airlines for America for 2023."""
_ECONOMY_OF_SIZE = 0.8
_BASE_FARE, _FARE_A_KILOMETRE = 60.0, 0.07
_CABIN_FACTORS = dict(zip(CABINS, (5.0, 3.0, 1.0), strict=True))
_TYPE_FACTORS = dict(zip(LEG_TYPES, (1.0, 1.5, 2.5), strict=True))
_ON_THE_WAY_FACTOR = 3
"""Leaving a passenger halfway costs this many times as much as not carrying one at all."""


class Costs(NamedTuple):
    """The four amounts from which all cost tables follow. They are for economy on a domestic flight."""

    delay_cost: float = 0.1
    """The goodwill lost for each minute of a passenger's delay."""
    cancellation_cost: float = 250.0
    """The goodwill lost on a passenger who is not carried, beside the fare and any compensation."""
    downgrade_cost: float = 150.0
    """The cost of seating a passenger one cabin lower."""
    position_cost: float = 15_000.0
    """The cost of each aircraft that does not end where the schedule leaves one of its family."""


COST_WORDING = {
    "delay_cost": "A minute of an economy passenger's delay costs {} in goodwill.",
    "cancellation_cost": "An economy passenger who is not carried costs {} in goodwill, beside the fare.",
    "downgrade_cost": "Seating a passenger one cabin lower costs {}.",
    "position_cost": "An aircraft that does not end where the schedule leaves its family costs {}.",
}


def cost_tables(
    amounts: Costs, weights: Weights, rights: tuple[Entitlement, ...], currency: str
) -> CostTables:
    """Returns the tables for all cabins and lengths of flight."""

    def by_cabin(amount: float) -> dict[tuple[str, str], float]:
        return {
            (cabin, leg_type): amount * worth * factor
            for cabin, worth in _CABIN_FACTORS.items()
            for leg_type, factor in _TYPE_FACTORS.items()
        }

    downgrading = {
        (booked, given, leg_type): amounts.downgrade_cost
        * (CABINS.index(given) - CABINS.index(booked))
        * factor
        for booked, given in combinations(CABINS, 2)
        for leg_type, factor in _TYPE_FACTORS.items()
    }
    misplaced = amounts.position_cost
    return CostTables(
        by_cabin(amounts.delay_cost),
        by_cabin(amounts.cancellation_cost),
        by_cabin(amounts.cancellation_cost * _ON_THE_WAY_FACTOR),
        downgrading,
        PositionPenalties(misplaced, misplaced / 4, misplaced / 20),
        weights,
        rights,
        currency,
    )


def amounts_of(tables: CostTables) -> Costs:
    """Returns the amounts from which ``cost_tables`` made these tables."""
    return Costs(
        tables.delay_per_minute["E", "D"],
        tables.outbound_cancellation["E", "D"],
        tables.downgrading["B", "E", "D"],
        tables.position.family,
    )


def hourly_cost(seats: int, euro_rate: float) -> float:
    """Returns the assumed cost of an hour's flying by an aircraft of this size."""
    return float(round(_BLOCK_HOUR * (seats / 150) ** _ECONOMY_OF_SIZE * euro_rate))


def fare(kilometres: float, euro_rate: float) -> float:
    """Returns the assumed average fare of a flight of this length."""
    return float(round((_BASE_FARE + _FARE_A_KILOMETRE * kilometres) * euro_rate))
