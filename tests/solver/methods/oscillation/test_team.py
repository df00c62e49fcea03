"""Threads that share a day: their parts join into a plan that breaks no more rules than each of them."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from solver import Options, read_instance, solve
from solver.generate import generate_instance
from solver.methods.oscillation.dividing import Divider
from solver.methods.oscillation.snapshots import joined, plan_of
from tests.solver.methods.oscillation.bench import Bench
from tests.solver.storms import profiles, readings, storms


def share_the_day(bench, threads, moves, epochs=4):
    """Answers with how many of the threads' flight changes there were, having checked that all are kept."""
    divider = Divider(bench.problem, {"whole_share": 0, "unchanged_weight": 1}, np.random.default_rng(0))
    members = [bench.hot_searcher(seed) for seed in range(threads)]
    whole, changes = members[0].snapshot(), 0
    for epoch in range(1, epochs + 1):
        division = divider.divide(whole, threads)
        if division is None:
            break
        before, made = flown(bench, whole), set()
        for thread, member in enumerate(members):
            member.load(whole, division, thread)
            member.anneal(moves, epoch / epochs / 2)
            made |= flown(bench, member.snapshot()) - before
        members[0].load(joined([member.snapshot(own_part=True) for member in members]))
        bench.hold_against_recount(members[0])
        whole = members[0].snapshot()
        assert made <= flown(bench, whole)
        changes += len(made)
    return changes


def flown(bench, snapshot):
    flights = plan_of(bench.problem, snapshot).flown.values()
    return {(line.aircraft, line.origin, line.destination, line.departure) for line in flights}


@settings(max_examples=30)
@given(storms, profiles, readings, st.integers(2, 4))
def test_the_join_keeps_what_each_thread_did_to_its_flights(instance, profile, rules, threads):
    bench = Bench(instance, profile, rules)
    assume(bench.has_plan)
    share_the_day(bench, threads, 3000)


def test_parts_join_on_a_real_instance(roadef):
    assert share_the_day(Bench(read_instance(roadef / "instances" / "A05")), 3, 20_000, epochs=3) > 1000


@pytest.mark.parametrize(("threads", "profile"), [(1, "operations"), (2, "challenge"), (16, "challenge")])
def test_under_a_work_limit_a_seed_gives_the_same_plan(threads, profile):
    instance = generate_instance(15, 2)
    first, again, other = (
        solve(
            instance, Options(profile=profile, threads=threads, seed=seed, work_limit=30_000, time_limit=600)
        )
        for seed in (1, 1, 2)
    )
    assert first.plan == again.plan != other.plan
