"""The search's settings for one problem. Money is scaled by the problem's own costs."""

from math import sqrt
from statistics import fmean

from solver.methods.oscillation.problem import Problem
from solver.methods.oscillation.tuning import Tuning
from solver.model.clock import HOUR
from solver.model.crew import DutyRules

# A day is severe when its timetable overfills many slots.
_ROUNDS = {
    "hot": 700,
    "hot_if_severe": 1500,
    "least_hot": 100,
    "base_weight": 1000,
    "base_weight_if_severe": 5000,
    "fault_weight": 20_000,
    "gap_weight": 20_000,
}
_MONEY = (
    *_ROUNDS,
    "cold",
    "base_floor",
    "three_legs_above",
    "rethink_above",
    "least_offer",
    "loss_per_head",
    "gap_floor",
    "crew_change",
    "crew_seat",
)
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
"""The relative frequency of each kind of move."""
_SPEED_MOVES, _CREW_MOVES, _VISIT_MOVES = 12, 8, 1
_GAPS = {
    "gap_share_at_first": 0.6,  # The share of the moves that go to gaps until there is a valid plan.
    "gap_share_without_crews": 0.3,  # The share of the moves that go to gaps if all are of maintenance.
    "gap_scale_without_crews": 0.25,  # The factor on the gaps' first and least weight on such a day.
    "gaps_allowed": 0.01,  # The gaps, for each flight, that a hot round puts up with at least.
    "first_moves": 200,  # The moves of each step towards a first valid plan, and those added for each gap.
    "first_moves_per_gap": 10,
    "first_step": 0.01,  # The share of a round by which the weights grow in such a step.
    "first_steps_without_cancelling": 2,
    "first_patience": 60,  # The steps without progress after which the search gives that up.
}
_SHARING = {
    # A kind of move's share is scaled by its gain per unit of work, raised to this power.
    "adaptation": 0.25,
    "shortest_part": 24,  # The fewest hours of the window for each thread that shares it.
    "whole_share": 0.35,  # The share of the epochs in which the day is not divided.
    "unchanged_weight": 1,  # An unchanged flight's weight in dividing the work. A changed one has 1.
}
_SHORTEST_EPOCH, _EPOCH_PER_FLIGHT = 0.04, 4e-5
"""The seconds of an epoch: at least the first number, or the second for each flight."""

# The whole plan is rebuilt, so the temperature is higher and more of the moves change aircraft routes.
_CHALLENGE = {
    "hot": 2100,
    "hot_if_severe": 2100,
    "cold": 42,
    "base_weight": 2000,
    "base_floor": 400,
    # On a mild day a few stubborn slots must not drive up the weight that all pay.
    "slot_growth": 0.04,
    "offer_sample": 8,
    "crew_change": 1,
    "swap_moves": 55,
    "create_moves": 22,
    "cut_moves": 15,
    "retime_moves": 14,
    "revive_moves": 8,
}

# Moves are aimed at changed flights. Otherwise needless swaps would be left all over the plan.
_OPERATIONS = {
    "aim_at_changes": 0.5,
    "aim_anywhere": 0.3,
    "swap_home": 0.3,
    "prefer_revival": 0.9,
    "take_back_moves": 3,
    "unchanged_weight": 0.05,
}
_COLDER_FOR_FEW_CHANGES = 0.6
"""The factor on the final temperature in the ``operations`` profile."""
_MOVES_A_FLIGHT_FOR_FULL_HEAT = 20_000
"""A round with fewer moves than this for each flight starts at a lower temperature."""
_LEAST_HEAT = 0.15
"""The smallest share of ``hot`` at which a round starts."""


def settings_for(problem: Problem) -> dict[str, float]:
    """Returns the settings for the problem's profile and data, scaled to its costs."""
    options = problem.options
    settings: dict[str, float] = {name: getattr(Tuning, name) for name in Tuning.__annotations__}
    settings |= _ROUNDS | _SHARING | _GAPS | {f"{move}_moves": share for move, share in _MOVES.items()}
    settings["slot_growth_if_severe"] = Tuning.slot_growth
    if options.profile == "challenge":
        settings |= _CHALLENGE
    scale = max(stake(problem) / _USUAL_STAKE, 0.001)
    settings |= {name: settings[name] * scale for name in _MONEY}
    if options.profile == "operations":
        # At a higher temperature, the search would accept changes that gain nothing.
        terms = problem.demand.terms
        hot = max(min(settings["hot"], terms.swap + terms.tail_change), settings["least_hot"])
        settings |= _OPERATIONS | {"hot": hot, "cold": _COLDER_FOR_FEW_CHANGES * settings["cold"]}
    if problem.situation.instance.cruise:
        settings["speed_moves"] = _SPEED_MOVES
    if crews := problem.situation.instance.crew:
        # A flight with no crew must cost more than calling a reserve to it, whatever crews are paid.
        dearest = max(map(_dearest_call, crews.rules.values()), default=0.0)
        floor = max(settings["gap_floor"], problem.situation.instance.costs.weights.operating * dearest)
        settings |= {
            "crew_moves": _CREW_MOVES,
            "gap_floor": floor,
            "gap_weight": max(settings["gap_weight"], floor),
        }
    else:
        # The gaps' weights start low, so that a ferry to a station pays well before cancelling does.
        settings |= {
            name: settings[name] * settings["gap_scale_without_crews"] for name in ("gap_floor", "gap_weight")
        }
        settings["gap_share"] = settings["gap_share_without_crews"]
    settings["places_visits"] = not problem.keeps_visits
    if problem.has_maintenance and not problem.keeps_visits:
        settings["visit_moves"] = _VISIT_MOVES
    settings["epoch"] = max(_SHORTEST_EPOCH, _EPOCH_PER_FLIGHT * len(problem.flights))
    return settings | {f"{name}_moves": 0 for name in options.without}


def _dearest_call(rules: DutyRules) -> float:
    return (
        rules.reserve_cost
        + rules.hourly_pay * rules.guarantee / HOUR
        + rules.deadhead_cost
        + rules.send_home_cost
    )


def affordable_heat(problem: Problem, moves: float) -> float:
    """Returns the share of ``hot`` to start from. With few moves, a hot start would not converge."""
    if problem.options.profile == "operations":  # Its moves go to the few disrupted flights.
        return 1.0
    share = sqrt(moves / max(1, len(problem.flights)) / _MOVES_A_FLIGHT_FOR_FULL_HEAT)
    return min(1.0, max(_LEAST_HEAT, share))


def stake(problem: Problem) -> float:
    """Returns the cost of flying the mean flight for an hour, plus that of delaying it by an hour."""
    instance = problem.situation.instance
    rates = [aircraft.hourly_cost for aircraft in problem.fleet[: problem.working_tails]]
    flying = instance.costs.weights.operating * fmean(rates or [0])
    flights = sum(status.earliest >= problem.situation.clock for status in problem.statuses.values())
    waiting = sum(j.passengers * j.delay_rate * len(j.booked) for j in problem.demand.journeys)
    return flying + HOUR * waiting / max(1, flights)
