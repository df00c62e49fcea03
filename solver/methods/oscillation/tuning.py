"""The settings that the kernels read. ``settings`` scales their money to the instance."""

from solver.native import Row


class Tuning(Row):
    """The kernels' settings, with their defaults."""

    # Annealing.
    cold: float = 32
    """The temperature at the end of a round, before the quench."""
    quench: float = 0.2
    """The share of ``cold`` that is left at the very end."""
    passenger_heat: float = 0.03
    """The share of the temperature at which passengers alone are moved."""

    # Oscillation. Rates are per tick.
    ticks: int = 2000
    """How often the temperature and the weights are updated in one round."""
    base_floor: float = 200
    """The lowest weight of a movement beyond a slot's limit."""
    base_rate: float = 0.005
    slot_growth: float = 0.005
    slot_decay: float = 0.01
    allowance_power: float = 4
    allowance_end: float = 0.9
    """The share of the round by which the tolerated excess has fallen to zero."""
    hard_from: float = 0.95
    """The share of the round after which a valid plan must stay valid."""
    fault_growth: float = 0.05

    # The weights of flights with no crew, and of those beyond a limit of maintenance.
    gap_floor: float = 10_000
    gap_rate: float = 0.01
    gap_growth: float = 0.02
    gap_decay: float = 0.003

    largest_credit: float = 5
    """The most that one move's gain counts for in the mix of moves, as a multiple of the temperature."""

    # Where a batch of moves is aimed, as chances.
    batch: int = 12
    """The number of moves made near one flight."""
    aim_at_conflicts: float = 0.4
    aim_at_changes: float = 0
    aim_at_unhappy: float = 0.2
    aim_anywhere: float = 1
    stay_near: float = 0.8
    moves_between_lists: float = 0.5
    """The moves between two rebuilds of the lists of targets, for each scheduled flight."""

    # The aircraft side of a move, as chances.
    seek_slots: float = 0.9
    exchange_slots: float = 0.5
    cross_family: float = 0.2
    swap_home: float = 0.1
    prefer_revival: float = 0.6

    # Crews and visits.
    gap_share: float = 0.05
    """The share of the moves that go to gaps while there are any."""
    cancel_in_gap: float = 0.25
    """The share of those that cancel the flight, or ferry its aircraft to a station."""
    crew_anywhere: float = 0.4
    """The share of crew moves that go to the focus, and not to a crew that has changes."""
    crew_sample: int = 8
    """How many idle crews at its origin are tried for a flight."""
    crew_change: float = 100
    """The penalty for a crew on another's flight. It guides the search, and is no part of the cost."""
    crew_seat: float = 300
    """The most that a passenger is guessed to lose by giving a seat to a crew."""
    places_visits: bool = True

    # The passenger side of a move.
    three_legs_above: float = 2500
    """Trips of three legs are tried only while the best trip costs a passenger more than this."""
    three_leg_chance: float = 0.2
    toll_share: float = 3.5
    """The toll on an extra leg, as a multiple of the mean cost of a passenger."""
    rethink_above: float = 500
    """A group whose cost rises by more than this looks for another trip."""
    offer_sample: int = 16
    least_offer: float = 3
    """The least that a passenger must be able to gain to be offered a seat."""

    # The guesses that let a move give up early.
    loss_per_head: float = 4
    loss_share: float = 0.6
    extrapolation: float = 0.7
