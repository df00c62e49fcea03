"""The fixed terms of passengers' trips, as the stages use them. The checker keeps its own."""

from typing import TYPE_CHECKING

from solver.model.clock import HOUR
from solver.model.flights import LEG_TYPES

if TYPE_CHECKING:
    from solver.problem.demand import Journey

MEAL, HOTEL, HOTEL_AFTER = 15.0, 60.0, 5 * HOUR
LONGEST_DELAY, LONGEST_INTERCONTINENTAL_DELAY = 18 * HOUR, 36 * HOUR
INTERCONTINENTAL = LEG_TYPES.index("I")
UNTYPED = len(LEG_TYPES)
"""A leg whose airports have no known type, and so no price for a downgrade."""
UNTHINKABLE = 1e7
"""Stands for the cost of losing a passenger whom a valid plan must carry."""


def lost_cost(journey: "Journey") -> float:
    return UNTHINKABLE if journey.protected or journey.must_arrive else journey.lost_cost
