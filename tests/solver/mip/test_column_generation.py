from math import inf

import numpy as np
import pytest

from solver.mip.column_generation import Column, Master, Priced
from solver.mip.diving import Decision, bounds_of, dive
from solver.mip.smoothing import Smoothing
from solver.stopping.budget import Budget

NO_LIMIT = Budget(inf, lambda: False)
SINGLES = {"a": 3, "b": 3, "c": 3}
PAIRS = {"ab": 2, "bc": 2.1, "ac": 2.2}


def columns(costs):
    return [Column(name, cost, dict.fromkeys(name, 1.0)) for name, cost in costs.items()]


def partitioning(costs):
    """Each letter is covered exactly once. With all pairs, the LP takes half of each, for 3.15."""
    master = Master(lambda _: (1, 1))
    master.add(columns(costs))
    return master


def dive_on(master, cutoff=inf, **options):
    def solve(decisions, _enough):
        master.restrict(bounds_of(decisions))
        return master.relax(NO_LIMIT)

    return dive(
        solve, lambda: [Decision(name) for name in sorted(master.fractional())[:1]], cutoff, **options
    )


def test_generation_ends_at_the_lp_over_all_columns():
    master = partitioning(SINGLES)

    def price():
        return Priced([min(columns(PAIRS), key=lambda column: column.reduced_cost(master.duals.get))])

    assert master.generate(price, NO_LIMIT, most_iterations=1).value == 9
    assert master.generate(price, NO_LIMIT).value == pytest.approx(3.15)
    assert master.solve_integer(NO_LIMIT) == ({"ab": 1, "c": 1}, 5)


def test_a_restriction_replaces_the_last_one_but_a_retired_column_stays_out():
    master = partitioning(SINGLES | PAIRS)
    master.restrict({"a": (1, 1), "ab": (0, 0)})
    assert master.relax(NO_LIMIT) == pytest.approx(5.1)
    master.restrict({"ab": (1, 1), "bc": (1, 1)})
    assert master.relax(NO_LIMIT) == inf
    master.restrict({})
    master.retire(["ab"])
    master.restrict({"ab": (0, 1)})
    assert master.relax(NO_LIMIT) == pytest.approx(5.1)


def test_a_late_row_binds_the_lp_and_the_mip():
    master = partitioning(SINGLES | PAIRS)
    master.add_late_rows({"late": {"ac": 1.0}})
    assert master.relax(NO_LIMIT) == master.solve_integer(NO_LIMIT).cost == pytest.approx(5.2)


def test_a_dive_rounds_up_and_fails_at_its_cutoff():
    assert dive_on(partitioning(SINGLES | PAIRS)) == pytest.approx(5)
    assert dive_on(partitioning(SINGLES | PAIRS), cutoff=4) == inf


def test_a_dive_takes_the_opposite_of_a_decision_that_is_too_dear_or_infeasible():
    dear = SINGLES | PAIRS | {"c": 30}
    assert dive_on(partitioning(dear)) == pytest.approx(32)
    assert dive_on(partitioning(dear), tolerated=lambda value: value + 10) == pytest.approx(5.1)
    assert dive_on(partitioning(PAIRS | {"a": 3})) == pytest.approx(5.1)


def test_smoothing_prices_nearer_to_the_duals_until_a_column_improves():
    smoothing, seen = Smoothing(), []
    smoothing.record(np.array([10.0]), 5)
    smoothing.record(np.array([99.0]), 4)

    def cheapest_at(prices):
        seen.append(prices.tolist())
        return [Column("x", prices[0], {})]

    attempts = [(weight, cheapest_at) for weight in (0.75, 0.5, 0.0)]
    found = smoothing.price(np.array([2.0, 4.0]), attempts, lambda column: column.cost < 7)
    assert seen == [[8, 1], [6, 2]]
    assert [column.cost for column in found] == [6]
