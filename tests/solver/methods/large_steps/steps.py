"""Runs a large step as a stage would, and holds its answer against the checker."""

import math

from solver.methods.large_steps.step import StepTask
from solver.model.options import FLIGHTS_ONLY, Options
from solver.model.situation import Situation
from solver.problem.demand import Demand
from solver.rules import broken_round_trips, check_plan, objective
from solver.stopping.budget import Budget
from tests.solver.small_airline import airline, booking, cancelled, flight, plan_for, tail, trip


def cost_of(situation, plan, profile):
    report = check_plan(situation, plan)
    assert report.valid, report.violations
    return objective(situation, plan, report, Options(profile=profile, prices=FLIGHTS_ONLY))


def take(step, situation, plan, profile="operations", met=(), iterations=6, seed=0, stop=lambda: False):
    """Returns the step's answer and its cost under the flights' prices, which its model holds exactly."""
    options = Options(profile=profile, rules=situation.reading, prices=FLIGHTS_ONLY)
    budget = Budget(math.inf, stop)
    answer = step(
        StepTask(situation, options, Demand(situation, options), plan, met, budget, seed, iterations)
    )
    before, after = cost_of(situation, plan, profile), cost_of(situation, answer.plan, profile)
    assert after <= before
    assert answer.bound is None or answer.bound <= after + 0.02
    assert profile == "challenge" or not broken_round_trips(situation, answer.plan)
    return answer, after


def needless_cancellation(*pins):
    """A full round trip is cancelled, although its aircraft is idle. Flying it costs nothing."""
    flights = flight(1, "ORY-NCE", "11:00"), flight(2, "NCE-ORY", "13:00")
    bookings = booking("1E", 1, 20), booking("2E", 2, 20)
    instance = airline(*flights, fleet=[tail("a")], bookings=bookings)
    plan = plan_for(instance, *map(cancelled, flights), trips=[trip("", 1, 20), trip("", 2, 20)])
    return Situation(instance, pins=pins), plan


def stranded_by_the_disruption(*pins):
    """The disruption cancels a full flight. A created one at its time costs 5,000, and 1,000 for the hour."""
    line = flight(1, "ORY-NCE", "11:00")
    instance = airline(line, fleet=[tail("a")], bookings=[booking("1E", 1, 20)], delays={1: None})
    return Situation(instance, pins=pins), plan_for(instance, cancelled(line), trips=[trip("", 1, 20)])
