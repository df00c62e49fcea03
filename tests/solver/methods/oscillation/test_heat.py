import pytest

from solver.generate import generate_instance
from solver.methods.oscillation.settings import affordable_heat
from tests.solver.methods.oscillation.bench import Bench

DEMO = generate_instance(10, 3)


@pytest.mark.parametrize(("moves_a_flight", "share"), [(0, 0.15), (5000, 0.5), (20_000, 1), (10**6, 1)])
def test_a_challenge_round_with_few_moves_starts_cooler(moves_a_flight, share):
    problem = Bench(DEMO).problem
    assert affordable_heat(problem, moves_a_flight * len(problem.flights)) == pytest.approx(share)


def test_an_operations_round_starts_as_hot_however_short():
    assert affordable_heat(Bench(DEMO, "operations").problem, 0) == 1


def test_a_round_ends_in_a_quench_that_goes_no_deeper_in_overtime():
    bench = Bench(DEMO)
    cold = bench.oscillation.settings["cold"]
    searcher, temperatures = bench.hot_searcher(hot=cold), []
    for progress in (0.95, 1.0, 1.2):
        searcher.anneal(100, progress)
        temperatures.append(searcher.course.fields["temperature"] / cold)
    assert temperatures == pytest.approx([1, 0.2, 0.2], rel=1e-3)


def test_an_overfull_slot_gains_weight_at_the_rate_that_its_round_sets():
    bench = Bench(DEMO)
    heaviest = []
    for growth in (0.005, 0.04):
        searcher = bench.hot_searcher()
        searcher.heat(1, 1000, searcher.excess, growth)
        searcher.anneal(1, 1.5 / bench.oscillation.settings["ticks"])
        heaviest.append(searcher.course.slot_weights.max())
    assert heaviest == pytest.approx([5, 40], rel=0.01)
