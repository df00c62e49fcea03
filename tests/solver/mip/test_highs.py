import signal
import sys

import highspy
import numpy as np
import pytest

from solver.mip.highs import INFINITY, Entries, HighsError, Outcome, Program


def knapsack():
    """Three items that weigh 2 each, and room for 3."""
    program = Program()
    (room,) = program.add_rows(-INFINITY, [3])
    program.add_columns([-3, -2, -1], Entries.of([{room: 2}] * 3), upper=1)
    return program


def dense_packing(size=60):
    rng = np.random.default_rng(0)
    program = Program(presolve="off")
    program.add_rows(-INFINITY, np.full(size, 10.0))
    entries = Entries(np.arange(size) * size, np.tile(np.arange(size), size), rng.random(size * size))
    program.add_columns(-1 - rng.random(size), entries)
    return program


def test_an_lp_gives_values_and_duals():
    program = knapsack()
    assert program.solve(10) is Outcome.OPTIMAL
    assert program.values() == pytest.approx([1, 0.5, 0])
    assert program.duals() == pytest.approx([-1])


def test_a_column_can_be_added_between_solves():
    program = knapsack()
    program.solve(10)
    assert program.add_columns([-9], Entries.of([{0: 3}])) == range(3, 4)
    program.solve(10)
    assert program.objective == pytest.approx(-9)


def test_integer_columns_take_whole_values():
    program = knapsack()
    program.make_integer(range(3))
    assert program.solve(10) is Outcome.OPTIMAL
    assert program.values() == pytest.approx([1, 0, 0])
    assert program.mip_bound == pytest.approx(-3)


def test_a_mip_with_no_time_keeps_its_start():
    program = dense_packing()
    program.make_integer(range(60))
    program.start_from(np.eye(60)[0])
    assert program.solve(0) is Outcome.CUT_SHORT
    assert program.has_solution
    assert program.objective <= -1


def test_bounds_that_break_a_row_are_infeasible():
    program = knapsack()
    program.set_bounds([0, 1], 1, 1)
    assert program.solve(10) is Outcome.INFEASIBLE
    assert not program.has_solution


def test_a_stopped_lp_can_be_solved_again():
    program = dense_packing()
    assert program.solve(10, lambda: True) is Outcome.CUT_SHORT
    assert program.solve(10) is Outcome.OPTIMAL


def test_refusals_are_raised():
    with pytest.raises(HighsError, match="no_such_option"):
        Program(no_such_option=1)
    with pytest.raises(HighsError, match="columns"):
        knapsack().add_columns([1], Entries([0], [0, 0], [1, 1]))
    with pytest.raises(ValueError, match="one start"):
        knapsack().add_columns([1, 1], Entries([0], [0], [1]))


@pytest.mark.parametrize("error", [KeyboardInterrupt(), LookupError("the caller's")])
def test_an_exception_of_the_stop_callback_comes_out_as_itself(error):
    def should_stop():
        raise error

    program = dense_packing()
    with pytest.raises(type(error)) as raised:
        program.solve(10, should_stop)
    assert raised.value is error
    assert program.solve(10) is Outcome.OPTIMAL


def test_ctrl_c_within_highspys_own_code_comes_out_as_itself():
    def press_ctrl_c(frame, event, _):
        if event == "call" and frame.f_code.co_name == "fire":
            sys.setprofile(None)
            signal.raise_signal(signal.SIGINT)

    program = dense_packing()
    sys.setprofile(press_ctrl_c)
    try:
        with pytest.raises(KeyboardInterrupt):
            program.solve(10)
    finally:
        sys.setprofile(None)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_caller_may_use_highspy_with_another_number_of_threads_before_and_after():
    def callers_own_model():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 3)
        x = highs.addIntegral(ub=10)
        highs.addConstr(2 * x <= 7)
        highs.maximize(x)
        return highs.getModelStatus()

    assert callers_own_model() == highspy.HighsModelStatus.kOptimal
    assert knapsack().solve(10) is Outcome.OPTIMAL
    assert callers_own_model() == highspy.HighsModelStatus.kOptimal


@pytest.mark.parametrize("factor", [1, 1400, 1e12])
def test_costs_of_any_size_give_results_in_the_callers_units(factor):
    """The dearest column comes after a first solve, so the scale changes while the basis is kept."""
    program = Program()
    (cover,) = program.add_rows([3], INFINITY)
    program.add_columns([5 * factor], Entries.of([{cover: 2}]))
    program.solve(10)
    assert program.objective == pytest.approx(7.5 * factor)

    program.add_columns([1e7 * factor], Entries.of([{cover: 1}]))
    program.set_bounds([0], 0, 1.25)
    assert program.solve(10) is Outcome.OPTIMAL
    assert program.objective == pytest.approx((6.25 + 0.5e7) * factor, rel=1e-12)
    assert program.duals() == pytest.approx([1e7 * factor])

    program.make_integer([0, 1])
    program.start_from([0, 3])
    assert program.solve(10) is Outcome.OPTIMAL
    assert program.values() == pytest.approx([1, 1])
    assert program.objective == pytest.approx((5 + 1e7) * factor, rel=1e-12)
    assert program.mip_bound == pytest.approx(program.objective, rel=1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_a_partitioning_with_huge_costs_has_the_optimum_of_the_ordinary_one(seed):
    """Without scaling, HiGHS fails on some of these."""

    def optimum(factor):
        rng, program = np.random.default_rng(seed), Program(presolve="off")
        rows = program.add_rows(np.ones(40), 1)
        program.add_columns(np.full(40, 1e7 * factor), Entries.of([{row: 1} for row in rows]))
        sets = [dict.fromkeys(rng.choice(40, rng.integers(2, 9), replace=False), 1) for _ in range(80)]
        program.add_columns(rng.uniform(1e2, 1e5, 80) * factor, Entries.of(sets))
        assert program.solve(10) is Outcome.OPTIMAL
        return program.objective / factor

    assert optimum(1e9) == pytest.approx(optimum(1))
