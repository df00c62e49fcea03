"""Made-up cost tables, of the same order as the challenge's."""

from itertools import combinations

from solver.model.flights import CABINS, LEG_TYPES
from solver.model.instance import CostTables, PositionPenalties, Weights

_TYPE_FACTORS = dict(zip(LEG_TYPES, (1.0, 1.5, 2.5), strict=True))
"""The multiple of a domestic cost that each type of leg pays."""
_DELAY_PER_MINUTE = {"F": 1.0, "B": 0.6, "E": 0.1}
_CANCELLATION = {"F": 2000.0, "B": 1200.0, "E": 300.0}
_INBOUND_FACTOR = 3
"""Cancelling a trip home costs this many times as much as cancelling a trip out."""
_CABIN_WORTH = {"F": 400.0, "B": 180.0, "E": 0.0}
"""A domestic downgrade costs the difference between two of these amounts."""


def cost_tables() -> CostTables:
    return CostTables(
        delay_per_minute=_by_type(_DELAY_PER_MINUTE),
        outbound_cancellation=_by_type(_CANCELLATION),
        inbound_cancellation=_by_type(_CANCELLATION, _INBOUND_FACTOR),
        downgrading={
            (booked, given, leg_type): (_CABIN_WORTH[booked] - _CABIN_WORTH[given]) * factor
            for booked, given in combinations(CABINS, 2)
            for leg_type, factor in _TYPE_FACTORS.items()
        },
        position=PositionPenalties(family=18000.0, model=4000.0, configuration=800.0),
        weights=Weights(1.0, 1.0, 1.0),
    )


def _by_type(by_cabin: dict[str, float], times: int = 1) -> dict[tuple[str, str], float]:
    return {
        (cabin, leg_type): round(cost * factor * times, 2)
        for cabin, cost in by_cabin.items()
        for leg_type, factor in _TYPE_FACTORS.items()
    }
