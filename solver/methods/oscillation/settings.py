"""The search's settings for one problem. Money is scaled by the problem's own costs."""

from math import sqrt
from statistics import fmean

from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.tuning import Tuning
from solver.model.clock import HOUR

# A day is severe when its timetable overfills many slots.
_ROUNDS = {
    "hot": 700,
    "hot_if_severe": 1500,
    "least_hot": 100,
    "base_weight": 1000,
    "base_weight_if_severe": 5000,
    "fault_weight": 20_000,
}
_MONEY = (*_ROUNDS, "cold", "base_floor", "three_legs_above", "rethink_above", "least_offer", "loss_per_head")
_USUAL_STAKE = 3000.0
"""The ``stake`` of the problems on which the sums of money were tuned."""

_MOVES = {
    "passenger": 40,
    "swap": 20,
    "retime": 18,
    "create": 10,
    "cut": 8,
    "revive": 5,
    "wait": 4,
    "position": 2,
    "chain": 2,
    "gather": 2,
    "via": 1,
}
_SPEED_MOVES = 12
_SHARING = {
    "adaptation": 0.25,  # the power of a family's gain for its work by which its share of moves is scaled
    "shortest_part": 24,  # hours of the window for each thread that shares it
    "whole_share": 0.35,  # of the epochs, in which the day is not divided
    "unchanged_weight": 1,  # of a flight in dividing the work, where a changed one has 1
}
_SHORTEST_EPOCH, _EPOCH_PER_FLIGHT = 0.04, 4e-5

# The whole plan is rebuilt, so it is melted further and more of the moves are of aircraft.
_CHALLENGE = {
    "hot": 2100,
    "hot_if_severe": 2100,
    "cold": 42,
    "base_weight": 2000,
    "base_floor": 400,
    # On a mild day a few stubborn slots must not drive up the weight that all pay.
    "slot_growth": 0.04,
    "offer_sample": 8,
    "swap_moves": 55,
    "create_moves": 22,
    "cut_moves": 15,
    "retime_moves": 14,
    "revive_moves": 8,
}

# Aimed at what has changed: otherwise needless swaps freeze in all over the plan.
_OPERATIONS = {
    "aim_at_changes": 0.5,
    "aim_anywhere": 0.3,
    "swap_home": 0.3,
    "prefer_revival": 0.9,
    "take_back_moves": 3,
    "unchanged_weight": 0.05,
}
_COLDER_FOR_FEW_CHANGES = 0.6
_MOVES_A_FLIGHT_FOR_FULL_HEAT = 20_000
_LEAST_HEAT = 0.15


def settings_for(problem: Problem) -> dict[str, float]:
    options = problem.options
    settings: dict[str, float] = {name: getattr(Tuning, name) for name in Tuning.__annotations__}
    settings |= _ROUNDS | _SHARING | {f"{move}_moves": share for move, share in _MOVES.items()}
    settings["slot_growth_if_severe"] = Tuning.slot_growth
    if options.profile == "challenge":
        settings |= _CHALLENGE
    scale = max(stake(problem) / _USUAL_STAKE, 0.001)
    settings |= {name: settings[name] * scale for name in _MONEY}
    if options.profile == "operations":
        # Any hotter, and changes are made for their own sake.
        hot = max(min(settings["hot"], options.prices.swap), settings["least_hot"])
        settings |= _OPERATIONS | {"hot": hot, "cold": _COLDER_FOR_FEW_CHANGES * settings["cold"]}
    if problem.situation.instance.cruise:
        settings["speed_moves"] = _SPEED_MOVES
    settings["epoch"] = max(_SHORTEST_EPOCH, _EPOCH_PER_FLIGHT * len(problem.flights))
    return settings | {f"{name}_moves": 0 for name in options.without}


def affordable_heat(problem: Problem, moves: float) -> float:
    """The share of ``hot`` for a round of so many moves: it must have time to mend what it melts."""
    if problem.options.profile == "operations":  # its moves go to the few flights in trouble
        return 1.0
    share = sqrt(moves / max(1, len(problem.flights)) / _MOVES_A_FLIGHT_FOR_FULL_HEAT)
    return min(1.0, max(_LEAST_HEAT, share))


def stake(problem: Problem) -> float:
    """What an hour of the mean flight is worth: the cost of flying it, and of being as late."""
    instance = problem.situation.instance
    rates = [aircraft.hourly_cost for aircraft in problem.fleet[: problem.working_tails]]
    flying = instance.costs.weights.operating * fmean(rates or [0])
    flights = sum(status.earliest >= problem.situation.clock for status in problem.statuses.values())
    waiting = sum(j.passengers * j.delay_rate * len(j.booked) for j in problem.demand.journeys)
    return flying + HOUR * waiting / max(1, flights)
