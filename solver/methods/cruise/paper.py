"""The paper's model and its baselines: in continuous time, and again in whole minutes for the plan."""

from typing import NamedTuple

from solver.methods.cruise.building import network_for
from solver.methods.cruise.plans import plan_from
from solver.methods.cruise.proof import Proof, optimise
from solver.methods.cruise.push_back import waiting_for_aircraft, waiting_for_passengers
from solver.methods.cruise.schedule import Schedule, Wishes
from solver.methods.cruise.settings import SETTINGS
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.stopping.budget import Budget

WITHOUT_CUTS = ("pb1", "pb2", "no-cuts")
"""The variants in which every flight keeps its speed."""

_PUSH_BACKS = {"pb1": waiting_for_aircraft, "pb2": waiting_for_passengers}


class Solution(NamedTuple):
    """The model's solution in continuous time, in whole minutes, and as a plan."""

    proof: Proof
    in_whole_minutes: Schedule
    plan: Plan
    """The plan, which is not checked yet. The model lacks some of the checker's rules."""

    def figures(self) -> dict[str, float]:
        """Returns the costs and counts for the stage's report."""
        schedule = self.proof.schedule
        amounts = {
            "objective": schedule.cost,
            "objective_bound": self.proof.bound,
            **{f"{part}_cost": amount for part, amount in schedule.parts._asdict().items()},
            "whole_minute_objective": self.in_whole_minutes.cost,
            "minutes_cut": sum(operation.cut for operation in schedule.operations),
        }
        counts = {"swaps": len(schedule.swaps), "spilled": schedule.spilled_passengers}
        return {
            **{name: round(x, 2) + 0.0 for name, x in amounts.items()},
            **counts,
            "gap": round(self.proof.gap, 6),
        }


def prove(situation: Situation, variant: str | None, budget: Budget) -> Proof:
    """Solves a variant in continuous time. A push-back is a rule, not a search, so it is its own bound."""
    network = network_for(situation, cuts=variant not in WITHOUT_CUTS)
    if variant in _PUSH_BACKS:
        schedule = _PUSH_BACKS[variant](network)
        return Proof(schedule, schedule.cost)
    return optimise(network, budget, only=() if variant == "no-swaps" else None)


def solve_model(situation: Situation, variant: str | None, budget: Budget) -> Solution:
    """Solves a variant, and makes a plan with the same swaps and the best whole minutes for them."""
    network = network_for(situation, cuts=variant not in WITHOUT_CUTS, whole_minutes=True)
    proof = prove(situation, variant, budget.share(SETTINGS.proof_share))
    whole = proof.schedule
    if variant not in _PUSH_BACKS:
        whole = optimise(network, budget, only=whole.swaps, start=_as_wishes(whole)).schedule
    return Solution(proof, whole, plan_from(situation, network, whole))


def push_back_plan(situation: Situation) -> Plan:
    """Returns the plan in which flights wait for their aircraft, and speed up where that pays."""
    network = network_for(situation, whole_minutes=True)
    return plan_from(situation, network, waiting_for_aircraft(network))


def _as_wishes(schedule: Schedule) -> Wishes:
    departures = {number: operation.departure for number, operation in enumerate(schedule.operations)}
    cuts = {number: operation.cut for number, operation in enumerate(schedule.operations)}
    return Wishes(schedule.swaps, departures, cuts)
