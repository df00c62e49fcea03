"""The search on one instance, with its own books held against the checker's."""

import math

import pytest

from solver.engine.situations import without_crews, without_maintenance
from solver.methods.feasibility.method import find_routes
from solver.methods.feasibility.result import Routing
from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.snapshots import plan_of, snapshot_of, timetable_snapshot
from solver.methods.oscillation.stage import Oscillation
from solver.model.delay_limit import delay_limit
from solver.model.flights import CABINS
from solver.model.options import Options, Prices
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.rules import Objective, broken_round_trips, check_plan, objective
from solver.stopping.meter import Meter

SOFT_RULES = (
    "maintenance",
    "flight_without_crew",
    "flying_time_limit",
    "cycle_limit",
    "calendar_limit",
    "check_due",
    "end_allowance",
)
"""Those that a hot search may break, besides the limits of slots."""


class Bench:
    def __init__(
        self, instance, profile="challenge", rules="roadef", threads=1, first=None, prices=None, **situation
    ):
        self.options = Options(profile=profile, rules=rules, prices=prices or Prices())
        self.situation = Situation(instance, rules, delay_limit=delay_limit(self.options), **situation)
        if first is None:
            bare = without_maintenance(without_crews(self.situation))
            routing = find_routes(bare, self.options, math.inf, lambda: False, bare.parent)
            first = Plan(routing.flights, ()) if isinstance(routing, Routing) else None
        self.has_plan = first is not None
        if self.has_plan:
            self.problem = Problem(self.situation, self.options, Demand(self.situation, self.options), first)
            meter = Meter(lambda: math.inf, work_limit=10**9)
            self.oscillation = Oscillation(self.problem, snapshot_of(self.problem, first), threads, meter)
            self.has_plan = self.oscillation.close_gaps(lambda: True).is_valid

    def hot_searcher(self, seed=0, hot=3000):
        is_bound = self.situation.pins or self.situation.parent or self.problem.first.trips
        start = self.oscillation.best if is_bound else timetable_snapshot(self.problem)
        searcher = self.oscillation.searcher(start, seed)
        searcher.heat(hot, 1000, searcher.excess)
        return searcher

    def recount(self, snapshot):
        """The plan, its report, and what the running costs leave out."""
        plan = plan_of(self.problem, snapshot)
        report = check_plan(self.situation, plan)
        profile_cost = objective(self.situation, plan, report, self.options)
        return plan, report, (profile_cost - snapshot.cost, report.cost.total - snapshot.official_cost)

    def hold_against_recount(self, searcher):
        first_plan, first, constants = self.recount(self.oscillation.best)
        overcounted = self.rebooking_overcounted(self.oscillation.best, first_plan, first)
        constants = constants[0] + overcounted, constants[1]
        assert first.valid, first.violations
        snapshot = searcher.snapshot()
        plan, report, (objective_left_out, official_left_out) = self.recount(snapshot)
        left_out = objective_left_out + self.rebooking_overcounted(snapshot, plan, report), official_left_out
        # Each of the two totals is rounded, and may lie half a cent from the running sum.
        compared = 1 if self.options.prices.bump else 2  # The running official cost keeps the price of bumps.
        assert left_out[:compared] == pytest.approx(constants[:compared], abs=0.0101, rel=0)
        assert report.valid == searcher.is_valid, report.violations
        soft = [broken for broken in report.violations if broken.slots or broken.rule.startswith(SOFT_RULES)]
        assert soft == list(report.violations)
        uncrewed = sum(broken.rule == "flight_without_crew" for broken in report.violations)
        assert searcher.gaps == uncrewed or searcher.tails_in_breach
        if self.options.profile == "operations" and self.situation.parent is None:
            assert not broken_round_trips(self.situation, plan)
        assert not Objective(self.situation, plan, report, self.options).lost_seats()
        return plan

    def rebooking_overcounted(self, snapshot, plan, report):
        """Where a parent plan has split a booking, the search charges two parts that exchange their trips.

        A plan does not say who is who, so the checker rightly takes them to have kept their own.
        """
        demand, rows = self.problem.demand, self.problem.flights
        if not demand.terms.rebook or all(len(parts) == 1 for parts in self.situation.parties.values()):
            return 0.0
        moved = 0
        for group in snapshot.groups:
            own = [
                (rows[key], CABINS.index(cabin)) for key, cabin in demand.journeys[group["booking"]].booked
            ]
            moved += group["count"] * (
                list(zip(group["legs"], group["cabins"], strict=True))[: group["size"]] != own
            )
        parts = Objective(self.situation, plan, report, self.options).parts
        surplus = moved - next(part.quantity for part in parts if part.name == "rebook")
        assert surplus >= 0
        return surplus * demand.terms.rebook

    def follow(self, moves):
        """Anneals in steps, and holds each state against a recount."""
        searcher = self.hot_searcher()
        for step in range(1, 5):
            searcher.anneal(moves, step / 4)
            self.hold_against_recount(searcher)
        return searcher


def accepted(searcher):
    return searcher.tallies["accepted"]
