"""Solve, price, repeat; then whole passengers. After Sinclair et al., with the flights fixed."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solver.methods.columns.master import Master
from solver.methods.columns.pricing import LEGS_EACH_WAY
from solver.methods.columns.seats import Seats
from solver.model.flights import Leg
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand

RESTRICTION = (
    f"the flights as they stand, and each passenger as booked or on up to {LEGS_EACH_WAY} new legs each way"
)

_LEAST_GAIN = 1e-3
_SHARE_FOR_COLUMNS = 0.92
_TAILING_OFF = 0.02
"""Of the gain so far: what the last LP must have added for the next to be worth scarce time."""


@dataclass(frozen=True)
class Seating:
    plan: Plan
    """The one that came in, unless a seating at least as cheap was found."""
    most_to_save: float | None
    """On the plan that came in, under ``RESTRICTION``. None if time ran out before any bound."""


def seconds_to_converge(unhappy_bookings: int, handover_seconds: float) -> float:
    """A rough fit on the real instances. Checking a plan is the yardstick of their size and the machine."""
    return handover_seconds * (4 + unhappy_bookings / 300)


def seat_passengers(
    situation: Situation,
    demand: Demand,
    plan: Plan,
    deadline: float,
    should_stop: Callable[[], bool],
    reserved: Mapping[Leg, int] | None = None,
) -> Seating:
    seats = Seats(situation, demand, plan, reserved)
    master = Master(demand, seats)
    start = {
        (group.journey, seats.path(group.legs)): group.passengers
        for group in demand.groups(plan)
        if group.legs
    }
    master.add(start)
    start_cost = master.cost(np.array(list(start.values()), dtype=np.float64))
    master.add(enumerate(seats.booked))
    now = time.monotonic()
    relaxed, bound = _generate_columns(
        master, seats, start_cost, now + _SHARE_FOR_COLUMNS * (deadline - now), should_stop
    )
    most_to_save = None if bound is None else max(0.0, start_cost - bound)
    if relaxed is not None:
        counts = master.make_whole(relaxed, deadline - time.monotonic(), should_stop)
        if master.cost(counts) <= start_cost + 1e-6:
            return Seating(replace(plan, trips=demand.trips(master.groups(counts))), most_to_save)
    return Seating(plan, most_to_save)


def _generate_columns(
    master: Master, seats: Seats, start_cost: float, deadline: float, should_stop: Callable[[], bool]
) -> tuple[NDArray[np.float64] | None, float | None]:
    """The last fractional seating, and the best Lagrangian bound: any seat prices give a valid one."""
    relaxed, bounds, gains = None, [], [0.0]
    scarce_from = (2 * time.monotonic() + deadline) / 3

    def is_over() -> bool:
        return time.monotonic() >= deadline or should_stop()

    while not is_over():
        began = time.monotonic()
        solved = master.relax(deadline - time.monotonic(), should_stop)
        if solved is None:
            break
        relaxed, lp_seconds = solved, time.monotonic() - began
        gains.append(start_cost - master.cost(solved))
        seat_prices, known = master.prices()
        priced = seats.cheapest_trips(seat_prices, known, is_over)
        if priced is None:
            break
        lowest, trips = priced
        bounds.append(float(lowest @ master.passengers - seat_prices @ seats.capacity))
        now = time.monotonic()
        is_tailing_off = len(gains) > 2 and gains[-1] - gains[-2] < _TAILING_OFF * gains[-1]
        if now + lp_seconds > deadline or (is_tailing_off and now > scarce_from):
            break  # an LP that is cut short gives nothing
        if not master.add(trip for trip in trips.items() if lowest[trip[0]] < known[trip[0]] - _LEAST_GAIN):
            break
    return relaxed, max(bounds, default=None)
