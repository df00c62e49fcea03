"""The search's own books against the checker's, which shares no code with it."""

import math
from collections import Counter

import pytest
from hypothesis import assume, given, settings

from solver import read_instance
from solver.demand import Demand
from solver.feasibility import Routing, find_routes
from solver.generate import generate_instance
from solver.model.options import Options
from solver.model.situation import Situation
from solver.oscillation.annealing import MOVES
from solver.oscillation.problem import Problem
from solver.oscillation.stage import Oscillation
from solver.rules import broken_round_trips, check_plan, objective
from tests.solver.small_airline import airline, booking, flight, outage, tail, visit
from tests.solver.storms import profiles, readings, storms

CENT = 0.005


class Bench:
    def __init__(self, instance, profile="challenge", rules="roadef"):
        self.situation = Situation(instance, rules)
        self.options = Options(profile=profile, rules=rules)
        routing = find_routes(self.situation, self.options, math.inf, lambda: False)
        self.has_plan = isinstance(routing, Routing)
        if self.has_plan:
            demand = Demand(self.situation, profile)
            self.problem = Problem(self.situation, self.options, demand, routing.flights)
            self.oscillation = Oscillation(self.problem, 1)

    def hot_searcher(self, seed=0, hot=3000):
        searcher = self.oscillation.searcher(self.problem.timetable_start(), seed)
        searcher.heat(hot, 1000, searcher.excess)
        return searcher

    def recount(self, snapshot):
        """The plan, its report, and what the running costs leave out."""
        plan = self.problem.plan(snapshot)
        report = check_plan(self.situation, plan)
        profile_cost = objective(self.situation, plan, report, self.options)
        return plan, report, (profile_cost - snapshot.cost, report.cost.total - snapshot.official_cost)

    def follow(self, moves):
        """Anneals in steps, and holds each state against a recount."""
        _, report, constants = self.recount(self.oscillation.best)
        assert report.valid, report.violations
        searcher = self.hot_searcher()
        for step in range(1, 5):
            searcher.anneal(moves, step / 4)
            plan, report, left_out = self.recount(searcher.snapshot())
            # Each of the two totals is rounded, and may lie half a cent from the running sum.
            assert left_out == pytest.approx(constants, abs=0.0101, rel=0)
            assert report.valid == searcher.is_valid, report.violations
            assert all(broken.slots or "maintenance" in broken.rule for broken in report.violations)
            if self.options.profile == "operations":
                assert not broken_round_trips(self.situation, plan)
        return searcher


@settings(max_examples=60)
@given(storms, profiles, readings)
def test_the_running_cost_equals_a_recount_after_thousands_of_moves_and_undos(instance, profile, rules):
    bench = Bench(instance, profile, rules)
    assume(bench.has_plan)
    searcher = bench.follow(5000)
    assert sum(searcher.accepted.values()) < 20_000, "some moves must have been undone"


@pytest.mark.parametrize(
    ("name", "profile"), [("A05", "operations"), ("XA01", "challenge"), ("B02", "challenge")]
)
def test_the_running_cost_holds_on_real_instances(roadef, name, profile):
    searcher = Bench(read_instance(roadef / "instances" / name), profile).follow(30_000)
    assert sum(searcher.accepted.values()) > 1000


def test_every_kind_of_move_is_sometimes_accepted():
    stranded = airline(
        flight(1, "ORY-NCE", "11:00"),
        flight(2, "NCE-TLS", "14:00"),
        fleet=[tail(maintenance=visit("TLS", "08:00+1", "12:00+1"))],
        bookings=[booking("1E")],
        outages=[outage("13:00", "01:00+1")],
    )
    accepted = Counter()
    for instance in [stranded, *(generate_instance(20, seed) for seed in range(3))]:
        searcher = Bench(instance).hot_searcher(hot=10_000)
        searcher.anneal(30_000, 1.0)
        accepted.update(searcher.accepted)
    assert [move for move in MOVES if not accepted[move]] == []


def test_a_seed_decides_the_course_of_a_search():
    bench = Bench(generate_instance(10, 1))
    searchers = [bench.hot_searcher(seed) for seed in (7, 7, 8)]
    for searcher in searchers:
        searcher.anneal(5000, 0.5)
    first, again, other = (bench.problem.plan(searcher.snapshot()) for searcher in searchers)
    assert first == again != other


@settings(max_examples=20)
@given(storms, profiles)
def test_a_state_is_the_same_when_loaded_from_its_snapshot_or_its_plan(instance, profile):
    bench = Bench(instance, profile, "plain")
    assume(bench.has_plan)
    searcher = bench.hot_searcher()
    searcher.anneal(10_000, 1.0)
    snapshot = searcher.snapshot()
    plan = bench.problem.plan(snapshot)
    for start in (snapshot, bench.problem.snapshot(plan)):
        loaded = bench.oscillation.searcher(start)
        assert loaded.cost == pytest.approx(searcher.cost, abs=CENT, rel=0)
        assert bench.problem.plan(loaded.snapshot()) == plan
