"""The search's own books against the checker's, which shares no code with it."""

import pytest
from hypothesis import assume, given, settings
from hypothesis.strategies import sampled_from

from solver import read_instance
from solver.generate import generate_instance
from solver.generate.augmenting import augmented
from solver.methods.oscillation.annealing import MOVES
from solver.methods.oscillation.snapshots import plan_of, snapshot_of
from solver.model.options import FLIGHTS_ONLY, Prices
from tests.solver.methods.oscillation.bench import Bench, accepted
from tests.solver.small_airline import airline, booking, flight, outage, tail, visit
from tests.solver.storms import profiles, readings, storms

CENT = 0.005


@settings(max_examples=60)
@given(storms, profiles, readings)
def test_the_running_cost_equals_a_recount_after_thousands_of_moves_and_undos(instance, profile, rules):
    bench = Bench(instance, profile, rules)
    assume(bench.has_plan)
    searcher = bench.follow(5000)
    assert accepted(searcher).sum() < 20_000, "some moves must have been undone"


@settings(max_examples=12)
@given(storms, sampled_from([FLIGHTS_ONLY, Prices(bump=40.0), Prices(rebook=0.0, longest_delay=90)]))
def test_the_running_cost_equals_a_recount_under_other_prices(instance, prices):
    bench = Bench(instance, "operations", "plain", prices=prices)
    assume(bench.has_plan)
    bench.follow(5000)


@pytest.mark.parametrize(
    ("name", "profile"), [("A05", "operations"), ("XA01", "challenge"), ("B02", "challenge")]
)
def test_the_running_cost_holds_on_real_instances(roadef, name, profile):
    searcher = Bench(read_instance(roadef / "instances" / name), profile).follow(30_000)
    assert accepted(searcher).sum() > 1000


def test_every_kind_of_move_is_sometimes_accepted():
    stranded = airline(
        flight(1, "ORY-NCE", "11:00"),
        flight(2, "NCE-TLS", "14:00"),
        fleet=[tail(maintenance=visit("TLS", "08:00+1", "12:00+1"))],
        bookings=[booking("1E")],
        outages=[outage("13:00", "01:00+1")],
    )
    counts = 0
    for instance in [stranded, *(augmented(generate_instance(20, seed), ["cruise"]) for seed in range(3))]:
        for profile in ("challenge", "operations"):
            searcher = Bench(instance, profile).hot_searcher(hot=10_000)
            searcher.anneal(30_000, 1.0)
            counts = counts + accepted(searcher)
    assert [move for move, count in zip(MOVES, counts, strict=True) if not count] == ["crew", "visit", "gap"]


def test_a_seed_decides_the_course_of_a_search():
    bench = Bench(generate_instance(10, 1))
    searchers = [bench.hot_searcher(seed) for seed in (7, 7, 8)]
    for searcher in searchers:
        searcher.anneal(5000, 0.5)
    first, again, other = (plan_of(bench.problem, searcher.snapshot()) for searcher in searchers)
    assert first == again != other


@settings(max_examples=20)
@given(storms, profiles)
def test_a_state_is_the_same_when_loaded_from_its_snapshot_or_its_plan(instance, profile):
    bench = Bench(instance, profile, "plain")
    assume(bench.has_plan)
    searcher = bench.hot_searcher()
    searcher.anneal(10_000, 1.0)
    snapshot = searcher.snapshot()
    plan = plan_of(bench.problem, snapshot)
    for start in (snapshot, snapshot_of(bench.problem, plan)):
        loaded = bench.oscillation.searcher(start)
        assert loaded.cost == pytest.approx(searcher.cost, abs=CENT, rel=0)
        assert plan_of(bench.problem, loaded.snapshot()) == plan
