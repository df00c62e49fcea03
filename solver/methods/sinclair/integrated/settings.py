"""The tuning of Sinclair's column generation over aircraft and passengers."""

from dataclasses import dataclass

from solver.model.clock import HOUR


@dataclass(frozen=True, slots=True, kw_only=True)
class IntegratedSettings:
    """How subproblems are chosen and sized, and how much work each model gets."""

    patience: int = 40
    """Subproblems end after this many without a gain, plus one for each aircraft. Small fleets end sooner."""
    first_size: int = 40
    """The number of flights and aircraft in the first subproblem."""
    least_size: int = 15
    """Subproblems shrink to no fewer flights and aircraft than this."""
    most_size: int = 400
    """Subproblems grow to no more flights and aircraft than this."""
    target_seconds: float = 0.5
    """Subproblems grow while they take fewer seconds than this, and shrink otherwise."""
    most_seconds: float = 2.0
    """The most seconds for one subproblem."""
    passenger_seed_chance: float = 0.6
    """The probability that a subproblem is built around costly passengers, and not a costly flight."""
    hours_before: tuple[int, ...] = (2, 4, 6)
    """A subproblem's period starts one of these numbers of hours before the flight it is built around."""
    hours_after: tuple[int, ...] = (6, 10, 16, 24)
    """The period ends one of these numbers of hours after that flight."""
    most_copies: int = 4
    """The most departure times at which one flight is offered."""
    longest_advance: int = 3 * HOUR
    """The minutes before its present departure at which a flight is offered to an aircraft that is ready."""
    longest_push: int = 90
    """The minutes after its present departure at which a flight is offered to an aircraft that is late."""
    other_groups: int = 60
    """The costly groups from outside a subproblem that may take its flights."""
    first_trips: int = 2
    """The trips that are searched for each group before the first LP."""
    subproblem_iterations: int = 5
    """The most iterations of column generation for a subproblem."""
    whole_iterations: int = 10
    """The most iterations of column generation for the whole problem."""
    generation_share: float = 0.5
    """The share of a model's time that column generation may take."""
    most_nodes: int = 30
    """The most branch-and-bound nodes for one model."""
    whole_share: float = 0.5
    """The share of the stage's time that is kept for the whole problem, if that is small enough."""
    arcs_per_second: int = 400
    """The whole problem is small enough if it has at most this many flight arcs for each second it gets."""
    arcs_under_a_work_limit: int = 1500
    """Under a work limit, the whole problem is small enough with this many flight arcs."""
