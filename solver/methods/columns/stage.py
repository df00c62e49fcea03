"""Column generation and rounding for the passengers alone, after Sinclair et al. with the flights fixed."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf

from solver.methods.columns.master import Choice, SeatingMaster
from solver.methods.columns.settings import SeatingSettings
from solver.methods.large_steps.trip_kernel import LEGS_EACH_WAY
from solver.mip.column_generation import Priced
from solver.model.flights import Leg
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.stopping.budget import Budget

RESTRICTION = (
    f"the flights as they stand, and each passenger as booked or on up to {LEGS_EACH_WAY} new legs each way"
)
"""The words in which a report says what the bound assumes."""

_LEAST_GAIN = 1e-3
"""A trip becomes a column only if it lowers a passenger's price by more than this."""
_DEFAULTS = SeatingSettings()


@dataclass(frozen=True)
class Seating:
    """The result of seating the passengers of a plan again."""

    plan: Plan
    """The given plan, unless a seating at least as cheap was found."""
    most_to_save: float | None
    """The most that the given plan could save under ``RESTRICTION``, or None if time ran out first."""


def seconds_to_converge(disrupted_bookings: int, handover_seconds: float) -> float:
    """Estimate how long column generation takes, by a rough fit on the ROADEF instances.

    ``handover_seconds`` is the time to write out and check a plan, which reflects the day and the machine.
    """
    return handover_seconds * (4 + disrupted_bookings / 300)


def seat_passengers(
    situation: Situation,
    demand: Demand,
    plan: Plan,
    budget: Budget,
    reserved: Mapping[Leg, int] | None = None,
    settings: SeatingSettings = _DEFAULTS,
) -> Seating:
    """Seat the passengers as cheaply as possible on the plan's flights, leaving ``reserved`` seats free."""
    master = SeatingMaster(situation, demand, plan, reserved or {})
    start = {
        (group.journey, master.seat_numbers(group.legs)): group.passengers
        for group in demand.groups(plan)
        if group.legs
    }
    master.add(master.columns_for([*start, *enumerate(master.booked)]))
    start_cost = master.cost(start)
    generation = budget.share(settings.generation_share)
    pricing = _Pricing(master, start_cost, generation, settings)
    bound = master.all_lost_cost + master.generate(pricing.price, generation).bound
    most_to_save = None if bound == -inf else max(0.0, start_cost - bound)
    if master.value < inf:
        counts = master.round_solution(budget)
        if master.cost(counts) <= start_cost + 1e-6:
            return Seating(replace(plan, trips=demand.trips(master.groups(counts))), most_to_save)
    return Seating(plan, most_to_save)


class _Pricing:
    """The search for cheaper trips, which ends column generation when another LP is not worth its time."""

    def __init__(
        self, master: SeatingMaster, start_cost: float, budget: Budget, settings: SeatingSettings
    ) -> None:
        self._master, self._budget, self._settings = master, budget, settings
        self._start_value = start_cost - master.all_lost_cost
        self._unhurried = budget.share(settings.unhurried_share)
        self._gains: list[float] = []
        self._lp_began = time.monotonic()

    def price(self) -> Priced[int, Choice]:
        """Return the trips that would lower the LP, and the Lagrangian bound of its seat prices."""
        master, lp_seconds = self._master, time.monotonic() - self._lp_began
        self._gains.append(self._start_value - master.value)
        seat_prices, known = master.prices()
        priced = master.pricer.cheapest_trips(seat_prices, known, self._budget.is_spent)
        if priced is None:
            return Priced([])
        lowest, trips = priced
        bound = (
            float(lowest @ master.passengers - seat_prices @ master.pricer.capacity) - master.all_lost_cost
        )
        # An LP that runs out of time gives nothing, so none is started that is likely to.
        if lp_seconds > self._budget.seconds_left or (self._is_slow() and self._unhurried.seconds_left < 0):
            return Priced([], bound)
        columns = master.columns_for(t for t in trips.items() if lowest[t[0]] < known[t[0]] - _LEAST_GAIN)
        self._lp_began = time.monotonic()
        return Priced(columns, bound)

    def _is_slow(self) -> bool:
        gains = self._gains
        return len(gains) > 1 and gains[-1] - gains[-2] < self._settings.slow_progress * gains[-1]
