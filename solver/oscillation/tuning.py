"""The search's settings. Money is in the instance's currency, at cost weights of 1."""

from solver.model.options import Profile
from solver.native import Row


class Tuning(Row):
    # Annealing. A day is severe when its timetable overfills many slots.
    hot: float = 700
    hot_if_severe: float = 1500
    lukewarm: float = 100
    cold: float = 20
    passenger_heat: float = 0.03
    """The share of the temperature at which passengers alone are moved."""

    # Oscillation. Rates are per tick.
    ticks: int = 2000
    base_weight: float = 1000
    base_weight_if_severe: float = 5000
    base_floor: float = 200
    base_rate: float = 0.005
    slot_growth: float = 0.005
    slot_decay: float = 0.01
    allowance_power: float = 4
    allowance_end: float = 0.9
    hard_from: float = 0.95
    fault_weight: float = 20_000
    fault_growth: float = 0.05

    # The mix of moves.
    passenger_moves: int = 40
    swap_moves: int = 20
    retime_moves: int = 18
    create_moves: int = 10
    cut_moves: int = 8
    revive_moves: int = 5
    wait_moves: int = 4
    position_moves: int = 2

    # Where a batch of moves is aimed, as chances.
    batch: int = 12
    aim_at_conflicts: float = 0.25
    aim_at_changes: float = 0
    aim_at_unhappy: float = 0.2
    stay_near: float = 0.8

    # The aircraft side of a move, as chances.
    seek_slots: float = 0.9
    exchange_slots: float = 0.5
    cross_family: float = 0.2
    swap_home: float = 0.1
    prefer_revival: float = 0.6

    # The passenger side of a move.
    three_legs_above: float = 2500
    three_leg_chance: float = 0.2
    toll_share: float = 2
    rethink_above: float = 500
    offer_sample: int = 16
    least_offer: float = 3

    # The guesses that let a move give up early.
    loss_per_head: float = 5
    loss_share: float = 0.6
    extrapolation: float = 0.7


MONEY = (
    "hot",
    "hot_if_severe",
    "lukewarm",
    "cold",
    "base_weight",
    "base_weight_if_severe",
    "base_floor",
    "fault_weight",
    "three_legs_above",
    "rethink_above",
    "least_offer",
    "loss_per_head",
)

# Cooler, and aimed at what has changed: otherwise needless swaps freeze in all over the plan.
_OPERATIONS = {"hot": 300, "aim_at_changes": 0.5, "swap_home": 0.3, "prefer_revival": 0.9}


def settings_for(profile: Profile, money_scale: float) -> dict[str, float]:
    settings = {name: getattr(Tuning, name) for name in Tuning.__annotations__}
    if profile == "operations":
        settings |= _OPERATIONS
    return settings | {name: settings[name] * max(money_scale, 0.001) for name in MONEY}
